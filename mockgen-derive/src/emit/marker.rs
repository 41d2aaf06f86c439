//! The impls that tell the runtime's builders a method's signature.

use super::{arranger, Site};
use crate::gather::{Attach, Gather};
use crate::normalize::{name_elided, Form, Link, Param, Plan};
use crate::syntax::{ident, is_primitive, lifetime, peel, with_object_lifetime};
use proc_macro2::TokenStream;
use quote::{quote, ToTokens};
use syn::{Lifetime, Type};

pub fn emit(site: &Site<'_>) -> TokenStream {
    let attrs = &site.attrs;
    let Ok(plan) = &site.method.plan else { return TokenStream::new() };
    let helpers = plan.helper_traits.iter().map(|item| quote!(#(#attrs)* #item));
    let mut items: TokenStream = helpers.gather();
    if !site.has_marker() {
        return items;
    }
    let generics = &plan.generics;
    let marker = site.marker(plan);
    let params: Vec<_> = generics.params().gather();
    let params = (!params.is_empty()).then(|| quote!(#(#params,)*));
    let predicates =
        [&generics.outer_predicates[..], &generics.own_predicates, &generics.implied_bounds]
            .concat();
    let predicates = (!predicates.is_empty()).then(|| quote!(#(#predicates,)*));
    let (lifetimes, spelling) = (&plan.lifetimes, &plan.output.spelling);
    let binder = (!lifetimes.is_empty()).then(|| quote!(for<#(#lifetimes),*>));
    let values: Vec<_> = plan.params.iter().map(|param| &param.ty).gather();
    let views = plan.params.iter().map(|param| Referent(&param.view));
    let descriptors: TokenStream =
        plan.params.iter().map(|param| descriptor(&param.view, plan)).gather();
    let form = form_and_timing(site, plan);
    let attrs = (!attrs.is_empty()).then(|| quote!(#(#attrs)*));
    items.attach(quote! {
        #attrs impl<#params __S> __Method for #marker where #predicates __Sig<(#descriptors), #spelling #form>: __Is<It = __S> { type Sig = __S; }
        #attrs impl<#params __F, __R> __Takes<__F, __R> for #marker where #predicates __F: #binder __FnOnce(#(#values),*) -> __R {}
        #attrs impl<#params __F, __R> __Views<__F, __R> for #marker where #predicates __F: #binder __FnOnce(#(&#views),*) -> __R {}
    });
    let takes = || quote!(#binder __FnOnce(#(#values),*));
    let returning = |output: &TokenStream| {
        let takes = takes();
        quote!(__F: #takes -> #output)
    };
    let linked = match &plan.output.link {
        Link::Free => site.is_linked(plan).then(|| returning(&quote!(__R))),
        Link::Sugared(output) => Some(returning(output)),
        Link::Unsugared { output, lifetimes } => Some(unsugared(plan, output, lifetimes, &takes())),
    };
    if let Some(linked) = linked {
        items.attach(quote!(#attrs impl<#params __F, __R> __mockgen::Takes<__F, __R, __mockgen::Linked> for #marker where #predicates #linked {}));
    }
    for call in &plan.type_macros {
        // `Self` in its output would be the marker here and the mock there, so it must be neither.
        items.attach(quote!(#attrs const _: () = { fn has_no_self<#params>(_: fn(&#call)) where #predicates {} };));
    }
    if !generics.inferred.is_empty() {
        let inferring = inferring_params(plan).map(|param| &param.ty);
        items.attach(quote! {
            #attrs impl<#params> #marker where #predicates {
                fn inferred<#(#lifetimes),*>(#(_: &#inferring),*) -> __mockgen::PhantomData<Self> { __mockgen::PhantomData }
            }
        });
    }
    if site.method.is_static() && site.owner() == site.index {
        items.attach(arranger::context_impl(site, plan));
    }
    items
}

/// The arguments from which the types behind `impl Trait` are inferred.
pub fn inferring_params(plan: &Plan) -> impl Iterator<Item = &Param> {
    plan.params.iter().filter(|param| crate::syntax::mentions(&param.ty, &plan.generics.inferred))
}

/// `dyn A + B` needs parentheses after `&` or `*const`.
struct Referent<'a>(&'a Type);

impl ToTokens for Referent<'_> {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        match self.0 {
            ty @ Type::TraitObject(_) => tokens.attach(quote!((#ty))),
            ty => ty.to_tokens(tokens),
        }
    }
}

/// The last two arguments of `Sig`, unless they are its defaults.
fn form_and_timing(site: &Site<'_>, plan: &Plan) -> Option<TokenStream> {
    let is_async = site.method.declared.sig.asyncness.is_some();
    let form = match &plan.output.form {
        Form::Owned if !is_async => return None,
        Form::Owned => quote!(Owned),
        Form::Lent(shape) => quote!(Lent<#shape>),
        Form::Nested(shape) => quote!(Nested<#shape>),
        Form::Named(shape) => quote!(Named<#shape>),
        Form::Invariant => quote!(Invariant),
    };
    let timing = ident(if is_async { "Later" } else { "Now" });
    Some(quote!(, __mockgen::#form, __mockgen::#timing))
}

/// How a predicate is to see this view: see the runtime's `typed::view`. It ends in a comma.
fn descriptor(view: &Type, plan: &Plan) -> TokenStream {
    if is_primitive(view) {
        return quote!(__Plain<#view>,);
    }
    let exact = match peel(view) {
        Type::TraitObject(object) => with_object_lifetime(object, &lifetime("'_")),
        _ => view.clone(),
    };
    let slots = ["'__a", "'__b", "'__c"];
    let mut seen: Vec<Option<Lifetime>> = Vec::new();
    let mut open = exact.clone();
    plan.types.rewrite(&mut open, &mut |occurrence| {
        let name = occurrence.name.cloned();
        if name.as_ref().is_some_and(|name| !plan.lifetimes.contains(name)) {
            return None;
        }
        let slot =
            seen.iter().position(|known| name.is_some() && *known == name).unwrap_or_else(|| {
                seen.push(name);
                seen.len() - 1
            });
        // Merging the rest makes `with` fail to compile for this method, which is sound.
        Some(lifetime(slots[slot.min(slots.len() - 1)]))
    });
    if !seen.is_empty() {
        let named = seen.iter().flatten();
        quote!(__mockgen::Borrowing<
            for<'__a, '__b, '__c> fn(&'__a (), &'__b (), &'__c ()) -> fn(&()) -> *const #open,
            for<#(#named),*> fn(*const #exact),
        >,)
    } else if plan.types.may_hide_lifetime(view) {
        quote!(__Hiding<fn(&()) -> *const #exact, fn(*const #exact)>,)
    } else {
        quote!(__Plain<#exact>,)
    }
}

/// The closure's bound when its result has a lifetime that no argument has, which the sugar
/// forbids. The second predicate holds only if spelling out the arguments merged no lifetimes.
fn unsugared(
    plan: &Plan,
    output: &TokenStream,
    in_output: &[Lifetime],
    takes: &TokenStream,
) -> TokenStream {
    let mut lifetimes = plan.lifetimes.clone();
    let mut args = Vec::new();
    for (index, param) in plan.params.iter().enumerate() {
        let mut ty = param.ty.clone();
        lifetimes.extend(name_elided(&mut ty, &format!("'__arg{index}_")));
        args.push(if plan.types.may_hide_lifetime(&ty) {
            let hidden = lifetime(&format!("'__hidden{index}"));
            lifetimes.push(hidden.clone());
            quote!(__mockgen::Of<#hidden, fn(&()) -> #ty>)
        } else {
            quote!(#ty)
        });
    }
    let sugarless = ident(&format!("Fn{}", args.len()));
    quote! {
        __F: for<#(#in_output,)* #(#lifetimes),*> __mockgen::#sugarless<#(#args,)* #output>,
        (for<#(#lifetimes),*> fn(#(#args),*) -> __F): #takes -> __F
    }
}
