//! The expressions that erase an argument's type.

use super::local;
use crate::plan::{AsyncCall, Holder, Node};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

/// `|item| ..`, for the elements of a container.
fn for_each(convert: fn(&Node, &TokenStream) -> TokenStream, inner: &Node) -> TokenStream {
    let item = local("item");
    let converted = convert(inner, &quote!(#item));
    quote!(|#item| #converted)
}

fn mapped(iterable: &TokenStream, each: &TokenStream) -> TokenStream {
    quote!(__mockgen::std::iter::Iterator::map(__mockgen::std::iter::IntoIterator::into_iter(#iterable), #each))
}

pub fn collected(iterable: &TokenStream, each: &TokenStream) -> TokenStream {
    let mapped = mapped(iterable, each);
    quote!(__mockgen::std::iter::Iterator::collect::<__mockgen::Vec<_>>(#mapped))
}

/// Converts each element of the borrowed `Option`, `Vec` or slice `reference`.
fn within(node: &Node, reference: &TokenStream, each: &TokenStream) -> TokenStream {
    match node {
        Node::Option(_) => {
            quote!(__mockgen::Option::map(__mockgen::Option::as_ref(#reference), #each))
        }
        _ => collected(&quote!((#reference).iter()), each),
    }
}

/// A value of the node's `view_ty`, from a reference to the argument.
pub fn view(node: &Node, reference: &TokenStream) -> TokenStream {
    let ty = node.view_ty();
    match node {
        Node::Reference { is_unsized: false, .. } => quote!((&**#reference as #ty)),
        Node::Option(inner) | Node::Vec(inner) | Node::Slice(inner) => {
            within(node, reference, &for_each(view, inner))
        }
        Node::Boxed(inner) => view(inner, &quote!((&**#reference))),
        _ => quote!((#reference as #ty)),
    }
}

/// Makes what an answer gets from a reference to what a matcher sees, for an argument that is only
/// borrowed. A slice is borrowed from the `Vec` that the view has in its place.
fn lent_from_view(node: &Node, reference: &TokenStream) -> TokenStream {
    match node {
        Node::Slice(_) => quote!(__mockgen::Vec::as_slice(#reference)),
        Node::Option(inner) | Node::Vec(inner) => {
            within(node, reference, &for_each(lent_from_view, inner))
        }
        Node::Boxed(inner) => lent_from_view(inner, reference),
        _ => quote!(*#reference),
    }
}

/// A converted value, as real code gets it. A converted `impl Into<T>` is wrapped again, so that
/// `.into()` can mean only `T`.
pub fn for_body(node: &Node, value: &TokenStream) -> TokenStream {
    match node {
        Node::Into { .. } => quote!(__mockgen::only_into(#value)),
        Node::Items { item: Ok(inner), .. } => mapped(value, &for_each(for_body, inner)),
        Node::Option(inner) => {
            let each = for_each(for_body, inner);
            quote!(__mockgen::Option::map(#value, #each))
        }
        Node::Vec(inner) => collected(value, &for_each(for_body, inner)),
        _ => value.clone(),
    }
}

/// What an answering closure gets, from the argument.
pub fn value(node: &Node, argument: &TokenStream) -> TokenStream {
    let ty = node.ty();
    match node {
        _ if node.is_borrowed() => {
            let view = view(node, &quote!((&#argument)));
            lent_from_view(node, &quote!(&#view))
        }
        Node::Object { holder: Holder::Pinned, .. } => {
            quote!((__mockgen::Box::pin(#argument) as #ty))
        }
        Node::Object { holder: Holder::Unique, .. }
        | Node::Reference { is_mut: true, is_unsized: true, .. } => {
            quote!((&mut { #argument } as #ty))
        }
        Node::Object { .. } => quote!((__mockgen::Box::new(#argument) as #ty)),
        Node::AsRef { .. } => quote!(__mockgen::ErasedRef(__mockgen::Box::new(#argument))),
        Node::Reference { is_unsized: true, .. } => quote!((&#argument as #ty)),
        Node::Reference { .. } | Node::Slice(_) => quote!((#argument as #ty)),
        Node::FutureClosure { head, future, auto, arity } => {
            let (closure, inputs) = (local("closure"), inputs(*arity));
            quote!({
                let mut #closure = #argument;
                let #closure: __mockgen::Box<dyn #head -> _ #auto + '_> = __mockgen::Box::new(move |#(#inputs),*| {
                    __mockgen::Box::pin(#closure(#(#inputs),*)) as __mockgen::Pin<__mockgen::Box<dyn #future + '_>>
                });
                #closure
            })
        }
        Node::AsyncClosure { call, inputs, .. } => async_closure(argument, *call, inputs.len()),
        Node::Into { target, .. } => {
            quote!(__mockgen::std::convert::Into::<#target>::into(#argument))
        }
        Node::Items { item: Err(_), .. } => {
            quote!((__mockgen::Box::new(__mockgen::std::iter::IntoIterator::into_iter(#argument)) as #ty))
        }
        Node::Items { item: Ok(inner), .. } => {
            let items = mapped(argument, &for_each(value, inner));
            quote!((__mockgen::Box::new(#items) as #ty))
        }
        Node::Option(inner) => {
            let each = for_each(value, inner);
            quote!(__mockgen::Option::map(#argument, #each))
        }
        Node::Vec(inner) => collected(argument, &for_each(value, inner)),
        Node::Boxed(inner) => value(inner, &quote!((*#argument))),
    }
}

fn inputs(arity: usize) -> Vec<Ident> {
    (0..arity).map(|index| local(&format!("input{index}"))).collect()
}

/// An async closure's future borrows the closure, so each boxed future shares in owning it.
fn async_closure(argument: &TokenStream, call: AsyncCall, arity: usize) -> TokenStream {
    let (closure, inputs, closure_trait) = (local("closure"), inputs(arity), call.closure_trait());
    let (rc, cell) = (quote!(__mockgen::std::rc::Rc), quote!(__mockgen::std::cell::RefCell));
    let share = quote!(let #closure = #rc::clone(&#closure););
    let (held, share, callee) = match call {
        AsyncCall::Once => (argument.clone(), None, quote!(#closure)),
        AsyncCall::Shared => (quote!(#rc::new(#argument)), Some(share), quote!((*#closure))),
        AsyncCall::Unique => (
            quote!(#rc::new(#cell::new(#argument))),
            Some(share),
            quote!((*#cell::borrow_mut(&#closure))),
        ),
    };
    // An `AsyncFnMut` is borrowed until its future ends, so two of its futures cannot overlap.
    let allow = matches!(call, AsyncCall::Unique)
        .then(|| quote!(#[allow(clippy::await_holding_refcell_ref)]));
    let inferred = inputs.iter().map(|_| quote!(_));
    quote!({
        let #closure = #held;
        #allow
        let #closure: __mockgen::Box<dyn #closure_trait(#(#inferred),*) -> _ + '_> = __mockgen::Box::new(move |#(#inputs),*| {
            #share
            __mockgen::Box::pin(async move { return #callee(#(#inputs),*).await; })
                as __mockgen::Pin<__mockgen::Box<dyn __mockgen::std::future::Future<Output = _> + '_>>
        });
        #closure
    })
}
