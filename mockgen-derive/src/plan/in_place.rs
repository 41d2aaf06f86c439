//! What planning does differently for a `#[mockable]` function, whose real code must keep compiling.

use super::{Obstacle, Param};
use crate::model::{Method, RealFunction};
use crate::syntax::{
    attrs, calls_unknown_macro, contains_type, has_unknown_name, is_primitive_name, last_arguments,
    mentions_keyword, mentions_lifetime, mentions_word, peel, typed_inputs, TypeReplacer,
};
use proc_macro2::Group;
use std::slice::from_ref;
use syn::visit_mut::VisitMut;
use syn::{
    GenericArgument, Ident, Pat, ReturnType, Signature, Type, TypeParamBound, TypeTraitObject,
};

pub fn obstacle(method: &Method, real: &RealFunction) -> Option<Obstacle> {
    let sig = &real.sig;
    let is_conditional = |attrs: &[syn::Attribute]| !attrs::cfgs(attrs).is_empty();
    // A pattern is given a name here. `#[instrument]` would then log that parameter, and demand
    // `Debug` of it.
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
    contains_type(ty, |inner| match inner {
        Type::Reference(to) => {
            matches!(peel(&to.elem), Type::TraitObject(object) if is_doubtful(object))
        }
        Type::TraitObject(object) => has_lifetime(object) && is_doubtful(object),
        _ => false,
    })
}

/// Whether `call_real()` can run the body.
///
/// An `impl Into` or `impl IntoIterator` argument has been converted for the matchers by then. It has
/// another type than the caller's, so it needs a second copy of the body.
pub fn can_run_body(params: &[Param], real: &RealFunction) -> bool {
    let mut converted = params.iter().filter(|param| param.conversion.is_some()).peekable();
    // The copy of an async body holds the converted value, which must not cost the future its `Send`.
    let suits = |param: &Param| {
        param.suits_body() && (real.sig.asyncness.is_none() || is_surely_send(&param.ty))
    };
    converted.peek().is_none() || (can_copy(&real.body) && converted.all(suits))
}

fn is_surely_send(ty: &Type) -> bool {
    const OF_STD: [&str; 9] =
        ["Box", "Cow", "Duration", "Option", "OsString", "Path", "PathBuf", "String", "Vec"];
    !has_unknown_name(ty, |name| is_primitive_name(name) || OF_STD.contains(&name))
}

/// A body cannot be copied if it may declare something that must exist only once, such as a `static`.
fn can_copy(body: &Group) -> bool {
    const DECLARES_ONE: [&str; 5] = ["static", "impl", "no_mangle", "export_name", "macro_export"];
    const HARMLESS_MACROS: &[&str] = &[
        "anyhow",
        "assert",
        "assert_eq",
        "assert_ne",
        "bail",
        "cfg",
        "concat",
        "dbg",
        "debug",
        "debug_assert",
        "debug_assert_eq",
        "debug_assert_ne",
        "ensure",
        "eprint",
        "eprintln",
        "error",
        "format",
        "format_args",
        "info",
        "json",
        "matches",
        "panic",
        "print",
        "println",
        "todo",
        "trace",
        "unimplemented",
        "unreachable",
        "vec",
        "warn",
        "write",
        "writeln",
    ];
    !DECLARES_ONE.iter().any(|word| mentions_keyword(body, word))
        && !calls_unknown_macro(body, HARMLESS_MACROS)
}
