//! Erasing an argument's generic type to its bounds, so that one expectation serves every caller.

use super::bounds::{binding, Bounds, Combiner, Nature};
use super::erased_arg::{future_lifetime, AsyncCall, Holder, Node};
use crate::syntax::{
    as_ident, inside, last_name, mentions, mentions_word, param_ident, peel, type_arguments, Types,
};
use proc_macro2::Ident;
use quote::quote;
use syn::{PathArguments, ReturnType, Type};

pub struct Eraser<'a, 'h> {
    /// The named type parameters to erase.
    pub params: &'a [(Ident, Bounds)],
    /// Named type parameters that are only the futures which erased closures return.
    pub futures: &'a [(Ident, Bounds)],
    pub is_concretized: bool,
    pub combiner: &'a mut Combiner<'h>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Position {
    Argument,
    InContainer,
    /// An iterator's item, which cannot be borrowed from.
    Item,
}

impl Eraser<'_, '_> {
    pub fn applies_to(&self, ty: &Type) -> bool {
        let names: Vec<_> = self.params.iter().map(|(name, _)| name.clone()).collect();
        mentions(ty, &names) || contains_impl(ty)
    }

    pub fn erase(&mut self, ty: &Type) -> Option<Node> {
        self.node(ty, Position::Argument)
    }

    /// Erases a type because `#[concretize]` asks for it. A trait that mockgen does not know is
    /// then assumed to be usable as `dyn`.
    pub fn erase_on_request(&mut self, ty: &Type) -> Option<Node> {
        let Self { params, futures, .. } = *self;
        self.erase(ty).or_else(|| {
            Eraser { params, futures, is_concretized: true, combiner: self.combiner }.erase(ty)
        })
    }

    fn node(&mut self, ty: &Type, position: Position) -> Option<Node> {
        let inner_position =
            if position == Position::Item { position } else { Position::InContainer };
        if let Type::ImplTrait(opaque) = peel(ty) {
            return self.leaf(&Bounds::new(&opaque.bounds), position, false);
        } else if let Some((_, bounds)) =
            self.params.iter().find(|(name, _)| as_ident(ty) == Some(name))
        {
            return self.leaf(bounds, position, true);
        } else if let Some(inner) = inside(ty, "Option") {
            return Some(Node::Option(Box::new(self.node(inner, inner_position)?)));
        } else if let Some(inner) = inside(ty, "Vec") {
            return Some(Node::Vec(Box::new(self.node(inner, inner_position)?)));
        } else if let Some(inner) = inside(ty, "Box").filter(|inner| !self.is_unsized(inner)) {
            return Some(Node::Boxed(Box::new(self.node(inner, inner_position)?)));
        }
        let Type::Reference(reference) = peel(ty) else { return None };
        let is_mut = reference.mutability.is_some();
        if let (Type::Slice(slice), false) = (peel(&reference.elem), is_mut) {
            let items = self.node(&slice.elem, Position::InContainer)?;
            return (!items.is_conversion() && position != Position::Item)
                .then(|| Node::Slice(Box::new(items)));
        }
        let is_unsized = self.is_unsized(&reference.elem);
        match self.node(&reference.elem, Position::InContainer)? {
            Node::Object { traits, keeps_bounds, .. }
                if !is_unsized || position == Position::Argument =>
            {
                Some(Node::Reference { traits, is_mut, is_unsized, keeps_bounds })
            }
            _ => None,
        }
    }

    fn is_unsized(&self, ty: &Type) -> bool {
        match peel(ty) {
            Type::ImplTrait(opaque) => Bounds::new(&opaque.bounds).is_unsized,
            _ => self
                .params
                .iter()
                .any(|(name, bounds)| as_ident(ty) == Some(name) && bounds.is_unsized),
        }
    }

