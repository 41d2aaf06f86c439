//! Values that a mock owns, and returns references to. That is called *lending* them.
//!
//! Several handles may share one mock, so rustc cannot check these borrows. They are checked here, at
//! run time.

mod access;
mod cell;
mod ledger;

pub use access::Access;
pub use cell::{Borrow, LoanCell, Refusal};
pub use ledger::Loans;
