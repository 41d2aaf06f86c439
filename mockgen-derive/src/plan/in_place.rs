//! What planning does differently for a `#[mockable]` function, whose real code must keep compiling.

use super::{Obstacle, Param};
use crate::model::{Method, RealFunction};
use crate::syntax::{
    attrs, last_arguments, mentions_keyword, mentions_lifetime, mentions_word, peel, typed_inputs,
    TypeReplacer,
};
use std::slice::from_ref;
use syn::visit_mut::VisitMut;
use syn::{
    GenericArgument, Ident, Pat, ReturnType, Signature, Type, TypeParamBound, TypeTraitObject,
};

pub fn obstacle(method: &Method, real: &RealFunction) -> Option<Obstacle> {
    let sig = &real.sig;
    let is_conditional = |attrs: &[syn::Attribute]| !attrs::cfgs(attrs).is_empty();
    // tracing logs each parameter that has a name, and so would ask one that gains a name for `Debug`.
    let is_instrumented = method.attrs.iter().any(|attr| mentions_word(attr, "instrument"));
    let is_hidden = |input: &syn::PatType| {
        is_conditional(&input.attrs) || (is_instrumented && !matches!(*input.pat, Pat::Ident(_)))
    };
    if sig.constness.is_some() {
        Some(Obstacle::IsConst)
    } else if mentions_word(&sig.output, "impl") {
        Some(Obstacle::ReturnsImplTrait)
    } else if sig.variadic.is_some()
        || typed_inputs(sig).any(is_hidden)
        || mentions_word(&sig.generics, "cfg")
    {
        Some(Obstacle::HidesAParameter)
    } else {
        None
    }
}

/// The types in the result that are taken to be invariant, although no option says so: those that have
/// a lifetime of the `impl` block's own type.
///
/// A type such as `Parser<'a>` often is invariant, and a wrong guess of covariance would stop the real
/// function from compiling. The price of this guess is that only a closure can answer.
pub fn presumed_invariant(sig: &Signature, self_ty: &Type) -> Vec<Ident> {
    let ReturnType::Type(_, output) = &sig.output else { return Vec::new() };
    let is_of_the_block = |argument: &GenericArgument| matches!(argument, GenericArgument::Lifetime(name) if name.ident != "static" && mentions_lifetime(self_ty, from_ref(name)));
    let mut found = Vec::new();
    let mut note = |ty: &Type| {
        let Type::Path(named) = ty else { return None };
        let name = &named.path.segments.last()?.ident;
        found.extend(
            (name != "Cow" && last_arguments(&named.path).any(is_of_the_block))
                .then(|| name.clone()),
        );
        None
    };
    TypeReplacer(&mut note).visit_type_mut(&mut (**output).clone());
    found
}

/// Gives the parameters the names that they have in the real function, and marks those that a report
/// must not format.
pub fn adapt(params: &mut [Param], real: &RealFunction) {
    for (param, name) in params.iter_mut().zip(&real.names) {
        param.binding = name.clone();
        // A receiver's `Debug` may take a lock that the caller holds.
        param.is_withheld |= name == "self" || may_be_debug_only_if_static(&param.ty);
    }
}

/// `impl Debug for dyn Shape` holds only for `dyn Shape + 'static`. rustc would choose it for a
/// `&dyn Shape` as well, and then refuse the real function.
fn may_be_debug_only_if_static(ty: &Type) -> bool {
    let is_doubtful = |object: &TypeTraitObject| {
        !["Debug", "Display", "Error", "static"].iter().any(|word| mentions_word(object, word))
    };
    let has_lifetime = |object: &TypeTraitObject| {
        object.bounds.iter().any(|it| matches!(it, TypeParamBound::Lifetime(_)))
    };
    let mut is_found = false;
    let mut note = |ty: &Type| {
        is_found |= match ty {
            Type::Reference(to) => {
                matches!(peel(&to.elem), Type::TraitObject(object) if is_doubtful(object))
            }
            Type::TraitObject(object) => has_lifetime(object) && is_doubtful(object),
            _ => false,
        };
        None
    };
    TypeReplacer(&mut note).visit_type_mut(&mut ty.clone());
    is_found
}

/// A converted argument has another type than the caller's, so it needs a second copy of the body. That
/// will not do if the body declares something that must exist only once.
pub fn can_run_body(params: &[Param], real: &RealFunction) -> bool {
    const DECLARES_ONE: [&str; 7] = [
        "static",
        "impl",
        "thread_local",
        "lazy_static",
        "no_mangle",
        "export_name",
        "macro_export",
    ];
    let mut converted = params.iter().filter(|param| param.conversion.is_some()).peekable();
    let can_copy = || !DECLARES_ONE.iter().any(|word| mentions_keyword(&real.body, word));
    // A boxed iterator is not `Send`, and a copy of an async body would hold it across an `await`.
    let suits = |param: &Param| {
        param.suits_body()
            && !(real.sig.asyncness.is_some() && mentions_word(&param.ty, "Iterator"))
    };
    converted.peek().is_none() || (can_copy() && converted.all(suits))
}
