//! An `async fn` under `cfg_attr(.., async_trait)` becomes one variant with the attribute and one
//! without.

use crate::model::{Boxing, Method, Part};
use crate::syntax::attrs;
use syn::{parse_quote, Attribute};

/// Adds the method's variants to `part`, which has its attributes.
pub fn add_method(part: &mut Part, method: Method) {
    part.methods.extend(split_on_async_trait(method, &part.attrs));
}

fn split_on_async_trait(mut method: Method, part_attrs: &[Attribute]) -> Vec<Method> {
    let mut variants = Vec::new();
    let async_traits = if method.is_async() { attrs::async_traits(part_attrs) } else { Vec::new() };
    for attrs::AsyncTrait { conditions, is_send } in async_traits {
        let boxing = Some(if is_send { Boxing::Send } else { Boxing::Local });
        if conditions.is_empty() {
            method.boxing = boxing;
            break;
        }
        let mut boxed = Method { boxing, ..method.clone() };
        boxed.attrs.push(parse_quote!(#[cfg(all(#(#conditions),*))]));
        variants.push(boxed);
        method.attrs.push(parse_quote!(#[cfg(not(all(#(#conditions),*)))]));
    }
    variants.push(method);
    variants
}
