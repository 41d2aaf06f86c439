//! A `#[mockable]` function: a check for a context, and then the body, which stays where it was.
//!
//! The body is not moved to another function, so its statics, its panics and the names of its items
//! are what they were.

use super::site::Site;
use super::{arguments, body, local, result, table};
use crate::model::RealFunction;
use crate::plan::{Role, Signature};
use crate::syntax::{attrs, plain_name, split_inner_attributes, typed_inputs};
use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use quote::{quote, ToTokens};
use syn::{FnArg, Lifetime, Pat, Type};

pub fn function(site: &Site<'_>) -> TokenStream {
    let (attrs, vis) = (&site.method.attrs, &site.method.vis);
    let Some(real @ RealFunction { sig, body, .. }) = site.method.real.as_deref() else {
        return TokenStream::new();
    };
    let as_written = quote!(#(#attrs)* #vis #sig #body);
    let Some(signature) = site.arrangeable else { return as_written };

    let (inner_attrs, block) = split_inner_attributes(body.clone());
    let (sig, real_body) = (with_plain_names(real), with_patterns_bound(real, &block));
    let check = check(site, signature, &real_body);
    let mut whole =
        Group::new(proc_macro2::Delimiter::Brace, quote!(#(#inner_attrs)* #check #real_body));
    whole.set_span(body.span());
    let marked = quote!(#(#attrs)* #vis #sig #whole);
    // rustdoc shows a parameter's pattern, so it gets the function as written. That copy comes
    // last, because an editor completes from the first one.
    match typed_inputs(&real.sig).all(|input| plain_name(&input.pat).is_some()) {
        true => marked,
        false => quote!(#[cfg(not(doc))] #marked #[cfg(doc)] #as_written),
    }
}

/// The names of the parameters after the receiver.
fn own_names(real: &RealFunction) -> &[Ident] {
    &real.names[usize::from(real.sig.receiver().is_some())..]
}

fn with_plain_names(real: &RealFunction) -> syn::Signature {
    let mut sig = real.sig.clone();
    let inputs = sig.inputs.iter_mut().filter_map(|input| match input {
        FnArg::Typed(typed) => Some(typed),
        FnArg::Receiver(_) => None,
    });
    for (input, name) in inputs.zip(own_names(real)) {
        *input.pat = Pat::Verbatim(quote!(#name));
        input.attrs.retain(|attr| attrs::lint_levels(std::slice::from_ref(attr)).is_empty());
    }
    sig
}

/// The body, with each parameter bound to the pattern that the user wrote.
///
/// Lints then see those patterns used, or not, as they were. One `match` for each keeps the order of
/// drops: the body's variables, its last temporaries, and then the parameters from last to first.
fn with_patterns_bound(real: &RealFunction, block: &Group) -> TokenStream {
    let params: Vec<_> = typed_inputs(&real.sig).zip(own_names(real)).collect();
    params.into_iter().rfold(quote!(match () { () => #block }), |inner, (input, name)| {
        let (pattern, lints, whole) =
            (&input.pat, attrs::lint_levels(&input.attrs), local("whole"));
        match plain_name(pattern).is_some() {
            true => quote!(match #name { #(#lints)* #pattern => #inner }),
            // What the pattern does not move must be dropped in this parameter's turn too.
            false => {
                quote!(match #name { mut #whole => match #whole { #(#lints)* #pattern => #inner } })
            }
        }
    })
}

/// A statement that returns a context's answer, or else falls through to the body.
fn check(site: &Site<'_>, signature: &Signature, real_body: &TokenStream) -> TokenStream {
    let [to_body, to_copy] =
        ["'to_body", "'to_copy"].map(|label| Lifetime::new(label, Span::mixed_site()));
    let converted: Vec<_> =
        signature.params.iter().filter(|param| param.conversion.is_some()).collect();
    let (names, values) = (
        converted.iter().map(|it| &it.binding),
        converted.iter().map(|it| arguments::for_body(it)),
    );
    let has_copy = signature.runs_body && !converted.is_empty();
    let leave = match has_copy {
        true => Some(quote!(break #to_copy (#(#values,)*);)),
        false => signature.runs_body.then(|| quote!(break #to_body;)),
    };
    let (counts, entry) = (table::context_counts(site.plan), site.entry());
    let answering =
        without_made_up_lifetimes(answering(site, signature, &to_body, leave), &site.part.self_ty);
    let mockgen = site.plan.mock.options.mockgen();
    let rest = match has_copy {
        // In the real body the parameter's bound brings its methods into scope, even with no prelude.
        true => quote! {
            #[allow(unused_imports)]
            use #mockgen::__private::std::{convert::Into as _, iter::IntoIterator as _};
            let (#(#names,)*) = #to_copy: { #answering };
            #[allow(unreachable_code)]
            return #real_body;
        },
        false => answering,
    };
    quote!(#to_body: { if #counts[#entry].is_zero() { break #to_body; } #rest })
}

/// The statements that ask the context and return its answer. `leave` goes on to the real body, for
/// `call_real()`.
fn answering(
    site: &Site<'_>,
    signature: &Signature,
    to_body: &Lifetime,
    leave: Option<TokenStream>,
) -> TokenStream {
    let [key, handle, call, pending] = ["key", "handle", "call", "pending"].map(local);
    let (table, entry, key_value) =
        (table::path(site.plan), site.entry(), body::key(site, signature));
    let (conversions, decision) = (
        arguments::conversions(signature),
        body::decision_on(&quote!(#handle), &quote!(#key), site, signature),
    );
    let leave = leave.map(|leave| quote!(if #call.runs_body() { #leave }));
    let this = signature
        .params
        .first()
        .filter(|_| signature.output.role == Role::Receiver)
        .map(|it| &it.binding);
    let to_itself = this.map(|this| quote!(if #call.returns_itself() { return #this; }));
    let answer = body::answer(site, signature, &quote!(#call));
    let start = quote! {
        let #key = #key_value;
        let __mockgen::Some(#handle) = __mockgen::intercept(#table.method(#entry), #key) else { break #to_body; };
        #conversions
        let #call = #decision;
        #leave #to_itself
    };
    // After a `!`, rustc would warn that `return` is never reached.
    let give = (signature.output.role != Role::Never).then(|| quote!(return));
    if !site.method.is_async() {
        return quote!(#start #give #answer;);
    }
    let (values, unwrapping) = (body::values(signature), result::unwrapping(site, signature));
    let awaited = result::from_answer(site, signature, &quote!(#pending.await.reply() #unwrapping));
    // The call goes out of scope before the `await`, so that the future does not take on its auto traits.
    quote! {
        let #pending = { #start if !#call.is_deferred() { #give #answer; } let #pending = #call.defer(#values); #pending };
        #give #awaited;
    }
}

/// The plan has named some lifetimes that the real function leaves elided, so there they are inferred.
/// A type that has one becomes `Self`, since `'_` would mean any lifetime inside `Fn(..)`.
fn without_made_up_lifetimes(tokens: TokenStream, self_ty: &Type) -> TokenStream {
    let is_made_up =
        |name: &Ident| ["__source", "__impl"].iter().any(|it| name.to_string().starts_with(it));
    let words: Vec<_> =
        self_ty.to_token_stream().into_iter().map(|tree| tree.to_string()).collect();
    let has_made_up = words.iter().any(|word| word.starts_with("__impl"));
    let (trees, mut output): (Vec<_>, _) = (tokens.into_iter().collect(), TokenStream::new());
    let mut rest = &trees[..];
    while let [first, others @ ..] = rest {
        if has_made_up
            && rest.iter().map(ToString::to_string).take(words.len()).eq(words.iter().cloned())
        {
            output.extend(quote!(Self));
            rest = &rest[words.len()..];
            continue;
        }
        output.extend([match first {
            TokenTree::Ident(name) if is_made_up(name) => Ident::new("_", name.span()).into(),
            TokenTree::Group(group) => {
                let mut inner = Group::new(
                    group.delimiter(),
                    without_made_up_lifetimes(group.stream(), self_ty),
                );
                inner.set_span(group.span());
                inner.into()
            }
            other => other.clone(),
        }]);
        rest = others;
    }
    output
}
