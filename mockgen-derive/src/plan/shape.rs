//! Finding the references in a return type that the runtime can take apart.

use super::Receiver;
use crate::syntax::{inside, last_name, lifetime, peel, type_from, with_object_lifetime};
use quote::quote;
use syn::{GenericArgument, Lifetime, PathArguments, Type, TypeParamBound};

/// The runtime's `types/shape.rs` has shapes for tuples up to this length.
const LONGEST_TUPLE: usize = 6;

/// Where the `Leaf`s are in a type.
pub enum Within<Leaf> {
    Nothing,
    Leaf(Leaf),
    Option(Box<Self>),
    Vec(Box<Self>),
    Result(Box<[Self; 2]>),
    Tuple(Vec<Self>),
}

/// A reference into the mock.
#[derive(Clone, Copy)]
pub struct Loan {
    pub is_mut: bool,
    pub is_object: bool,
    pub has_named_lifetime: bool,
}

impl<Leaf> Within<Leaf> {
    /// `as_leaf` may rewrite what it accepts.
    fn find(ty: &mut Type, as_leaf: &mut dyn FnMut(&mut Type) -> Option<Leaf>) -> Self {
        if let Type::Group(syn::TypeGroup { elem, .. }) | Type::Paren(syn::TypeParen { elem, .. }) =
            ty
        {
            return Self::find(elem, as_leaf);
        } else if let Some(leaf) = as_leaf(ty) {
            return Self::Leaf(leaf);
        }
        let found = match ty {
            Type::Tuple(tuple) if tuple.elems.len() <= LONGEST_TUPLE => {
                Self::Tuple(tuple.elems.iter_mut().map(|ty| Self::find(ty, as_leaf)).collect())
            }
            Type::Path(container) if container.qself.is_none() => {
                let name = last_name(&container.path);
                let mut parts = type_arguments_mut(&mut container.path);
                let count = parts.len();
                let mut part = |index: usize| {
                    parts.get_mut(index).map_or(Self::Nothing, |ty| Self::find(ty, as_leaf))
                };
                match (name.as_str(), count) {
                    ("Option", 1) => Self::Option(Box::new(part(0))),
                    ("Vec", 1) => Self::Vec(Box::new(part(0))),
                    (name, 1 | 2) if name.ends_with("Result") => {
                        Self::Result(Box::new([part(0), part(1)]))
                    }
                    _ => Self::Nothing,
                }
            }
            _ => Self::Nothing,
        };
        if found.any(&|_| true) {
            found
        } else {
            Self::Nothing
        }
    }

    pub fn any(&self, test: &dyn Fn(&Leaf) -> bool) -> bool {
        match self {
            Self::Nothing => false,
            Self::Leaf(leaf) => test(leaf),
            Self::Option(inner) | Self::Vec(inner) => inner.any(test),
            Self::Result(parts) => parts.iter().any(|part| part.any(test)),
            Self::Tuple(parts) => parts.iter().any(|part| part.any(test)),
        }
    }
}

fn type_arguments_mut(path: &mut syn::Path) -> Vec<&mut Type> {
    let Some(PathArguments::AngleBracketed(list)) =
        path.segments.last_mut().map(|last| &mut last.arguments)
    else {
        return Vec::new();
    };
    let types = list.args.iter_mut().filter_map(|argument| match argument {
        GenericArgument::Type(ty) => Some(ty),
        _ => None,
    });
    types.collect()
}

/// Gives the references that borrow from the mock the lifetime `loan`.
pub fn name_loans(ty: &mut Type, receiver: &Receiver, loan: &Lifetime) -> Within<Loan> {
    Within::find(ty, &mut |ty| {
        let Type::Reference(reference) = ty else { return None };
        if !receiver.lends_for(reference.lifetime.as_ref()) {
            return None;
        }
        let has_named_lifetime = reference.lifetime.replace(loan.clone()).is_some();
        let mut is_object = false;
        if let Type::TraitObject(object) = peel(&reference.elem) {
            // The mock owns the object, so its lifetime must not default to the loan's.
            (*reference.elem, is_object) = (with_object_lifetime(object, &lifetime("'_")), true);
        }
        Some(Loan { is_mut: reference.mutability.is_some(), is_object, has_named_lifetime })
    })
}

/// Makes the object in each `&mut dyn Trait` `'static`, since the mock owns it. Returns the types
/// as they were. The new type is not a subtype of the declared one, so generated code has to coerce
/// it.
pub fn own_mut_objects(ty: &mut Type) -> Within<Type> {
    Within::find(ty, &mut |ty| {
        let declared = (is_mut_object(ty) || inside(ty, "Pin").is_some_and(is_mut_object))
            .then(|| ty.clone())?;
        let reference = match ty {
            Type::Path(pin) => type_arguments_mut(&mut pin.path).pop()?,
            reference => reference,
        };
        if let Type::Reference(reference) = reference {
            let Type::TraitObject(object) = peel(&reference.elem) else { return None };
            let traits =
                object.bounds.iter().filter(|bound| !matches!(bound, TypeParamBound::Lifetime(_)));
            *reference.elem = type_from(quote!((dyn #(#traits +)* 'static)));
        }
        Some(declared)
    })
}

fn is_mut_object(ty: &Type) -> bool {
    matches!(peel(ty), Type::Reference(to) if to.mutability.is_some() && matches!(peel(&to.elem), Type::TraitObject(_)))
}

/// Elsewhere, the object in `&mut dyn Trait` has the reference's lifetime. Writing that out lets
/// the later passes see that it is invariant.
pub fn spell_object_lifetimes(ty: &mut Type) {
    struct Speller;
    impl syn::visit_mut::VisitMut for Speller {
        crate::syntax::skip_expressions!();

        fn visit_type_reference_mut(&mut self, to: &mut syn::TypeReference) {
            if let (Some(_), Type::TraitObject(object)) = (to.mutability, peel(&to.elem)) {
                *to.elem =
                    with_object_lifetime(object, to.lifetime.as_ref().unwrap_or(&lifetime("'_")));
            }
            self.visit_type_mut(&mut to.elem);
        }

        // These bind lifetimes of their own.
        fn visit_parenthesized_generic_arguments_mut(
            &mut self,
            _: &mut syn::ParenthesizedGenericArguments,
        ) {
        }
        fn visit_type_bare_fn_mut(&mut self, _: &mut syn::TypeBareFn) {}
    }
    syn::visit_mut::VisitMut::visit_type_mut(&mut Speller, ty);
}
