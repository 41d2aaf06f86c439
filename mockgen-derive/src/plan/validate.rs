//! Checking that the options suit the item.

use super::concretize::Objection;
use super::{Signature, Unmockable};
use crate::errors::{nearest, Errors};
use crate::model::{Kind, Mock, Origin};
use crate::options::AsAsync;
use crate::syntax::{bounds_on_self, last_name, mentions_word, text};
use proc_macro2::Ident;
use syn::TypeParamBound;

pub fn wrap_applies(mock: &Mock) -> bool {
    mock.options.wrap.is_present() && wrap_problem(mock).is_none()
}

pub fn inject_applies(mock: &Mock) -> bool {
    mock.options.inject.is_present() && inject_problem(mock).is_none()
}

pub fn check_options(mock: &Mock, errors: &mut Errors) {
    let options = &mock.options;
    if let Some(name) =
        options.name.as_ref().filter(|name| **name == mock.original && !mock.is_in_place())
    {
        errors.on(name, format_args!("the mock cannot be named `{name}` like the item itself; choose another name, or leave `name` out for `{}`", mock.name));
    }
    if let (Some(target), false) = (&options.target, matches!(mock.kind, Kind::Trait(_))) {
        errors.on(target, "`target` picks a variant of a trait, and this is no trait; to rename the mock, write `name = ..`");
    }
    if let (Some(first), true) = (options.typed.extends.first(), mock.is_module()) {
        errors.on(first, "a module has no supertraits; remove `extends`");
    }
    for name in options.typed.returns.iter().map(|option| &option.name) {
        if find_method(mock, name, "returns", errors)
            .is_some_and(|sig| !mentions_word(&sig.output, "impl"))
        {
            errors.on(name, format_args!("`{name}` does not return `impl Trait`, so there is no type to choose; remove it from `returns`"));
        }
    }
    for name in &options.skip {
        find_method(mock, name, "skip", errors);
    }
    if let AsAsync::Only(names) = &options.as_async {
        names.iter().for_each(|name| _ = find_method(mock, name, "as_async", errors));
    }
    if options.no_export.is_present() && !mock.methods().any(|(_, method)| method.is_foreign) {
        errors.at(options.no_export.span(), "`no_export` is for a module with functions in an `extern` block, and there are none here; remove it");
    }
    if let Some(problem) = options.wrap.is_present().then(|| wrap_problem(mock)).flatten() {
        errors.at(options.wrap.span(), format_args!("`wrap` cannot apply here: {problem}"));
    }
    if let Some(problem) = options.inject.is_present().then(|| inject_problem(mock)).flatten() {
        errors.at(
            options.inject.span(),
            format_args!("`inject` needs a trait that can be `dyn`, but {problem}"),
        );
    }
}

/// Reports the names in `#[concretize(..)]` that cannot be erased. A supertrait's own mock has done
/// so for its methods.
pub fn report_objections(
    mock: &Mock,
    signatures: &[Vec<Result<Signature, Unmockable>>],
    errors: &mut Errors,
) {
    let written = mock
        .parts
        .iter()
        .zip(signatures)
        .filter(|(part, _)| matches!(part.origin, Origin::Written));
    let planned = written.flat_map(|(_, signatures)| signatures).flatten();
    for Objection { name, reason } in planned.filter_map(|signature| signature.objection.as_ref()) {
        errors.on(name, format_args!("`{name}` cannot be erased: {reason}"));
    }
}

/// The method that `option` names. If there is none, that is reported.
fn find_method<'a>(
    mock: &'a Mock,
    name: &Ident,
    option: &str,
    errors: &mut Errors,
) -> Option<&'a syn::Signature> {
    let declared = || mock.methods().map(|(_, method)| &method.sig);
    let found = declared().find(|sig| sig.ident == *name);
    if found.is_none() {
        let names: Vec<_> = declared().map(|sig| sig.ident.to_string()).collect();
        let hint = match nearest(&name.to_string(), names.iter().map(String::as_str)) {
            Some(meant) => format!("did you mean `{meant}`?"),
            None => format!("remove it from `{option}`"),
        };
        errors.on(name, format_args!("there is no method `{name}`; {hint}"));
    }
    found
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

fn inject_problem(mock: &Mock) -> Option<String> {
    let (Kind::Trait(_), [part, ..]) = (&mock.kind, &mock.parts[..]) else {
        return Some(String::from(
            "this is no trait; remove `inject`, and get the mock with `fixture.mock::<MockName>()`",
        ));
    };
    let is_one_of = |bound: &TypeParamBound, names: &[&str]| matches!(bound, TypeParamBound::Trait(bound) if names.contains(&last_name(&bound.path).as_str()));
    let sized = ["Sized", "Clone", "Default", "Eq", "PartialEq", "Hash"];
    if let Some(bound) = mock.supertraits().iter().find(|bound| is_one_of(bound, &sized)) {
        return Some(format!("its supertrait `{}` rules that out; remove `inject`", text(bound)));
    } else if let Some((_, item)) = part.consts.first() {
        return Some(format!("the const `{}` rules that out; remove `inject`", item.ident));
    }
    part.methods.iter().find_map(|method| {
        let sig = &method.sig;
        let why = if bounds_on_self(&sig.generics).any(|bound| is_one_of(bound, &["Sized"])) {
            return None;
        } else if method.is_static() {
            "has no `self`"
        } else if sig.generics.type_params().next().is_some()
            || mentions_word(sig, "impl")
            || method.future_bounds.is_some()
        {
            "is generic or uses `impl Trait`"
        } else if method.is_async() && crate::syntax::attrs::async_traits(&part.attrs).is_empty() {
            "is a native `async fn`"
        } else {
            return None;
        };
        Some(format!("`{}` {why}; give it `where Self: Sized`, or remove `inject`", sig.ident))
    })
}
