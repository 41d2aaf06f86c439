//! Which calls an expectation takes.

mod plain_values;
