//! Closures as parameters, `impl`, `dyn` and boxes.
use futures::executor::block_on;
use mockgen::*;
use std::future::Future;
use std::sync::Arc;

#[automock(type Row = u8;)]
pub trait Walker {
    type Row;

    fn by_ref<F: Fn(u8) -> u8>(&self, f: &F) -> u8;
    fn by_mut(&self, f: &mut impl FnMut(u8));
    fn dyn_mut(&self, f: &mut dyn FnMut(&str) -> bool) -> bool;
    fn boxed(&self, f: Box<dyn FnOnce(u8) -> u8 + Send>) -> u8;
    fn shared(&self, f: Arc<dyn Fn() -> u8 + Send + Sync>) -> u8;
    fn optional(&self, f: Option<impl Fn(u8) -> u8>) -> u8;
    fn cloneable<F: Fn() -> u8 + Clone + Send + 'static>(&self, f: F) -> u8;
    fn ranked<F>(&self, f: F) -> String
    where
        for<'x> F: Fn(&'x str) -> &'x str;
    fn on_self(&self, f: impl FnOnce(&Self, &Self::Row) -> u8) -> u8;
    fn with_result<R, F: FnOnce(u8) -> R>(&self, f: F) -> R;
    fn scoped<'a, F: FnMut(&'a str)>(&self, text: &'a str, f: F);
    fn twice(&self, mut f: impl FnMut() -> u8) -> u8 {
        f() + f()
    }
    async fn retry<F, Fut>(&self, attempt: F) -> u8
    where
        F: Fn(u8) -> Fut,
        Fut: Future<Output = u8>;
}

#[test]
fn behind_references_and_pointers() {
    let (mut walker, mut seen) = (MockWalker::new(), 0);
    walker.expect_by_ref().withf(|f| f(1) == 2).returning(|f| f(2));
    walker.expect_by_mut().returning(|f| f(3));
    walker.expect_dyn_mut().returning(|f| f("a"));
    walker.expect_boxed().returning(|f| f(4));
    walker.expect_shared().returning(|f| f());
    walker.expect_optional().withf(|f| f.is_some()).returning(|f| f.map_or(0, |f| f(6)));
    walker.by_mut(&mut |n| seen = n);
    assert_eq!(
        [
            walker.by_ref(&|n| n * 2),
            seen,
            walker.boxed(Box::new(|n| n)),
            walker.shared(Arc::new(|| 5))
        ],
        [4, 3, 4, 5]
    );
    assert_eq!(
        (walker.dyn_mut(&mut |text| text == "a"), walker.optional(Some(|n| n + seen))),
        (true, 9)
    );
}

#[test]
fn with_awkward_bounds() {
    let (mut walker, local, mut seen) = (MockWalker::new(), String::from("ab"), "");
    walker.expect_cloneable().returning(|f| std::thread::spawn(f).join().unwrap());
    walker.expect_ranked().returning(|f| f("xy").into());
    walker.expect_on_self().returning(|f| f(&MockWalker::new(), &2));
    walker.expect_with_result::<String>().returning(|f| f(7));
    walker.expect_scoped().returning(|text, mut f| f(&text[1..]));
    walker.scoped(&local, |text| seen = text);
    assert_eq!(
        (walker.cloneable(|| 1), walker.ranked(|text| &text[1..]), walker.on_self(|_, row| *row)),
        (1, "y".into(), 2)
    );
    assert_eq!((walker.with_result(|n| n.to_string()), seen), ("7".into(), "b"));
}

#[test]
fn a_provided_body_gets_the_original_closure_after_a_matcher_looked_at_it() {
    let mut walker = MockWalker::partial();
    walker.expect_twice().withf(|_| false).return_const(0);
    assert_eq!(walker.twice(|| 2), 4);
}

#[test]
fn a_closures_future_is_boxed_too() {
    let (mut walker, base) = (MockWalker::new(), &10);
    walker
        .expect_retry()
        .returning(|attempt| futures::FutureExt::now_or_never(attempt(2)).unwrap());
    assert_eq!(block_on(walker.retry(|n| async move { base + n })), 12);
}

#[automock]
#[async_trait::async_trait]
pub trait Scanner {
    async fn any(
        &self,
        wanted: impl Fn(&str) -> bool + Send,
        other: &(dyn Fn(&str) -> bool + Sync),
    ) -> bool;
}

#[test]
fn under_async_trait_a_closure_takes_one_lifetime() {
    let mut scanner = MockScanner::new();
    scanner
        .expect_any()
        .withf(|wanted, _| wanted("a"))
        .returning(|wanted, other| wanted("a") && other("b"));
    assert!(block_on(scanner.any(|text| text == "a", &|text| text == "b")));
}
