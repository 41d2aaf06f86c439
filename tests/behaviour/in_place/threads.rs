//! Which threads a `#[mockable]` function's context reaches.

use mockgen::{mockable, verified};
use std::thread;

fn on_a_worker<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    thread::scope(|scope| scope.spawn(work).join().unwrap())
}

#[test]
fn a_context_for_all_threads_reaches_a_worker() {
    #[mockable]
    fn now() -> u64 {
        1
    }
    let clock = now_context().for_all_threads();
    clock.expect().return_const(2);
    assert_eq!(on_a_worker(now), 2);
    drop(clock);
    assert_eq!(on_a_worker(now), 1);
}

#[test]
fn a_context_for_all_threads_does_not_reach_another_verified_test() {
    #[mockable]
    fn now() -> u64 {
        1
    }
    #[verified]
    fn another_test() {
        assert_eq!(now(), 1);
    }
    let clock = now_context().for_all_threads();
    clock.expect().never();
    on_a_worker(another_test);
}

#[test]
fn an_entered_context_reaches_only_the_thread_that_entered_it() {
    #[mockable]
    fn now() -> u64 {
        1
    }
    let clock = now_context();
    clock.expect().return_const(2);
    let entered = || {
        let _entered = clock.enter();
        now()
    };
    assert_eq!((on_a_worker(entered), on_a_worker(now)), (2, 1));
}

#[test]
fn threads_with_contexts_of_their_own_do_not_disturb_each_other() {
    #[mockable]
    fn now() -> u64 {
        0
    }
    thread::scope(|scope| {
        for own in 0..8 {
            scope.spawn(move || {
                for _ in 0..200 {
                    assert_eq!(now(), 0);
                    let clock = now_context();
                    clock.expect().once().return_const(own);
                    assert_eq!(now(), own);
                }
            });
        }
    });
}
