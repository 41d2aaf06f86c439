//! The option `as_async`: a method that returns `impl Future` is mocked as an `async fn`.

use crate::errors::Errors;
use crate::model::{Method, Mock};
use crate::options::AsAsync;
use crate::syntax::{
    bounds_of, is_static_bound, last_arguments, last_name, mentions, mentions_word, peel,
    typed_inputs, Types,
};
use syn::{GenericArgument, Lifetime, ReturnType, Signature, Type, TypeParamBound};

/// A returned `impl Future`, taken apart.
struct ReturnedFuture {
    output: Type,
    /// `Send` and its like.
    auto_traits: Vec<TypeParamBound>,
    may_hold_arguments: bool,
}

pub fn apply(mock: &mut Mock, errors: &mut Errors) {
    if let AsAsync::Only(names) = &mock.options.as_async {
        for name in names {
            let namesakes =
                mock.methods().map(|(_, method)| method).filter(|it| it.sig.ident == *name);
            let problems: Option<Vec<_>> = namesakes.map(problem).collect();
            if let Some(problem) = problems.unwrap_or_default().first() {
                errors.on(name, format_args!("`{name}` {problem}; remove it from `as_async`"));
            }
        }
    }
    for method in mock.parts.iter_mut().flat_map(|part| &mut part.methods) {
        if mock.options.wants_async(&method.sig.ident) {
            make_async(method);
        }
    }
}

/// Why the method cannot be an `async fn`.
fn problem(method: &Method) -> Option<&'static str> {
    match returned_future(&method.sig) {
        Some(future) if !future.may_hold_arguments => Some(
            "promises a future that does not hold all of its arguments, as an `async fn` would",
        ),
        None if !method.is_async() => Some("does not return `impl Future<Output = ..>`"),
        _ => None,
    }
}

/// Leaves the method as it is unless an `async fn` could stand for it.
pub fn make_async(method: &mut Method) {
    if let Some(future) = returned_future(&method.sig).filter(|it| it.may_hold_arguments) {
        method.sig.asyncness = Some(Default::default());
        method.sig.output = ReturnType::Type(Default::default(), Box::new(future.output));
        method.future_bounds = Some(future.auto_traits);
    }
}

fn returned_future(sig: &Signature) -> Option<ReturnedFuture> {
    let (None, ReturnType::Type(_, ty)) = (sig.asyncness, &sig.output) else { return None };
    let Type::ImplTrait(opaque) = peel(ty) else { return None };
    let (mut output, mut auto_traits, mut may_hold_arguments) = (None, Vec::new(), true);
    for bound in &opaque.bounds {
        match bound {
            TypeParamBound::Trait(future) if last_name(&future.path) == "Future" => {
                output = last_arguments(&future.path).find_map(|argument| match argument {
                    GenericArgument::AssocType(binding) => Some(binding.ty.clone()),
                    _ => None,
                });
            }
            TypeParamBound::Trait(other)
                if ["Send", "Sync", "Unpin"].contains(&&*last_name(&other.path)) =>
            {
                auto_traits.push(bound.clone());
            }
            TypeParamBound::Lifetime(lifetime) => may_hold_arguments &= all_outlive(sig, lifetime),
            _ => may_hold_arguments = false,
        }
    }
    Some(ReturnedFuture { output: output?, auto_traits, may_hold_arguments })
}

/// Whether the receiver and every argument visibly live as long as the future promises to.
fn all_outlive(sig: &Signature, promised: &Lifetime) -> bool {
    let named = |lifetime: Option<&Lifetime>| lifetime.filter(|it| it.ident != "_").cloned();
    let promised = named(Some(promised));
    let is_promised = |lifetime: Option<&Lifetime>| match named(lifetime) {
        None => false,
        name => name == promised || name.is_some_and(|name| name.ident == "static"),
    };
    let outlives = |bound: &TypeParamBound| {
        is_static_bound(bound)
            || matches!(bound, TypeParamBound::Lifetime(it) if is_promised(Some(it)))
    };
    let names = sig.generics.type_params().map(|param| param.ident.clone());
    let short_params: Vec<_> =
        names.filter(|name| !bounds_of(&sig.generics, name).any(outlives)).collect();
    let mut are_long = promised.as_ref().is_none_or(|name| name.ident != "static");
    if let (Some(receiver), Some(_)) = (sig.receiver(), &promised) {
        Types::default().scan(&receiver.ty, &mut |it| are_long &= is_promised(it.name));
    }
    for input in typed_inputs(sig) {
        are_long &= !mentions(&input.ty, &short_params) && !mentions_word(&input.ty, "impl");
        Types::default().scan(&input.ty, &mut |it| are_long &= is_promised(it.name));
    }
    are_long
}
