//! What a failing test tells its reader.

mod advice;
mod facts;
mod labels;
mod long_arguments;
mod readme;
mod values;
mod whole_reports;
