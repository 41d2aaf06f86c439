//! A mocked method's body: show the runtime the arguments, then hand them to whoever it chose.

use super::marker::inferring_params;
use super::{wrap, Site};
use crate::gather::{Attach, Gather};
use crate::normalize::{Conversion, Form, Join, Param, Passing, Plan, Proof, Receiver, Role};
use crate::syntax::{is_primitive, param_argument, param_ident, peel, unraw};
use proc_macro2::{Ident, Literal, Punct, Spacing, Span, TokenStream};
use quote::{quote, ToTokens, TokenStreamExt};
use syn::{FnArg, Type};

/// A local variable that the user's tokens cannot name.
pub fn local(name: &str) -> Ident {
    Ident::new(name, Span::mixed_site())
}

/// The user's own `self`, since a `macro_rules!` around the trait makes it hygienic.
fn receiver<'a>(site: &Site<'a>) -> Option<&'a syn::token::SelfValue> {
    site.method.declared.sig.receiver().map(|receiver| &receiver.self_token)
}

/// The handle that answers the call.
pub struct Handle<'a>(Option<&'a syn::token::SelfValue>);

impl ToTokens for Handle<'_> {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let Some(this) = self.0 else { return tokens.append(local("mock")) };
        this.to_tokens(tokens);
        tokens.append(Punct::new('.', Spacing::Alone));
        tokens.append(Ident::new("__mockgen", Span::call_site()));
    }
}

pub fn handle<'a>(site: &Site<'a>) -> Handle<'a> {
    Handle(receiver(site))
}

