//! Erasing an argument's generic type to its bounds, so that one expectation serves every caller.

use super::bounds::{binding, Bounds, Helpers, Nature};
use crate::syntax::{
    as_ident, inside, last_name, lifetime, mentions, mentions_word, peel, type_arguments,
};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};
use syn::{Lifetime, PathArguments, ReturnType, Type};

/// The lifetime of a future that an erased closure returns.
pub fn future_lifetime() -> Lifetime {
    lifetime("'__future")
}

pub struct Eraser<'a, 'h> {
    /// The named type parameters to erase.
    pub params: &'a [(Ident, Bounds)],
    /// Named type parameters that are only the futures which erased closures return.
    pub futures: &'a [(Ident, Bounds)],
    pub is_concretized: bool,
    pub helpers: &'a mut Helpers<'h>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Holder {
    Boxed,
    Pinned,
    /// A reference to the argument, which stays where it is.
    Shared,
    Unique,
}

pub enum Node {
    Object {
        traits: TokenStream,
        lifetime: TokenStream,
        holder: Holder,
        keeps_bounds: bool,
    },
    /// `&T` or `&mut T`, for an object.
    Reference {
        traits: TokenStream,
        is_mut: bool,
        is_unsized: bool,
        keeps_bounds: bool,
    },
    /// A closure whose future is boxed in turn.
    AsyncClosure {
        head: TokenStream,
        future: TokenStream,
        auto: TokenStream,
        arity: usize,
    },
    /// An iterator's item that is `impl AsRef<Target>`.
    AsRef {
        target: Type,
        lifetime: TokenStream,
        keeps_bounds: bool,
    },
    Into {
        target: Type,
        keeps_bounds: bool,
    },
    Items {
        item: Result<Box<Node>, Type>,
        lifetime: TokenStream,
        keeps_bounds: bool,
    },
    Option(Box<Node>),
    Vec(Box<Node>),
    Slice(Box<Node>),
    Boxed(Box<Node>),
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
            let keeps_bounds =
                converts_whole && item.as_ref().map_or(true, |item| item.keeps_bounds());
            return Some(Node::Items { item, lifetime, keeps_bounds });
        }
        if let Some(closure) = self.async_closure(bounds) {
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
        Some(Node::Object { traits: bounds.object(self.helpers)?, lifetime, holder, keeps_bounds })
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

    fn async_closure(&mut self, bounds: &Bounds) -> Option<Node> {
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
        Some(Node::AsyncClosure {
            head: quote!(#closure),
            future: future.object(self.helpers)?,
            auto: quote!(#(+ #auto)*),
            arity,
        })
    }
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

fn item() -> Ident {
    Ident::new("item", Span::mixed_site())
}

impl Node {
    /// It has to consume the argument even to show it to a matcher.
    pub fn is_conversion(&self) -> bool {
        match self {
            Self::Into { .. } | Self::Items { .. } => true,
            Self::Option(inner) | Self::Vec(inner) | Self::Slice(inner) | Self::Boxed(inner) => {
                inner.is_conversion()
            }
            _ => false,
        }
    }

    /// The erased value is just the view, so the argument is not moved.
    fn is_borrowed(&self) -> bool {
        match self {
            Self::Object { holder, .. } => *holder == Holder::Shared,
            Self::Slice(_) => true,
            Self::Option(inner) | Self::Vec(inner) | Self::Boxed(inner) => inner.is_borrowed(),
            _ => false,
        }
    }

    /// The erased type satisfies the original's bounds, so real code can take it instead.
    pub fn keeps_bounds(&self) -> bool {
        match self {
            Self::Object { keeps_bounds, .. }
            | Self::AsRef { keeps_bounds, .. }
            | Self::Into { keeps_bounds, .. }
            | Self::Items { keeps_bounds, .. } => *keeps_bounds,
            // `&dyn Trait` is no `&T` for a sized `T`, but it can be borrowed again.
            Self::Reference { is_unsized, keeps_bounds, .. } => *is_unsized && *keeps_bounds,
            Self::Option(inner) | Self::Vec(inner) | Self::Slice(inner) => inner.keeps_bounds(),
            Self::AsyncClosure { .. } | Self::Boxed(_) => false,
        }
    }

    /// What an answering closure receives.
    pub fn ty(&self) -> TokenStream {
        match self {
            Self::Object { traits, lifetime, holder, .. } => match holder {
                Holder::Boxed => quote!(__mockgen::Box<dyn #traits + #lifetime>),
                Holder::Pinned => quote!(__mockgen::Pin<__mockgen::Box<dyn #traits + #lifetime>>),
                Holder::Shared => self.view_ty(),
                Holder::Unique => quote!(&mut (dyn #traits)),
            },
            Self::Reference { traits, is_mut: true, .. } => quote!(&mut (dyn #traits)),
            Self::Reference { .. } => self.view_ty(),
            Self::AsyncClosure { head, future, auto, .. } => {
                let lifetime = future_lifetime();
                quote!(__mockgen::Box<dyn #head -> __mockgen::Pin<__mockgen::Box<dyn #future + #lifetime>> #auto + #lifetime>)
            }
            Self::AsRef { target, lifetime, .. } => {
                quote!(__mockgen::ErasedRef<#lifetime, #target>)
            }
            Self::Into { target, .. } => quote!(#target),
            Self::Items { item, lifetime, .. } => {
                let item = item.as_ref().map_or_else(|ty| quote!(#ty), |node| node.ty());
                quote!(__mockgen::Box<dyn __mockgen::std::iter::Iterator<Item = #item> + #lifetime>)
            }
            Self::Option(inner) => wrap(&quote!(Option), &inner.ty()),
            Self::Vec(inner) => wrap(&quote!(Vec), &inner.ty()),
            Self::Slice(inner) => {
                let item = inner.view_ty();
                quote!(&[#item])
            }
            Self::Boxed(inner) => inner.ty(),
        }
    }

    /// The type of [`Self::view`].
    pub fn view_ty(&self) -> TokenStream {
        match self {
            Self::Object { traits, .. } | Self::Reference { traits, .. } => quote!(&(dyn #traits)),
            Self::Option(inner) => wrap(&quote!(Option), &inner.view_ty()),
            Self::Vec(inner) | Self::Slice(inner) => wrap(&quote!(Vec), &inner.view_ty()),
            Self::Boxed(inner) => inner.view_ty(),
            _ => quote!(&dyn __mockgen::Anything),
        }
    }

    /// What a matcher sees, from a reference to the argument.
    pub fn view(&self, reference: &TokenStream) -> TokenStream {
        let (item, ty, iterator) = (item(), self.view_ty(), quote!(__mockgen::std::iter::Iterator));
        match self {
            Self::Reference { is_unsized: false, .. } => quote!((&**#reference as #ty)),
            Self::Option(inner) => {
                let view = inner.view(&quote!(#item));
                quote!(__mockgen::Option::map(__mockgen::Option::as_ref(#reference), |#item| #view))
            }
            Self::Vec(inner) | Self::Slice(inner) => {
                let view = inner.view(&quote!(#item));
                quote!(#iterator::collect::<__mockgen::Vec<_>>(#iterator::map((#reference).iter(), |#item| #view)))
            }
            Self::Boxed(inner) => inner.view(&quote!((&**#reference))),
            _ => quote!((#reference as #ty)),
        }
    }

    /// A converted value as a provided body is to see it, where `.into()` has one meaning.
    pub fn for_body(&self, value: &TokenStream) -> TokenStream {
        let (item, iterator) = (item(), quote!(__mockgen::std::iter::Iterator));
        let each = |inner: &Self| {
            let restored = inner.for_body(&quote!(#item));
            quote!(|#item| #restored)
        };
        match self {
            Self::Into { .. } => quote!(__mockgen::only_into(#value)),
            Self::Items { item: Ok(inner), .. } => {
                let each = each(inner);
                quote!(#iterator::map(#value, #each))
            }
            Self::Option(inner) => {
                let each = each(inner);
                quote!(__mockgen::Option::map(#value, #each))
            }
            Self::Vec(inner) => {
                let each = each(inner);
                quote!(#iterator::collect::<__mockgen::Vec<_>>(#iterator::map(__mockgen::std::iter::IntoIterator::into_iter(#value), #each)))
            }
            _ => value.clone(),
        }
    }

    /// What an answering closure gets, from the argument.
    pub fn value(&self, value: &TokenStream) -> TokenStream {
        let (item, ty, iterator) = (item(), self.ty(), quote!(__mockgen::std::iter::Iterator));
        let iterate = quote!(__mockgen::std::iter::IntoIterator::into_iter(#value));
        let each = |inner: &Self| {
            let erased = inner.value(&quote!(#item));
            quote!(|#item| #erased)
        };
        match self {
            Self::Slice(_) => {
                let items = self.view(&quote!((&#value)));
                quote!(&*#items)
            }
            _ if self.is_borrowed() => self.view(&quote!((&#value))),
            Self::Object { holder: Holder::Pinned, .. } => {
                quote!((__mockgen::Box::pin(#value) as #ty))
            }
            Self::Object { holder: Holder::Unique, .. }
            | Self::Reference { is_mut: true, is_unsized: true, .. } => {
                quote!((&mut { #value } as #ty))
            }
            Self::AsRef { .. } => quote!(__mockgen::ErasedRef(__mockgen::Box::new(#value))),
            Self::Object { .. } => quote!((__mockgen::Box::new(#value) as #ty)),
            Self::Reference { is_unsized: true, .. } => quote!((&#value as #ty)),
            Self::Reference { .. } => quote!((#value as #ty)),
            Self::AsyncClosure { head, future, auto, arity } => {
                let args: Vec<_> = (0..*arity)
                    .map(|index| format_ident!("arg{index}", span = Span::mixed_site()))
                    .collect();
                quote!({
                    let mut #item = #value;
                    let #item: __mockgen::Box<dyn #head -> _ #auto + '_> = __mockgen::Box::new(move |#(#args),*| {
                        __mockgen::Box::pin(#item(#(#args),*)) as __mockgen::Pin<__mockgen::Box<dyn #future + '_>>
                    });
                    #item
                })
            }
            Self::Into { target, .. } => {
                quote!(__mockgen::std::convert::Into::<#target>::into(#value))
            }
            Self::Items { item: Err(_), .. } => quote!((__mockgen::Box::new(#iterate) as #ty)),
            Self::Items { item: Ok(inner), .. } => {
                let each = each(inner);
                quote!((__mockgen::Box::new(#iterator::map(#iterate, #each)) as #ty))
            }
            Self::Option(inner) => {
                let each = each(inner);
                quote!(__mockgen::Option::map(#value, #each))
            }
            Self::Vec(inner) => {
                let each = each(inner);
                quote!(#iterator::collect::<__mockgen::Vec<_>>(#iterator::map(#iterate, #each)))
            }
            Self::Boxed(inner) => inner.value(&quote!((*#value))),
        }
    }
}

fn wrap(container: &TokenStream, inner: &TokenStream) -> TokenStream {
    quote!(__mockgen::#container<#inner>)
}
