//! The input of each pass.

use crate::model::{Method, Mock, Part};
use syn::Ident;

/// The method that is planned, and what surrounds it.
pub struct Subject<'a> {
    pub mock: &'a Mock,
    pub part: &'a Part,
    pub method: &'a Method,
    /// Unique to the method, for naming the traits that it needs.
    pub prefix: Ident,
    pub wraps: bool,
}
