//! Tests that run side by side each get the answers of their own context.
use std::sync::Barrier;
use std::thread;

#[mockgen::automock]
pub trait Store {
    fn version() -> u32;
}

#[test]
fn two_tests_mock_one_static_method_at_once() {
    let both_ready = Barrier::new(2);
    thread::scope(|scope| {
        for version in [1u32, 2] {
            let both_ready = &both_ready;
            scope.spawn(move || {
                let context = MockStore::version_context();
                context.expect().return_const(version);
                both_ready.wait();
                let seen = MockStore::version();
                both_ready.wait();
                assert_eq!(seen, version);
            });
        }
    });
}
