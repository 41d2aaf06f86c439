//! What a failing test tells its reader.

mod advice;
mod facts;
mod labels;
mod whole_reports;
