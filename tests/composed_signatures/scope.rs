//! What the parts of one signature share: the dice, the kind of method, and its generics.

use crate::lifetime::Lifetime;
use crate::part::Part;
use fastrand::Rng;
use std::collections::BTreeSet;

#[derive(Clone, Copy, PartialEq)]
pub enum Asyncness {
    Sync,
    Native,
    AsyncTrait,
    LocalAsyncTrait,
}

impl Asyncness {
    pub fn is_async(self) -> bool {
        self != Self::Sync
    }

    pub fn is_boxed(self) -> bool {
        matches!(self, Self::AsyncTrait | Self::LocalAsyncTrait)
    }
}

pub struct TypeParam {
    pub name: String,
    pub bounds: String,
    /// It is then inferred at the call; any other is `String`.
    pub is_erased: bool,
}

#[derive(Default)]
pub struct Generics {
    pub lifetimes: BTreeSet<&'static str>,
    pub of_method: Vec<TypeParam>,
    /// The bounds of the trait's `T`.
    pub of_trait: Option<String>,
    pub has_associated_type: bool,
    /// The type parameters of `expect_*`, among which is each `impl Carrier`.
    pub queue_selectors: usize,
}

pub struct Scope {
    rng: Rng,
    pub asyncness: Asyncness,
    pub is_concretized: bool,
    pub generics: Generics,
}

impl Scope {
    pub fn new(seed: u64) -> Self {
        use Asyncness::{AsyncTrait, LocalAsyncTrait, Native, Sync};
        let mut rng = Rng::with_seed(seed);
        let kinds = [Sync, Sync, Sync, Sync, Sync, Native, Native, AsyncTrait, LocalAsyncTrait];
        let asyncness = kinds[usize::from(rng.u8(..kinds.len() as u8))];
        Self { asyncness, is_concretized: rng.u8(..6) == 0, generics: Generics::default(), rng }
    }

    pub fn below(&mut self, limit: u8) -> u8 {
        self.rng.u8(..limit)
    }

    pub fn one_in(&mut self, chances: u8) -> bool {
        self.below(chances) == 0
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[usize::from(self.below(choices.len() as u8))]
    }

    pub fn declare_lifetime(&mut self, name: &'static str) -> Lifetime {
        self.generics.lifetimes.insert(name);
        Lifetime::Named(name)
    }

    pub fn named_lifetime(&mut self) -> Lifetime {
        let name = self.pick(&["'a", "'b"]);
        self.declare_lifetime(name)
    }

    pub fn any_lifetime(&mut self) -> Lifetime {
        if self.one_in(3) {
            self.named_lifetime()
        } else {
            self.unnamed_lifetime()
        }
    }

    /// Rust lets no `async fn` hide a lifetime.
    pub fn unnamed_lifetime(&mut self) -> Lifetime {
        if self.asyncness.is_async() || self.one_in(2) {
            Lifetime::Elided
        } else {
            Lifetime::Hidden
        }
    }

    /// What a boxed `Send` future needs of all that it holds.
    pub fn auto_traits(&mut self) -> &'static str {
        if self.asyncness == Asyncness::AsyncTrait {
            " + Send + Sync"
        } else {
            self.pick(&["", "", "", " + Send", " + Send + Sync"])
        }
    }

    pub fn declare_type(&mut self, bounds: String, is_erased: bool) -> String {
        let name = format!("P{}", self.generics.of_method.len());
        self.generics.queue_selectors += usize::from(!is_erased);
        self.generics.of_method.push(TypeParam { name: name.clone(), bounds, is_erased });
        name
    }

    pub fn carrier_bounds(&mut self) -> String {
        format!("Carrier{}{}", self.auto_traits(), self.pick(&["", " + 'static"]))
    }

    /// `String`, under its own name or a generic one.
    pub fn owned_leaf(&mut self) -> Part {
        let declared = match self.below(8) {
            0 => {
                let bounds = self.carrier_bounds();
                self.generics.of_trait.get_or_insert(bounds);
                String::from("T")
            }
            1 if !self.is_concretized => {
                let bounds = self.carrier_bounds();
                self.declare_type(bounds, false)
            }
            2 => {
                self.generics.has_associated_type = true;
                String::from("Self::Item")
            }
            _ => return Part::string(),
        };
        Part { declared, ..Part::string() }
    }
}