    fn leaf(&mut self, bounds: &Bounds, position: Position, is_named: bool) -> Option<Node> {
        if let Some(closure) = bounds.with(Nature::AsyncClosure).next() {
            return native_async_closure(closure);
        }
        let is_closure = bounds.has(Nature::Closure);
        if bounds.has(Nature::Unknown) && !self.is_concretized && !is_closure {
            return None;
        }
        let lifetime =
            bounds.lifetime.as_ref().map_or_else(|| quote!('_), |lifetime| quote!(#lifetime));
        // A provided body may name the parameter, and then cannot be given its converted value.
        let converts_whole = !is_named && bounds.traits.len() == 1;
        if let Some(into) = bounds.named(&["Into"]) {
            let target = (*type_arguments(&into.path).first()?).clone();
            return (!contains_impl(&target)).then_some(Node::Into {
                target,
                keeps_bounds: converts_whole && bounds.lifetime.is_none(),
            });
        }
        let iterable = bounds.named(&["IntoIterator"]).or_else(|| {
            bounds
                .named(&["Iterator"])
                .filter(|bound| binding(bound, "Item").is_some_and(|item| contains_impl(&item)))
        });
        if let Some(iterable) = iterable {
            let item = binding(iterable, "Item")?;
            let item = if contains_impl(&item) {
                Ok(Box::new(self.node(&item, Position::Item)?))
            } else {
                Err(item)
            };
            let keeps_bounds = converts_whole
                && binding(iterable, "IntoIter").is_none()
                && item.as_ref().map_or(true, |item| item.keeps_bounds());
            return Some(Node::Items { item, lifetime, keeps_bounds });
        }
        if let Some(closure) = self.future_returning_closure(bounds) {
            return Some(closure);
        }
        if let (Some(as_ref), Position::Item) = (bounds.named(&["AsRef"]), position) {
            let target = (*type_arguments(&as_ref.path).first()?).clone();
            return Some(Node::AsRef { target, lifetime, keeps_bounds: converts_whole });
        }
        let principals = bounds.principals();
        if principals.is_empty() && !self.is_concretized {
            return None;
        }
        let holder = self.holder(bounds, position);
        let forwards = |bound: &&syn::TraitBound| {
            !matches!(
                last_name(&bound.path).as_str(),
                "Error" | "Any" | "ToString" | "Borrow" | "BorrowMut" | "Deref" | "DerefMut"
            )
        };
        let is_owned = !matches!(holder, Holder::Shared | Holder::Unique);
        let keeps_bounds = bounds.count_beside_auto() == 1
            && !bounds.has(Nature::Unknown)
            && principals.iter().all(forwards)
            && (is_owned || (bounds.lifetime.is_none() && !bounds.has(Nature::Auto)));
        Some(Node::Object { traits: bounds.object(self.combiner)?, lifetime, holder, keeps_bounds })
    }

    fn holder(&self, bounds: &Bounds, position: Position) -> Holder {
        let wants_mut = [
            "FnMut",
            "AsMut",
            "BorrowMut",
            "Read",
            "Write",
            "BufRead",
            "Seek",
            "Hasher",
            "Iterator",
            "DoubleEndedIterator",
            "ExactSizeIterator",
        ];
        let wants_mut = bounds.named(&wants_mut).is_some();
        let is_lent = self.is_concretized
            || bounds.named(&["AsRef", "AsMut", "Borrow", "BorrowMut"]).is_some();
        match position {
            _ if bounds.needs_pin(self.is_concretized) => Holder::Pinned,
            _ if !is_lent || bounds.named(&["FnOnce"]).is_some() => Holder::Boxed,
            Position::Argument if wants_mut => Holder::Unique,
            Position::Argument | Position::InContainer if !wants_mut => Holder::Shared,
            _ => Holder::Boxed,
        }
    }

    /// `F: Fn() -> Fut`
    fn future_returning_closure(&mut self, bounds: &Bounds) -> Option<Node> {
        let mut closure = bounds.with(Nature::Closure).next()?.clone();
        let PathArguments::Parenthesized(sugar) = &mut closure.path.segments.last_mut()?.arguments
        else {
            return None;
        };
        let ReturnType::Type(_, returned) =
            std::mem::replace(&mut sugar.output, ReturnType::Default)
        else {
            return None;
        };
        let (_, future) =
            self.futures.iter().find(|(name, _)| as_ident(&returned) == Some(name))?;
        let (arity, auto) = (sugar.inputs.len(), bounds.with(Nature::Auto));
        Some(Node::FutureClosure {
            head: quote!(#closure),
            future: future.object(self.combiner)?,
            auto: quote!(#(+ #auto)*),
            arity,
        })
    }
}

fn native_async_closure(bound: &syn::TraitBound) -> Option<Node> {
    let last = bound.path.segments.last()?;
    let PathArguments::Parenthesized(sugar) = &last.arguments else { return None };
    let call = match last.ident.to_string().as_str() {
        "AsyncFn" => AsyncCall::Shared,
        "AsyncFnMut" => AsyncCall::Unique,
        _ => AsyncCall::Once,
    };
    // One box has one lifetime, so what its futures borrow must last as long as it does.
    let bound_here: Vec<_> =
        bound.lifetimes.iter().flat_map(|binder| &binder.lifetimes).map(param_ident).collect();
    let outliving = |ty: &Type| {
        let mut ty = ty.clone();
        Types::default().rewrite(&mut ty, &mut |occurrence| {
            occurrence
                .name
                .is_none_or(|name| bound_here.contains(&&name.ident))
                .then(future_lifetime)
        });
        ty
    };
    let output = match &sugar.output {
        ReturnType::Type(_, ty) => outliving(ty),
        ReturnType::Default => syn::parse_quote!(()),
    };
    Some(Node::AsyncClosure { call, inputs: sugar.inputs.iter().map(outliving).collect(), output })
}

pub fn contains_impl(ty: &Type) -> bool {
    match peel(ty) {
        Type::ImplTrait(_) => true,
        Type::Reference(reference) => contains_impl(&reference.elem),
        Type::Path(path)
            if path.path.segments.iter().all(|segment| segment.arguments.is_none()) =>
        {
            false
        }
        other => mentions_word(other, "impl"),
    }
}
