//! The table that the macro generates for each mock. Reports and fallbacks depend on it, but memory
//! safety does not.

use super::{ContextCount, Siblings};
use crate::erased::Portable;
use std::ops::Range;
use std::panic::Location;

/// One mock struct or mock module. It lives in a `static`, whose address identifies it.
pub struct MockInfo {
    pub name: &'static str,
    pub is_module: bool,
    pub history: History,
    pub methods: &'static [MethodInfo],
    /// The names of all their parameters. A list for each method would be slower to compile.
    pub params: &'static [&'static str],
    /// Where `#[automock]` is.
    pub generated_at: &'static Location<'static>,
    /// Panics with that location. It is for a failure that no call caused, such as an unmet count.
    pub raise: fn(String) -> !,
}

/// What a mock remembers of its calls.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum History {
    /// The text of each method's first calls.
    Brief,
    /// The option `no_history`: the text only of calls that failed.
    Counts,
    /// The option `record`: the text and copies of every call.
    Full,
    /// Both options: copies of every call, and no text.
    Copies,
}

pub struct MethodInfo {
    pub name: &'static str,
    pub arranger: Arranger,
    /// Its part of [`MockInfo::params`].
    pub params: Range<usize>,
    pub output: Output,
    pub has_body: bool,
    /// How it takes `self`. `None` if a spy cannot pass it on to the real object.
    pub forwards: Option<Forwarding>,
    /// How many of its marker's type arguments belong to the mock. A report leaves those out of a
    /// turbofish.
    pub mock_arguments: usize,
    /// The indices of the parameters whose types have a list of `u8` in them.
    pub byte_params: &'static [usize],
    pub erasable: Erasable,
    /// For a function of a mocked module: the text of the builder that runs the real function.
    pub real_answer: Option<&'static str>,
    pub in_place: Option<InPlace>,
}

/// A `#[mockable]` function.
#[derive(Clone, Copy)]
pub struct InPlace {
    pub contexts: &'static ContextCount,
    /// It is in no `impl` block, so a report shows its name alone.
    pub is_free: bool,
}

/// Whether `#[concretize]` would remove those of a method's type parameters that may hold a borrow.
/// A report suggests it only if so.
#[derive(Clone, Copy)]
pub enum Erasable {
    No,
    /// The method has the attribute, and no more can be erased.
    NoFurther,
    ByBareAttribute,
    /// The attribute would, with this list of names.
    ByNames(&'static str),
    /// The method has the attribute already, but it needs this list of names.
    ByMoreNames(&'static str),
}

/// One parameter of a method, for a report.
#[derive(Clone, Copy)]
pub struct Param {
    pub name: &'static str,
    pub has_bytes: bool,
}

/// The name of the generated function that a test starts from.
#[derive(Clone, Copy)]
pub enum Arranger {
    Expect(&'static str),
    Context(&'static str),
}

/// What the return type means for an expectation's answer.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Output {
    /// It is `Self`, `&Self` or `&mut Self`, like the receiver. Without an answer, the mock returns
    /// itself.
    Receiver,
    /// It is invariant in a lifetime, so only a closure can make it.
    Invariant,
    Other,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Forwarding {
    Shared,
    Exclusive,
    Consuming,
}

/// What a call finds out about its return type from the compiler, since the macro sees only its
/// name.
pub struct ResultInfo {
    pub(crate) type_name: fn() -> &'static str,
    pub(crate) default: DefaultKind,
}

/// How a loose mock makes up a result.
#[derive(Clone, Copy)]
pub(crate) enum DefaultKind {
    None,
    /// It is `()`, which needs no answer on any mock.
    Unit,
    /// The generated method makes one. For a future, this has the name of its output's type.
    Made {
        future_output: Option<fn() -> &'static str>,
    },
    /// The mock makes a value and lends it.
    Lent(LentDefault),
}

#[derive(Clone, Copy)]
pub struct LentDefault {
    pub(crate) make: fn(&Siblings) -> Portable,
    pub(crate) is_exclusive: bool,
}

/// One method of one mock type.
#[derive(Clone, Copy)]
pub struct MethodRef {
    pub(crate) mock: &'static MockInfo,
    pub(crate) index: usize,
}

impl MockInfo {
    pub fn method(&'static self, index: usize) -> MethodRef {
        MethodRef { mock: self, index }
    }
}

impl MethodInfo {
    /// The entry of an ordinary method. Its parameters' names are at `start..end` in the mock's
    /// list.
    pub const fn plain(name: &'static str, expect: &'static str, start: usize, end: usize) -> Self {
        Self {
            name,
            arranger: Arranger::Expect(expect),
            params: start..end,
            output: Output::Other,
            has_body: false,
            forwards: None,
            mock_arguments: 0,
            byte_params: &[],
            erasable: Erasable::No,
            real_answer: None,
            in_place: None,
        }
    }
}

impl DefaultKind {
    pub(crate) fn is_future_of_unit(self) -> bool {
        matches!(self, Self::Made { future_output: Some(name) } if name() == std::any::type_name::<()>())
    }
}

impl History {
    pub(crate) fn keeps_every_call(self) -> bool {
        matches!(self, Self::Full | Self::Copies)
    }

    pub(crate) fn keeps_text(self) -> bool {
        matches!(self, Self::Brief | Self::Full)
    }
}

impl Arranger {
    pub(crate) fn name(self) -> &'static str {
        let (Self::Expect(name) | Self::Context(name)) = self;
        name
    }
}

impl MethodRef {
    pub(crate) fn info(self) -> &'static MethodInfo {
        &self.mock.methods[self.index]
    }

    pub(crate) fn params(self) -> &'static [&'static str] {
        &self.mock.params[self.info().params.clone()]
    }

    pub(crate) fn param(self, index: usize) -> Param {
        let name = self.params().get(index).copied().unwrap_or_default();
        Param { name, has_bytes: self.info().byte_params.contains(&index) }
    }

    /// `MockDepot::ship`, as it starts a report about a call.
    pub(crate) fn path(self) -> String {
        match self.info().in_place {
            Some(InPlace { is_free: true, .. }) => self.info().name.to_owned(),
            _ => format!("{}::{}", self.mock.name, self.info().name),
        }
    }

    pub(crate) fn is_static(self) -> bool {
        matches!(self.info().arranger, Arranger::Context(_))
    }

    /// Whether `site` is in the user's code. For a call through `dyn` or from a future, Rust gives
    /// the place of the attribute instead.
    pub(crate) fn is_real_call_site(self, site: &Location<'_>) -> bool {
        let generated_at = self.mock.generated_at;
        site.line() != generated_at.line() || site.file() != generated_at.file()
    }
}

impl PartialEq for MethodRef {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.mock, other.mock) && self.index == other.index
    }
}
