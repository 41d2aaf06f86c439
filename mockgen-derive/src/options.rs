//! The options of `#[automock(..)]` and `#[mockable(..)]`.
//!
//! darling reads most of them. It cannot read a Rust type, so `type`, `const`, `extends` and
//! `returns` are parsed here.

use crate::errors::{nearest, Errors};
use darling::ast::NestedMeta;
use darling::util::Flag;
use darling::FromMeta;
use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};
use quote::quote;
use syn::parse::discouraged::Speculative;
use syn::parse::{Parse, ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::{Expr, Generics, Path, Token, Type};

#[derive(Default, FromMeta)]
#[darling(default)]
pub struct Options {
    #[darling(with = new_name)]
    pub name: Option<Ident>,
    #[darling(with = new_name)]
    pub target: Option<Ident>,
    #[darling(rename = "crate")]
    pub crate_path: Option<Path>,
    /// Types that are invariant in their lifetimes.
    #[darling(with = names)]
    pub invariant: Vec<Ident>,
    /// Traits whose implementors reach closures as `()`.
    #[darling(with = last_names)]
    pub opaque: Vec<Ident>,
    /// Methods to leave unmocked.
    #[darling(with = names)]
    pub skip: Vec<Ident>,
    #[darling(with = all_or_names)]
    pub as_async: AsAsync,
    #[darling(with = flag)]
    pub record: Flag,
    #[darling(with = flag)]
    pub wrap: Flag,
    #[darling(with = flag)]
    pub inject: Flag,
    #[darling(with = flag)]
    pub no_history: Flag,
    #[darling(with = flag)]
    pub no_export: Flag,
    #[darling(skip)]
    pub typed: TypedOptions,
    /// The words of the malformed options. An associated item that one of them meant to give is not
    /// reported again as missing.
    #[darling(skip)]
    pub garbled: Vec<Ident>,
}

/// Which of the methods that return `impl Future` are mocked as `async fn`.
#[derive(Default)]
pub enum AsAsync {
    #[default]
    None,
    All,
    Only(Vec<Ident>),
}

/// The options that hold Rust types.
#[derive(Default)]
pub struct TypedOptions {
    pub types: Vec<TypeOption>,
    pub consts: Vec<ConstOption>,
    pub extends: Vec<Path>,
    /// The type to return for a method's `impl Trait`.
    pub returns: Vec<TypeOption>,
}

#[derive(Clone)]
pub struct TypeOption {
    pub name: Ident,
    pub generics: Generics,
    pub value: Type,
}

#[derive(Clone)]
pub struct ConstOption {
    pub name: Ident,
    pub value: Expr,
}

/// Each option's name, and how it is written.
const FORMS: [(&str, &str); 16] = [
    ("type", "type Item = u8;"),
    ("const", "const N: usize = 4;"),
    ("name", "name = FakeRepo"),
    ("target", "target = SendVariant"),
    ("crate", "crate = path::to::mockgen"),
    ("extends", "extends(Base, Clone)"),
    ("returns", "returns(method = Type)"),
    ("invariant", "invariant(TypeName)"),
    ("opaque", "opaque(TraitName)"),
    ("skip", "skip(method)"),
    ("as_async", "as_async` or `as_async(method)"),
    ("record", "record"),
    ("wrap", "wrap"),
    ("inject", "inject"),
    ("no_history", "no_history"),
    ("no_export", "no_export"),
];

const OF_MOCKABLE: [&str; 5] = ["name", "skip", "opaque", "invariant", "crate"];

/// One well-formed option.
enum Given {
    Type(TypeOption),
    Const(ConstOption),
    Extends(Vec<Path>),
    Returns(Vec<TypeOption>),
    ForDarling(NestedMeta),
}

impl Options {
    /// A bad option is reported and passed over, so that the others still count.
    pub fn parse(tokens: TokenStream, errors: &mut Errors) -> Self {
        Self::parse_among(&FORMS.map(|(name, _)| name), tokens, errors)
    }

    /// As `parse`, for the options of `#[mockable]`.
    pub fn parse_in_place(tokens: TokenStream, errors: &mut Errors) -> Self {
        Self::parse_among(&OF_MOCKABLE, tokens, errors)
    }

    fn parse_among(allowed: &[&str], tokens: TokenStream, errors: &mut Errors) -> Self {
        let mut reader = Reader { errors, allowed, labels: Vec::new(), garbled: Vec::new() };
        let given = (|input: ParseStream<'_>| reader.read_all(input)).parse2(ungrouped(tokens));
        let (mut typed, mut metas) = (TypedOptions::default(), Vec::new());
        for option in given.map_err(|error| reader.errors.push(error)).unwrap_or_default() {
            match option {
                Given::Type(option) => typed.types.push(option),
                Given::Const(option) => typed.consts.push(option),
                Given::Extends(paths) => typed.extends.extend(paths),
                Given::Returns(options) => typed.returns.extend(options),
                Given::ForDarling(meta) => metas.push(meta),
            }
        }
        let plain = Self::from_list(&metas).map_err(|error| reader.errors.push(error.into()));
        Self { typed, garbled: reader.garbled, ..plain.unwrap_or_default() }
    }

    pub fn wants_async(&self, method: &Ident) -> bool {
        let is_listed = match &self.as_async {
            AsAsync::None => false,
            AsAsync::All => true,
            AsAsync::Only(names) => names.contains(method),
        };
        is_listed
            && !self.skip.contains(method)
            && self.typed.returns.iter().all(|it| it.name != *method)
    }

    /// The path of the `mockgen` crate.
    pub fn mockgen(&self) -> TokenStream {
        self.crate_path.as_ref().map_or_else(|| quote!(::mockgen), |path| quote!(#path))
    }
}

/// `macro_rules!` passes an `$option:meta` on inside an invisible group, which hides its first word.
fn ungrouped(options: TokenStream) -> TokenStream {
    let (mut output, mut is_at_start) = (TokenStream::new(), true);
    for tree in options {
        let is_separator = matches!(&tree, TokenTree::Punct(mark) if ",;".contains(mark.as_char()));
        output.extend(match tree {
            TokenTree::Group(group) if is_at_start && group.delimiter() == Delimiter::None => {
                ungrouped(group.stream())
            }
            other => other.into(),
        });
        is_at_start = is_separator;
    }
    output
}

/// darling's own reading of a flag panics on `record()`.
fn flag(meta: &syn::Meta) -> darling::Result<Flag> {
    Flag::from_meta(&syn::Meta::Path(meta.require_path_only()?.clone()))
}

/// darling accepts any path of one word, but keywords such as `$crate` cannot be the name of a
/// mock.
fn new_name(meta: &syn::Meta) -> darling::Result<Option<Ident>> {
    let name = Ident::from_meta(meta)?;
    match name.to_string().as_str() {
        keyword @ ("$crate" | "crate" | "self" | "Self" | "super") => {
            Err(darling::Error::unknown_value(keyword))
        }
        _ => Ok(Some(name)),
    }
}

fn all_or_names(meta: &syn::Meta) -> darling::Result<AsAsync> {
    match meta {
        syn::Meta::Path(_) => Ok(AsAsync::All),
        list => match names(list)? {
            names if names.is_empty() => Err(darling::Error::too_few_items(1)),
            names => Ok(AsAsync::Only(names)),
        },
    }
}

fn names(meta: &syn::Meta) -> darling::Result<Vec<Ident>> {
    let list =
        meta.require_list()?.parse_args_with(Punctuated::<_, Token![,]>::parse_terminated)?;
    Ok(list.into_iter().collect())
}

/// The macro cannot resolve a path, so it keeps only the last name of each.
fn last_names(meta: &syn::Meta) -> darling::Result<Vec<Ident>> {
    let paths =
        meta.require_list()?.parse_args_with(Punctuated::<Path, Token![,]>::parse_terminated)?;
    Ok(paths
        .iter()
        .filter_map(|path| path.segments.last())
        .map(|last| last.ident.clone())
        .collect())
}

struct Reader<'a> {
    errors: &'a mut Errors,
    allowed: &'a [&'a str],
    /// What has been given so far: `record`, `type Item`.
    labels: Vec<String>,
    garbled: Vec<Ident>,
}

impl Reader<'_> {
    fn read_all(&mut self, input: ParseStream<'_>) -> syn::Result<Vec<Given>> {
        let mut all = Vec::new();
        while !input.is_empty() {
            all.extend(self.read_one(input)?);
            while input.peek(Token![,]) || input.peek(Token![;]) {
                input.parse::<TokenTree>()?;
            }
        }
        Ok(all)
    }

    fn read_one(&mut self, input: ParseStream<'_>) -> syn::Result<Option<Given>> {
        let keyword = input.fork().parse::<TokenTree>()?;
        let name = keyword.to_string();
        let Some((_, form)) =
            FORMS.iter().find(|(known, _)| *known == name && self.allowed.contains(known))
        else {
            self.pass_over(input)?;
            self.errors.on(keyword, unknown_option(&name, self.allowed));
            return Ok(None);
        };
        let attempt = input.fork();
        let Some(given) = attempt.parse().ok().filter(|_| is_at_separator(&attempt)) else {
            let tokens = self.pass_over(input)?;
            self.errors.on(tokens, format_args!("malformed `{name}` option; write `{form}`"));
            return Ok(None);
        };
        input.advance_to(&attempt);
        let (label, span) = match &given {
            Given::Type(TypeOption { name: item, .. })
            | Given::Const(ConstOption { name: item, .. }) => {
                (format!("{name} {item}"), item.span())
            }
            _ => (name, keyword.span()),
        };
        let is_repeated = self.labels.contains(&label);
        if is_repeated {
            let fix = if form.ends_with(')') { "merge the two lists" } else { "keep one" };
            self.errors.at(span, format_args!("`{label}` is given twice; {fix}"));
        }
        self.labels.push(label);
        Ok(Some(given).filter(|given| !(is_repeated && matches!(given, Given::ForDarling(_)))))
    }

    fn pass_over(&mut self, input: ParseStream<'_>) -> syn::Result<TokenStream> {
        let tokens = take_option(input)?;
        let words = tokens.clone().into_iter().filter_map(|tree| syn::parse2(tree.into()).ok());
        self.garbled.extend(words);
        Ok(tokens)
    }
}

impl Parse for Given {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        syn::custom_keyword!(extends);
        syn::custom_keyword!(returns);
        Ok(if input.parse::<Option<Token![type]>>()?.is_some() {
            Self::Type(input.parse()?)
        } else if input.parse::<Option<Token![const]>>()?.is_some() {
            Self::Const(input.parse()?)
        } else if input.parse::<Option<extends>>()?.is_some() {
            Self::Extends(list(input)?)
        } else if input.parse::<Option<returns>>()?.is_some() {
            Self::Returns(list(input)?)
        } else {
            let meta = input.parse()?;
            Options::from_list(std::slice::from_ref(&meta))?;
            Self::ForDarling(meta)
        })
    }
}

