//! Helpers for syntax trees and tokens. They know nothing of mocks.

pub mod attrs;
mod generics;
mod lifetimes;
mod substitute;
mod tokens;
mod types;

pub use generics::*;
pub use lifetimes::*;
pub use substitute::*;
pub use tokens::*;
pub use types::*;
