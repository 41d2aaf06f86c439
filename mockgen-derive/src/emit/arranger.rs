//! The functions that a test starts from: `expect_*`, `*_context` and `received_*`.

use super::Site;
use crate::gather::{Attach, Gather};
use crate::model::{arranger, Kind, Mock, Naming};
use crate::normalize::Plan;
use crate::syntax::{ident, param_argument, unraw};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};
use syn::Visibility;

fn visibility<'a>(site: &Site<'a>) -> &'a Visibility {
    if site.part.trait_path.is_some() {
        &site.mock.vis
    } else {
        &site.method.declared.vis
    }
}

/// What differs between a plain, a generic and a family's arranger.
struct Generic {
    /// `<T, U>`, or nothing.
    params: Option<TokenStream>,
    /// For the marker and its aliases.
    arguments: Option<TokenStream>,
    clause: Option<TokenStream>,
    /// For a keyed method, the names of the types that may hold a borrow.
    unbounded: Option<TokenStream>,
}

impl Generic {
    fn new(site: &Site<'_>, plan: &Plan) -> Self {
        let (generics, family) = (&plan.generics, site.family_params());
        let arguments = site.arguments_with(plan, &family);
        let own = generics.own.iter().map(|param| quote!(#param));
        let params: Vec<_> =
            own.chain(family.iter().map(|name| quote!(#name: ?__mockgen::Sized))).gather();
        let mut predicates = [&generics.own_predicates[..], &generics.implied_bounds].concat();
        if !family.is_empty() {
            let module = site.module();
            predicates.push(quote!(#module::Method #arguments: __mockgen::Method));
        }
        let unbounded = &generics.unbounded;
        Self {
            params: (!params.is_empty()).then(|| quote!(<#(#params),*>)),
            arguments,
            clause: (!predicates.is_empty()).then(|| quote!(where #(#predicates),*)),
            unbounded: site
                .is_keyed(plan)
                .then(|| quote!(&[#(__mockgen::type_name::<#unbounded>()),*])),
        }
    }
}

pub fn emit(site: &Site<'_>) -> TokenStream {
    if site.owner() != site.index || matches!(site.method.naming, Naming::Clashing) {
        return TokenStream::new();
    }
    let (attrs, vis) = (&site.attrs, visibility(site));
    let (name, method) = (ident(&site.method.arranger()), unraw(&site.method.declared.sig.ident));
    let plan = match &site.method.plan {
        Ok(plan) => plan,
        Err(why) => {
            let subject =
                if matches!(site.mock.kind, Kind::Module(_)) { quote!(()) } else { quote!(Self) };
            let stub = refusing_stub(
                &name,
                vis,
                why.obstacle.refusal_trait(),
                site.method.is_static(),
                &site.method.declared.sig.generics,
                &subject,
            );
            return quote!(#(#attrs)* #stub);
        }
    };
    let module = site.module();
    if site.method.is_static() {
        let doc = format!(" Makes a context that holds the expectations for `{method}` on this thread. Keep it in a variable.");
        let outer = plan.generics.outer.iter().map(param_argument);
        return quote! {
            #(#attrs)* #[doc = #doc] #[track_caller]
            #vis fn #name() -> #module::Context<#(#outer),*> { __mockgen::std::default::Default::default() }
        };
    }
    let Generic { params, arguments, clause, unbounded } = Generic::new(site, plan);
    let (doc, info) = (format!(" Adds an expectation for `{method}`."), site.number());
    let call = match unbounded {
        Some(unbounded) => quote!(self.__mockgen.expect_generic(#info, #unbounded)),
        None => quote!(__expect(&mut self.__mockgen, #info)),
    };
    let mut functions = quote! {
        #(#attrs)* #[doc = #doc] #[track_caller]
        #vis fn #name #params(&mut self) -> &mut #module::Expectation #arguments #clause { #call }
    };
    if site.mock.options.record.is_some() {
        let (name, doc) = (
            format_ident!("received_{}", site.method.stem()),
            format!(" Asks about the calls of `{method}` so far."),
        );
        let marker = quote!(#module::Method #arguments);
        let instance = if site.is_keyed(plan) {
            quote!(Some(__mockgen::Instance::of::<#marker>()))
        } else {
            quote!(None)
        };
        let received = received_type(&marker, plan);
        functions.attach(quote! {
            #(#attrs)* #[doc = #doc]
            #vis fn #name #params(&self) -> #received #clause { self.__mockgen.received(#info, __mockgen::#instance) }
        });
    }
    functions
}

fn received_type(marker: &TokenStream, plan: &Plan) -> TokenStream {
    let arity = Literal::usize_unsuffixed(plan.params.len());
    quote!(__mockgen::Received<'_, #marker, __mockgen::Arity<#arity>>)
}

/// A static method's `expect` is on its context.
pub fn context_impl(site: &Site<'_>, plan: &Plan) -> TokenStream {
    let Generic { params, arguments, clause, unbounded } = Generic::new(site, plan);
    let (attrs, module, outer, predicates) =
        (&site.attrs, site.module(), &plan.generics.outer, &plan.generics.outer_predicates);
    let (outer_arguments, info) = (outer.iter().map(param_argument), site.info());
    let context = quote!(#module::Context<#(#outer_arguments),*>);
    let received = site.mock.options.record.is_some().then(|| {
        let received = received_type(&quote!(#module::Method #arguments), plan);
        quote! {
            /// Asks about the calls that this context has had.
            pub fn received #params(&self) -> #received #clause { self.__received() }
        }
    });
    quote! {
        #(#attrs)* impl<#(#outer),*> __mockgen::std::default::Default for #context {
            #[track_caller]
            fn default() -> Self { Self(__mockgen::Context::__new(#info), __mockgen::PhantomData) }
        }
        #(#attrs)* impl<#(#outer),*> #context where #(#predicates),* {
            /// Adds an expectation.
            #[track_caller]
            pub fn expect #params(&self) -> #module::Expectation #arguments #clause { self.__expect(#unbounded) }
            #received
        }
    }
}

/// A function whose every use is an error with the message of the runtime's trait `refusal`.
fn refusing_stub(
    name: &Ident,
    vis: &Visibility,
    refusal: &str,
    is_static: bool,
    generics: &syn::Generics,
    subject: &TokenStream,
) -> TokenStream {
    let (types, refusal) = (generics.type_params().map(|param| &param.ident), ident(refusal));
    let receiver = (!is_static).then(|| quote!(&mut self));
    // Nothing can be inferred about the result, so the rest of the chain adds no errors.
    quote! {
        #[doc(hidden)]
        #vis fn #name<#(#types: ?__mockgen::Sized,)* __Builder>(#receiver) -> __Builder where for<'__any> #subject: __mockgen::#refusal {
            __mockgen::std::unreachable!()
        }
    }
}

/// Where two traits share a method name, the plain arranger says which names to use.
pub fn ambiguous_names(mock: &Mock) -> TokenStream {
    if mock.parts.len() < 2 || matches!(mock.kind, Kind::Module(_)) {
        return TokenStream::new();
    }
    let mut taken: Vec<_> = mock.methods().map(|(_, method)| method.arranger()).gather();
    let mut stubs = TokenStream::new();
    for (_, method) in mock.methods() {
        let is_static = method.is_static();
        let plain = arranger(&unraw(&method.declared.sig.ident), is_static);
        // The first test spares nearly every method the search.
        if plain != method.arranger() && !taken.contains(&plain) {
            let (name, generics) = (ident(&plain), Default::default());
            stubs.attach(refusing_stub(
                &name,
                &mock.vis,
                "AmbiguousName",
                is_static,
                &generics,
                &quote!(Self),
            ));
            taken.push(plain);
        }
    }
    super::mock_struct::impl_block(mock, &TokenStream::new(), &stubs)
}
