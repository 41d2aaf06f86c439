//! What mockgen does on purpose where mockall fails or cannot be built twice in one program.

use mockgen::*;
use std::panic::{catch_unwind, AssertUnwindSafe};

#[automock]
mod ffi {
    extern "C" {
        pub fn mockgen_test_add(left: u32, right: u32) -> u32;
        #[link_name = "mockgen_test_other"]
        pub fn mockgen_test_renamed() -> u32;
        pub fn mockgen_test_unarranged();
    }

    unsafe extern "C" {
        pub safe fn mockgen_test_safe() -> u32;
    }
}

#[test]
fn foreign_functions_are_mocked_and_linked() {
    let (add, renamed, safe) = (
        mock_ffi::mockgen_test_add_context(),
        mock_ffi::mockgen_test_renamed_context(),
        mock_ffi::mockgen_test_safe_context(),
    );
    add.expect().returning(|left, right| left + right);
    renamed.expect().return_const(4u32);
    safe.expect().return_const(5u32);
    // SAFETY: the mocks are the only definitions, and touch no memory.
    let results = unsafe {
        [
            mock_ffi::mockgen_test_add(1, 2),
            ffi::mockgen_test_add(2, 2),
            mock_ffi::mockgen_test_renamed(),
        ]
    };
    assert_eq!((results, mock_ffi::mockgen_test_safe()), ([3, 4, 4], 5));
}

#[test]
#[should_panic(expected = "mock_ffi::mockgen_test_unarranged(): No matching expectation found")]
fn a_foreign_function_unwinds() {
    // SAFETY: as above.
    unsafe { mock_ffi::mockgen_test_unarranged() }
}

#[automock]
mod geometry {
    #[derive(Debug, PartialEq)]
    pub struct Point(pub u8);

    struct Hidden;

    pub fn origin() -> Point {
        Point(0)
    }

    fn hide(_: Hidden) {}
}

#[test]
fn a_module_may_define_types() {
    let context: mock_geometry::Mock_methods::origin::Context = mock_geometry::origin_context();
    context.expect().returning(|| geometry::Point(1));
    assert_eq!(mock_geometry::origin(), geometry::Point(1));
}

#[automock]
trait Job {
    fn run(&self);
    fn retries(&self) -> u8;
    #[deprecated]
    fn old(&self) -> u8;
    fn limit() -> u8;
}

#[test]
fn a_unit_method_needs_no_answer() {
    let mut job = MockJob::new();
    job.expect_run().once();
    job.run();
    assert_eq!(job.control().try_verify(), Ok(()));
}

#[test]
#[allow(deprecated)]
fn a_deprecated_method_is_mocked() {
    let mut job = MockJob::new();
    let expectation: &mut MockJob_methods::old::Expectation = job.expect_old();
    expectation.return_const(1);
    assert_eq!(job.old(), 1);
}

#[test]
fn a_context_dropped_in_a_panic_leaves_nothing_behind() {
    let outcome = catch_unwind(AssertUnwindSafe(|| {
        let context = MockJob::limit_context();
        context.expect().times(5).return_const(1);
        panic!("midway");
    }));
    assert!(outcome.is_err());
    let context: MockJob_methods::limit::Context = MockJob::limit_context();
    context.expect().return_const(2);
    assert_eq!(MockJob::limit(), 2);
}

#[test]
#[cfg(feature = "nightly")]
fn the_nightly_feature_answers_with_the_default() {
    let mut job = MockJob::new();
    job.expect_retries();
    assert_eq!(job.retries(), 0);
}
