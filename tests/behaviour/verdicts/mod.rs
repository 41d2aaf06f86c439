//! A wrong test fails and a right one passes, wherever their mocks have gone.

mod at_drop;
mod once_fixture;
mod right_verified_tests;
mod swallowed_failures;
mod task_on_the_tests_thread;
mod unwinding;
mod verified;
