//! A mock's table of methods, which the macro writes as text.
//!
//! One string costs the compiler next to nothing, where struct literals would be type checked,
//! borrow checked and evaluated for every mock. The first line describes the mock, and each further
//! line a method, in words:
//!
//! ```text
//! <mock> <struct|module> <records|counts>
//! <name> <expect|context> <arranger> <Output> <Fallback> <parameter>*
//! ```

use crate::info::{Arranger, Fallback, MethodInfo, Origin, Output};
use crate::lists::Gather;
use std::panic::Location;
use std::sync::OnceLock;

/// It lives in a `static`.
pub struct Methods {
    text: &'static str,
    generated_at: &'static Location<'static>,
    read: OnceLock<Vec<MethodInfo>>,
}

impl Methods {
    #[track_caller]
    pub const fn new(text: &'static str) -> Self {
        Self { text, generated_at: Location::caller(), read: OnceLock::new() }
    }

    pub fn get(&'static self, index: usize) -> &'static MethodInfo {
        &self.all()[index]
    }

    pub(crate) fn all(&'static self) -> &'static [MethodInfo] {
        self.read.get_or_init(|| {
            let mut lines = self.text.lines();
            let mut head = lines.next().unwrap_or_default();
            let origin = Origin {
                mock: next_word(&mut head),
                is_module: next_word(&mut head) == "module",
                records: next_word(&mut head) == "records",
                generated_at: self.generated_at,
            };
            lines.map(|row| method(origin, row)).gather()
        })
    }
}

fn next_word(line: &mut &'static str) -> &'static str {
    let word;
    (word, *line) = line.split_once(' ').unwrap_or((line, ""));
    word
}

fn method(origin: Origin, mut row: &'static str) -> MethodInfo {
    let name = next_word(&mut row);
    let arranger = match next_word(&mut row) {
        "context" => Arranger::Context(next_word(&mut row)),
        _ => Arranger::Expect(next_word(&mut row)),
    };
    let output = match next_word(&mut row) {
        "Receiver" => Output::Receiver,
        "Unbounded" => Output::Unbounded,
        "Other" => Output::Other,
        other => unreachable!("the macro wrote the output `{other}`"),
    };
    let fallback = match next_word(&mut row) {
        "None" => Fallback::None,
        "Body" => Fallback::Body,
        "Wrapped" => Fallback::Wrapped,
        "WrappedOrBody" => Fallback::WrappedOrBody,
        other => unreachable!("the macro wrote the fallback `{other}`"),
    };
    MethodInfo { origin, name, arranger, params: row, output, fallback }
}
