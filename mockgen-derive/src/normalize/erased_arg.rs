//! An erased argument: its types for matchers and answers, and the expressions that make them.

use crate::gather::Gather;
use crate::syntax::lifetime;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};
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
                    .gather();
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
