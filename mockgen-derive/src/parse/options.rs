//! `#[automock(..)]`'s options.

use crate::errors::{nearest, Errors};
use crate::gather::Gather;
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::quote;
use syn::parse::discouraged::Speculative;
use syn::parse::{Parse, ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::{Expr, Generics, Path, Token, Type};

#[derive(Default)]
pub struct Options {
    pub types: Vec<TypeOption>,
    pub consts: Vec<ConstOption>,
    pub name: Option<Ident>,
    pub target: Option<Ident>,
    pub crate_path: Option<Path>,
    pub extends: Vec<Path>,
    /// The type to return for a method's `impl Trait`.
    pub returns: Vec<TypeOption>,
    /// Types whose lifetime cannot be shortened.
    pub invariant: Vec<Ident>,
    /// The words in options that were reported, so that what they meant to give is not missed too.
    pub garbled: Vec<Ident>,
    /// Where each flag is, if it is given.
    pub record: Option<Span>,
    pub wrap: Option<Span>,
    pub inject: Option<Span>,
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
const FORMS: [(&str, &str); 11] = [
    ("type", "type Item = u8;"),
    ("const", "const N: usize = 4;"),
    ("name", "name = FakeRepo"),
    ("target", "target = SendVariant"),
    ("crate", "crate = path::to::mockgen"),
    ("extends", "extends(Base, Clone)"),
    ("returns", "returns(method = Type)"),
    ("invariant", "invariant(TypeName)"),
    ("record", "record"),
    ("wrap", "wrap"),
    ("inject", "inject"),
];

impl Options {
    pub fn parse(tokens: TokenStream, errors: &mut Errors) -> Self {
        let mut options = Self::default();
        let mut seen = Vec::new();
        let parse_all = |input: ParseStream<'_>| {
            while !input.is_empty() {
                options.parse_next(input, &mut seen, errors)?;
                while input.peek(Token![,]) || input.peek(Token![;]) {
                    input.parse::<TokenTree>()?;
                }
            }
            Ok(())
        };
        if let Err(error) = parse_all.parse2(tokens) {
            errors.push(error);
        }
        options
    }

    /// The path of the `mockgen` crate.
    pub fn mockgen(&self) -> TokenStream {
        self.crate_path.as_ref().map_or_else(|| quote!(::mockgen), |path| quote!(#path))
    }

    fn parse_next(
        &mut self,
        input: ParseStream<'_>,
        seen: &mut Vec<String>,
        errors: &mut Errors,
    ) -> syn::Result<()> {
        let keyword = input.fork().parse::<TokenTree>()?;
        let name = keyword.to_string();
        let Some((_, form)) = FORMS.iter().find(|(known, _)| *known == name) else {
            self.skip_option(input)?;
            errors.on(keyword, unknown_option(&name));
            return Ok(());
        };
        let attempt = input.fork();
        let parsed = self.parse_known(&name, &attempt).ok().filter(|_| is_at_separator(&attempt));
        let Some(subject) = parsed else {
            errors.on(
                self.skip_option(input)?,
                format_args!("malformed `{name}` option; write `{form}`"),
            );
            return Ok(());
        };
        input.advance_to(&attempt);
        let (label, span) = subject
            .map_or((name.clone(), keyword.span()), |item| (format!("{name} {item}"), item.span()));
        if seen.contains(&label) {
            let mend = if form.ends_with(')') { "merge the two lists" } else { "keep one" };
            errors.at(span, format_args!("`{label}` is given twice; {mend}"));
        }
        seen.push(label);
        Ok(())
    }

    fn skip_option(&mut self, input: ParseStream<'_>) -> syn::Result<TokenStream> {
        let tokens = take_option(input)?;
        self.garbled
            .extend(tokens.clone().into_iter().filter_map(|tree| syn::parse2(tree.into()).ok()));
        Ok(tokens)
    }

    /// Returns the name of the associated item, if the option is for one.
    fn parse_known(&mut self, name: &str, input: ParseStream<'_>) -> syn::Result<Option<Ident>> {
        if input.parse::<Option<Token![type]>>()?.is_some() {
            let option: TypeOption = input.parse()?;
            self.types.push(option.clone());
            return Ok(Some(option.name));
        } else if input.parse::<Option<Token![const]>>()?.is_some() {
            let option: ConstOption = input.parse()?;
            self.consts.push(option.clone());
            return Ok(Some(option.name));
        }
        let span = input.parse::<TokenTree>()?.span();
        match name {
            "name" => self.name = Some(value(input)?),
            "target" => self.target = Some(value(input)?),
            "crate" => self.crate_path = Some(value(input)?),
            "extends" => self.extends.extend(list::<Path>(input)?),
            "returns" => self.returns.extend(list::<TypeOption>(input)?),
            "invariant" => self.invariant.extend(list::<Ident>(input)?),
            "record" => self.record = Some(span),
            "wrap" => self.wrap = Some(span),
            _ => self.inject = Some(span),
        }
        Ok(None)
    }
}

/// `= value`, or `= "value"` as other crates' options are written.
fn value<T: Parse>(input: ParseStream<'_>) -> syn::Result<T> {
    input.parse::<Token![=]>()?;
    match input.parse::<Option<syn::LitStr>>()? {
        Some(quoted) => quoted.parse(),
        None => input.parse(),
    }
}

fn list<T: Parse>(input: ParseStream<'_>) -> syn::Result<Vec<T>> {
    let items;
    syn::parenthesized!(items in input);
    Ok(Punctuated::<T, Token![,]>::parse_terminated(&items)?.into_iter().gather())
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

fn unknown_option(name: &str) -> String {
    match nearest(name, FORMS.map(|(known, _)| known)) {
        Some(known) => format!("unknown option `{name}`; did you mean `{known}`?"),
        None if name.starts_with(char::is_uppercase) => {
            format!("unknown option `{name}`; for an associated type write `type {name} = ..;`, and for a supertrait `extends({name})`")
        }
        None => format!(
            "unknown option `{name}`; the options are {}",
            FORMS.map(|(known, _)| format!("`{known}`")).join(", ")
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
