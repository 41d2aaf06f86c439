//! A wrong test fails and a right one passes, wherever their mocks have gone.

mod at_drop;
mod swallowed_failures;
mod unwinding;
mod verified;
mod once_fixture;
mod task_on_the_tests_thread;
mod right_verified_tests;
