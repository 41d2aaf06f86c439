//! What a call gets when no expectation answers it.

mod loose_and_partial;
mod spies;
