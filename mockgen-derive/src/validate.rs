//! Checking that the options suit the item.

use crate::errors::{nearest, Errors};
use crate::gather::Gather;
use crate::model::{Kind, Mock};
use crate::syntax::{last_name, text};
use proc_macro2::{Ident, Span};

pub fn check_options(mock: &mut Mock, errors: &mut Errors) {
    let options = &mock.options;
    if let Some(name) = options.name.as_ref().filter(|name| **name == mock.original) {
        errors.on(name, format_args!("the mock cannot be named `{name}` like the item itself; choose another name, or leave `name` out for `{}`", mock.name));
    }
    if let (Some(target), false) = (&options.target, matches!(mock.kind, Kind::Trait { .. })) {
        errors.on(target, "`target` picks a variant of a trait, and this is no trait; to rename the mock, write `name = ..`");
    }
    if let (Some(first), Kind::Module(_)) = (options.extends.first(), &mock.kind) {
        errors.on(first, "a module has no supertraits; remove `extends`");
    }
    for option in &options.returns {
        check_returns(mock, &option.name, errors);
    }
    if let Some((span, problem)) = options.wrap.and_then(|span| Some((span, wrap_problem(mock)?))) {
        errors.at(span, format_args!("`wrap` cannot apply here: {problem}"));
        mock.options.wrap = None;
        mock.parts
            .iter_mut()
            .flat_map(|part| &mut part.methods)
            .flat_map(|method| &mut method.plan)
            .for_each(|plan| plan.can_forward = false);
    }
    if let Some((span, problem)) = inject_problem(mock) {
        errors.at(span, format_args!("`inject` needs a trait that can be `dyn`, but {problem}"));
        mock.options.inject = None;
    }
}

fn check_returns(mock: &Mock, name: &Ident, errors: &mut Errors) {
    let declared = || mock.methods().map(|(_, method)| &method.declared.sig);
    match declared().find(|sig| sig.ident == *name) {
        Some(sig) if crate::syntax::mentions_word(&sig.output, "impl") => {}
        Some(_) => errors.on(name, format_args!("`{name}` does not return `impl Trait`, so there is no type to choose; remove it from `returns`")),
        None => {
            let names: Vec<_> = declared().map(|sig| sig.ident.to_string()).gather();
            let hint = nearest(&name.to_string(), names.iter().map(String::as_str)).map_or_else(|| String::from("remove it from `returns`"), |meant| format!("did you mean `{meant}`?"));
            errors.on(name, format_args!("there is no method `{name}`; {hint}"));
        }
    }
}

fn wrap_problem(mock: &Mock) -> Option<&'static str> {
    let mut parts = mock.parts.iter();
    match mock.kind {
        Kind::Module(_) => Some("a module has no object to wrap; answer with `returning`, and call the real function there"),
        Kind::Macro if parts.clone().all(|part| part.trait_path.is_none()) => Some("this mock implements no trait for a real object to have; add an `impl Trait for ..` block"),
        _ if parts.any(|part| part.types.iter().any(|item| !item.generics.params.is_empty())) => {
            Some("no bound can say that a real object has the same generic associated types; remove `wrap`")
        }
        _ if mock.generics.lifetimes().next().is_some() => Some("the mock would own an object that borrows; remove `wrap`"),
        _ => None,
    }
}

fn inject_problem(mock: &Mock) -> Option<(Span, String)> {
    let (part, span) = (&mock.parts[0], mock.options.inject?);
    let Kind::Trait { supertraits } = &mock.kind else {
        return Some((span, String::from("this is no trait; remove `inject`, and get the mock with `fixture.mock::<MockName>()`")));
    };
    let is_sized = |bound: &&syn::TypeParamBound| matches!(bound, syn::TypeParamBound::Trait(bound) if matches!(last_name(&bound.path).as_str(), "Sized" | "Clone" | "Default" | "Eq" | "PartialEq" | "Hash"));
    if let Some(bound) = supertraits.iter().find(is_sized) {
        return Some((
            span,
            format!("its supertrait `{}` rules that out; remove `inject`", text(bound)),
        ));
    } else if let Some((_, item)) = part.consts.first() {
        return Some((span, format!("the const `{}` rules that out; remove `inject`", item.ident)));
    }
    part.methods.iter().find_map(|method| {
        let sig = &method.declared.sig;
        let is_exempt = sig
            .generics
            .where_clause
            .as_ref()
            .is_some_and(|clause| text(clause).replace(' ', "").contains("Self:Sized"));
        let why = match () {
            () if is_exempt => return None,
            () if method.is_static() => "has no `self`",
            () if sig.generics.type_params().next().is_some()
                || crate::syntax::mentions_word(sig, "impl") =>
            {
                "is generic or uses `impl Trait`"
            }
            () if sig.asyncness.is_some() && !part.is_under_async_trait() => {
                "is a native `async fn`"
            }
            () => return None,
        };
        Some((
            span,
            format!("`{}` {why}; give it `where Self: Sized`, or remove `inject`", sig.ident),
        ))
    })
}
