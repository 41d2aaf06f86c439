//! Mocks that several threads or tasks use at once.

mod auto_traits;
mod capture_comes_last;
mod capturing_override;
mod forbidden_calls;
mod time_limits;
mod timing;
mod under_strain;
mod unfinished_expectations;
mod waiting;
mod waits_after_a_wrong_call;
mod waits_and_leaks;
