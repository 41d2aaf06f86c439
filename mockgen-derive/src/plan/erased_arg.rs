//! An erased argument, and its types for matchers and answers.

use crate::syntax::lifetime;
use proc_macro2::TokenStream;
use quote::quote;
use syn::{Lifetime, Type};

/// The lifetime of a future that an erased closure returns.
pub fn future_lifetime() -> Lifetime {
    lifetime("'__future")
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
    FutureClosure {
        head: TokenStream,
        future: TokenStream,
        auto: TokenStream,
        arity: usize,
    },
    /// `AsyncFn` and its kin, which become such a closure.
    AsyncClosure {
        call: AsyncCall,
        inputs: Vec<Type>,
        output: Type,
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

/// How an async closure may be called.
#[derive(Clone, Copy)]
pub enum AsyncCall {
    Shared,
    Unique,
    Once,
}

impl AsyncCall {
    /// The trait of a plain closure that may be called alike.
    pub fn closure_trait(self) -> TokenStream {
        match self {
            Self::Shared => quote!(__mockgen::std::ops::Fn),
            Self::Unique => quote!(__mockgen::std::ops::FnMut),
            Self::Once => quote!(__mockgen::FnOnce),
        }
    }
}

impl Node {
    /// Whether the argument must be consumed even for a matcher to see it, as an `impl Into<T>`
    /// must.
    pub fn is_conversion(&self) -> bool {
        match self {
            Self::Into { .. } | Self::Items { .. } => true,
            Self::Option(inner) | Self::Vec(inner) | Self::Slice(inner) | Self::Boxed(inner) => {
                inner.is_conversion()
            }
            _ => false,
        }
    }

    /// Whether an answer gets only a reference, so that the argument is not moved.
    pub fn is_borrowed(&self) -> bool {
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
            Self::FutureClosure { .. } | Self::AsyncClosure { .. } | Self::Boxed(_) => false,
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
            Self::AsyncClosure { call, inputs, output } => {
                let (closure, lifetime) = (call.closure_trait(), future_lifetime());
                let future =
                    quote!(dyn __mockgen::std::future::Future<Output = #output> + #lifetime);
                quote!(__mockgen::Box<dyn #closure(#(#inputs),*) -> __mockgen::Pin<__mockgen::Box<#future>> + #lifetime>)
            }
            Self::FutureClosure { head, future, auto, .. } => {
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

    /// The type that a matcher's reference is taken from.
    pub fn view_ty(&self) -> TokenStream {
        match self {
            Self::Object { traits, .. } | Self::Reference { traits, .. } => quote!(&(dyn #traits)),
            Self::Option(inner) => wrap(&quote!(Option), &inner.view_ty()),
            Self::Vec(inner) | Self::Slice(inner) => wrap(&quote!(Vec), &inner.view_ty()),
            Self::Boxed(inner) => inner.view_ty(),
            _ => quote!(&dyn __mockgen::Anything),
        }
    }
}

fn wrap(container: &TokenStream, inner: &TokenStream) -> TokenStream {
    quote!(__mockgen::#container<#inner>)
}