fn find_context(site: &Site<'_>) -> Option<TokenStream> {
    let (handle, info) = site.method.is_static().then(|| (handle(site), site.info()))?;
    Some(quote!(let #handle = __mockgen::static_mock(#info);))
}

pub fn failing(site: &Site<'_>) -> TokenStream {
    let name = format!("{}::{}", unraw(&site.mock.name), site.method.declared.sig.ident);
    let (report, ty) = match &site.method.plan {
        Err(why) => (
            format!(
                "{name}: this method cannot be mocked\n  {}",
                why.obstacle.explain(&site.method.declared.sig.ident)
            ),
            why.placeholder.clone(),
        ),
        Ok(plan) => {
            let ty = &plan.output.ty;
            (
                format!("{name}: this method has no name to be arranged by"),
                plan.output.is_opaque.then(|| quote!(#ty)),
            )
        }
    };
    let (context, handle, output) = (find_context(site), handle(site), local("output"));
    match ty {
        Some(ty) => quote!(#context let #output: #ty = #handle.fail(#report); #output),
        None => quote!(#context #handle.fail(#report)),
    }
}

pub fn answering(site: &Site<'_>, plan: &Plan) -> TokenStream {
    let (output, handle) = (&plan.output, handle(site));
    let mut prelude = find_context(site).unwrap_or_default();
    prelude.attach(plan.checks.clone());
    if let Proof::Witness = output.proof {
        let spelling = &output.spelling;
        let span = Span::mixed_site()
            .located_at(syn::spanned::Spanned::span(&site.method.declared.sig.ident));
        let witness = quote::quote_spanned!(span=> |_, value| value);
        prelude.attach(quote!(let _: __mockgen::Covariant<#spelling> = #witness;));
    }
    let lends =
        matches!(output.form, Form::Lent(_) | Form::Nested(_) | Form::Named(_)) || plan.can_forward;
    if lends && matches!(plan.receiver, Receiver::Mut(_) | Receiver::PinMut(_)) {
        prelude.attach(quote!(#handle.end_loans();));
    }
    let mut conversions = TokenStream::new();
    for Param { binding, conversion, .. } in &plan.params {
        if let Some(Conversion { forward, .. }) = conversion {
            conversions.attach(quote!(let #binding = #forward;));
        }
    }

    let mut default = default(plan);
    let tie = matches!(output.form, Form::Invariant).then(|| local("default"));
    if let Some(tie) = &tie {
        prelude.attach(quote!(let #tie = #default;));
        default = quote!(#tie.0);
    }
    let mut selection = selection(site, plan, &default);
    let (ticket, is_async) = (local("ticket"), site.method.declared.sig.asyncness.is_some());
    let has_detours = plan.runs_body || plan.can_forward || output.role == Role::Receiver;
    let finish = |result: TokenStream| {
        finish(
            plan,
            match &tie {
                Some(tie) => quote!(#tie.tie(#result)),
                None => result,
            },
            site,
        )
    };
    if !has_detours && !is_async {
        selection.attach(handing_over(plan));
        prelude.attach(conversions);
        prelude.attach(finish(selection));
        return prelude;
    }

    let (result, later, label) =
        (local("result"), local("later"), syn::Lifetime::new("'mocked", Span::mixed_site()));
    let detours = detours(site, plan, &ticket, &label);
    // A provided body needs the converted arguments; otherwise they must not live across an await.
    let (outer, inner) =
        if plan.runs_body { (Some(&conversions), None) } else { (None, Some(&conversions)) };
    let answer = if is_async {
        let (values, passed, returned) =
            (plan.params.iter().map(value), passed_types(plan), returned_type(plan));
        let (ready, awaited) = (finish(quote!(#result)), finish(quote!(#later.await)));
        quote! {
            let #later = {
                #inner
                let #ticket = #selection;
                #detours
                let #later = match #ticket.answer_async::<#passed, #returned>((#(#values,)*)) {
                    __mockgen::Polled::Ready(#result) => return #ready,
                    __mockgen::Polled::Pending(#later) => #later,
                };
                #later
            };
            return #awaited;
        }
    } else {
        let handing_over = handing_over(plan);
        let result = finish(quote!(#ticket #handing_over));
        quote!(#inner let #ticket = #selection; #detours return #result;)
    };
    if !plan.runs_body {
        return quote!(#prelude #answer);
    }
    let provided = provided_body(site, plan);
    quote!(#prelude #outer #label: { #answer } #provided)
}

/// The call on a ticket that runs its answer. Each type spelt here is one more for rustc to check.
fn handing_over(plan: &Plan) -> TokenStream {
    let output = &plan.output;
    let values = plan.params.iter().map(value);
    let is_inferred = !plan.has_substitutions && !output.is_opaque && output.role != Role::Never;
    match (&output.proof, &output.ty) {
        (Proof::Coercion, ty) if is_inferred => {
            quote!(.shortened((#(#values,)*), __mockgen::None::<fn(__mockgen::Call<'_>) -> #ty>))
        }
        _ if is_inferred => quote!(.answer((#(#values,)*))),
        _ => {
            let (passed, returned) = (passed_types(plan), returned_type(plan));
            quote!(.answer::<#passed, #returned>((#(#values,)*)))
        }
    }
}

fn selection(site: &Site<'_>, plan: &Plan, default: &TokenStream) -> TokenStream {
    // A context is a mock of one method.
    let (handle, info) = (
        handle(site),
        if site.method.is_static() { Literal::usize_unsuffixed(0) } else { site.number() },
    );
    let args: TokenStream =
        plan.params.iter().map(|param| arg(param, site.mock.options.record.is_some())).gather();
    if !site.is_keyed(plan) {
        return quote!(#handle.select(#info, &[#args], #default));
    }
    let generics = &plan.generics;
    let instance = if generics.inferred.is_empty() {
        let marker = site.marker(plan);
        quote!(of::<#marker>())
    } else {
        let is_inferred = |param| generics.inferred.contains(param_ident(param));
        let arguments = generics.params().map(|param| {
            if is_inferred(param) {
                quote!(_)
            } else {
                param_argument(param)
            }
        });
        let (module, bindings) =
            (site.module(), inferring_params(plan).map(|param| &param.binding));
        quote!(of_inferred(#module::Method::<#(#arguments),*>::inferred(#(&#bindings),*)))
    };
    quote!(#handle.select_generic(#info, &[#args], #default, __mockgen::Instance::#instance))
}

/// What the runtime sees of one argument, and a comma.
fn arg(param: &Param, is_recorded: bool) -> TokenStream {
    let binding = &param.binding;
    let is_shared = matches!(peel(&param.ty), Type::Reference(to) if to.mutability.is_none());
    let is_debug = match peel(&param.view) {
        Type::Slice(slice) => is_primitive(&slice.elem),
        view => is_primitive(view),
    };
    let view = match &param.passing {
        Passing::Value => quote!(&#binding),
        Passing::Reference if is_shared => quote!(#binding),
        Passing::Reference => quote!(&*#binding),
        Passing::Erased { view, .. } => view.clone(),
    };
    let mut arg = if is_debug { quote!(__Shown(&#view)) } else { quote!(__ArgProbe(#view).arg()) };
    if is_recorded {
        arg.attach(quote!(.copied_by(__ArgProbe(#view).copier())));
    }
    arg.append(Punct::new(',', Spacing::Alone));
    arg
}

pub fn value(param: &Param) -> &dyn ToTokens {
    match &param.passing {
        Passing::Erased { value, .. } => value,
        _ => &param.binding,
    }
}

/// The `Maker` of what a loose mock returns. For an invariant type, it is `Tied` to the type.
fn default(plan: &Plan) -> TokenStream {
    let (output, ty, spelling) = (&plan.output, &plan.output.ty, &plan.output.spelling);
    // An empty `&str` or `&[T]` needs no owner.
    let is_unsized = matches!(peel(ty), Type::Reference(to) if matches!(peel(&to.elem), Type::Slice(_)) || crate::syntax::is_named(&to.elem, "str"));
    match (output.role, &output.form) {
        (Role::Unit, _) => quote!(__UNIT),
        (Role::Never, _) => quote!(__DefaultProbe::<__mockgen::Static<#spelling>, _>::maker()),
        _ if is_primitive(ty) => quote!(__default_of::<#ty>()),
        (_, Form::Lent(shape)) if output.can_be_static && !is_unsized => {
            quote!(__mockgen::LentProbe::<#shape, __mockgen::Static<#spelling>, _>::maker())
        }
        (_, Form::Invariant) => quote!(__DefaultProbe::<#ty, _>::tied()),
        _ => quote!(__DefaultProbe::<#ty, _>::maker()),
    }
}

/// The marker has the plan's types. Where those are not the signature's own tokens, they are spelt,
/// so that the compiler compares the two, unless the plan's `checks` do that.
fn passed_types(plan: &Plan) -> TokenStream {
    if !plan.has_substitutions || !plan.checks.is_empty() {
        return quote!(_);
    }
    let types = plan.params.iter().map(|param| {
        let mut ty = param.ty.clone();
        let is_spellable =
            param.is_as_declared() && !crate::syntax::mentions(&ty, &plan.generics.inferred);
        // Only the lifetimes that the plan made up are not in scope.
        let mut is_made_up = false;
        plan.types.rewrite(&mut ty, &mut |occurrence| {
            let name = occurrence.name?.ident.to_string();
            is_made_up |= name.starts_with("__sugared");
            name.starts_with("__arg").then(|| crate::syntax::lifetime("'_"))
        });
        if is_spellable && !is_made_up {
            quote!(#ty)
        } else {
            quote!(_)
        }
    });
    quote!((#(#types,)*))
}

fn returned_type(plan: &Plan) -> TokenStream {
    let (ty, spelling) = (&plan.output.ty, &plan.output.spelling);
    match (&plan.output.proof, plan.output.role) {
        (Proof::Coercion, _) | (_, Role::Never) => quote!(__mockgen::Static<#spelling>),
        _ if plan.output.is_opaque || plan.has_substitutions => quote!(#ty),
        _ => quote!(_),
    }
}

fn is_joined(plan: &Plan) -> bool {
    matches!(plan.output.join, Some(Join::Either | Join::EitherPinned))
        && (plan.runs_body || plan.can_forward)
}

/// Makes an answer into what the signature promises.
fn finish(plan: &Plan, answer: TokenStream, site: &Site<'_>) -> TokenStream {
    match &plan.output.adapter {
        Some(adapter) if site.part.trait_path.is_some() => quote!(#adapter(#answer)),
        _ if is_joined(plan) => quote!(__mockgen::Either::First(#answer)),
        _ if plan.runs_body && plan.output.join == Some(Join::Boxed) => {
            let ty = shortened_box(plan);
            quote!((#answer as #ty))
        }
        _ => answer,
    }
}

/// The boxed return type, loosened so that it may borrow from the receiver.
fn shortened_box(plan: &Plan) -> Type {
    struct Shortener;
    impl syn::visit_mut::VisitMut for Shortener {
        crate::syntax::skip_expressions!();

        fn visit_type_trait_object_mut(&mut self, object: &mut syn::TypeTraitObject) {
            if let Some(syn::TypeParamBound::Lifetime(lifetime)) = object.bounds.last_mut() {
                *lifetime = crate::syntax::lifetime("'_");
            }
        }
    }
    let mut ty = plan.output.ty.clone();
    syn::visit_mut::VisitMut::visit_type_mut(&mut Shortener, &mut ty);
    ty
}

/// The ways out for a ticket that the runtime does not answer itself.
fn detours(site: &Site<'_>, plan: &Plan, ticket: &Ident, label: &syn::Lifetime) -> TokenStream {
    let mut detours = TokenStream::new();
    if plan.runs_body {
        detours.attach(quote!(if #ticket.runs_body() { break #label; }));
    }
    if plan.output.role == Role::Receiver {
        let this = receiver(site);
        detours.attach(quote!(if #ticket.returns_itself() { __mockgen::std::mem::drop(#ticket); return #this; }));
    }
    if plan.can_forward {
        let mut result = wrap::forwarded(site, plan, ticket);
        if is_joined(plan) {
            let side =
                if plan.runs_body { quote!(__mockgen::Either::First(#result)) } else { result };
            result = quote!(__mockgen::Either::Second(#side));
        }
        detours.attach(quote!(if #ticket.forwards() { return #result; }));
    }
    detours
}

fn provided_body(site: &Site<'_>, plan: &Plan) -> TokenStream {
    let declared = &site.method.declared;
    let patterns = declared.sig.inputs.iter().filter_map(|input| match input {
        FnArg::Typed(typed) => Some(&typed.pat),
        FnArg::Receiver(_) => None,
    });
    let given = |Param { binding, conversion, .. }: &Param| {
        conversion.as_ref().map_or_else(|| quote!(#binding), |conversion| conversion.back.clone())
    };
    let (bindings, body) = (plan.params.iter().map(given), &declared.body);
    let body = quote!(#(let #patterns = #bindings;)* #body);
    // The closure gives the body's own `return`s a type of their own.
    let real = match plan.output.join {
        Some(Join::Either) => quote!((move || { #body })()),
        Some(Join::EitherPinned) => quote!(__mockgen::Box::pin((move || { #body })())),
        Some(Join::Boxed) => {
            let ty = shortened_box(plan);
            let boxer =
                if crate::syntax::inside(&ty, "Pin").is_some() { quote!(pin) } else { quote!(new) };
            return quote!((__mockgen::Box::#boxer((move || { #body })()) as #ty));
        }
        _ => return body,
    };
    let side = if plan.can_forward { quote!(__mockgen::Either::Second(#real)) } else { real };
    quote!(__mockgen::Either::Second(#side))
}
