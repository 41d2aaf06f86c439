//! The items, other than functions, that a mock module takes over from the real one.
//!
//! An import is best, since both modules then have the very same item. But it cannot reach a
//! private item, nor any item of a module that is declared in a function. Those are copied, if a
//! copy means the same.

use crate::model::Method;
use crate::syntax::{attrs, mentions, unlinted};
use proc_macro2::{Ident, TokenStream};
use quote::{quote, ToTokens};
use syn::{Attribute, Expr, Item, Visibility};

pub fn carried(real: &Ident, items: &[Item], functions: &[Method]) -> TokenStream {
    let module = Module { real, items };
    let (mut private, others): (Vec<_>, Vec<_>) =
        items.iter().partition(|item| is_private_value(item));
    let mut carried: TokenStream =
        others.into_iter().filter_map(|item| module.carry(item)).collect();

    // A private constant or static is copied only if something else names it.
    let signatures = functions.iter().map(|function| &function.sig);
    let signatures = quote!(#(#signatures)*);
    while let Some(position) = private.iter().position(|item| {
        let names: Vec<_> = value_name(item).into_iter().cloned().collect();
        mentions(&carried, &names) || mentions(&signatures, &names)
    }) {
        carried.extend(module.carry(private.remove(position)));
    }
    unlinted(carried)
}

/// `None` for a private item.
pub fn import(
    real: &Ident,
    attrs: &[Attribute],
    vis: &Visibility,
    name: &Ident,
) -> Option<TokenStream> {
    let cfgs = attrs::cfgs(attrs);
    (!is_private(vis)).then(|| unlinted(quote!(#(#cfgs)* #vis use super::#real::#name;)))
}

fn is_private(vis: &Visibility) -> bool {
    match vis {
        Visibility::Inherited => true,
        Visibility::Restricted(to) => to.path.is_ident("self"),
        Visibility::Public(_) => false,
    }
}

fn is_private_value(item: &Item) -> bool {
    matches!(item, Item::Const(syn::ItemConst { vis, .. }) | Item::Static(syn::ItemStatic { vis, .. }) if is_private(vis))
}

fn value_name(item: &Item) -> Option<&Ident> {
    match item {
        Item::Const(syn::ItemConst { ident, .. }) | Item::Static(syn::ItemStatic { ident, .. }) => {
            Some(ident)
        }
        _ => None,
    }
}

struct Module<'a> {
    real: &'a Ident,
    items: &'a [Item],
}

impl Module<'_> {
    fn carry(&self, item: &Item) -> Option<TokenStream> {
        let copy = || Some(item.to_token_stream());
        let import = |attrs, vis, name| import(self.real, attrs, vis, name);
        match item {
            Item::Use(_) | Item::Type(_) => copy(),
            Item::Macro(definition)
                if definition.ident.is_some() && definition.attrs.is_empty() =>
            {
                copy()
            }
            Item::Struct(syn::ItemStruct { attrs, vis, ident, .. })
            | Item::Enum(syn::ItemEnum { attrs, vis, ident, .. })
            | Item::Union(syn::ItemUnion { attrs, vis, ident, .. })
            | Item::Trait(syn::ItemTrait { attrs, vis, ident, .. }) => {
                import(attrs, vis, ident).or_else(copy)
            }
            Item::Mod(inner) => import(&inner.attrs, &inner.vis, &inner.ident),
            Item::Const(syn::ItemConst { attrs, vis, ident, expr, .. })
            | Item::Static(syn::ItemStatic { attrs, vis, ident, expr, .. }) => {
                if self.stands_alone(attrs, expr) {
                    return copy();
                }
                import(attrs, vis, ident).or_else(|| Some(self.with_const_fns(item.clone())))
            }
            _ => None,
        }
    }

    /// Whether a copy of this value would mean the same in the mock module. That module has no
    /// `const fn`, cannot see private fields, and does not repeat the `impl` blocks and macro
    /// calls.
    fn stands_alone(&self, attrs: &[Attribute], value: &Expr) -> bool {
        let is_linked = |name: &str| {
            matches!(name, "no_mangle" | "export_name" | "link_section" | "used" | "unsafe")
        };
        let differing = self.items.iter().filter_map(|item| match item {
            Item::Fn(function) => function.sig.constness.map(|_| &function.sig.ident),
            Item::Struct(syn::ItemStruct { ident, .. })
            | Item::Enum(syn::ItemEnum { ident, .. })
            | Item::Union(syn::ItemUnion { ident, .. })
            | Item::Mod(syn::ItemMod { ident, .. }) => Some(ident),
            Item::Macro(definition) if !definition.attrs.is_empty() => definition.ident.as_ref(),
            _ => None,
        });
        let differing: Vec<_> = differing.cloned().collect();
        attrs::filter(attrs, &is_linked).is_empty() && !mentions(value, &differing)
    }

    /// A copy of a value that has the real `const fn`s in scope, in place of their mocks.
    fn with_const_fns(&self, mut item: Item) -> TokenStream {
        let const_fns = self.items.iter().filter_map(|item| match item {
            Item::Fn(function) if function.sig.constness.is_some() => {
                let attrs = attrs::cfgs(&function.attrs);
                Some(syn::ItemFn { attrs, vis: Visibility::Inherited, ..function.clone() })
            }
            _ => None,
        });
        if let Item::Const(syn::ItemConst { expr, .. })
        | Item::Static(syn::ItemStatic { expr, .. }) = &mut item
        {
            **expr = Expr::Verbatim(quote!({ #(#const_fns)* #expr }));
        }
        item.into_token_stream()
    }
}
