//! How an answer's reply becomes what a mocked method returns.

use super::{erasure, local, marker, Site};
use crate::plan::{Adapter, Borrowed, Form, Guess, Join, Output, Role, Signature, Within};
use crate::syntax::{is_named, lifetime, peel, skip_expressions};
use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::visit_mut::VisitMut;
use syn::Type;

/// What a loose mock would return.
pub fn fallback(output: &Output) -> TokenStream {
    let (ty, spelling) = (&output.answered, &output.spelling);
    // An empty `&str` or `&[T]` needs no owner.
    let is_unsized = matches!(peel(ty), Type::Reference(to) if matches!(peel(&to.elem), Type::Slice(_)) || is_named(&to.elem, "str"));
    match (output.role, &output.form) {
        (Role::Unit, _) => quote!(__mockgen::UNIT),
        (Role::Never, _) => {
            quote!(__mockgen::DefaultProbe::<__mockgen::StaticOf<#spelling>, _>::DEFAULT)
        }
        (_, Form::Lent(_)) if output.can_be_static && !is_unsized => {
            let form = marker::form(output);
            quote!(__mockgen::LentProbe::<#form, #ty, _>::NEW.lent_default())
        }
        _ => quote!(__mockgen::DefaultProbe::<#ty, _>::DEFAULT),
    }
}

/// The method call that turns the runtime's `Reply` into the declared type, by ordinary subtyping.
pub fn unwrapping(site: &Site<'_>, signature: &Signature) -> TokenStream {
    // If the type is not covariant after all, the error is at the method.
    let span = Span::mixed_site().located_at(site.method.sig.ident.span());
    let runtime = site.runtime_for_macros().into_iter().map(|mut token| {
        token.set_span(token.span().located_at(span));
        token
    });
    let shorten = quote_spanned!(span=> #(#runtime)*::for_an_invariant_result_add_the_option_invariant_TypeName!());
    let output = &signature.output;
    match (&output.form, lender(site, signature)) {
        (Form::Invariant, _) => {
            let ty = &output.answered;
            quote!(.invariant(__mockgen::PendingProbe::<#ty>::PENDING))
        }
        (_, Some(lender)) => quote!(.lent(#lender, #shorten)),
        _ if output.is_returned_as_static => quote!(.owned()),
        _ => quote!(.shortened(#shorten)),
    }
}

/// The handle, borrowed as the receiver is, if the result has references into the mock.
pub fn lender(site: &Site<'_>, signature: &Signature) -> Option<TokenStream> {
    let Borrowed { is_mut, is_pinned, is_direct, .. } =
        signature.receiver.borrowed().filter(|_| signature.output.form.lends())?;
    let this = &site.method.sig.receiver()?.self_token;
    let this = match (is_pinned, is_mut) {
        (true, true) => quote!(__mockgen::Pin::get_mut(#this)),
        (true, false) => quote!(__mockgen::Pin::get_ref(#this)),
        (false, _) => quote!(#this),
    };
    let mutability = (*is_mut && *is_direct).then(|| quote!(mut));
    Some(quote!(&#mutability #this.__mockgen.untyped))
}

/// Whether the method's `impl Trait` has to be one type for an answer and for real code.
fn is_either(signature: &Signature) -> bool {
    matches!(signature.output.join, Some(Join::Either | Join::EitherPinned))
        && (signature.runs_body || signature.can_forward)
}

/// Converts an answer to the type that the signature promises.
pub fn from_answer(site: &Site<'_>, signature: &Signature, answer: &TokenStream) -> TokenStream {
    let output = &signature.output;
    let mut answer = with_objects_coerced(&output.objects, answer);
    if let Some(Guess { written, guessed }) = &signature.guesses.output {
        let span = Span::mixed_site().located_at(written.span());
        answer = quote_spanned!(span=> __mockgen::as_guessed::<#guessed, #written>(#answer));
    }
    if output.adapter.is_some() {
        adapted(site, output.adapter, &answer)
    } else if is_either(signature) {
        quote!(__mockgen::Either::First(#answer))
    } else if signature.runs_body && output.join == Some(Join::Boxed) {
        let ty = shortened_box(output);
        quote!((#answer as #ty))
    } else {
        answer
    }
}

/// Converts a real object's result to the type that the signature promises.
pub fn from_wrapped(signature: &Signature, result: &TokenStream) -> TokenStream {
    match (is_either(signature), signature.runs_body) {
        (false, _) => result.clone(),
        (true, false) => quote!(__mockgen::Either::Second(#result)),
        (true, true) => quote!(__mockgen::Either::Second(__mockgen::Either::First(#result))),
    }
}

/// Converts a provided body's result to the type that the signature promises.
pub fn from_body(signature: &Signature, result: &TokenStream) -> TokenStream {
    let result = match signature.output.join {
        Some(Join::Either) => result.clone(),
        Some(Join::EitherPinned) => quote!(__mockgen::Box::pin(#result)),
        Some(Join::Boxed) => {
            let ty = shortened_box(&signature.output);
            let boxer =
                if crate::syntax::inside(&ty, "Pin").is_some() { quote!(pin) } else { quote!(new) };
            return quote!((__mockgen::Box::#boxer(#result) as #ty));
        }
        Some(Join::Same) | None => return result.clone(),
    };
    let side =
        if signature.can_forward { quote!(__mockgen::Either::Second(#result)) } else { result };
    quote!(__mockgen::Either::Second(#side))
}

pub fn adapted(site: &Site<'_>, adapter: Option<Adapter>, boxed: &TokenStream) -> TokenStream {
    match adapter.filter(|_| site.part.trait_path.is_some()) {
        Some(Adapter::AsRef) => quote!(__mockgen::ErasedRef(#boxed)),
        Some(Adapter::Arc) => quote!(__mockgen::into_arc(#boxed)),
        None => boxed.clone(),
    }
}

fn with_objects_coerced(objects: &Within<Type>, value: &TokenStream) -> TokenStream {
    let part = local("part");
    let each = |inner| {
        let coerced = with_objects_coerced(inner, &quote!(#part));
        quote!(|#part| #coerced)
    };
    match objects {
        Within::Nothing => value.clone(),
        Within::Leaf(declared) => quote!(__mockgen::std::convert::identity::<#declared>(#value)),
        Within::Vec(inner) => erasure::collected(value, &each(inner)),
        Within::Option(inner) => {
            let each = each(inner);
            quote!(__mockgen::Option::map(#value, #each))
        }
        Within::Result(parts) => {
            let (result, ok, error) =
                (quote!(__mockgen::std::result::Result), each(&parts[0]), each(&parts[1]));
            quote!(#result::map_err(#result::map(#value, #ok), #error))
        }
        Within::Tuple(parts) => {
            let names: Vec<_> =
                (0..parts.len()).map(|index| local(&format!("part{index}"))).collect();
            let coerced = parts
                .iter()
                .zip(&names)
                .map(|(part, name)| with_objects_coerced(part, &quote!(#name)));
            quote!(match #value { (#(#names,)*) => (#(#coerced,)*) })
        }
    }
}

/// The boxed return type, loosened so that it may borrow from the receiver.
fn shortened_box(output: &Output) -> Type {
    struct Shortener;
    impl VisitMut for Shortener {
        skip_expressions!();

        fn visit_type_trait_object_mut(&mut self, object: &mut syn::TypeTraitObject) {
            if let Some(syn::TypeParamBound::Lifetime(last)) = object.bounds.last_mut() {
                *last = lifetime("'_");
            }
        }
    }
    let mut ty = output.declared.clone();
    Shortener.visit_type_mut(&mut ty);
    ty
}
