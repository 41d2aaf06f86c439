//! A generic trait that asks its implementors to outlive something, and not its parameters.
use mockgen::{automock, predicate::eq};
use std::any::Any;

#[automock]
trait Queue<T>: Send + Sync + 'static {
    fn push(&self, item: T) -> bool;
}

#[automock]
trait Tagged<'a, T>: Any {
    fn tag(&self, item: T) -> &'a str;
}

#[automock]
trait Scoped<'a, T>
where
    Self: 'a,
{
    fn take(&self) -> Option<T>;
}

#[test]
fn the_parameters_take_on_the_bound() {
    let (mut queue, mut tagged, mut scoped) =
        (MockQueue::new(), MockTagged::new(), MockScoped::new());
    queue.expect_push().with(eq("a")).return_const(true);
    tagged.expect_tag().returning(|_: u8| "b");
    scoped.expect_take().returning(|| Some(3u8));
    assert_eq!((queue.push("a"), tagged.tag(1), scoped.take()), (true, "b", Some(3)));
}
