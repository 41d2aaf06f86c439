//! A mocked method's body. It shows the arguments to the runtime, which chooses an answer, and then
//! passes them to that answer.

use super::site::Place;
use super::{arguments, key, local, provided, result, table, wrap, Site};
use crate::plan::{Guess, Link, Role, Signature};
use crate::syntax::unraw;
use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Ident, Lifetime};

/// The handle that takes the call.
fn handle(site: &Site<'_>) -> TokenStream {
    match site.method.sig.receiver() {
        // The user's own `self`, since a `macro_rules!` around the trait makes it hygienic.
        Some(syn::Receiver { self_token, .. }) => quote!(#self_token.__mockgen),
        None => {
            let (table, entry) = (table::path(site.plan), site.entry());
            quote!(__mockgen::Handle::of_static(#table.method(#entry)))
        }
    }
}

/// The body of a method that cannot have an expectation.
pub fn failing(site: &Site<'_>) -> TokenStream {
    let name = &site.method.sig.ident;
    let (reason, opaque) = match &site.planned.signature {
        Err(why) => {
            (why.obstacle.explain(name), why.placeholder.as_ref().map(|it| (&it.ty, it.adapter)))
        }
        Ok(Signature { output, .. }) => (
            String::from("this method has no name to be arranged by"),
            output.is_opaque.then_some((&output.declared, output.adapter)),
        ),
    };
    let (handle, report) = (handle(site), format!("{}::{name}: {reason}", unraw(&site.mock.name)));
    match opaque {
        Some((ty, adapter)) => {
            result::adapted(site, adapter, &quote!(#handle.fail::<#ty>(#report)))
        }
        None => quote!(#handle.fail(#report)),
    }
}

/// Whether the body starts by ending the mock's loans, which needs `&mut` of it.
pub fn ends_loans(site: &Site<'_>, signature: &Signature) -> bool {
    site.plan.lends && signature.receiver.is_exclusive()
}

pub fn answering(site: &Site<'_>, signature: &Signature) -> TokenStream {
    let (handle, checks) = (handle(site), signature.guesses.arguments.iter().map(check));
    let end_loans = ends_loans(site, signature).then(|| quote!(#handle.end_loans();));
    let (conversions, decision) = (arguments::conversions(signature), decision(site, signature));
    let has_real_code = signature.runs_body || signature.can_forward;
    let rest = if site.method.is_async() {
        awaiting(site, signature, &conversions, &decision)
    } else if has_real_code || signature.output.role == Role::Receiver {
        branching(site, signature, &conversions, &decision)
    } else {
        let answer = answer(site, signature, &decision);
        quote!(#conversions #answer)
    };
    quote!(#(#checks)* #end_loans #rest)
}

/// Gives an argument the type that the plan guessed it has.
fn check((name, Guess { written, guessed }): &(Ident, Guess)) -> TokenStream {
    let span = Span::mixed_site().located_at(written.span());
    quote_spanned!(span=> let #name = __mockgen::as_guessed::<#written, #guessed>(#name);)
}

/// An expression for the runtime's `Call`, which knows who answers.
fn decision(site: &Site<'_>, signature: &Signature) -> TokenStream {
    decision_on(&handle(site), &key(site, signature), site, signature)
}

pub fn decision_on(
    handle: &TokenStream,
    key: &TokenStream,
    site: &Site<'_>,
    signature: &Signature,
) -> TokenStream {
    let entry = site.entry();
    let params = || signature.params.iter();
    let (views, shown) = (params().map(arguments::view), params().map(arguments::shown));
    let copies = if site.mock.options.record.is_present() {
        let copies = params().map(|param| arguments::copy(param, signature));
        quote!(__mockgen::Some(&mut [#(#copies),*]))
    } else {
        quote!(__mockgen::None)
    };
    let fallback = result::fallback(&signature.output);
    quote!(#handle.untyped.call(#key, #entry, (#(#views,)*), [#(#shown),*], #copies, #fallback))
}

pub fn key(site: &Site<'_>, signature: &Signature) -> TokenStream {
    let marker = site.marker(signature, Place::Body);
    if key::is_plain(site, signature) {
        quote!(<#marker as __mockgen::StaticCall>::KEY)
    } else if site.method.is_static() {
        quote!(__mockgen::Handle::key_of_static::<#marker>())
    } else {
        let handle = handle(site);
        quote!(#handle.key::<#marker>())
    }
}

pub fn values(signature: &Signature) -> TokenStream {
    let values = signature.params.iter().map(arguments::value);
    quote!((#(#values,)*))
}

/// The method's result, for a call that the runtime answers at once.
pub fn answer(site: &Site<'_>, signature: &Signature, call: &TokenStream) -> TokenStream {
    let values = values(signature);
    let answer = if signature.output.is_returned_as_static {
        let answer = match result::lender(site, signature) {
            Some(lender) => quote!(#call.lend(#values, #lender)),
            None => quote!(#call.answer(#values)),
        };
        // If the type is not covariant after all, the error is at the method.
        if signature.output.borrows_receiver {
            let span = Span::mixed_site().located_at(site.method.sig.ident.span());
            quote_spanned!(span=> match #answer { result => result })
        } else {
            answer
        }
    } else {
        let reply = if matches!(signature.output.link, Link::Free) {
            quote!(reply)
        } else {
            quote!(linked_reply)
        };
        let unwrapping = result::unwrapping(site, signature);
        quote!(#call.#reply(#values) #unwrapping)
    };
    result::from_answer(site, signature, &answer)
}

fn returning_itself(site: &Site<'_>, signature: &Signature) -> Option<TokenStream> {
    let (call, this) = (local("call"), &site.method.sig.receiver()?.self_token);
    (signature.output.role == Role::Receiver)
        .then(|| quote!(if #call.returns_itself() { return #this; }))
}

/// The body of a method that may also be answered by real code, or by returning the mock itself.
fn branching(
    site: &Site<'_>,
    signature: &Signature,
    conversions: &TokenStream,
    decision: &TokenStream,
) -> TokenStream {
    let (call, forwarded) = (local("call"), local("forwarded"));
    let to_body = provided::call(site, signature).map(|body| {
        let result = result::from_body(signature, &body);
        quote!(if #call.runs_body() { return #result; })
    });
    let to_wrapped = signature.can_forward.then(|| {
        let result = result::from_wrapped(signature, &wrap::call(site, signature, &forwarded));
        quote!(if #call.forwards() { let mut #forwarded = #call.forwarded(); return #result; })
    });
    let (to_itself, answer) =
        (returning_itself(site, signature), answer(site, signature, &quote!(#call)));
    quote!(#conversions let #call = #decision; #to_body #to_wrapped #to_itself return #answer;)
}

/// The body of an `async fn`. The `Call` goes out of scope before each `await`, so that it cannot
/// cost the future its `Send` or `Sync`.
fn awaiting(
    site: &Site<'_>,
    signature: &Signature,
    conversions: &TokenStream,
    decision: &TokenStream,
) -> TokenStream {
    let (call, pending, forwarded) = (local("call"), local("pending"), local("forwarded"));
    let [to_body, to_wrapped] =
        ["'to_body", "'to_wrapped"].map(|label| Lifetime::new(label, Span::mixed_site()));
    // The converted arguments must not live across an `await` either, unless real code needs them.
    let has_real_code = signature.runs_body || signature.can_forward;
    let (outer, inner) =
        if has_real_code { (Some(conversions), None) } else { (None, Some(conversions)) };
    let leave_for_body =
        signature.runs_body.then(|| quote!(if #call.runs_body() { break #to_body; }));
    let leave_for_wrapped = signature
        .can_forward
        .then(|| quote!(if #call.forwards() { break #to_wrapped #call.forwarded(); }));
    let (to_itself, answer) =
        (returning_itself(site, signature), answer(site, signature, &quote!(#call)));
    let (values, unwrapping) = (values(signature), result::unwrapping(site, signature));
    let awaited = result::from_answer(site, signature, &quote!(#pending.await.reply() #unwrapping));

    let mut body = quote! {
        let #pending = {
            #inner
            let #call = #decision;
            #leave_for_body #leave_for_wrapped #to_itself
            if !#call.is_deferred() { return #answer; }
            let #pending = #call.defer(#values);
            #pending
        };
        return #awaited;
    };
    if signature.can_forward {
        let result = wrap::call(site, signature, &forwarded);
        body = quote!(let mut #forwarded = #to_wrapped: { #body }; return #result;);
    }
    if let Some(provided) = provided::call(site, signature) {
        body = quote!(#to_body: { #body } return #provided;);
    }
    quote!(#outer #body)
}
