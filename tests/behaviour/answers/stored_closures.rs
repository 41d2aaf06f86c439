//! What a builder is given is kept intact, and dropped exactly once.
use mockgen::{automock, predicate};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::Arc;
use std::thread;

#[automock]
trait Source {
    fn next(&self, skip: usize) -> usize;
}

#[test]
fn closures_of_any_size_and_alignment_are_kept() {
    #[repr(align(4096))]
    struct Page([usize; 1000]);
    #[repr(align(256))]
    struct Empty;

    let (mut source, page, empty) = (MockSource::new(), Page([3; 1000]), Empty);
    let is_aligned = move |_: &usize| std::ptr::from_ref(&empty).addr() % 256 == 0;
    source.expect_next().withf(is_aligned).returning(move |skip| {
        assert!(std::ptr::from_ref(&page).is_aligned());
        page.0[skip..].iter().sum()
    });
    assert_eq!(source.next(1), 2997);
}

#[test]
fn every_builder_drops_what_it_was_given_once() {
    let (mut source, token) = (MockSource::new(), Arc::new(()));
    let holding = |result| {
        let token = Arc::clone(&token);
        move || (Arc::strong_count(&token) > 1).then_some(result).unwrap()
    };
    let [a, b, c, d, e, f, g] = [1, 2, 3, 4, 5, 6, 7].map(holding);
    let next = source.expect_next().with(predicate::function(move |_| a() > 0));
    next.withf(move |_| b() > 0).inspect(move |_| _ = c());
    next.returning(move |_| d()).then().return_once(move |_| e());
    next.then().return_each([()].into_iter().map(move |()| f()));
    next.then().returning_concurrent(move |_| g());
    assert_eq!(Arc::strong_count(&token), 7, "the second matcher replaced the first");
    assert_eq!([0; 4].map(|skip| source.next(skip)), [4, 5, 6, 7]);
    assert_eq!(Arc::strong_count(&token), 6, "`return_once` was consumed");
    drop(source);
    assert_eq!(Arc::strong_count(&token), 1);
}

#[test]
fn a_closure_that_is_removed_while_it_runs_is_dropped_when_it_returns() {
    let (mut source, token) = (MockSource::loose(), Arc::new(()));
    let resetting = |source: &MockSource| {
        let (share, token) = (source.share(), Arc::clone(&token));
        move || {
            share.control().reset();
            Arc::strong_count(&token)
        }
    };
    let answer = resetting(&source);
    source.expect_next().returning(move |_| answer());
    assert_eq!((source.next(0), Arc::strong_count(&token)), (2, 1));

    let matcher = resetting(&source);
    source.expect_next().withf(move |_| matcher() == 2).return_const(9usize);
    assert_eq!((source.next(0), Arc::strong_count(&token)), (0, 1));
}

#[test]
fn closures_are_replaced_while_other_threads_run_them() {
    let (mut source, token, is_done) = (MockSource::new(), Arc::new(()), AtomicBool::new(false));
    source.expect_next().return_const(1usize);
    thread::scope(|scope| {
        for _ in 0..3 {
            let (share, is_done) = (source.share(), &is_done);
            scope.spawn(move || {
                while !is_done.load(Ordering::Relaxed) {
                    assert!(share.next(0) > 0);
                    thread::yield_now();
                }
            });
        }
        for _ in 0..500 {
            let (seen, held) = (Arc::clone(&token), Arc::clone(&token));
            let next = source.expect_next().withf(move |_| Arc::strong_count(&seen) > 1);
            next.returning(move |_| Arc::strong_count(&held)).replacing();
            thread::yield_now();
        }
        is_done.store(true, Ordering::Relaxed);
    });
    source.checkpoint();
    assert_eq!(Arc::strong_count(&token), 1);
}
