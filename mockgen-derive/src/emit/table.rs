//! The `static` that tells the runtime a mock's names, for its reports and fallbacks.

use crate::model::{Kind, Method, Mock};
use crate::plan::{Erasable, Form, MethodPlan, MockPlan, Param, Receiver, Role, Signature};
use crate::syntax::{mentions_word, readable, unraw};
use proc_macro2::TokenStream;
use quote::quote;
use syn::{GenericParam, Type};

pub fn path(plan: &MockPlan<'_>) -> TokenStream {
    let module = &plan.parts[0].names.module;
    quote!(#module::__INFO)
}

/// For `#[mockable]`: an array that says how many contexts each function has.
pub fn context_counts(plan: &MockPlan<'_>) -> TokenStream {
    let module = &plan.parts[0].names.module;
    quote!(#module::__CONTEXTS)
}

pub fn definition(plan: &MockPlan<'_>) -> TokenStream {
    let (name, is_module, history) =
        (unraw(&plan.mock.name), plan.mock.is_module(), history(plan.mock));
    let (methods, mut params) = (plan.parts.iter().flat_map(|part| &part.methods), Vec::new());
    let methods: Vec<_> = methods.map(|planned| entry(plan.mock, planned, &mut params)).collect();
    let count = methods.len();
    let counts = plan.mock.is_in_place().then(|| {
        quote!(pub static __CONTEXTS: [__mockgen::ContextCount; #count] = [const { __mockgen::ContextCount::new() }; #count];)
    });
    quote! {
        #counts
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
fn entry(mock: &Mock, planned: &MethodPlan<'_>, all_params: &mut Vec<String>) -> TokenStream {
    let (name, arranger) = (planned.method.sig.ident.to_string(), planned.arranger());
    let (signature, start) = (planned.signature.as_ref().ok(), all_params.len());
    all_params.extend(signature.iter().flat_map(|it| &it.params).map(Param::name));
    let end = all_params.len();
    let plain = quote!(__mockgen::MethodInfo::plain(#name, #arranger, #start, #end));
    let mut fields = signature.map(fields).unwrap_or_default();
    if planned.method.is_static() {
        fields.extend(quote!(arranger: __mockgen::Arranger::Context(#arranger),));
        let answer = signature.and_then(|signature| real_answer(mock, planned.method, signature));
        fields.extend(answer.map(|answer| quote!(real_answer: __mockgen::Some(#answer),)));
    }
    if mock.is_in_place() {
        let (index, is_free) = (planned.names.entry, matches!(mock.kind, Kind::Function));
        fields.extend(quote!(in_place: __mockgen::Some(__mockgen::InPlace { contexts: &__CONTEXTS[#index], is_free: #is_free }),));
    }
    match fields.is_empty() {
        true => plain,
        false => quote!(__mockgen::MethodInfo { #fields ..#plain }),
    }
}

/// How a test answers a mocked function with the real one.
fn real_answer(mock: &Mock, method: &Method, signature: &Signature) -> Option<String> {
    let is_linked_to_the_mock = method.is_foreign && !mock.options.no_export.is_present();
    if !matches!(mock.kind, Kind::Module(_) | Kind::Impl(_)) || is_linked_to_the_mock {
        return None;
    }
    let real = format!("{}::{}", mock.original, method.sig.ident);
    let names: Vec<_> = signature.params.iter().map(|param| param.binding.to_string()).collect();
    let (builder, names) =
        (if method.is_async() { "returning_async" } else { "returning" }, names.join(", "));
    Some(match method.is_foreign || method.sig.unsafety.is_some() {
        true => format!("{builder}(|{names}| unsafe {{ {real}({names}) }})"),
        false => format!("{builder}({real})"),
    })
}

/// The fields of the method's entry that differ from those of `MethodInfo::plain`.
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
    let bytes: Vec<_> = (0..signature.params.len())
        .filter(|index| has_bytes(&signature.params[*index].view))
        .collect();
    let byte_params = (!bytes.is_empty()).then(|| quote!(byte_params: &[#(#bytes),*],));
    let erasable =
        erasable(&signature.erasable).map(|how| quote!(erasable: __mockgen::Erasable::#how,));
    quote!(#output #has_body #forwards #mock_arguments #byte_params #erasable)
}

fn has_bytes(view: &Type) -> bool {
    mentions_word(view, "u8")
        && ["[u8", "Vec<u8>", "VecDeque<u8>"].iter().any(|list| readable(view).contains(list))
}

fn erasable(erasable: &Erasable) -> Option<TokenStream> {
    let (variant, names) = match erasable {
        Erasable::No => return None,
        Erasable::NoFurther => return Some(quote!(NoFurther)),
        Erasable::ByBareAttribute => return Some(quote!(ByBareAttribute)),
        Erasable::ByNames(names) => (quote!(ByNames), names),
        Erasable::ByMoreNames(names) => (quote!(ByMoreNames), names),
    };
    let names = readable(quote!(#(#names),*));
    Some(quote!(#variant(#names)))
}
