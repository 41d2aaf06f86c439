//! One trait of one method, composed from a seed. Either the trait is mocked, or a real impl of it.

use crate::part::Part;
use crate::receiver::Receiver;
use crate::results::{self, Origin, Output};
use crate::scope::{Asyncness, Generics, Scope};
use crate::{arguments, containers, erased};

pub struct Signature {
    pub asyncness: Asyncness,
    pub receiver: Receiver,
    /// An argument that the result borrows from is the last.
    pub arguments: Vec<Part>,
    pub output: Option<Output>,
    pub generics: Generics,
    /// `#[mockable]` is on the trait's impl for `Real`.
    pub is_in_place: bool,
    declared_receiver: Option<String>,
    is_concretized: bool,
    has_where_clause: bool,
}

impl Signature {
    pub fn compose(seed: u64) -> Self {
        let mut scope = Scope::new(seed);
        let receiver = Receiver::pick(&mut scope);
        let of_self = if receiver.is_borrowed() && scope.one_in(4) {
            scope.declare_lifetime("'s")
        } else {
            scope.unnamed_lifetime()
        };
        let output = results::output(&mut scope, receiver, of_self);
        let (source, may_borrow) = match output.as_ref().map(|output| &output.origin) {
            // Elision needs the source's lifetime to be the only one.
            Some(Origin::Argument { part, is_elided, .. }) => (Some(part.clone()), !is_elided),
            _ => (None, true),
        };
        let count = scope.below(3) + u8::from(source.is_none());
        let arguments =
            (0..count).map(|_| argument(&mut scope, may_borrow)).chain(source).collect();
        let has_where_clause = scope.one_in(3);
        Self {
            receiver,
            arguments,
            is_in_place: scope.one_in(3)
                && output.as_ref().is_none_or(|output| output.suits_real_code)
                && !scope.is_concretized,
            output,
            declared_receiver: receiver.declared(of_self),
            has_where_clause,
            asyncness: scope.asyncness,
            is_concretized: scope.is_concretized && !scope.generics.of_method.is_empty(),
            generics: scope.generics,
        }
    }

    /// The whole trait with its attributes, on one line.
    pub fn declaration(&self) -> String {
        let (options, item) = if self.generics.has_associated_type {
            ("(type Item = String;)", "type Item; ")
        } else {
            ("", "")
        };
        let async_trait = match self.asyncness {
            Asyncness::AsyncTrait => "#[async_trait] ",
            Asyncness::LocalAsyncTrait => "#[async_trait(?Send)] ",
            Asyncness::Sync | Asyncness::Native => "",
        };
        let generics = self
            .generics
            .of_trait
            .as_ref()
            .map_or(String::new(), |bounds| format!("<T: {bounds}>"));
        let method = self.method();
        let subject = format!("{async_trait}trait Subject{generics} {{ {item}{method}; }}");
        if !self.is_in_place {
            return format!("#[automock{options}] {subject}");
        }
        let (arguments, item) = (
            angled("", self.generics.of_trait.iter().map(|_| "T")),
            item.replace(';', " = String;"),
        );
        format!(
            "{subject} struct Real(String); #[mockable] {async_trait}impl{generics} Subject{arguments} for Real {{ {item}{method} {{ unreachable!() }} }}"
        )
    }

    fn method(&self) -> String {
        let attribute = if self.is_concretized { "#[concretize] " } else { "" };
        let keyword = if self.asyncness.is_async() { "async fn" } else { "fn" };
        let types = &self.generics.of_method;
        let bounded: Vec<_> =
            types.iter().map(|param| format!("{}: {}", param.name, param.bounds)).collect();
        let (types, clause) = if self.has_where_clause && !types.is_empty() {
            let names = types.iter().map(|param| param.name.clone());
            (names.collect(), format!(" where {}", bounded.join(", ")))
        } else {
            (bounded, String::new())
        };
        let lifetimes = self.generics.lifetimes.iter().map(ToString::to_string);
        let generics = angled("", lifetimes.chain(types));
        let arguments = self.arguments.iter().enumerate();
        let arguments = arguments.map(|(index, part)| format!("arg{index}: {}", part.declared));
        let inputs = listed(self.declared_receiver.clone().into_iter().chain(arguments));
        let output = self
            .output
            .as_ref()
            .map_or(String::new(), |output| format!(" -> {}", output.part.declared));
        format!("{attribute}{keyword} call{generics}({inputs}){output}{clause}")
    }
}

fn argument(scope: &mut Scope, may_borrow: bool) -> Part {
    match scope.below(12) {
        _ if !may_borrow => containers::owned(scope),
        0 if !scope.is_concretized => arguments::of_real_type(scope),
        0..=6 => erased::argument(scope),
        _ => arguments::ordinary(scope),
    }
}

pub fn listed(items: impl Iterator<Item = impl Into<String>>) -> String {
    items.map(Into::into).collect::<Vec<_>>().join(", ")
}

/// `prefix<a, b>`, or nothing for no items.
pub fn angled(prefix: &str, items: impl Iterator<Item = impl Into<String>>) -> String {
    match listed(items).as_str() {
        "" => String::new(),
        list => format!("{prefix}<{list}>"),
    }
}
