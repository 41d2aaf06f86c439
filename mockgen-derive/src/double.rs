//! `#[double]`: an import that names the mock in tests and the real item otherwise.

use crate::errors::Errors;
use crate::syntax::unraw;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};
use syn::{Item, Type, UseRename, UseTree};

pub fn expand(options: TokenStream, item: TokenStream) -> TokenStream {
    let mut errors = Errors::default();
    let condition = condition(options).map_err(|error| errors.push(error)).unwrap_or(quote!(test));
    let doubled = doubled(item.clone()).map_err(|error| errors.push(error));
    let errors = errors.into_tokens();
    match doubled {
        Ok(doubled) => quote!(#[cfg(not(#condition))] #item #[cfg(#condition)] #doubled #errors),
        Err(()) => quote!(#item #errors),
    }
}

/// The `cfg` condition under which the import names the mock.
fn condition(options: TokenStream) -> syn::Result<TokenStream> {
    match syn::parse2::<syn::MetaList>(options.clone()) {
        _ if options.is_empty() => Ok(quote!(test)),
        Ok(list) if list.path.is_ident("cfg") && list.parse_args::<darling::ast::NestedMeta>().is_ok() => Ok(list.tokens),
        _ => Err(syn::Error::new_spanned(options, "`#[double]` takes only a condition to use in place of `test`; write `#[double(cfg(feature = \"mocks\"))]`")),
    }
}

fn doubled(item: TokenStream) -> syn::Result<Item> {
    let mut item = syn::parse2(item)?;
    match &mut item {
        Item::Use(import) => match &import.tree {
            UseTree::Name(name) => {
                let message = "`#[double]` needs a path, or the mock would clash with the item itself; write `use module::Name;`";
                return Err(syn::Error::new_spanned(name, message));
            }
            _ => double_import(&mut import.tree)?,
        },
        Item::Type(alias) => match &mut *alias.ty {
            Type::Path(ty) => ty
                .path
                .segments
                .iter_mut()
                .rev()
                .take(1)
                .for_each(|last| last.ident = mock_name(&last.ident)),
            other => {
                let message =
                    "`#[double]` needs an alias of a named type, as in `type Store = db::Store;`";
                return Err(syn::Error::new_spanned(other, message));
            }
        },
        _ => {
            let message = "`#[double]` goes on a `use` item or a type alias; to generate a mock, write `#[automock]`";
            return Err(syn::Error::new(Span::call_site(), message));
        }
    }
    Ok(item)
}

fn double_import(tree: &mut UseTree) -> syn::Result<()> {
    match tree {
        UseTree::Path(path) => return double_import(&mut path.tree),
        UseTree::Group(group) => return group.items.iter_mut().try_for_each(double_import),
        UseTree::Glob(glob) => {
            return Err(syn::Error::new_spanned(
                glob,
                "`#[double]` cannot see through `*`; import each item by name",
            ));
        }
        UseTree::Name(name) if name.ident == "self" => {
            return Err(syn::Error::new_spanned(
                name,
                "`#[double]` cannot rename `self`; import the module in a `use` of its own",
            ));
        }
        UseTree::Rename(rename) => rename.ident = mock_name(&rename.ident),
        UseTree::Name(name) => {
            let (ident, rename) = (mock_name(&name.ident), name.ident.clone());
            *tree = UseTree::Rename(UseRename { ident, as_token: Default::default(), rename });
        }
    }
    Ok(())
}

/// Only the case of its first letter tells a type from a module.
fn mock_name(real: &Ident) -> Ident {
    let name = unraw(real);
    let prefix = if name.starts_with(char::is_uppercase) { "Mock" } else { "mock_" };
    format_ident!("{prefix}{name}", span = real.span())
}
