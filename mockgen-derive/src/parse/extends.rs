//! `extends(..)`: supertraits, from std or from their own `#[automock]`.
//!
//! A macro sees only its own item. So every `#[automock]` trait comes with a macro of the same
//! name, which calls `resume!` with whatever it was given and the trait's own tokens.

use super::request::{Definition, Request};
use super::{split_item, trait_item, Options};
use crate::errors::Errors;
use crate::gather::Gather;
use crate::model::{Kind, Mock, StockTrait};
use crate::normalize::substitute_parameters;
use crate::syntax::{last_arguments, last_name, mentions_word, text};
use proc_macro2::TokenStream;
use quote::quote;
use syn::{parse_quote, Item, Path, PathArguments};

/// Returns the macro call to make if a supertrait's definition has not arrived yet.
pub fn add_supertraits(
    mock: &mut Mock,
    request: &Request,
    errors: &mut Errors,
) -> Option<TokenStream> {
    if let Kind::Module(_) = mock.kind {
        return None;
    }
    let mut wanted = mock.options.extends.clone();
    let mut arrived = request.supertraits.iter();
    let mut index = 0;
    while let Some(path) = wanted.get(index).cloned() {
        index += 1;
        if wanted[..index - 1].iter().any(|earlier| is_same_trait(earlier, &path)) {
            if index <= mock.options.extends.len() {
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
        let inherited = match std_trait(&path) {
            Some(Std::Given) => continue,
            Some(Std::Debug) => {
                mock.has_debug = true;
                continue;
            }
            Some(Std::Stock(traits)) => {
                let missing: Vec<_> =
                    traits.iter().filter(|stock| !mock.stock_traits.contains(stock)).gather();
                mock.stock_traits.extend(missing);
                mock.has_debug |= traits.contains(&StockTrait::Error);
                continue;
            }
            Some(Std::Impossible(why)) => {
                errors.on(&path, why);
                continue;
            }
            Some(Std::Mocked(item)) => {
                add_part(mock, &path, &Definition { options: TokenStream::new(), item }, None)
            }
            None => match arrived.next() {
                Some(definition) => add_part(mock, &path, definition, parent(&path)),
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

fn parent(path: &Path) -> Option<Path> {
    let segments =
        path.segments.iter().take(path.segments.len().saturating_sub(1)).cloned().gather();
    Some(Path { leading_colon: path.leading_colon, segments })
        .filter(|parent| !parent.segments.is_empty())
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
) -> Vec<Path> {
    let (Some(Item::Trait(head)), _) = split_item(definition.item.clone()) else {
        return Vec::new();
    };
    let own = &mock.parts[0];
    let arguments: Vec<_> = last_arguments(path).cloned().gather();
    let localise =
        |tokens| substitute_parameters(tokens, &head.generics, &arguments, home.as_ref());
    let contents = localise(split_item(definition.item.clone()).1);
    // Its own mock has reported any mistakes in these.
    let options = Options::parse(localise(definition.options.clone()), &mut Errors::default());

    let mut trait_path = path.clone();
    let bindings = take_bindings(&mut trait_path);
    let mut part =
        trait_item::part(&head, contents, trait_path, own.generics.clone(), own.self_ty.clone());
    for item in &mut part.types {
        if let Some(option) = options.types.iter().find(|option| option.name == item.ident) {
            item.default = Some((Default::default(), option.value.clone()));
            crate::normalize::adopt_parameter_names(item, &option.generics);
        }
        if let Some(binding) = bindings.iter().find(|binding| binding.ident == item.ident) {
            item.default = Some((Default::default(), binding.ty.clone()));
        }
    }
    for (_, item) in &mut part.consts {
        if let Some(option) = options.consts.iter().find(|option| option.name == item.ident) {
            item.default = Some((Default::default(), option.value.clone()));
        }
    }
    part.is_supertrait = true;
    part.home.clone_from(&home);
    mock.parts.push(part);
    mock.options.returns.extend(options.returns);
    mock.options.invariant.extend(options.invariant);

    let from_here = |inherited: Path| match &home {
        Some(home) if inherited.segments.len() == 1 && std_trait(&inherited).is_none() => {
            parse_quote!(#home::#inherited)
        }
        _ => inherited,
    };
    options.extends.into_iter().map(from_here).gather()
}

/// `Iterator<Item = u8>` becomes `Iterator`.
fn take_bindings(path: &mut Path) -> Vec<syn::AssocType> {
    let mut bindings = Vec::new();
    if let Some(PathArguments::AngleBracketed(arguments)) =
        path.segments.last_mut().map(|last| &mut last.arguments)
    {
        for argument in std::mem::take(&mut arguments.args) {
            match argument {
                syn::GenericArgument::AssocType(binding) => bindings.push(binding),
                other => arguments.args.push(other),
            }
        }
    }
    bindings
}

enum Std {
    /// Every mock has it.
    Given,
    Debug,
    Stock(&'static [StockTrait]),
    /// Its required methods, which get expectations.
    Mocked(TokenStream),
    Impossible(&'static str),
}

fn std_trait(path: &Path) -> Option<Std> {
    use StockTrait as S;
    let first = path.segments.first()?.ident.to_string();
    let std_modules =
        ["std", "core", "fmt", "io", "cmp", "hash", "ops", "error", "iter", "future", "convert"];
    if path.segments.len() > 1 && !std_modules.contains(&first.as_str()) {
        return None;
    }
    let std = quote!(__mockgen::std);
    let io = quote!(#std::io::Result);
    let mocked = |items: TokenStream| Std::Mocked(quote!(trait Std<T> { #items }));
    Some(match last_name(path).as_str() {
        "Send" | "Sync" | "Sized" | "Unpin" | "Default" | "Any" | "UnwindSafe" | "RefUnwindSafe" => Std::Given,
        "Debug" => Std::Debug,
        "Clone" => Std::Stock(&[S::Clone]),
        "Display" => Std::Stock(&[S::Display]),
        "Error" => Std::Stock(&[S::Display, S::Error]),
        "Hash" => Std::Stock(&[S::Hash]),
        "PartialEq" => Std::Stock(&[S::PartialEq]),
        "Eq" => Std::Stock(&[S::PartialEq, S::Eq]),
        "PartialOrd" => Std::Stock(&[S::PartialEq, S::PartialOrd]),
        "Ord" => Std::Stock(&[S::PartialEq, S::Eq, S::PartialOrd, S::Ord]),
        "Copy" => Std::Impossible("a mock owns its expectations, so it cannot be `Copy`; use `Clone`, or pass `&mock` around"),
        "Iterator" => mocked(quote!(type Item; fn next(&mut self) -> __mockgen::Option<Self::Item>;)),
        "Future" => mocked(quote! {
            type Output;
            fn poll(self: __mockgen::Pin<&mut Self>, cx: &mut #std::task::Context<'_>) -> #std::task::Poll<Self::Output>;
        }),
        "Deref" => mocked(quote!(type Target; fn deref(&self) -> &Self::Target;)),
        "DerefMut" => mocked(quote!(fn deref_mut(&mut self) -> &mut Self::Target;)),
        "AsRef" => mocked(quote!(fn as_ref(&self) -> &T;)),
        "AsMut" => mocked(quote!(fn as_mut(&mut self) -> &mut T;)),
        "Read" => mocked(quote!(fn read(&mut self, buf: &mut [u8]) -> #io<usize>;)),
        "BufRead" => mocked(quote!(fn fill_buf(&mut self) -> #io<&[u8]>; fn consume(&mut self, amount: usize);)),
        "Seek" => mocked(quote!(fn seek(&mut self, position: #std::io::SeekFrom) -> #io<u64>;)),
        "Write" if mentions_word(path, "fmt") => mocked(quote!(fn write_str(&mut self, text: &str) -> #std::fmt::Result;)),
        "Write" => mocked(quote!(fn write(&mut self, buf: &[u8]) -> #io<usize>; fn flush(&mut self) -> #io<()>;)),
        _ => return None,
    })
}
