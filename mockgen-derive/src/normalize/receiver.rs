//! How a method takes `self`.

use crate::syntax::{inside, is_named, peel};
use syn::{Lifetime, ReceiverKind, Signature, Type};

/// The references carry their lifetime, if it is named.
pub enum Receiver {
    None,
    Value,
    Ref(Option<Lifetime>),
    Mut(Option<Lifetime>),
    PinRef(Option<Lifetime>),
    PinMut(Option<Lifetime>),
    /// `&Arc<Self>`, `Box<&Self>` and the like.
    RefToPointer(Option<Lifetime>),
    /// `Box<Self>`, `Arc<Self>` and the like.
    Pointer,
}

impl Receiver {
    pub fn of(sig: &Signature) -> Self {
        let named =
            |lifetime: &Option<Lifetime>| lifetime.clone().filter(|lifetime| lifetime.ident != "_");
        let ty = match sig.receiver().map(|receiver| &receiver.kind) {
            None => return Self::None,
            Some(ReceiverKind::Reference(_, lifetime, None)) => return Self::Ref(named(lifetime)),
            Some(ReceiverKind::Reference(_, lifetime, Some(_))) => {
                return Self::Mut(named(lifetime))
            }
            Some(ReceiverKind::Typed(_, ty)) => ty,
            Some(_) => return Self::Value,
        };
        let is_self = |ty: &Type| is_named(ty, "Self");
        let pinned = inside(ty, "Pin");
        match (peel(pinned.unwrap_or(ty)), pinned) {
            (Type::Reference(to), _) if !is_self(&to.elem) => {
                Self::RefToPointer(named(&to.lifetime))
            }
            (Type::Reference(to), None) if to.mutability.is_some() => {
                Self::Mut(named(&to.lifetime))
            }
            (Type::Reference(to), None) => Self::Ref(named(&to.lifetime)),
            (Type::Reference(to), Some(_)) if to.mutability.is_some() => {
                Self::PinMut(named(&to.lifetime))
            }
            (Type::Reference(to), Some(_)) => Self::PinRef(named(&to.lifetime)),
            (other, None) if is_self(other) => Self::Value,
            _ => {
                let mut borrow = None;
                super::Types::default()
                    .scan(ty, &mut |occurrence| _ = borrow.get_or_insert(occurrence.name.cloned()));
                borrow.map_or(Self::Pointer, Self::RefToPointer)
            }
        }
    }

    /// `Some` if the method borrows the mock, with the borrow's name if it has one.
    pub fn borrow(&self) -> Option<Option<&Lifetime>> {
        match self {
            Self::Ref(name)
            | Self::Mut(name)
            | Self::PinRef(name)
            | Self::PinMut(name)
            | Self::RefToPointer(name) => Some(name.as_ref()),
            _ => None,
        }
    }
}
