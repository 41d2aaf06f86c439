//! Asking afterwards what was called.

mod no_history;
mod order_and_history;
mod received;
