//! Writing the mock out. Nothing here can fail.
//!
//! Generated code reaches the runtime, and std, through the name `__mockgen` and the runtime's
//! `brief` names. Everything but the mock and its modules of markers is inside an anonymous `const`,
//! where those are imported.
//!
//! The macro runs unoptimised, and interpolating a `TokenStream` takes several calls into the
//! compiler. So what is written for every method interpolates syntax trees and `Option`s instead.

mod arranger;
mod body;
mod carrier;
mod inject;
mod marker;
mod methods_module;
mod mock_struct;
mod signature;
mod stock_traits;
mod wrap;

pub use carrier::carrier;

use crate::gather::{Attach, Gather};
use crate::model::{Kind, Method, Mock, Naming, Part};
use crate::normalize::{Link, Plan};
use crate::parse::scope_attrs;
use crate::syntax::ident;
use proc_macro2::{Ident, Literal, Punct, Spacing, Span, TokenStream};
use quote::{quote, ToTokens, TokenStreamExt};
use syn::{Attribute, Path};

/// One method, with all that surrounds it.
struct Site<'a> {
    mock: &'a Mock,
    part: &'a Part,
    method: &'a Method,
    /// Its part's index and its own.
    index: (usize, usize),
    /// The conditions and lint allowances that all its items need.
    attrs: Vec<Attribute>,
    stem: Ident,
}

struct MethodModule<'a>(&'a Ident, &'a Ident);

/// `MockDepot_methods::ship::Method`, with its generic arguments.
struct Marker<'a>(MethodModule<'a>, Option<TokenStream>);

impl ToTokens for MethodModule<'_> {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.0.to_tokens(tokens);
        push_segment(self.1.clone(), tokens);
    }
}

impl ToTokens for Marker<'_> {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.0.to_tokens(tokens);
        push_segment(Ident::new("Method", Span::call_site()), tokens);
        self.1.to_tokens(tokens);
    }
}

fn push_segment(name: Ident, tokens: &mut TokenStream) {
    tokens.append(Punct::new(':', Spacing::Joint));
    tokens.append(Punct::new(':', Spacing::Alone));
    tokens.append(name);
}

