//! Users' values as text that is bounded and cannot fail.

use crate::engine::CalledWhileFormatting;
use crate::erased::Arg;
use crate::lists::Gather;
use crate::thread;
use std::fmt::{self, Write};
use std::panic::{catch_unwind, AssertUnwindSafe, Location};

/// Bytes for all the arguments in a list of calls, and in a report's first line.
const BRIEF_BUDGET: usize = 160;
const HEADLINE_BUDGET: usize = 1000;
const LEAST_PER_ARGUMENT: usize = 24;
pub(super) const CUT: &str = "… (cut)";

/// Stops the formatting, by an error, once it has had enough.
struct Bounded {
    text: String,
    room: usize,
    is_cut: bool,
}

impl Write for Bounded {
    fn write_str(&mut self, piece: &str) -> fmt::Result {
        let fitting = piece.floor_char_boundary(self.room);
        self.text.push_str(&piece[..fitting]);
        self.room -= fitting;
        if fitting < piece.len() {
            (self.room, self.is_cut) = (0, true);
            return Err(fmt::Error);
        }
        Ok(())
    }
}

/// At most `room` bytes of `value`, whatever its formatting impls do.
pub(super) fn clip(value: fmt::Arguments<'_>, room: usize) -> String {
    let mut out = Bounded { text: String::new(), room, is_cut: false };
    let outcome =
        thread::while_formatting(|| catch_unwind(AssertUnwindSafe(|| out.write_fmt(value))));
    out.text.push_str(match outcome {
        _ if out.is_cut => CUT,
        Ok(Ok(())) => "",
        Ok(Err(fmt::Error)) => "<formatting failed>",
        Err(payload) if payload.is::<CalledWhileFormatting>() => "<formatting calls a mock>",
        Err(_) => "<formatting panicked>",
    });
    out.text
}

fn arguments(args: &[Arg<'_>], budget: usize, opaque: fn(&Arg<'_>) -> String) -> String {
    let room = (budget / args.len().max(1)).max(LEAST_PER_ARGUMENT);
    let show = |arg: &Arg<'_>| match arg.debug() {
        Some(value) => clip(format_args!("{value:?}"), room),
        None => opaque(arg),
    };
    args.iter().map(show).gather().join(", ")
}

pub(crate) fn brief_arguments(args: &[Arg<'_>]) -> String {
    arguments(args, BRIEF_BUDGET, opaque_value)
}

pub(super) fn headline_arguments(args: &[Arg<'_>]) -> String {
    arguments(args, HEADLINE_BUDGET, |_| String::from("?"))
}

pub(super) fn opaque_value(arg: &Arg<'_>) -> String {
    format!("<{}>", short_type_name(arg.type_name()))
}

pub(crate) fn place(location: &Location<'_>) -> String {
    format!("{}:{}", location.file(), location.line())
}

/// `alloc::vec::Vec<app::Order>` becomes `Vec<Order>`.
pub(crate) fn short_type_name(name: &str) -> String {
    let (mut short, mut segment_start) = (String::new(), 0);
    for character in name.chars() {
        short.push(character);
        if short.ends_with("::") {
            short.truncate(segment_start);
        } else if !(character.is_alphanumeric() || character == '_' || character == ':') {
            segment_start = short.len();
        }
    }
    short
}

/// A report under construction: a first line, and indented paragraphs.
pub(super) struct Report(String);

impl Report {
    pub fn new(headline: String) -> Self {
        Self(headline)
    }

    pub fn line(&mut self, text: impl fmt::Display) -> &mut Self {
        for line in text.to_string().lines() {
            let _ = write!(self.0, "\n  {line}");
        }
        self
    }

    pub fn paragraph(&mut self, text: impl fmt::Display) -> &mut Self {
        self.0.push('\n');
        self.line(text)
    }

    pub fn finish(self) -> String {
        self.0
    }
}
