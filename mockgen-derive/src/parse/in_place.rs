//! `#[mockable]`, on a function or an `impl` block.
//!
//! Each function is modelled as a static method whose first argument is the receiver. So it is
//! planned like any other, and is set up through a context.

use super::cfg_variants::add_method;
use super::members::{parse_members, Member};
use super::real_function::as_static_method;
use super::split_item;
use crate::errors::Errors;
use crate::model::{Block, BlockItem, Kind, Method, Mock, Part};
use crate::options::Options;
use crate::syntax::{
    as_ident, as_path, attrs, is_primitive, mentions_word, name_elided, peel, projects_from,
    readable, type_from,
};
use proc_macro2::{Group, Ident, Span, TokenStream};
use quote::{quote, ToTokens};
use syn::parse::{ParseStream, Parser};
use syn::{parse_quote, Attribute, Generics, Item, ItemImpl, Type, Visibility};

/// `None` if there is nothing to mock. The caller then emits the item as it is.
pub fn parse(options: TokenStream, item: TokenStream, errors: &mut Errors) -> Option<Mock> {
    let options = Options::parse_in_place(options, errors);
    if let [Member::Function(method, body)] = &parse_members(item.clone())[..] {
        return function((**method).clone(), body.clone(), options, errors);
    }
    let (head, contents) = split_item(item);
    // rustc reports an item that does not parse.
    let advice = match head? {
        Item::Impl(head) => return block(head, contents, options, errors),
        Item::Trait(_) => "to mock a trait, write `#[automock]`",
        Item::Struct(_) | Item::Enum(_) | Item::Union(_) => {
            "put it on each of the type's `impl` blocks"
        }
        Item::Mod(_) => "put it on each of the module's functions, or write `#[automock]`",
        _ => "this item has no body to mock",
    };
    misplaced(advice, errors)
}

fn misplaced(advice: &str, errors: &mut Errors) -> Option<Mock> {
    errors.at(
        Span::call_site(),
        format_args!("`#[mockable]` goes on a free function or a whole `impl` block\n{advice}"),
    );
    None
}

fn function(
    method: Method,
    body: Option<Group>,
    options: Options,
    errors: &mut Errors,
) -> Option<Mock> {
    let has_own_types = |body: &Group| mentions_word(body, "impl") || mentions_word(body, "trait");
    let says_self = |body: &Group| {
        projects_from(body, &[Ident::new("Self", Span::call_site())]) && !has_own_types(body)
    };
    if !method.is_static()
        || mentions_word(&method.sig, "Self")
        || body.as_ref().is_some_and(says_self)
    {
        return misplaced("move it up to the `impl` block; to leave a method out, write `#[mockable(skip(method))]`", errors);
    }
    let Some(body) = body else { return misplaced("this function has no body to run", errors) };
    if let Some(name) = &options.name {
        errors.on(name, "`name` is for an `impl` block; remove it");
    }
    let (name, mut part) =
        (method.sig.ident.clone(), Part::new(None, Generics::default(), type_from(quote!(()))));
    let attrs = attrs::scope_attrs(&method.attrs);
    part.methods.push(as_static_method(method, body, &part.self_ty));
    Some(mock(name, attrs, Kind::Function, part, options))
}

