//! `impl Trait` in a return type becomes a type that a test can name.

use super::bounds::{binding, Bounds, Helpers, Nature};
use super::erase::contains_impl;
use super::placeholder::placeholder;
use super::{Obstacle, Types, Unmockable};
use crate::gather::Gather;
use crate::model::{Mock, Part};
use crate::syntax::{last_name, peel, text, type_arguments, type_from};
use proc_macro2::TokenStream;
use quote::quote;
use syn::visit_mut::{self, VisitMut};
use syn::{ReturnType, Signature, Type};

pub struct Returned {
    pub ty: Type,
    pub is_opaque: bool,
    /// A function that makes `ty` satisfy the bounds, where `Box` does not.
    pub adapter: Option<TokenStream>,
    pub join: Option<Join>,
    pub awaited: Option<Awaited>,
}

/// The method returns `impl Future`.
pub struct Awaited {
    pub output: Type,
    pub is_send: bool,
}

/// How the result of real code and a test's answer come to be one type.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Join {
    Same,
    Either,
    EitherPinned,
    /// Real code's result goes in the same kind of box.
    Boxed,
}

pub fn replace(
    sig: &Signature,
    mock: &Mock,
    part: &Part,
    helpers: &mut Helpers<'_>,
) -> Result<Returned, Unmockable> {
    let mut ty = match &sig.output {
        ReturnType::Default => Type::Tuple(syn::TypeTuple {
            attrs: Vec::new(),
            paren_token: Default::default(),
            elems: Default::default(),
        }),
        ReturnType::Type(_, ty) => (**ty).clone(),
    };
    if !contains_impl(&ty) {
        return Ok(Returned {
            ty,
            is_opaque: false,
            adapter: None,
            join: Some(Join::Same),
            awaited: None,
        });
    }
    if let Some(chosen) = mock.options.returns.iter().find(|option| option.name == sig.ident) {
        // Nothing in the signature would tie an elided lifetime here to the mock.
        let ty = super::with_elided_as_static(&chosen.value);
        return Ok(Returned { ty, is_opaque: true, adapter: None, join: None, awaited: None });
    }

    // `trait_variant` adds its bound to the signature that the mock has to satisfy.
    if let (Type::ImplTrait(opaque), true) = (&mut ty, part.has_send_variant) {
        opaque.bounds.push(syn::parse_quote!(__mockgen::Send));
    }
    let top = match peel(&ty) {
        Type::ImplTrait(opaque) => Some(Bounds::new(&opaque.bounds)),
        _ => None,
    };
    // Outside a trait the mock's own signature returns the box, so nothing has to satisfy bounds.
    let mut boxer = Boxer {
        helpers,
        must_satisfy: part.trait_path.is_some(),
        depth: 0,
        adapter: None,
        obstacle: None,
    };
    boxer.visit_type_mut(&mut ty);
    if let Some(obstacle) = boxer.obstacle {
        return Err(Unmockable {
            obstacle: Obstacle::UnboxableReturn(obstacle),
            placeholder: Some(quote!(#ty)),
        });
    }
    let top = top.filter(|_| boxer.adapter.is_none() && sig.asyncness.is_none());
    let join = top.as_ref().and_then(|bounds| join(bounds, sig, part));
    let awaited = top
        .filter(|bounds| {
            join == Some(Join::EitherPinned)
                && bounds.lifetime.is_none()
                && bounds.named(&["Sync"]).is_none()
        })
        .and_then(|bounds| {
            let is_send = bounds.named(&["Send"]).is_some();
            Some(Awaited { output: binding(bounds.named(&["Future"])?, "Output")?, is_send })
        });
    Ok(Returned { ty, is_opaque: true, adapter: boxer.adapter, join, awaited })
}

fn join(bounds: &Bounds, sig: &Signature, part: &Part) -> Option<Join> {
    let is_joinable = |name: &str| {
        matches!(
            name,
            "Iterator" | "DoubleEndedIterator" | "ExactSizeIterator" | "Display" | "Debug"
        )
    };
    let names: Vec<_> = bounds
        .traits
        .iter()
        .filter(|(nature, _)| *nature != Nature::Auto)
        .map(|(_, bound)| last_name(&bound.path))
        .gather();
    // A box has one lifetime, so what goes in it may borrow from one place only.
    let borrows_only_self = sig.inputs.iter().all(|input| match input {
        syn::FnArg::Typed(typed) => crate::syntax::is_primitive(&typed.ty),
        syn::FnArg::Receiver(_) => true,
    });
    match &names[..] {
        [name] if name == "Future" => Some(Join::EitherPinned),
        [_, ..] if names.iter().all(|name| is_joinable(name)) => Some(Join::Either),
        [_] if !bounds.has(Nature::Static)
            && borrows_only_self
            && sig.generics.params.is_empty()
            && part.generics.params.is_empty() =>
        {
            Some(Join::Boxed)
        }
        _ => None,
    }
    .filter(|_| !bounds.traits.iter().any(|(_, bound)| crate::syntax::mentions_word(bound, "impl")))
}

struct Boxer<'a, 'h> {
    helpers: &'a mut Helpers<'h>,
    must_satisfy: bool,
    depth: usize,
    adapter: Option<TokenStream>,
    obstacle: Option<String>,
}

impl Boxer<'_, '_> {
    fn concrete(&mut self, bounds: &Bounds, written: &Type) -> Option<TokenStream> {
        let is_alone = bounds.count_beside_auto() == 1;
        let argument = |name| {
            bounds
                .named(&[name])
                .filter(|_| is_alone)
                .and_then(|bound| type_arguments(&bound.path).first().copied().cloned())
        };
        let item = |names| bounds.named(names).and_then(|bound| binding(bound, "Item"));
        let iterable = bounds.named(&["IntoIterator"]).filter(|_| is_alone);
        let auto: Vec<_> = bounds.with(Nature::Auto).gather();
        let lifetime = bounds
            .lifetime
            .clone()
            .or_else(|| first_lifetime(written))
            .map_or_else(|| quote!('static), |lifetime| quote!(#lifetime));

        if let Some(target) = argument("Into") {
            return Some(quote!(#target));
        } else if let Some(iterator) = iterable.and_then(|bound| binding(bound, "IntoIter")) {
            // A `Vec`'s iterator meets every bound that is commonly asked of one.
            let item = item(&["IntoIterator"]).filter(|_| contains_impl(&iterator));
            return Some(item.map_or_else(
                || quote!(#iterator),
                |item| quote!(__mockgen::std::vec::IntoIter<#item>),
            ));
        } else if let Some(item) = iterable.and_then(|bound| binding(bound, "Item")) {
            return Some(
                quote!(__mockgen::Box<dyn __mockgen::std::iter::Iterator<Item = #item> #(+ #auto)* + #lifetime>),
            );
        } else if let (Some(item), Some(_)) = (
            item(&["Iterator", "DoubleEndedIterator", "ExactSizeIterator"]),
            bounds.named(&["Clone"]),
        ) {
            return Some(quote!(__mockgen::std::vec::IntoIter<#item>));
        } else if let Some(target) = bounds
            .named(&["Deref", "DerefMut"])
            .filter(|_| is_alone && self.must_satisfy)
            .and_then(|bound| binding(bound, "Target"))
        {
            return Some(quote!(__mockgen::Box<#target>));
        } else if is_alone && self.must_satisfy && bounds.named(&["ToString"]).is_some() {
            return Some(quote!(__mockgen::std::string::String));
        }

        let principals = bounds.principals();
        if principals.len() != bounds.count_beside_auto() || !self.helpers.can_combine(&principals)
        {
            return None;
        }
        if self.must_satisfy {
            let adapter = match bounds
                .named(&["AsRef", "Error", "Borrow"])
                .map(|bound| last_name(&bound.path))
                .as_deref()
            {
                Some("AsRef") if is_alone && auto.is_empty() && self.depth == 0 => {
                    Some(quote!(__mockgen::ErasedRef))
                }
                Some("Error") if self.depth == 0 => Some(quote!(__mockgen::into_arc)),
                Some("Error") => {
                    let object = bounds.object(self.helpers)?;
                    return Some(quote!(__mockgen::std::sync::Arc<dyn #object + #lifetime>));
                }
                Some(_) => return None,
                None => None,
            };
            self.adapter = self.adapter.take().or(adapter);
        }
        let object = bounds.object(self.helpers)?;
        let boxed = quote!(__mockgen::Box<dyn #object + #lifetime>);
        Some(if bounds.needs_pin(!self.must_satisfy) {
            quote!(__mockgen::Pin<#boxed>)
        } else {
            boxed
        })
    }
}

/// `impl Iterator<Item = &'a str>` may itself borrow for `'a`.
fn first_lifetime(ty: &Type) -> Option<syn::Lifetime> {
    let mut first = None;
    Types::default().scan(ty, &mut |occurrence| {
        first.get_or_insert_with(|| {
            occurrence.name.cloned().unwrap_or_else(|| crate::syntax::lifetime("'_"))
        });
    });
    first
}

impl VisitMut for Boxer<'_, '_> {
    crate::syntax::skip_expressions!();

    fn visit_generic_argument_mut(&mut self, argument: &mut syn::GenericArgument) {
        if let syn::GenericArgument::Constraint(syn::Constraint { ident, bounds, .. }) = argument {
            if ident == "IntoIter" {
                return;
            }
            *argument = syn::parse_quote!(#ident = impl #bounds);
        }
        visit_mut::visit_generic_argument_mut(self, argument);
    }

    fn visit_type_mut(&mut self, ty: &mut Type) {
        let written = matches!(ty, Type::ImplTrait(_)).then(|| text(&ty));
        let step = usize::from(!matches!(ty, Type::Group(_) | Type::Paren(_)));
        self.depth += step;
        visit_mut::visit_type_mut(self, ty);
        self.depth -= step;
        if let Type::ImplTrait(opaque) = ty {
            opaque.bounds = opaque
                .bounds
                .iter()
                .filter(|bound| !matches!(bound, syn::TypeParamBound::PreciseCapture(_)))
                .cloned()
                .gather();
            let bounds = Bounds::new(&opaque.bounds);
            *ty = type_from(self.concrete(&bounds, ty).unwrap_or_else(|| {
                self.obstacle = self.obstacle.take().or(written);
                placeholder(&bounds)
            }));
        }
    }
}
