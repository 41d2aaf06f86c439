//! A handle that could shorten its mock's lifetime would pass short borrows to closures for long ones.
#![forbid(unsafe_code)]
use mockgen::__private::*;

fn shorten<'a>(handle: Handle<&'static str>, _: &'a str) -> Handle<&'a str> {
    handle
}

fn main() {}
