//! Formatting a call's arguments. The text has a limited length, and a `Debug` impl that panics
//! does no harm.

use std::cell::Cell;
use std::fmt::{self, Debug, Write};
use std::panic::{catch_unwind, AssertUnwindSafe};

pub const CUT: &str = "… (cut)";
const CALLS_A_MOCK: &str = "<formatting calls a mock>";
const FAILED: &str = "<formatting failed>";
const PANICKED: &str = "<formatting panicked>";

/// How many bytes all the arguments may take: in a list of calls, and in a report's first line.
const BRIEF_BUDGET: usize = 160;
const HEADLINE_BUDGET: usize = 1000;
const LEAST_PER_ARGUMENT: usize = 24;

/// One argument of a call in progress, as a report can show it.
#[derive(Clone, Copy)]
pub enum Argument<'a> {
    Shown(&'a dyn Debug),
    /// It has no `Debug`, so only the name of its type is known.
    Opaque(fn() -> &'static str),
    /// It has no `Debug`, but it has `Display` or `AsRef`. That is used only for a call that has
    /// failed, since some `Display` impls work only once.
    Legible(fn() -> &'static str, &'a dyn Debug),
    /// It must never be formatted, so this word stands for it.
    Withheld(&'static str),
}

impl<'a> Argument<'a> {
    /// Adds another way to show an argument that has no `Debug`.
    #[must_use]
    pub fn or(self, other: Self) -> Self {
        match (self, other) {
            (Self::Opaque(name), Self::Shown(value)) => Self::Legible(name, value),
            _ => self,
        }
    }

    fn text(&self, room: usize) -> String {
        match self {
            Self::Shown(value) => clip(format_args!("{value:?}"), room),
            Self::Withheld(word) => (*word).to_owned(),
            Self::Opaque(name) | Self::Legible(name, _) => {
                format!("<{}>", crate::info::short_type_name(name()))
            }
        }
    }

    pub(super) fn pretty(&self, room: usize) -> String {
        match self {
            Self::Shown(value) | Self::Legible(_, value) => clip(format_args!("{value:#?}"), room),
            Self::Opaque(_) | Self::Withheld(_) => self.text(room),
        }
    }
}

/// On one line, for a list of calls.
pub fn brief(arguments: &[Argument<'_>]) -> String {
    let room = room_for_each(arguments, BRIEF_BUDGET);
    arguments
        .iter()
        .map(|argument| argument.text(room))
        .collect::<Vec<_>>()
        .join(", ")
        .replace('\n', "\\n")
}

/// The arguments as mockall shows them in the first line of a report.
pub(super) fn headline(arguments: &[Argument<'_>]) -> String {
    let room = room_for_each(arguments, HEADLINE_BUDGET);
    let show = |argument: &Argument<'_>| match argument {
        Argument::Shown(_) | Argument::Withheld(_) => argument.text(room),
        Argument::Opaque(_) | Argument::Legible(..) => String::from("?"),
    };
    arguments.iter().map(show).collect::<Vec<_>>().join(", ")
}

fn room_for_each(arguments: &[Argument<'_>], budget: usize) -> usize {
    (budget / arguments.len().max(1)).max(LEAST_PER_ARGUMENT)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Formatting {
    No,
    Yes,
    /// The `Debug` impl has called a mock, and got an answer that the test did not ask for. So its
    /// text is not shown.
    HasCalledAMock,
}

thread_local! {
    static FORMATTING: Cell<Formatting> = const { Cell::new(Formatting::No) };
}

/// Whether mockgen itself is running a user's `Debug` or `Display` impl on this thread.
pub fn is_formatting() -> bool {
    FORMATTING.get() != Formatting::No
}

/// Whether a call comes from a user's `Debug` or `Display` impl that mockgen itself is running.
pub fn is_call_from_formatting() -> bool {
    FORMATTING.with(|formatting| match formatting.get() {
        Formatting::No => false,
        _ => {
            formatting.set(Formatting::HasCalledAMock);
            true
        }
    })
}

/// At most `room` bytes of `value`, whatever its formatting impls do.
pub fn clip(value: fmt::Arguments<'_>, room: usize) -> String {
    let mut out =
        Bounded { text: String::new(), room, discarded: 0, stack_start: stack_position() };
    let before = FORMATTING.replace(Formatting::Yes);
    let outcome = catch_unwind(AssertUnwindSafe(|| out.write_fmt(value)));
    if FORMATTING.replace(before) == Formatting::HasCalledAMock {
        return String::from(CALLS_A_MOCK);
    }
    out.text.push_str(match outcome {
        _ if out.discarded > 0 => CUT,
        Ok(Ok(())) => "",
        Ok(Err(fmt::Error)) => FAILED,
        Err(_) => PANICKED,
    });
    out.text
}

/// Whether this text from [`clip`] is the whole value: it was not cut, and formatting it did not
/// fail.
pub(super) fn is_whole(text: &str) -> bool {
    ![CUT, CALLS_A_MOCK, FAILED, PANICKED].iter().any(|ending| text.ends_with(ending))
}

/// Keeps the first `room` bytes, and discards the rest.
///
/// An error is the only way to stop a `Debug` impl, but many unwrap their writes and would panic.
/// So that is kept for a value which seems to have no end.
struct Bounded {
    text: String,
    room: usize,
    discarded: usize,
    stack_start: usize,
}

const MOST_DISCARDED: usize = 1 << 20;
/// A value that contains itself would overflow the stack long before it had written that much.
const MOST_STACK: usize = 256 << 10;

impl Write for Bounded {
    fn write_str(&mut self, piece: &str) -> fmt::Result {
        let kept = floor_char_boundary(piece, self.room);
        self.text.push_str(&piece[..kept]);
        self.discarded += piece.len() - kept;
        self.room = if self.discarded > 0 { 0 } else { self.room - kept };
        let is_too_deep = || self.stack_start.abs_diff(stack_position()) > MOST_STACK;
        match self.discarded > MOST_DISCARDED || (self.discarded > 0 && is_too_deep()) {
            true => Err(fmt::Error),
            false => Ok(()),
        }
    }
}

fn stack_position() -> usize {
    let local = 0u8;
    std::ptr::from_ref(std::hint::black_box(&local)).addr()
}

/// `str`'s own needs Rust 1.91.
pub fn floor_char_boundary(text: &str, index: usize) -> usize {
    (0..=index.min(text.len())).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0)
}
