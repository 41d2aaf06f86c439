//! The short spellings that everyday tests use: plain values, `Ok` answers, questions and fixtures.

mod answers;
mod fixtures;
mod plain_values;
mod questions;
mod reports;