fn block(
    head: ItemImpl,
    contents: TokenStream,
    options: Options,
    errors: &mut Errors,
) -> Option<Mock> {
    let inner_attrs = |input: ParseStream<'_>| {
        Ok((Attribute::parse_inner(input)?, input.parse::<TokenStream>()?))
    };
    let (inner_attrs, _) = inner_attrs.parse2(contents.clone()).ok()?;
    let (mut self_ty, mut generics) = ((*head.self_ty).clone(), head.generics.clone());
    for (index, lifetime) in name_elided(&mut self_ty, "'__impl").into_iter().enumerate() {
        generics.params.insert(index, parse_quote!(#lifetime));
    }
    if options.name.is_none() && head.trait_.is_some() && is_foreign(&self_ty, &generics) {
        let ty = readable(&head.self_ty);
        errors.on(&head.self_ty, format_args!(
            "this crate cannot add `_context()` functions to `{ty}`\nwrite `#[mockable(name = Contexts)]` to put them on a new struct of that name"
        ));
        return None;
    }
    let mut part =
        Part::new(head.trait_.as_ref().map(|(_, path, _)| path.clone()), generics, self_ty);
    part.attrs = attrs::impl_attrs(&head.attrs);
    let items = parse_members(contents).into_iter().map(|member| add_member(&mut part, member));
    let items = items.collect::<Option<_>>().filter(|_| !part.methods.is_empty())?;

    let type_name =
        as_path(&part.self_ty).and_then(|path| path.segments.last()).map(|last| last.ident.clone());
    let name = options
        .name
        .clone()
        .or(type_name)
        .unwrap_or_else(|| Ident::new("Self_", Span::call_site()));
    let host =
        options.name.as_ref().map_or_else(|| part.self_ty.clone(), |name| type_from(quote!(#name)));
    let as_outer = |attr: &Attribute| Attribute { style: syn::AttrStyle::Outer, ..attr.clone() };
    let all_attrs: Vec<_> = head.attrs.iter().chain(&inner_attrs).map(as_outer).collect();
    let kind = Kind::Block(Box::new(Block { head, inner_attrs, items, host }));
    Some(mock(name, attrs::scope_attrs(&all_attrs), kind, part, options))
}

/// Adds the member to `part` if it is a function. Returns `None` if it is unreadable and its tokens
/// are lost, since the block then cannot be written out again.
fn add_member(part: &mut Part, member: Member) -> Option<BlockItem> {
    Some(BlockItem::Other(match member {
        Member::Function(method, Some(body)) => {
            let start = part.methods.len();
            add_method(part, as_static_method(*method, body, &part.self_ty));
            return Some(BlockItem::Function(start..part.methods.len()));
        }
        Member::Function(method, None) => {
            let Method { attrs, vis, sig, .. } = *method;
            quote!(#(#attrs)* #vis #sig;)
        }
        Member::Type(item) => {
            part.types.push(item.clone());
            item.into_token_stream()
        }
        Member::Const(vis, mut item) => {
            let attrs = std::mem::take(&mut item.attrs);
            quote!(#(#attrs)* #vis #item)
        }
        Member::Unreadable(_, tokens) => Some(tokens).filter(|tokens| !tokens.is_empty())?,
    }))
}

fn mock(name: Ident, attrs: Vec<Attribute>, kind: Kind, part: Part, options: Options) -> Mock {
    Mock {
        original: name.clone(),
        name,
        vis: Visibility::Public(Default::default()),
        attrs,
        generics: Generics::default(),
        kind,
        has_debug: false,
        parts: vec![part],
        stock_traits: Vec::new(),
        options,
    }
}

/// Whether the type surely comes from another crate, and so can have no inherent `impl` here. rustc
/// reports any foreign type that this misses.
fn is_foreign(ty: &Type, generics: &Generics) -> bool {
    const OF_STD: &[&str] = &[
        "Arc", "BTreeMap", "BTreeSet", "Box", "Cow", "HashMap", "HashSet", "Option", "PathBuf",
        "Pin", "Rc", "Result", "String", "Vec", "VecDeque",
    ];
    let is_param =
        as_ident(ty).is_some_and(|name| generics.type_params().any(|param| param.ident == *name));
    match (peel(ty), as_path(ty).map(|path| Vec::from_iter(&path.segments))) {
        (Type::TraitObject(_) | Type::Macro(_), _) => false,
        (_, None) => true,
        (_, Some(segments)) => match &segments[..] {
            [only] => is_param || is_primitive(ty) || OF_STD.iter().any(|name| only.ident == name),
            segments => segments.first().is_some_and(|first| {
                ["std", "core", "alloc"].iter().any(|name| first.ident == name)
            }),
        },
    }
}
