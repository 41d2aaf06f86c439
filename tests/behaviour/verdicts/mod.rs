//! A wrong test fails and a right one passes, wherever their mocks have gone.

mod all_used;
mod assertions_in_closures;
mod at_drop;
mod broken_sequence;
mod call_still_waiting;
mod dropped_as_the_body_ends;
mod large_async_body;
mod mocks_made_by_answers;
mod mocks_outlive_the_body;
mod once_fixture;
mod placement;
mod right_verified_tests;
mod rstest_fixtures;
mod shared_static_mock;
mod suspended_function;
mod swallowed_failures;
mod task_on_the_tests_thread;
mod thread_locals;
mod unwinding;
mod verified;
