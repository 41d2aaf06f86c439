//! What an expectation answers with, and in which order.

mod callbacks;
mod combinations;
mod futures_and_polls;
mod lent_values;
mod long_loops;
mod over_time;
mod overriding;
mod released_spellings;
mod results_and_fallbacks;
mod stored_closures;
mod values;
