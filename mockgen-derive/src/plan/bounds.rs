//! What a list of bounds allows a type to be erased to.
//!
//! A macro cannot ask whether a trait can be `dyn`, and guessing wrong would cost the user the
//! whole mock. So it goes by the names of the traits in std and its neighbours.

use crate::syntax::{
    is_maybe_bound, is_static_bound, last_arguments, last_name, mentions, mentions_word, text,
    type_from, Types,
};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use syn::{GenericArgument, Lifetime, TraitBound, Type, TypeParamBound};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Nature {
    Auto,
    Closure,
    AsyncClosure,
    /// Known to be usable as `dyn`.
    Object,
    /// Known not to be usable as `dyn`.
    Static,
    Unknown,
}

pub fn nature(bound: &TraitBound) -> Nature {
    let first =
        bound.path.segments.first().map(|first| first.ident.to_string()).unwrap_or_default();
    let is_familiar = bound.path.segments.len() == 1
        || matches!(
            first.as_str(),
            "std"
                | "core"
                | "alloc"
                | "fmt"
                | "io"
                | "error"
                | "future"
                | "any"
                | "hash"
                | "ops"
                | "iter"
                | "marker"
                | "convert"
                | "borrow"
                | "stream"
                | "tokio"
        )
        || first.starts_with("futures");
    match last_name(&bound.path).as_str() {
        "Send" | "Sync" | "Unpin" | "UnwindSafe" | "RefUnwindSafe" => Nature::Auto,
        "Fn" | "FnMut" | "FnOnce" => Nature::Closure,
        "AsyncFn" | "AsyncFnMut" | "AsyncFnOnce" if is_familiar => Nature::AsyncClosure,
        "Serialize" | "Deserialize" | "DeserializeOwned" | "Serializer" | "Deserializer" => {
            Nature::Static
        }
        _ if !is_familiar => Nature::Unknown,
        "Display"
        | "Debug"
        | "ToString"
        | "Error"
        | "Any"
        | "AsRef"
        | "AsMut"
        | "Borrow"
        | "BorrowMut"
        | "Deref"
        | "DerefMut"
        | "Read"
        | "Write"
        | "BufRead"
        | "Seek"
        | "Hasher"
        | "Iterator"
        | "DoubleEndedIterator"
        | "ExactSizeIterator"
        | "FusedIterator"
        | "Future"
        | "Stream"
        | "AsyncRead"
        | "AsyncWrite"
        | "AsyncBufRead"
        | "LowerHex"
        | "UpperHex" => Nature::Object,
        "Sized" | "Clone" | "Copy" | "Default" | "Hash" | "PartialEq" | "Eq" | "PartialOrd"
        | "Ord" | "From" | "Into" | "TryFrom" | "TryInto" | "FromStr" | "ToOwned"
        | "IntoIterator" | "IntoFuture" | "FromIterator" | "Extend" | "RangeBounds" => {
            Nature::Static
        }
        _ => Nature::Unknown,
    }
}

/// A list of bounds, sorted by what they mean for `dyn`.
#[derive(Default)]
pub struct Bounds {
    pub traits: Vec<(Nature, TraitBound)>,
    pub lifetime: Option<Lifetime>,
    pub is_unsized: bool,
}

