//! What the macro tells the runtime about a method.

use crate::lists::Gather;
use std::any::{type_name, TypeId};
use std::panic::Location;

/// The item that a table of methods was generated from.
#[derive(Clone, Copy)]
pub(crate) struct Origin {
    /// The mock struct or mock module.
    pub mock: &'static str,
    pub is_module: bool,
    pub records: bool,
    pub generated_at: &'static Location<'static>,
}

/// One mocked method. It is never moved or dropped, and its address identifies the method.
pub struct MethodInfo {
    pub(crate) origin: Origin,
    pub(crate) name: &'static str,
    pub(crate) arranger: Arranger,
    /// The parameters' names, with spaces between them.
    pub(crate) params: &'static str,
    pub(crate) output: Output,
    pub(crate) fallback: Fallback,
}

/// The name of the generated function that a test starts from.
#[derive(Clone, Copy)]
pub(crate) enum Arranger {
    Expect(&'static str),
    Context(&'static str),
}

impl Arranger {
    pub(crate) fn name(self) -> &'static str {
        let (Self::Expect(name) | Self::Context(name)) = self;
        name
    }
}

/// What the return type means for an expectation's answer.
#[derive(Clone, Copy)]
pub(crate) enum Output {
    /// `Self`, `&Self` or `&mut Self` to match the receiver: without an answer, the mock itself.
    Receiver,
    /// It mentions a type parameter that has no `'static` bound.
    Unbounded,
    Other,
}

/// The real code that a call can go to.
#[derive(Clone, Copy)]
pub(crate) enum Fallback {
    None,
    Body,
    Wrapped,
    WrappedOrBody,
}

impl MethodInfo {
    /// `MockDepot::ship`, as it starts a report about a call.
    pub(crate) fn path(&self) -> String {
        format!("{}::{}", self.origin.mock, self.name)
    }

    /// As it starts a report about an expectation, where mockall leaves a module's name out.
    pub(crate) fn title(&self) -> String {
        if self.origin.is_module {
            self.name.to_owned()
        } else {
            self.path()
        }
    }

    pub(crate) fn param_names(&self) -> Vec<&'static str> {
        self.params.split_whitespace().gather()
    }

    pub(crate) fn is_static(&self) -> bool {
        matches!(self.arranger, Arranger::Context(_))
    }

    /// A call through `dyn` or from a future is attributed to the attribute, which tells nothing.
    pub(crate) fn is_real_call_site(&self, site: &Location<'_>) -> bool {
        let generated_at = self.origin.generated_at;
        site.line() != generated_at.line() || site.file() != generated_at.file()
    }
}

/// One instantiation of a generic method.
#[derive(Clone, Copy)]
pub struct Instance {
    /// Blind to lifetimes; see [`first_borrowing`].
    pub(crate) id: TypeId,
    marker_name: &'static str,
}

impl Instance {
    pub fn of<Marker>() -> Self {
        Self { id: typeid::of::<Marker>(), marker_name: type_name::<Marker>() }
    }

    pub fn of_inferred<Marker>(_: std::marker::PhantomData<Marker>) -> Self {
        Self::of::<Marker>()
    }

    /// `::<u16, String>`, or nothing if the marker has no type arguments.
    pub(crate) fn turbofish(&self) -> String {
        let arguments = self.marker_name.split_once("::Method<");
        arguments.map_or_else(String::new, |(_, rest)| {
            format!("::<{}", crate::report::short_type_name(rest))
        })
    }
}

/// The first of these type names whose type could hold a borrow.
///
/// Lifetimes are gone at run time, so a value of such a type cannot be told from its `'static`
/// twin. A name shows every place where one can be: a reference, a lifetime argument, a trait
/// object, or a closure or future.
pub(crate) fn first_borrowing(type_names: &[&'static str]) -> Option<&'static str> {
    // `type_name` promises no format, so trust it only while it is seen to print lifetimes.
    let shows_lifetimes = type_name::<std::fmt::Formatter<'static>>().contains('\'');
    type_names
        .iter()
        .copied()
        .find(|name| !shows_lifetimes || name.contains(['&', '\'', '{']) || name.contains("dyn "))
}
