// A helper that is generic over the method hands the check of the result to its own caller.

use mockgen::doubles::{bounds::*, Expectation};

#[mockgen::automock]
pub trait Store<T> {
    fn put(&self, item: T) -> Option<&T>;
}

fn answer<M: Answerable + BorrowsAs<F>, N, F: Send + 'static, A>(of: &mut Expectation<M, N>, f: F)
where
    Expectation<M, N>: AnsweredBy<M, F, M::Arguments, M::Answer, A>,
{
    of.returning(f);
}

fn main() {
    let text = String::from("hello");
    let mut store = MockStore::<&str>::new();
    answer(store.expect_put(), |_| None);
    store.put(&text);
}