fn list<T: Parse>(input: ParseStream<'_>) -> syn::Result<Vec<T>> {
    let items;
    syn::parenthesized!(items in input);
    Ok(Punctuated::<T, Token![,]>::parse_terminated(&items)?.into_iter().collect())
}

fn is_at_separator(input: ParseStream<'_>) -> bool {
    input.is_empty() || input.peek(Token![,]) || input.peek(Token![;])
}

/// Consumes the tokens up to the next separator that is outside angle brackets.
fn take_option(input: ParseStream<'_>) -> syn::Result<TokenStream> {
    let (mut tokens, mut depth) = (TokenStream::new(), 0_usize);
    loop {
        depth = depth.saturating_sub(usize::from(input.peek(Token![>])))
            + usize::from(input.peek(Token![<]));
        tokens.extend([input.parse::<TokenTree>()?]);
        if is_at_separator(input) && !(depth > 0 && input.peek(Token![,])) {
            return Ok(tokens);
        }
    }
}

fn unknown_option(name: &str, allowed: &[&str]) -> String {
    match nearest(name, allowed.iter().copied()) {
        Some(known) => format!("unknown option `{name}`; did you mean `{known}`?"),
        None if name.starts_with(char::is_uppercase) && allowed.contains(&"type") => {
            format!("unknown option `{name}`; for an associated type write `type {name} = ..;`, and for a supertrait `extends({name})`")
        }
        None => format!(
            "unknown option `{name}`; the options are {}",
            allowed.iter().map(|known| format!("`{known}`")).collect::<Vec<_>>().join(", ")
        ),
    }
}

impl Parse for TypeOption {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let (name, generics) = (input.parse()?, input.parse()?);
        input.parse::<Token![=]>()?;
        let value = input.parse()?;
        // A GAT's `where` clause is taken from the trait.
        input.parse::<Option<syn::WhereClause>>()?;
        Ok(Self { name, generics, value })
    }
}

impl Parse for ConstOption {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let name = input.parse()?;
        // The type is taken from the trait.
        if input.parse::<Option<Token![:]>>()?.is_some() {
            input.parse::<Type>()?;
        }
        input.parse::<Token![=]>()?;
        Ok(Self { name, value: input.parse()? })
    }
}
