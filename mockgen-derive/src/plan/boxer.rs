//! The concrete type that stands for each `impl Trait` in a return type: mostly a box.

use super::bounds::{binding, Bounds, Combiner, Nature};
use super::erase::contains_impl;
use super::placeholder::placeholder;
use super::Adapter;
use crate::syntax::{last_name, type_arguments, type_from, Types};
use proc_macro2::TokenStream;
use quote::quote;
use syn::visit_mut::{self, VisitMut};
use syn::Type;

pub struct Boxer<'a, 'h> {
    pub combiner: &'a mut Combiner<'h>,
    pub must_satisfy: bool,
    pub depth: usize,
    pub adapter: Option<Adapter>,
    /// The first `impl Trait` that no box can stand for, as it was written.
    pub obstacle: Option<String>,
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
        let auto: Vec<_> = bounds.with(Nature::Auto).collect();
        let lifetime = bounds
            .lifetime
            .clone()
            .or_else(|| first_lifetime(written))
            .map_or_else(|| quote!('static), |lifetime| quote!(#lifetime));

        if let Some(target) = argument("Into") {
            return Some(quote!(#target));
        } else if let Some(iterator) = iterable.and_then(|bound| binding(bound, "IntoIter")) {
            // `vec::IntoIter` stands in, since it meets every bound that is commonly asked of an
            // iterator.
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
        if principals.len() != bounds.count_beside_auto() || !self.combiner.can_combine(&principals)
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
                    Some(Adapter::AsRef)
                }
                Some("Error") if self.depth == 0 => Some(Adapter::Arc),
                Some("Error") => {
                    let object = bounds.object(self.combiner)?;
                    return Some(quote!(__mockgen::std::sync::Arc<dyn #object + #lifetime>));
                }
                Some(_) => return None,
                None => None,
            };
            self.adapter = self.adapter.take().or(adapter);
        }
        let object = bounds.object(self.combiner)?;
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
        let written = matches!(ty, Type::ImplTrait(_)).then(|| crate::syntax::readable(&ty));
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
                .collect();
            let bounds = Bounds::new(&opaque.bounds);
            *ty = type_from(self.concrete(&bounds, ty).unwrap_or_else(|| {
                self.obstacle = self.obstacle.take().or(written);
                placeholder(&bounds)
            }));
        }
    }
}
