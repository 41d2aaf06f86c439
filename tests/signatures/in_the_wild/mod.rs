//! Traits that were not written for mockgen, restated by their signatures.

mod ecosystem;
mod serialization;
mod standard;
