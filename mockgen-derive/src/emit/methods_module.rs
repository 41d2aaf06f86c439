//! `MockDepot_methods`: a marker type and aliases for each method, and the table that describes them.
//!
//! None of the user's types appear here, since a module cannot see those declared in a function.
//! So nothing needs a span, and it is written as text.

use super::{allowances, import_runtime, lex, Site};
use crate::gather::Gather;
use crate::model::{Kind, Method, Mock};
use crate::normalize::{Plan, Role};
use crate::parse::cfgs;
use crate::syntax::{param_argument, param_ident, text, unraw};
use proc_macro2::TokenStream;
use quote::quote;
use std::fmt::Write;
use syn::GenericParam;

pub fn emit(mock: &Mock, part_index: usize, sites: &[Site<'_>]) -> TokenStream {
    let (part, is_module) = (&mock.parts[part_index], matches!(mock.kind, Kind::Module(_)));
    let mut source = if part_index == 0 { table(mock, is_module) } else { String::new() };
    for site in sites.iter().filter(|site| site.has_marker() && site.owner() == site.index) {
        if let Ok(plan) = &site.method.plan {
            write_marker(&mut source, site, plan, sites);
        }
    }
    let contents = lex(&source);

    let (name, allowances) = (&part.module, allowances());
    let attrs: Vec<_> = cfgs(&mock.attrs).into_iter().chain(cfgs(&part.attrs)).gather();
    let (vis, runtime) = if is_module {
        (
            quote!(pub),
            quote!(
                use super::__mockgen;
            ),
        )
    } else {
        (quote::ToTokens::to_token_stream(&mock.vis), import_runtime(mock, 1))
    };
    let legacy = part.legacy_module.as_ref().map(
        |legacy| quote!(#(#attrs)* #[doc(hidden)] #[allow(unused)] #vis use #name as #legacy;),
    );
    quote! {
        #(#attrs)* #[doc(hidden)] #allowances #[allow(unexpected_cfgs)]
        #vis mod #name { #runtime #contents }
        #legacy
    }
}

/// In the format of the runtime's `Methods`.
fn table(mock: &Mock, is_module: bool) -> String {
    let mut source = format!(
        "pub static __INFO: __mockgen::Methods = __mockgen::Methods::new(\"{} {} {}\n",
        unraw(&mock.name),
        if is_module { "module" } else { "struct" },
        if mock.options.record.is_some() { "records" } else { "counts" },
    );
    mock.methods().for_each(|(_, method)| write_info(&mut source, method));
    source + "\");"
}

fn write_info(source: &mut String, method: &Method) {
    let plan = method.plan.as_ref().ok();
    let params = plan
        .iter()
        .flat_map(|plan| &plan.params)
        .fold(String::new(), |names, param| names + &param.label + " ");
    let output = match plan.map(|plan| plan.output.role) {
        Some(Role::Receiver) => "Receiver",
        _ if plan.is_some_and(|plan| plan.generics.is_output_unbounded) => "Unbounded",
        _ => "Other",
    };
    let fallback = match plan.map(|plan| (plan.can_forward, plan.runs_body)) {
        Some((true, true)) => "WrappedOrBody",
        Some((true, false)) => "Wrapped",
        Some((false, true)) => "Body",
        _ => "None",
    };
    let _ = writeln!(
        source,
        "{} {} {} {output} {fallback} {params}",
        method.declared.sig.ident,
        if method.is_static() { "context" } else { "expect" },
        method.arranger(),
    );
}

/// A list of generic parameters, in the three ways that a struct needs it.
#[derive(Default)]
struct Parameters {
    declared: String,
    passed: String,
    phantom: String,
}

impl Parameters {
    fn new<'a>(params: impl Iterator<Item = &'a GenericParam>, extra: &[TokenStream]) -> Self {
        let mut list = Self::default();
        for param in params {
            let name = text(param_argument(param));
            match param {
                GenericParam::Lifetime(_) => list.add(&name, &name, &format!("&{name} (),")),
                GenericParam::Type(_) => list.add_type(&name),
                GenericParam::Const(constant) => list.add(
                    &format!("const {}: {}", param_ident(param), text(&constant.ty)),
                    &name,
                    "",
                ),
            }
        }
        extra.iter().for_each(|name| list.add_type(&text(name)));
        list
    }

    fn add_type(&mut self, name: &str) {
        self.add(&format!("{name}: ?super::__mockgen::Sized"), name, &format!("*const {name},"));
    }

    fn add(&mut self, declared: &str, passed: &str, phantom: &str) {
        let _ = write!(self.declared, "{declared},");
        let _ = write!(self.passed, "{passed},");
        self.phantom.push_str(phantom);
    }
}

fn write_marker(source: &mut String, site: &Site<'_>, plan: &Plan, siblings: &[Site<'_>]) {
    let conditions = cfgs(&site.attrs);
    let conditions =
        if conditions.is_empty() { String::new() } else { text(quote!(#(#conditions)*)) };
    let (stem, arity) =
        (site.method.stem(), format!("super::__mockgen::arities::Fn{}", plan.params.len()));
    let name = &site.stem;
    let style = if plan.output.form.keeps_constants() { "Keeping" } else { "Converting" };
    let link = if site.is_linked(plan) { ", super::__mockgen::Linked" } else { "" };
    let Parameters { declared, passed, phantom } =
        Parameters::new(plan.generics.params(), &site.family_params());
    let _ = if declared.is_empty() {
        write!(source, "{conditions} pub mod {name} {{ pub enum Method {{}} pub type Expectation = super::__mockgen::{style}<Method, {arity}{link}>;")
    } else {
        write!(
            source,
            "{conditions} pub mod {name} {{
                pub struct Method<{declared}>(super::__mockgen::Invariance<({phantom})>);
                #[allow(type_alias_bounds)]
                pub type Expectation<{declared}> = super::__mockgen::{style}<Method<{passed}>, {arity}{link}>;"
        )
    };
    if site.method.is_static() {
        write_context(source, plan, &declared, &passed);
    }
    source.push('}');
    let legacy = format!("__{stem}");
    if !siblings.iter().any(|sibling| matches!(&sibling.method.naming, crate::model::Naming::Own(own) if *own == legacy)) {
        let _ = write!(source, "{conditions} pub use self::{name} as {legacy};");
    }
}

fn write_context(source: &mut String, plan: &Plan, all_declared: &str, all_passed: &str) {
    let Parameters { declared, passed, phantom } = Parameters::new(plan.generics.outer.iter(), &[]);
    let _ = write!(
        source,
        "use super::__mockgen;
        #[allow(type_alias_bounds)]
        pub type ExpectationGuard<'__guard, {all_declared}> = Expectation<{all_passed}>;
        #[must_use = \"a context that is not kept in a variable is dropped at once, and its expectations with it\"]
        pub struct Context<{declared}>(#[doc(hidden)] pub __mockgen::Context, #[doc(hidden)] pub __mockgen::Invariance<({phantom})>);
        impl<{declared}> __mockgen::std::ops::Deref for Context<{passed}> {{
            type Target = __mockgen::Context;
            fn deref(&self) -> &__mockgen::Context {{ &self.0 }}
        }}"
    );
}
