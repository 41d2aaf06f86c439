//! Items that exist only so that a likely mistake gets an error which names its fix.

use super::arranger::refusing_stub;
use super::mock_struct::{impl_block, is_taken};
use crate::model::{Kind, Mock, Origin, Part, StockTrait};
use crate::plan::{arranger, MockPlan};
use crate::syntax::{ident, last_name, mentions_word, readable, unlinted, unraw};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{parse_quote, Generics, TypeParamBound};

pub fn emit(plan: &MockPlan<'_>) -> Vec<TokenStream> {
    let (ambiguous, options) = (ambiguous_names(plan), missing_options(plan));
    let stubs = impl_block(plan.mock, &TokenStream::new(), &quote!(#ambiguous #options));
    [stubs]
        .into_iter()
        .chain(supertrait_checks(plan.mock))
        .chain(other_supertrait_checks(plan.mock))
        .collect()
}

/// If two traits share a method name, the plain `expect_*` fails to compile, and says which names
/// to use.
fn ambiguous_names(plan: &MockPlan<'_>) -> TokenStream {
    let methods = || plan.parts.iter().flat_map(|part| &part.methods);
    let mut renamed =
        methods().filter(|planned| planned.method.sig.ident != planned.names.stems[0]).peekable();
    if renamed.peek().is_none() {
        return TokenStream::new();
    }
    let mut taken: Vec<_> = methods().map(|planned| planned.arranger()).collect();
    let (mut stubs, vis) = (TokenStream::new(), unlinted(&plan.mock.vis));
    for method in renamed.map(|planned| planned.method) {
        let plain = arranger(&unraw(&method.sig.ident), method);
        if !taken.contains(&plain) {
            let receiver = (!method.is_static()).then(|| quote!(&mut self));
            let stub = refusing_stub(
                &ident(&plain),
                &Generics::default(),
                receiver,
                &quote!(Self),
                &quote!(AmbiguousName),
            );
            stubs.extend(quote!(#[doc(hidden)] #vis #stub));
            taken.push(plain);
        }
    }
    stubs
}

/// Hints for a call of `received_*`, `wrapping` or a static method's `expect_*`, where the mock has
/// none.
///
/// A stub with the missing name would clash with a function that the user has added to the mock. So
/// the stub has that name only as its `doc(alias)`. rustc then suggests the stub, whose real name
/// says the fix.
fn missing_options(plan: &MockPlan<'_>) -> TokenStream {
    let stub = |name: &str, aliases: Vec<String>, inputs, refusal: TokenStream| {
        let stub = refusing_stub(
            &ident(name),
            &Generics::default(),
            Some(inputs),
            &quote!(Self),
            &refusal,
        );
        (!aliases.is_empty()).then(|| quote!(#[doc(hidden)] #[doc(alias(#(#aliases),*))] pub #stub))
    };
    let (options, methods) = (&plan.mock.options, plan.parts.iter().flat_map(|part| &part.methods));
    let askable =
        methods.filter(|planned| !options.record.is_present() && !planned.method.is_static());
    let mut received: Vec<_> =
        askable.map(|planned| format!("received_{}", planned.names.stems[0])).collect();
    received.sort();
    received.dedup();
    let wrapping = (!options.wrap.is_present() && !is_taken(plan.mock, "wrapping"))
        .then(|| String::from("wrapping"));
    let record =
        stub("needs_the_automock_option_record", received, quote!(&self), quote!(NeedsRecord));
    let wrap = stub(
        "needs_the_automock_option_wrap",
        Vec::from_iter(wrapping),
        quote!(_: __Builder),
        quote!(NeedsWrap),
    );
    let statics = plan
        .parts
        .iter()
        .flat_map(|part| &part.methods)
        .filter(|planned| planned.method.is_static());
    let mut stems: Vec<_> = statics.map(|planned| &planned.names.stems[0]).collect();
    stems.sort();
    stems.dedup();
    let contexts = stems.into_iter().map(|stem| {
        let name = format!("it_has_no_self_so_use_{}_context_instead", stem.trim_matches('_'));
        stub(&name, vec![format!("expect_{stem}")], quote!(&self), quote!(IsStatic))
    });
    quote!(#record #wrap #(#contexts)*)
}

/// The prelude's supertraits that `extends` could supply and does not. The user may have
/// implemented them by hand.
fn unextended_supertraits(mock: &Mock) -> impl Iterator<Item = &Ident> {
    mock.supertraits().iter().filter_map(|bound| {
        let TypeParamBound::Trait(bound) = bound else { return None };
        let name = bound.path.get_ident()?;
        let stock = match name.to_string().as_str() {
            "Clone" => StockTrait::Clone,
            "PartialEq" => StockTrait::PartialEq,
            "Eq" => StockTrait::Eq,
            "PartialOrd" => StockTrait::PartialOrd,
            "Ord" => StockTrait::Ord,
            _ => return None,
        };
        (!mock.stock_traits.contains(&stock)).then_some(name)
    })
}

/// Checks that the mock has each of those supertraits. It is given as an associated type with that
/// bound, so that rustc puts the error on the supertrait's name.
fn supertrait_checks(mock: &Mock) -> impl Iterator<Item = TokenStream> + '_ {
    unextended_supertraits(mock).map(|name| {
        let (mock_name, (_, arguments, _)) = (&mock.name, mock.generics.split_for_impl());
        let checked =
            quote_spanned!(name.span()=> __mockgen::supertraits::Mock<#mock_name #arguments>);
        let check = impl_block(mock, &quote!(Supertraits for), &quote!(type Checked = #checked;));
        let bound = quote_spanned!(name.span()=> __mockgen::supertraits::#name);
        quote!(const _: () = { trait Supertraits { type Checked: #bound; } #check };)
    })
}

/// Checks the other supertraits. One of them may have a blanket `impl` for this very trait, so the
/// mock's `impl` cannot assume it without a cycle. rustc therefore gives its own error, and this
/// second one says the fix.
fn other_supertrait_checks(mock: &Mock) -> impl Iterator<Item = TokenStream> + '_ {
    const ALWAYS_OR_CHECKED: &[&str] = &[
        "Send",
        "Sync",
        "Sized",
        "Unpin",
        "Debug",
        "Default",
        "Any",
        "UnwindSafe",
        "RefUnwindSafe",
        "Clone",
        "Copy",
        "PartialEq",
        "Eq",
        "PartialOrd",
        "Ord",
    ];
    let generics = &mock.parts[0].generics;
    let is_concrete = generics.params.is_empty() && generics.where_clause.is_none();
    let unlisted = mock.supertraits().iter().filter_map(move |bound| {
        let TypeParamBound::Trait(bound) = bound else { return None };
        let name = last_name(&bound.path);
        let is_supplied = ALWAYS_OR_CHECKED.contains(&name.as_str()) || mock.implements(&name);
        (is_concrete && !is_supplied && !mentions_word(bound, "Self")).then_some(bound)
    });
    unlisted.map(|bound| {
        let (name, path, unlinted_bound) = (&mock.name, readable(&bound.path), unlinted(bound));
        let message = format!(
            "the mock lacks the supertrait `{path}`; write `#[automock(extends({path}))]`, or implement it for `{name}` by hand"
        );
        let span = Span::call_site().located_at(bound.path.span());
        let check = quote_spanned!(span=> __mockgen::std::assert!(__Probe::<#name>::IS_IMPLEMENTED, "{}", #message));
        quote! {
            const _: () = {
                use __mockgen::LacksSupertrait as _;
                struct __Probe<__Mock>(__Mock);
                impl<__Mock: #unlinted_bound> __Probe<__Mock> { const IS_IMPLEMENTED: bool = true; }
                #check;
            };
        }
    })
}

/// The generics for the part's `impl`. They assume the checked supertraits, so that a missing one
/// gives only the error of its check.
pub fn with_supertraits_assumed(mock: &Mock, part: &Part) -> Generics {
    let mut generics = part.generics.clone();
    if let (Kind::Trait(_), Origin::Written) = (&mock.kind, &part.origin) {
        for name in unextended_supertraits(mock) {
            generics.make_where_clause().predicates.push(parse_quote!(for<'__any> Self: #name));
        }
    }
    generics
}
