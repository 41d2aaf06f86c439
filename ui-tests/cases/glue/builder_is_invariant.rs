//! A builder that could change its marker's lifetime would store a closure under another's key.
#![forbid(unsafe_code)]
use mockgen::__private::*;

fn shorten<'a>(builder: Expectation<&'static str, Args<1>>) -> Expectation<&'a str, Args<1>> {
    builder
}

fn main() {}
