//! The lifetimes that a type takes from the call.

use crate::syntax::{generated_lifetime, is_unit, lifetime, Types};
use proc_macro2::TokenStream;
use quote::quote;
use syn::{Lifetime, Type};

/// The lifetimes that a return type has.
#[derive(Default)]
pub struct Borrows {
    pub is_elided: bool,
    pub named: Vec<Lifetime>,
    pub is_invariant: bool,
    /// It has one of the mock's own lifetime parameters.
    pub has_fixed: bool,
}

pub fn borrows(ty: &Type, call_lifetimes: &[Lifetime], types: &Types) -> Borrows {
    let mut found = Borrows::default();
    types.scan(ty, &mut |occurrence| {
        match occurrence.name {
            None => found.is_elided = true,
            Some(name) if found.named.contains(name) => {}
            Some(name) if call_lifetimes.contains(name) => {
                found.named.push(generated_lifetime(name))
            }
            Some(_) => return found.has_fixed = true,
        }
        found.is_invariant |= occurrence.is_invariant;
    });
    found
}

/// The runtime's *spelling* of `ty`, which leaves `lifetimes` open: `fn(&()) -> ty`, with the
/// argument's lifetime in their place. For `()` it is `Plain<()>`.
pub fn spell(ty: &Type, lifetimes: &[Lifetime], types: &Types) -> TokenStream {
    // Only `()` is sure to have no lifetime. A user's type could be called `u8`.
    if is_unit(ty) {
        return quote!(__mockgen::Plain<#ty>);
    } else if lifetimes.is_empty() {
        return quote!(fn(&()) -> #ty);
    }
    let (mut ty, call) = (ty.clone(), lifetime("'__call"));
    types.rewrite(&mut ty, &mut |occurrence| {
        // Some compilers warn of an elided lifetime that stands for a named one.
        occurrence.name.is_none_or(|name| lifetimes.contains(name)).then(|| call.clone())
    });
    quote!(for<#call> fn(&#call ()) -> #ty)
}
