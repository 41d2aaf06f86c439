//! The type that a predicate sees for one argument, as the runtime's descriptors spell it.

use super::Site;
use crate::plan::{Param, Signature};
use crate::syntax::{lifetime, mentions, peel, with_object_lifetime};
use proc_macro2::TokenStream;
use quote::quote;
use syn::{Lifetime, Type};

/// What can be known of whether an argument holds a borrow, and so of whether it can be recorded.
pub enum Borrowing {
    /// Its type shows no borrow, and the compiler can confirm that it hides none.
    None,
    /// That depends on a type parameter, so its name is tested at the call.
    Unknown,
    Shown,
}

pub fn borrowing(param: &Param, signature: &Signature) -> Borrowing {
    let mut shows_lifetime = matches!(peel(&param.view), Type::TraitObject(object) if !object.bounds.iter().any(crate::syntax::is_static_bound));
    signature.types.scan(&param.view, &mut |_| shows_lifetime = true);
    let generics = &signature.generics;
    if shows_lifetime {
        Borrowing::Shown
    } else if mentions(&param.view, &generics.borrowing_params)
        || mentions(&param.view, &generics.inferred)
    {
        Borrowing::Unknown
    } else {
        Borrowing::None
    }
}

pub fn of(param: &Param, site: &Site<'_>, signature: &Signature) -> TokenStream {
    let descriptor = untested(&param.view, signature);
    let is_recorded = site.mock.options.record.is_present();
    let mut has_fixed_lifetime = false;
    if is_recorded {
        signature.types.scan(&param.view, &mut |occurrence| {
            has_fixed_lifetime |=
                occurrence.name.is_some_and(|name| !signature.lifetimes.contains(name));
        });
    }
    if is_recorded
        && (has_fixed_lifetime || matches!(borrowing(param, signature), Borrowing::Unknown))
    {
        quote!(__mockgen::Tested<#descriptor>)
    } else {
        descriptor
    }
}

fn untested(view: &Type, signature: &Signature) -> TokenStream {
    let mut open = match peel(view) {
        Type::TraitObject(object) => with_object_lifetime(object, &lifetime("'_")),
        _ => view.clone(),
    };
    let slots = ["'__a", "'__b", "'__c"];
    let mut seen: Vec<Option<Lifetime>> = Vec::new();
    signature.types.rewrite(&mut open, &mut |occurrence| {
        let name = occurrence.name.cloned();
        if name.as_ref().is_some_and(|name| !signature.lifetimes.contains(name)) {
            return None;
        }
        let slot =
            seen.iter().position(|known| name.is_some() && *known == name).unwrap_or_else(|| {
                seen.push(name);
                seen.len() - 1
            });
        // A descriptor has only three lifetimes, so any further ones share the last. `with` then
        // fails to compile for this method.
        Some(lifetime(slots[slot.min(slots.len() - 1)]))
    });
    if !seen.is_empty() {
        quote!(__mockgen::Borrowing<for<'__a, '__b, '__c> fn(&'__a (), &'__b (), &'__c ()) -> fn(&()) -> *const #open>)
    } else if signature.types.may_hide_lifetime(view) {
        quote!(__mockgen::Hiding<fn(&()) -> *const #open>)
    } else {
        quote!(__mockgen::Plain<#open>)
    }
}
