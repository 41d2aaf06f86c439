//! How a method takes `self`.

use crate::syntax::{inside, is_named, peel, Types};
use syn::{Lifetime, Signature, Type};

pub enum Receiver {
    None,
    Value,
    Borrowed(Borrowed),
    /// `Box<Self>`, `Arc<Self>` and the like.
    Pointer,
}

pub struct Borrowed {
    /// `None` if it is elided.
    pub lifetime: Option<Lifetime>,
    pub is_mut: bool,
    pub is_pinned: bool,
    /// There is no pointer between the reference and the mock, as in `&Arc<Self>` or `Box<&Self>`.
    pub is_direct: bool,
}

impl Receiver {
    pub fn of(sig: &Signature) -> Self {
        let Some(ty) = sig.receiver().map(|receiver| &*receiver.ty) else { return Self::None };
        let pinned = inside(ty, "Pin");
        if let Type::Reference(to) = peel(pinned.unwrap_or(ty)) {
            return Self::Borrowed(Borrowed {
                lifetime: to.lifetime.clone().filter(|lifetime| lifetime.ident != "_"),
                is_mut: to.mutability.is_some(),
                is_pinned: pinned.is_some(),
                is_direct: is_named(&to.elem, "Self"),
            });
        } else if is_named(ty, "Self") {
            return Self::Value;
        }
        let mut first = None;
        Types::default()
            .scan(ty, &mut |occurrence| _ = first.get_or_insert(occurrence.name.cloned()));
        first.map_or(Self::Pointer, |lifetime| {
            Self::Borrowed(Borrowed { lifetime, is_mut: false, is_pinned: false, is_direct: false })
        })
    }

    pub fn borrowed(&self) -> Option<&Borrowed> {
        match self {
            Self::Borrowed(borrowed) => Some(borrowed),
            _ => None,
        }
    }

    /// `self`, `&self` or `&mut self`.
    pub fn is_plain(&self) -> bool {
        matches!(
            self,
            Self::Value | Self::Borrowed(Borrowed { is_direct: true, is_pinned: false, .. })
        )
    }

    /// The method has the mock to itself.
    pub fn is_exclusive(&self) -> bool {
        matches!(self, Self::Value | Self::Borrowed(Borrowed { is_direct: true, is_mut: true, .. }))
    }

    /// Whether a reference with this lifetime, or with none, borrows from the mock.
    pub fn lends_for(&self, lifetime: Option<&Lifetime>) -> bool {
        let lifetime = lifetime.filter(|lifetime| lifetime.ident != "_");
        self.borrowed().is_some_and(|own| lifetime.is_none() || lifetime == own.lifetime.as_ref())
    }
}
