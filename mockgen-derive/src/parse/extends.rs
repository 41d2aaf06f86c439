//! `extends(..)`: supertraits, from `known_traits` or from their own `#[automock]`.
//!
//! A macro sees only its own item. So every `#[automock]` trait comes with a macro of the same
//! name, which calls `resume!` with whatever it was given and the trait's own tokens.

use super::known_traits::{known_trait, parent, Known};
use super::members::parse_members;
use super::request::{Request, Supertrait};
use super::{as_async, split_item, trait_item};
use crate::errors::Errors;
use crate::model::{Definition, Kind, Method, Mock, Origin, Part, StockTrait, TraitId};
use crate::options::Options;
use crate::syntax::{
    adopt_parameter_names, last_arguments, mentions_word, substitute_parameters, take_bindings,
    text,
};
use proc_macro2::TokenStream;
use quote::quote;
use syn::{parse_quote, Item, Path, PathArguments};

/// Returns the macro call to make if a supertrait's definition has not arrived yet.
pub fn add_supertraits(
    mock: &mut Mock,
    request: &Request,
    errors: &mut Errors,
) -> Option<TokenStream> {
    if mock.is_module() {
        return None;
    }
    let mut wanted = mock.options.typed.extends.clone();
    let mut arrived = request.supertraits.iter();
    let mut index = 0;
    while let Some(path) = wanted.get(index).cloned() {
        index += 1;
        if wanted[..index - 1].iter().any(|earlier| is_same_trait(earlier, &path)) {
            if index <= mock.options.typed.extends.len() {
                errors.on(&path, "this supertrait is listed twice; keep one");
            }
            continue;
        }
        if mock
            .parts
            .iter()
            .filter_map(|part| part.trait_path.as_ref())
            .any(|own| text(own) == text(&path))
        {
            errors.on(&path, "the mock implements this trait already; remove it from `extends`");
            continue;
        }
        let inherited = match known_trait(&path) {
            Some(Known::Given) => continue,
            Some(Known::Debug) => {
                mock.has_debug = true;
                continue;
            }
            Some(Known::Stock(traits)) => {
                let missing: Vec<_> =
                    traits.iter().filter(|stock| !mock.stock_traits.contains(stock)).collect();
                mock.stock_traits.extend(missing);
                mock.has_debug |= traits.contains(&StockTrait::Error);
                continue;
            }
            Some(Known::Impossible(why)) => {
                errors.on(&path, why);
                continue;
            }
            Some(Known::Mocked(definition)) => add_part(mock, &path, &definition, None, None),
            None => match arrived.next() {
                Some(Supertrait { id, definition }) => {
                    add_part(mock, &path, definition, parent(&path), Some(*id))
                }
                None => return Some(callback(mock, &path, request)),
            },
        };
        wanted.extend(inherited);
    }
    None
}

fn is_same_trait(first: &Path, second: &Path) -> bool {
    let last = |path: &Path| path.segments.last().map(text);
    last(first) == last(second) && mentions_word(first, "fmt") == mentions_word(second, "fmt")
}

fn callback(mock: &Mock, supertrait: &Path, request: &Request) -> TokenStream {
    let mut carrier = supertrait.clone();
    carrier.segments.iter_mut().for_each(|segment| segment.arguments = PathArguments::None);
    let mockgen = mock.options.mockgen();
    quote!(#carrier! { [#mockgen::__private::resume] #request })
}

/// Returns the supertraits that this one extends in turn.
fn add_part(
    mock: &mut Mock,
    path: &Path,
    definition: &Definition,
    home: Option<Path>,
    id: Option<TraitId>,
) -> Vec<Path> {
    let (Some(Item::Trait(head)), _) = split_item(definition.item.clone()) else {
        return Vec::new();
    };
    let arguments: Vec<_> = last_arguments(path).cloned().collect();
    let localise =
        |tokens| substitute_parameters(tokens, &head.generics, &arguments, home.as_ref());
    // The supertrait's own mock has reported any mistakes in its options.
    let mut repeated_errors = Errors::default();
    let options = Options::parse(localise(definition.options.clone()), &mut repeated_errors);
    drop(repeated_errors.into_tokens());

    let mut trait_path = path.clone();
    let bindings = take_bindings(&mut trait_path);
    // The trait may say `where Self: Supertrait`. That bound must not be put on the supertrait's
    // own `impl`.
    let own = &mock.parts[0];
    let generics = if let Kind::Trait(_) = mock.kind { &mock.generics } else { &own.generics };
    let header = Part::new(Some(trait_path), generics.clone(), own.self_ty.clone());
    let mut part = Part {
        origin: Origin::Supertrait { home: home.clone(), id },
        ..trait_item::part(&head, header)
    };
    let members = parse_members(localise(split_item(definition.item.clone()).1));
    trait_item::add_members(&mut part, &head, members);
    for item in &mut part.types {
        if let Some(option) = options.typed.types.iter().find(|option| option.name == item.ident) {
            item.default = Some((Default::default(), option.value.clone()));
            adopt_parameter_names(item, &option.generics);
        }
        if let Some(binding) = bindings.iter().find(|binding| binding.ident == item.ident) {
            item.default = Some((Default::default(), binding.ty.clone()));
        }
    }
    for (_, item) in &mut part.consts {
        if let Some(option) = options.typed.consts.iter().find(|option| option.name == item.ident) {
            item.default = Some((Default::default(), option.value.clone()));
        }
    }
    let is_inherited = |method: &&mut Method| options.wants_async(&method.sig.ident);
    part.methods.iter_mut().filter(is_inherited).for_each(as_async::make_async);
    mock.parts.push(part);
    mock.options.typed.returns.extend(options.typed.returns);
    mock.options.invariant.extend(options.invariant);
    mock.options.opaque.extend(options.opaque);
    mock.options.skip.extend(options.skip);

    let from_here = |inherited: Path| match &home {
        Some(home) if inherited.segments.len() == 1 && known_trait(&inherited).is_none() => {
            parse_quote!(#home::#inherited)
        }
        _ => inherited,
    };
    options.typed.extends.into_iter().map(from_here).collect()
}