impl Bounds {
    pub fn new<'a>(bounds: impl IntoIterator<Item = &'a TypeParamBound>) -> Self {
        let mut sorted = Self::default();
        for bound in bounds {
            match bound {
                _ if is_maybe_bound(bound) => sorted.is_unsized = true,
                TypeParamBound::Trait(one) => sorted.traits.push((nature(one), one.clone())),
                TypeParamBound::Lifetime(lifetime) => {
                    sorted.lifetime.get_or_insert(lifetime.clone());
                }
                _ => {}
            }
            if is_static_bound(bound) {
                sorted.lifetime = Some(crate::syntax::lifetime("'static"));
            }
        }
        sorted
    }

    pub fn with(&self, wanted: Nature) -> impl Iterator<Item = &TraitBound> {
        self.traits.iter().filter(move |(nature, _)| *nature == wanted).map(|(_, bound)| bound)
    }

    pub fn has(&self, nature: Nature) -> bool {
        self.with(nature).next().is_some()
    }

    pub fn named(&self, names: &[&str]) -> Option<&TraitBound> {
        let is_named = |(nature, bound): &&(Nature, TraitBound)| {
            *nature != Nature::Unknown && names.contains(&last_name(&bound.path).as_str())
        };
        self.traits.iter().find(is_named).map(|(_, bound)| bound)
    }

    /// The traits that a `dyn` type would be of.
    pub fn principals(&self) -> Vec<&TraitBound> {
        if let Some(closure) = self.with(Nature::Closure).next() {
            return vec![closure];
        }
        let is_principal = |(nature, _): &&(Nature, TraitBound)| {
            matches!(nature, Nature::Object | Nature::Unknown)
        };
        self.traits.iter().filter(is_principal).map(|(_, bound)| bound).collect()
    }

    pub fn count_beside_auto(&self) -> usize {
        self.traits
            .iter()
            .filter(|(nature, bound)| *nature != Nature::Auto && last_name(&bound.path) != "Sized")
            .count()
    }

    /// Whether the box must be pinned. mockall pins only futures and streams. This does the same
    /// wherever the box does not have to implement the trait itself.
    pub fn needs_pin(&self, is_plain_box_enough: bool) -> bool {
        let is_unpin = self.named(&["Unpin"]).is_some();
        self.traits.iter().any(|(_, bound)| match last_name(&bound.path).as_str() {
            "Future" | "Stream" => true,
            "AsyncRead" | "AsyncWrite" | "AsyncBufRead" | "AsyncSeek" | "Sink" => {
                !is_unpin && !is_plain_box_enough
            }
            _ => false,
        })
    }

    /// `Principal + Send`, or `None` if an associated type that `dyn` needs is left open.
    pub fn object(&self, combiner: &mut Combiner<'_>) -> Option<TokenStream> {
        let principals = self.principals();
        let is_open = |bound: &&TraitBound| {
            let needed = match last_name(&bound.path).as_str() {
                "Iterator"
                | "DoubleEndedIterator"
                | "ExactSizeIterator"
                | "FusedIterator"
                | "Stream" => "Item",
                "Future" => "Output",
                "Deref" | "DerefMut" => "Target",
                _ => return false,
            };
            !principals.iter().any(|other| binding(other, needed).is_some())
        };
        let has_constraint = |bound: &&TraitBound| {
            last_arguments(&bound.path)
                .any(|argument| matches!(argument, GenericArgument::Constraint(_)))
        };
        if principals
            .iter()
            .any(|bound| is_open(bound) || has_constraint(bound) || mentions_word(bound, "impl"))
        {
            return None;
        }
        let principal = match principals[..] {
            [] => quote!(__mockgen::Anything),
            [only] => quote!(#only),
            _ => combiner.combine(&principals),
        };
        let auto = self.with(Nature::Auto);
        Some(quote!(#principal #(+ #auto)*))
    }
}

/// The type that `bound` gives its associated type `name`; `Name: Bounds` reads as `impl Bounds`.
pub fn binding(bound: &TraitBound, name: &str) -> Option<Type> {
    last_arguments(&bound.path).find_map(|argument| match argument {
        GenericArgument::AssocType(binding) if binding.ident == name => Some(binding.ty.clone()),
        GenericArgument::Constraint(constraint) if constraint.ident == name => {
            let bounds = &constraint.bounds;
            Some(type_from(quote!(impl #bounds)))
        }
        _ => None,
    })
}

/// A made-up trait for `dyn A + B`, which Rust does not have.
pub struct Combination {
    pub name: Ident,
    pub traits: Vec<TraitBound>,
}

pub struct Combiner<'a> {
    prefix: &'a Ident,
    types: &'a Types,
    made: Vec<Combination>,
}

impl<'a> Combiner<'a> {
    pub fn new(prefix: &'a Ident, types: &'a Types) -> Self {
        Self { prefix, types, made: Vec::new() }
    }

    /// Whether one `dyn` type can have all these traits; otherwise it has only the first.
    pub fn can_combine(&self, traits: &[&TraitBound]) -> bool {
        let all = quote!(#(#traits)+*);
        traits.len() < 2
            || !(mentions(&all, &self.types.params) || text(&all).contains(['\'', '&']))
    }

    fn combine(&mut self, traits: &[&TraitBound]) -> TokenStream {
        if !self.can_combine(traits) {
            let first = traits.first();
            return quote!(#first);
        }
        let is_same =
            |known: &&Combination| known.traits.iter().map(text).eq(traits.iter().map(text));
        if let Some(Combination { name, .. }) = self.made.iter().find(is_same) {
            return quote!(#name);
        }
        let name = format_ident!("{}_{}", self.prefix, self.made.len());
        let traits = traits.iter().copied().cloned().collect();
        self.made.push(Combination { name: name.clone(), traits });
        quote!(#name)
    }

    pub fn into_combinations(self) -> Vec<Combination> {
        self.made
    }
}
