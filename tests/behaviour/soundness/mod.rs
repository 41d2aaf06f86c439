//! No safe test reaches undefined behaviour. These mean most under valgrind.

mod erasure;
mod wrong_glue;
