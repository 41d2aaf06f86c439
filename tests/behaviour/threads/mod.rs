//! Mocks that several threads or tasks use at once.

mod auto_traits;
mod timing;
mod under_strain;
mod unfinished_expectations;
mod waiting;
mod waits_and_leaks;