impl Site<'_> {
    /// Where its marker and its `MethodInfo` are, which a family shares.
    fn owner(&self) -> (usize, usize) {
        match self.method.naming {
            Naming::Family { part, method, .. } => (part, method),
            _ => self.index,
        }
    }

    fn has_marker(&self) -> bool {
        self.method.plan.is_ok() && !matches!(self.method.naming, Naming::Clashing)
    }

    /// Its index in the mock's table of methods.
    fn number(&self) -> Literal {
        let (part, index) = self.owner();
        Literal::usize_unsuffixed(
            self.mock.parts[..part].iter().map(|part| part.methods.len()).sum::<usize>() + index,
        )
    }

    fn info(&self) -> TokenStream {
        let (module, number) = (&self.mock.parts[0].module, self.number());
        quote!(#module::__INFO.get(#number))
    }

    /// `MockDepot_methods::ship`
    fn module(&self) -> MethodModule<'_> {
        MethodModule(&self.mock.parts[self.owner().0].module, &self.stem)
    }

    /// The marker's generic arguments, with `family` for a family's type arguments.
    fn arguments_with(&self, plan: &Plan, family: &[TokenStream]) -> Option<TokenStream> {
        let arguments: Vec<_> = plan
            .generics
            .params()
            .map(crate::syntax::param_argument)
            .chain(family.iter().cloned())
            .gather();
        (!arguments.is_empty()).then(|| quote!(<#(#arguments),*>))
    }

    fn family_arguments(&self) -> Vec<TokenStream> {
        match &self.method.naming {
            Naming::Family { arguments, .. } => arguments.iter().map(|ty| quote!(#ty)).gather(),
            _ => Vec::new(),
        }
    }

    /// Names for a family's type arguments.
    fn family_params(&self) -> Vec<TokenStream> {
        let name = |index| ident(&format!("Argument{index}__"));
        (0..self.family_arguments().len()).map(name).map(|name| quote!(#name)).gather()
    }

    fn marker(&self, plan: &Plan) -> Marker<'_> {
        Marker(self.module(), self.arguments_with(plan, &self.family_arguments()))
    }

    fn is_in_family(&self) -> bool {
        matches!(self.method.naming, Naming::Family { .. })
    }

    /// A family shares one builder type, so it is linked in case any member is.
    fn is_linked(&self, plan: &Plan) -> bool {
        self.is_in_family() || !matches!(plan.output.link, Link::Free)
    }

    /// Whether the method has a queue for each instantiation.
    fn is_keyed(&self, plan: &Plan) -> bool {
        self.method.is_static() || !plan.generics.own.is_empty() || self.is_in_family()
    }
}

/// A reference to the mock's table of methods.
fn table(mock: &Mock) -> TokenStream {
    let module = &mock.parts[0].module;
    quote!(&#module::__INFO)
}

/// For code that needs no spans: the compiler lexes it faster than the macro can build tokens.
fn lex(source: &str) -> TokenStream {
    if proc_macro::is_available() {
        // `proc_macro2` would lex it once more by itself first.
        source.parse::<proc_macro::TokenStream>().map(TokenStream::from).unwrap_or_default()
    } else {
        source.parse().unwrap_or_default()
    }
}

fn sites(mock: &Mock, part_index: usize) -> Vec<Site<'_>> {
    let part = &mock.parts[part_index];
    let site = |(index, method): (usize, _)| {
        let method: &Method = method;
        Site {
            mock,
            part,
            method,
            index: (part_index, index),
            attrs: scope_attrs(&method.declared.attrs),
            stem: ident(&method.stem()),
        }
    };
    part.methods.iter().enumerate().map(site).gather()
}

/// The user's types and bodies are repeated here, and have been linted where they were written.
fn allowances() -> TokenStream {
    quote!(#[allow(unused, deprecated, non_snake_case, non_camel_case_types, clippy::all, clippy::pedantic, clippy::nursery)])
}

/// Imports the runtime into a module that is `depth` levels below the mocked item's.
fn import_runtime(mock: &Mock, depth: usize) -> TokenStream {
    let Some(Path { leading_colon: None, segments }) = &mock.options.crate_path else {
        let mockgen = mock.options.mockgen();
        return quote!(use #mockgen::__private as __mockgen;);
    };
    let up = std::iter::repeat_n(quote!(super), depth);
    let rest = segments.iter().skip(1);
    match segments.first().map(|first| first.ident.to_string()).as_deref() {
        Some("crate" | "$crate") => quote!(use #segments::__private as __mockgen;),
        _ if depth == 0 => quote!(use #segments::__private as __mockgen;),
        Some("self") => quote!(use #(#up::)* #(#rest::)* __private as __mockgen;),
        Some("super") => quote!(use #(#up::)* #segments::__private as __mockgen;),
        // A crate, or a name in the user's module: a glob import covers both.
        _ => quote! {
            mod __scope { use super::#(#up::)* *; pub(crate) use #segments::__private as runtime; }
            use self::__scope::runtime as __mockgen;
        },
    }
}

pub fn mock(mock: &Mock) -> TokenStream {
    match &mock.kind {
        Kind::Module(carried) => module(mock, carried),
        _ => structure(mock),
    }
}

fn module(mock: &Mock, carried: &TokenStream) -> TokenStream {
    let Mock { name, vis, attrs, .. } = mock;
    let sites = sites(mock, 0);
    let (runtime, allowances) = (import_runtime(mock, 1), allowances());
    let methods = methods_module::emit(mock, 0, &sites);
    let doc = format!(
        " The mock of the module `{}`. Arrange each function through its `_context()`.",
        mock.original
    );
    let items = sites.iter().map(|site| {
        let (marker, function, arranger) =
            (marker::emit(site), signature::function(site), arranger::emit(site));
        let (attrs, legacy) = (&site.attrs, ident(&format!("__{}", site.method.stem())));
        let alias = site
            .has_marker()
            .then(|| quote!(#(#attrs)* #[doc(hidden)] pub use self::Mock_methods::#legacy;));
        quote!(#marker #function #arranger #alias)
    });
    quote! {
        #(#attrs)* #[doc = #doc] #allowances
        #vis mod #name {
            #runtime
            use self::__mockgen::brief::*;
            #carried
            #methods
            #(#items)*

            /// Verifies this thread's expectations for every function here, and then drops them.
            #[track_caller]
            pub fn checkpoint() {
                __mockgen::checkpoint_statics(&Mock_methods::__INFO);
            }
        }
    }
}

fn structure(mock: &Mock) -> TokenStream {
    let mut output = mock_struct::definition(mock);
    let mut hidden = mock_struct::impls(mock);
    for emit in [stock_traits::emit, wrap::emit, inject::emit, arranger::ambiguous_names] {
        hidden.attach(emit(mock));
    }
    for (index, part) in mock.parts.iter().enumerate() {
        let sites = sites(mock, index);
        output.attach(methods_module::emit(mock, index, &sites));
        hidden.attach(impls(part, &sites));
    }
    let (runtime, allowances, own_allowances) =
        (import_runtime(mock, 0), allowances(), scope_attrs(&mock.attrs));
    output.attach(quote! {
        #(#own_allowances)* #allowances
        const _: () = {
            #runtime
            use __mockgen::brief::*;
            #hidden
        };
    });
    output
}

/// One part's `impl` block, its arrangers and its markers' impls.
fn impls(part: &Part, sites: &[Site<'_>]) -> TokenStream {
    let Part { attrs, unsafety, self_ty, extra_items, .. } = part;
    let (generics, _, clause) = part.generics.split_for_impl();
    let (fixed, _) = crate::normalize::split_free_params(&part.generics, self_ty);
    let (fixed_generics, _, fixed_clause) = fixed.split_for_impl();
    let header = part.trait_path.as_ref().map(|path| quote!(#path for));
    let types = part.types.iter().map(|item| {
        let (attrs, name, value) =
            (scope_attrs(&item.attrs), &item.ident, item.default.as_ref().map(|(_, value)| value));
        let (parameters, clause) = (&item.generics, &item.generics.where_clause);
        quote!(#(#attrs)* type #name #parameters = #value #clause;)
    });
    let consts = part.consts.iter().map(|(vis, item)| {
        let (attrs, name, ty, value) = (
            scope_attrs(&item.attrs),
            &item.ident,
            &item.ty,
            item.default.as_ref().map(|(_, value)| value),
        );
        let doc = header.is_none().then(|| quote!(#[doc = " As on the real type."]));
        quote!(#(#attrs)* #doc #vis const #name: #ty = #value;)
    });
    let functions: TokenStream = sites.iter().map(signature::function).gather();
    let arrangers: TokenStream = sites.iter().map(arranger::emit).gather();
    let markers: TokenStream = sites.iter().map(marker::emit).gather();
    let items = quote! {
        #(#attrs)* #unsafety impl #generics #header #self_ty #clause { #(#types)* #(#consts)* #functions #extra_items }
        impl #fixed_generics #self_ty #fixed_clause { #arrangers }
        #markers
    };
    let scope = scope_attrs(attrs);
    match &part.home {
        None if scope.is_empty() => items,
        home => {
            let home = home.iter();
            quote!(#(#scope)* const _: () = { #(use #home::*;)* #items };)
        }
    }
}
