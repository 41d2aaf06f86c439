//! Which calls an expectation takes.

mod entries;
mod plain_values;
