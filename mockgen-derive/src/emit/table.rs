//! The `static` that tells the runtime a mock's names, for its reports and fallbacks.

use crate::model::Mock;
use crate::plan::{Form, MethodPlan, MockPlan, Receiver, Role, Signature};
use crate::syntax::unraw;
use proc_macro2::TokenStream;
use quote::quote;
use syn::GenericParam;

pub fn path(plan: &MockPlan<'_>) -> TokenStream {
    let module = &plan.parts[0].names.module;
    quote!(#module::__INFO)
}

pub fn definition(plan: &MockPlan<'_>) -> TokenStream {
    let (name, is_module, history) =
        (unraw(&plan.mock.name), plan.mock.is_module(), history(plan.mock));
    let (methods, mut params) = (plan.parts.iter().flat_map(|part| &part.methods), Vec::new());
    let methods: Vec<_> = methods.map(|planned| entry(planned, &mut params)).collect();
    quote! {
        pub static __INFO: __mockgen::MockInfo = __mockgen::MockInfo {
            name: #name,
            is_module: #is_module,
            history: __mockgen::History::#history,
            methods: &[#(#methods),*],
            params: &[#(#params),*],
            generated_at: __mockgen::std::panic::Location::caller(),
            raise: __raise,
        };
        fn __raise(report: __mockgen::std::string::String) -> ! { __mockgen::raise(report) }
    }
}

fn history(mock: &Mock) -> TokenStream {
    match (mock.options.record.is_present(), mock.options.no_history.is_present()) {
        (false, false) => quote!(Brief),
        (false, true) => quote!(Counts),
        (true, false) => quote!(Full),
        (true, true) => quote!(Copies),
    }
}

/// Adds the method's parameters to `all_params`.
fn entry(planned: &MethodPlan<'_>, all_params: &mut Vec<String>) -> TokenStream {
    let (name, arranger) = (planned.method.sig.ident.to_string(), planned.arranger());
    let (signature, start) = (planned.signature.as_ref().ok(), all_params.len());
    all_params.extend(signature.iter().flat_map(|it| &it.params).map(|it| unraw(&it.binding)));
    let end = all_params.len();
    let plain = quote!(__mockgen::MethodInfo::plain(#name, #arranger, #start, #end));
    let mut fields = signature.map(fields).unwrap_or_default();
    if planned.method.is_static() {
        fields.extend(quote!(arranger: __mockgen::Arranger::Context(#arranger),));
    }
    match fields.is_empty() {
        true => plain,
        false => quote!(__mockgen::MethodInfo { #fields ..#plain }),
    }
}

/// Those that differ from `MethodInfo::plain`.
fn fields(signature: &Signature) -> TokenStream {
    let output = match (signature.output.role, &signature.output.form) {
        (Role::Receiver, _) => Some(quote!(output: __mockgen::Output::Receiver,)),
        (_, Form::Invariant) => Some(quote!(output: __mockgen::Output::Invariant,)),
        _ => None,
    };
    let has_body = signature.runs_body.then(|| quote!(has_body: true,));
    let forwards = signature.can_forward.then(|| {
        let how = match &signature.receiver {
            Receiver::Borrowed(borrowed) if borrowed.is_mut => quote!(Exclusive),
            Receiver::Borrowed(_) => quote!(Shared),
            _ => quote!(Consuming),
        };
        quote!(forwards: __mockgen::Some(__mockgen::Forwarding::#how),)
    });
    let generics = &signature.generics;
    let outer = generics.outer.iter().filter(|param| !matches!(param, GenericParam::Lifetime(_)));
    let unnamed = outer.count() + generics.pinned.dependents.len();
    let mock_arguments = (unnamed > 0).then(|| quote!(mock_arguments: #unnamed,));
    quote!(#output #has_body #forwards #mock_arguments)
}
