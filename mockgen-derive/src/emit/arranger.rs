//! The *arrangers*, which are the functions that a test starts from: `expect_*`, `*_context` and
//! `received_*`.

use super::site::{arity, Place};
use super::{docs, key, table, Site};
use crate::plan::{arranger, Obstacle, Signature};
use crate::syntax::{ident, param_argument, placed_at, unlinted, unraw};
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::{GenericParam, Generics, TypeParam};

fn visibility(site: &Site<'_>) -> TokenStream {
    unlinted(if site.part.trait_path.is_some() { &site.mock.vis } else { &site.method.vis })
}

fn name_at_method(name: &str, site: &Site<'_>) -> Ident {
    placed_at(ident(name), site.method.sig.ident.span())
}

/// What `expect` and `received` have in common.
struct Header {
    /// `<T, U>`, or nothing.
    params: Option<TokenStream>,
    /// The arguments of `Expectation` and `Received`.
    method: TokenStream,
    clause: Option<TokenStream>,
}

impl Header {
    fn new(site: &Site<'_>, signature: &Signature) -> Self {
        let (generics, family) = (&signature.generics, site.family_params());
        let (marker, arity) = (site.marker(signature, Place::Arranger), arity(signature));
        let lifetimes = generics.pinned.lifetimes.iter().map(|name| quote!(#name));
        let (mut params, mut relaxed) = (Vec::from_iter(lifetimes), Vec::new());
        for param in generics.own.iter().chain(&family) {
            // Clippy wants a parameter's bounds in one place, so `?Sized` joins the others.
            if let GenericParam::Type(TypeParam { ident, bounds, .. }) = param {
                relaxed.extend(bounds.iter().map(|bound| quote!(#ident: #bound)));
                params.push(quote!(#ident));
            } else {
                params.push(quote!(#param));
            }
        }
        let predicates =
            [&generics.own_predicates, &generics.pinned.predicates, &generics.implied_bounds];
        let mut predicates: Vec<_> = predicates
            .into_iter()
            .flatten()
            .map(|predicate| quote!(#predicate))
            .chain(relaxed)
            .collect();
        if !family.is_empty() {
            let owner = site.owner();
            predicates.push(quote!(#marker: __mockgen::Keys<#owner>));
        }
        Self {
            params: (!params.is_empty()).then(|| quote!(<#(#params),*>)),
            method: quote!(#marker, #arity),
            clause: (!predicates.is_empty()).then(|| quote!(where #(#predicates),*)),
        }
    }
}

pub fn emit(site: &Site<'_>) -> TokenStream {
    if !site.owns_its_names() {
        return TokenStream::new();
    }
    let for_stem = |stem: &String| {
        let name = name_at_method(&arranger(stem, site.method), site);
        match &site.planned.signature {
            Err(why) => refusal(&name, &why.obstacle, site),
            Ok(signature) if site.method.is_static() => context_maker(&name, site, signature),
            Ok(signature) => expect_and_received(&name, stem, site, signature),
        }
    };
    site.names.stems.iter().map(for_stem).collect()
}

fn expect_and_received(
    name: &Ident,
    stem: &str,
    site: &Site<'_>,
    signature: &Signature,
) -> TokenStream {
    let Header { params, method, clause } = Header::new(site, signature);
    let (attrs, vis, entry) = (&site.own_attrs, visibility(site), site.entry());
    let received = site.mock.options.record.is_present().then(|| {
        let name = name_at_method(&format!("received_{stem}"), site);
        let doc = format!(" Asks about the calls of `{}` so far.", unraw(&site.method.sig.ident));
        quote! {
            #(#attrs)* #[doc = #doc]
            #vis fn #name #params(&self) -> __mockgen::Received<'_, #method> #clause { self.__mockgen.received(#entry) }
        }
    });
    let doc = docs::of_expect(site, signature);
    let expect =
        if key::is_plain(site, signature) { quote!(untyped.expect_plain) } else { quote!(expect) };
    quote! {
        #(#attrs)* #[doc = #doc] #[track_caller]
        #vis fn #name #params(&mut self) -> &mut __mockgen::Expectation<#method> #clause { self.__mockgen.#expect(#entry) }
        #received
    }
}

fn context_type(site: &Site<'_>, signature: &Signature) -> TokenStream {
    let (module, outer) = (site.module(), signature.generics.outer.iter().map(param_argument));
    quote!(#module::Context<#(#outer),*>)
}

fn context_maker(name: &Ident, site: &Site<'_>, signature: &Signature) -> TokenStream {
    let (attrs, vis, doc) = (&site.own_attrs, visibility(site), docs::of_context(site));
    let context = context_type(site, signature);
    // They are for tests, and must not show up in the docs of real code.
    let hidden = site.mock.is_in_place().then(|| quote!(#[doc(hidden)]));
    quote! {
        #(#attrs)* #[doc = #doc] #hidden #[track_caller]
        #vis fn #name() -> #context { __mockgen::std::default::Default::default() }
    }
}

/// A static method's `expect` is on its context.
pub fn context_impls(site: &Site<'_>, signature: &Signature) -> TokenStream {
    let Header { params, method, clause } = Header::new(site, signature);
    let (outer, predicates) = (&signature.generics.outer, &signature.generics.outer_predicates);
    let (attrs, context, doc) =
        (&site.attrs, context_type(site, signature), docs::of_expect(site, signature));
    let (table, entry) = (table::path(site.plan), site.entry());
    let received = site.mock.options.record.is_present().then(|| {
        quote! {
            /// Asks about the calls that this context has had.
            pub fn received #params(&self) -> __mockgen::Received<'_, #method> #clause { self.0.__received() }
        }
    });
    quote! {
        #(#attrs)* impl<#(#outer),*> __mockgen::std::default::Default for #context {
            #[track_caller]
            fn default() -> Self { Self(__mockgen::Context::__new(#table.method(#entry)), __mockgen::PhantomData) }
        }
        #(#attrs)* impl<#(#outer),*> #context where #(#predicates),* {
            #[doc = #doc] #[track_caller]
            pub fn expect #params(&self) -> __mockgen::Expectation<#method> #clause { self.0.__expect() }
            #received
        }
    }
}

fn refusal(name: &Ident, obstacle: &Obstacle, site: &Site<'_>) -> TokenStream {
    let refusal = match obstacle {
        Obstacle::Skipped => quote!(Skipped),
        Obstacle::TooManyArguments => quote!(TooManyArguments),
        Obstacle::UnboxableReturn(_) => quote!(UnboxableReturn),
        Obstacle::UnknownAssociatedType(_) => quote!(UnknownAssociatedType),
        Obstacle::MayNotOutlive(_) => quote!(MayNotOutlive),
        Obstacle::IsConst => quote!(IsConst),
        Obstacle::ReturnsImplTrait => quote!(ReturnsImplTrait),
        Obstacle::HidesAParameter => quote!(HidesAParameter),
    };
    let subject =
        if site.mock.is_module() || site.mock.is_in_place() { quote!(()) } else { quote!(Self) };
    let receiver = (!site.method.is_static()).then(|| quote!(&mut self));
    // A context takes no turbofish.
    let generics =
        if site.mock.is_in_place() { &Generics::default() } else { &site.method.sig.generics };
    let stub = refusing_stub(name, generics, receiver, &subject, &refusal);
    let (attrs, vis) = (&site.own_attrs, visibility(site));
    quote!(#(#attrs)* #[doc(hidden)] #vis #stub)
}

/// A function whose every use is an error, with the message of the runtime's trait `refusal`.
pub fn refusing_stub(
    name: &Ident,
    generics: &Generics,
    inputs: Option<TokenStream>,
    subject: &TokenStream,
    refusal: &TokenStream,
) -> TokenStream {
    let types = generics.type_params().map(|param| &param.ident);
    // rustc cannot infer the result's type, so the rest of the chain adds no errors. An extra type
    // parameter for that gives the shorter message, but would break a turbofish on a generic
    // method.
    let (params, result) = match generics.type_params().next() {
        None => (quote!(__Builder), quote!(__Builder)),
        Some(_) => (
            quote!(#(#types: ?__mockgen::Sized),*),
            quote!(<#subject as __mockgen::#refusal>::Builder),
        ),
    };
    quote! {
        fn #name<#params>(#inputs) -> #result where for<'__any> #subject: __mockgen::#refusal {
            __mockgen::std::unreachable!()
        }
    }
}
