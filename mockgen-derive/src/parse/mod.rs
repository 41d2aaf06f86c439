//! Reading the user's item into the model. There is one front end for each of five kinds of input:
//! a trait, an `impl` block, a module, `mock!` and `#[mockable]`.

mod as_async;
mod associated_items;
mod cfg_variants;
mod conditions;
mod extends;
mod impl_block;
mod in_place;
mod known_traits;
mod members;
mod mock_macro;
mod module;
mod module_items;
mod real_function;
mod request;
mod self_in_bounds;
mod trait_item;

pub use in_place::parse as in_place;
pub use members::is_function;
pub use request::{Request, Source};

use crate::errors::Errors;
use crate::model::{Definition, Mock};
use crate::options::Options;
use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use syn::Item;

pub enum Outcome {
    Mock(Box<Mock>),
    /// The mock cannot be made yet. These macro calls fetch the next supertrait or decide the next
    /// `cfg`, and then run this macro again.
    Needs(TokenStream),
    Nothing,
}

pub fn mock(request: &Request, errors: &mut Errors) -> Outcome {
    let mock = match &request.source {
        Source::Attribute(definition) => annotated_item(definition, errors),
        Source::Macro(input) => mock_macro::parse(input.clone(), errors),
    };
    let Some(mut mock) = mock else { return Outcome::Nothing };
    let callback = extends::add_supertraits(&mut mock, request, errors);
    if let Some(callback) = callback.or_else(|| conditions::apply(&mut mock, request)) {
        return Outcome::Needs(callback);
    }
    as_async::apply(&mut mock, errors);
    associated_items::fill(&mut mock, errors);
    self_in_bounds::resolve(&mut mock);
    Outcome::Mock(Box::new(mock))
}

fn annotated_item(definition: &Definition, errors: &mut Errors) -> Option<Mock> {
    let options = Options::parse(definition.options.clone(), errors);
    let (head, contents) = split_item(definition.item.clone());
    // rustc reports an item that does not parse, since it is emitted again.
    let advice = match head? {
        Item::Trait(head) => {
            return Some(trait_item::parse(head, contents, definition, options, errors))
        }
        Item::Impl(head) => return impl_block::parse(head, contents, options, errors),
        Item::Mod(head) => return module::parse(head, contents, options, errors),
        Item::Struct(_) | Item::Enum(_) | Item::Union(_) => {
            "a type has no methods to mock; put it on the type's `impl` block, or use `mock!`"
        }
        Item::Fn(_) => "to mock a free function, write `#[mockable]`; for a method, put it on the trait or `impl` block",
        Item::ForeignMod(_) => {
            "wrap the `extern` block in a module, and put it there: `#[automock] mod ffi { .. }`"
        }
        _ => "this item has nothing to mock",
    };
    errors.at(
        Span::call_site(),
        format_args!("`#[automock]` goes on a trait, an `impl` block or a module\n{advice}"),
    );
    None
}

/// Parses an item without what is in its braces, so that one bad member does not lose the rest.
fn split_item(item: TokenStream) -> (Option<Item>, TokenStream) {
    let mut trees: Vec<_> = item.into_iter().collect();
    let mut contents = TokenStream::new();
    while let Some(TokenTree::Group(last)) = trees.last().cloned() {
        if last.delimiter() == Delimiter::None {
            trees.pop();
            trees.extend(last.stream());
            continue;
        } else if last.delimiter() == Delimiter::Brace {
            contents = last.stream();
            trees.pop();
            trees.push(Group::new(Delimiter::Brace, TokenStream::new()).into());
        }
        break;
    }
    (syn::parse2(trees.into_iter().collect()).ok(), contents)
}
