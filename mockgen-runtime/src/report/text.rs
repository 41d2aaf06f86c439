//! The layout of a report.

use crate::engine::{Origin, Subject};
use crate::info::MethodRef;
use std::fmt::{Display, Write};
use std::panic::Location;

pub(crate) fn place(location: &Location<'_>) -> String {
    format!("{}:{}", location.file(), location.line())
}

/// `tests/depot.rs:12`, or `"first order" (tests/depot.rs:12)`.
pub(crate) fn origin(origin: &Origin) -> String {
    match &origin.label {
        Some(label) => format!("\"{label}\" ({})", place(origin.location)),
        None => place(origin.location),
    }
}

/// `set up at tests/depot.rs:12`, with the step's number if the expectation has several.
pub(super) fn set_up_at(origin: &Origin, step: usize, steps: usize) -> String {
    match (steps, place(origin.location)) {
        (1, place) => format!("set up at {place}"),
        (_, place) => format!("step {} of {steps}, set up at {place}", step + 1),
    }
}

/// `MockDepot::ship: Expectation(var == 5)`, as mockall starts a report about an expectation.
pub(super) fn subject(method: MethodRef, subject: &Subject) -> String {
    // mockall leaves a module's name out here.
    let title = if method.mock.is_module { method.info().name.to_owned() } else { method.path() };
    let label = subject.origin.label.as_ref().map(|label| format!(" \"{label}\""));
    format!("{title}: Expectation({}){}", subject.matcher, label.unwrap_or_default())
}

/// A report under construction: a first line, and indented paragraphs.
pub(super) struct Report(String);

impl Report {
    pub fn new(headline: String) -> Self {
        Self(headline)
    }

    pub fn line(&mut self, text: impl Display) -> &mut Self {
        for line in text.to_string().lines() {
            let _ = write!(self.0, "\n  {line}");
        }
        self
    }

    pub fn paragraph(&mut self, text: impl Display) -> &mut Self {
        self.0.push('\n');
        self.line(text)
    }

    pub fn finish(self) -> String {
        self.0
    }
}
