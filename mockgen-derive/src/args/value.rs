//! The entries that are expressions. Each is evaluated once, where `args!` stands.

use super::{hygienic, peel};
use crate::syntax::{last_name, readable};
use proc_macro2::{Ident, TokenStream};
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::Expr;

pub struct Values {
    runtime: TokenStream,
    evaluations: Vec<TokenStream>,
}

impl Values {
    pub fn new(runtime: TokenStream) -> Self {
        Self { runtime, evaluations: Vec::new() }
    }

    pub fn into_evaluations(self) -> TokenStream {
        self.evaluations.into_iter().collect()
    }

    /// The predicate for a whole entry. `argument` is the runtime's `Entry`.
    pub fn predicate(&mut self, expr: &Expr, argument: &Ident, text: &str) -> TokenStream {
        let span = argument.span();
        let (value, runtime) = (self.evaluate(expr), &self.runtime);
        // The value leaves `Own` through a call. That moves it into the closure, even if it is
        // `Copy`.
        let mut taken = quote_spanned!(span=> #runtime::OwnAsItIs::own(#value));
        if takes_its_type_from_context(peel(expr)) {
            taken = quote_spanned!(span=> #argument.typed(#taken));
        }
        let comparison = comparison(expr);
        quote_spanned! {span=>
            #argument.compares(#taken, #text, |pair| { #comparison }, |value| #runtime::ArgumentProbe(value).argument())
        }
    }

    /// The test for a part of a pattern. `part` is a reference to it.
    pub fn test(&mut self, expr: &Expr, part: &Ident) -> TokenStream {
        let (value, runtime, span) = (self.evaluate(expr), &self.runtime, hygienic(expr.span()));
        let typing = takes_its_type_from_context(peel(expr))
            .then(|| quote_spanned!(span=> #runtime::typed_like(#part, value);));
        let comparison = comparison(expr);
        quote_spanned! {span=>
            ({
                let value = #value.get();
                #typing
                let pair = #runtime::Pair::new(#runtime::Some(#part), value);
                #comparison.is_match
            })
        }
    }

    pub fn closure_test(&self, closure: &TokenStream, part: &Ident) -> TokenStream {
        let runtime = &self.runtime;
        quote_spanned!(part.span()=> #runtime::passes(#part, #closure))
    }

    /// Returns the variable that will hold the value, inside an `Own`.
    fn evaluate(&mut self, expr: &Expr) -> Ident {
        let (runtime, span) = (&self.runtime, hygienic(expr.span()));
        let own = |value: &dyn quote::ToTokens| quote_spanned!(span=> #runtime::Own(#value).own());
        let kept = match (peel(expr), as_empty_list(expr)) {
            (_, Some(list)) => quote!(#list),
            (Expr::Lit(_), _) => quote!(#expr),
            (other, _) if takes_its_type_from_context(other) => quote!(#expr),
            (Expr::Call(call), _) if is_some_of_a_borrow(call) => {
                let (some, inner) = (&call.func, own(&call.args[0]));
                quote_spanned!(span=> #some(#inner))
            }
            (Expr::MethodCall(call), _) if call.method == "as_deref" && call.args.is_empty() => {
                let inner = own(&quote_spanned!(span=> inner));
                quote_spanned!(span=> #expr.map(|inner| #inner))
            }
            _ => own(expr),
        };
        let value = Ident::new(&format!("value{}", self.evaluations.len()), span);
        self.evaluations.push(quote_spanned!(span=> let #value = #runtime::Own(#kept);));
        value
    }
}

/// Statements that end in the runtime's `Verdict` on `pair`.
fn comparison(expr: &Expr) -> TokenStream {
    let span = hygienic(expr.span());
    let items = as_empty_list(expr).map(|_| quote_spanned!(span=> pair.items().infer();));
    quote_spanned!(span=> #items pair.compare())
}

/// `[]`, `vec![]` or `Vec::new()`, without any `&` before it.
fn as_empty_list(expr: &Expr) -> Option<&Expr> {
    let is_empty = match peel(expr) {
        Expr::Reference(reference) => return as_empty_list(&reference.expr),
        Expr::Array(array) => array.elems.is_empty(),
        Expr::Macro(list) => last_name(&list.mac.path) == "vec" && list.mac.tokens.is_empty(),
        Expr::Call(call) => readable(&call.func) == "Vec::new",
        _ => false,
    };
    is_empty.then_some(expr)
}

/// Whether this is like `Some(&order)`, `Some(name)` or `Some(name.as_str())`, whose contents are
/// then copied. Anything else inside `Some` is left as it is, since it may need the argument to
/// infer its type.
fn is_some_of_a_borrow(call: &syn::ExprCall) -> bool {
    let may_borrow = |inner: &Expr| match peel(inner) {
        Expr::Reference(reference) => {
            as_empty_list(inner).is_none() && !takes_its_type_from_context(peel(&reference.expr))
        }
        Expr::Field(_) => true,
        Expr::Path(name) => {
            name.path.get_ident().is_some_and(|it| it.to_string().starts_with(char::is_lowercase))
        }
        Expr::MethodCall(call) => {
            ["as_str", "as_slice", "as_path", "as_bytes"].iter().any(|it| call.method == it)
        }
        _ => false,
    };
    readable(&call.func) == "Some" && call.args.len() == 1 && may_borrow(&call.args[0])
}

/// Whether this is like `"text".into()`, `"3".parse().unwrap()` or `Default::default()`, whose type
/// has to come from the argument.
fn takes_its_type_from_context(expr: &Expr) -> bool {
    match expr {
        Expr::MethodCall(call) if call.turbofish.is_none() => {
            match call.method.to_string().as_str() {
                "into" | "try_into" | "parse" | "collect" => true,
                "unwrap" | "expect" => takes_its_type_from_context(&call.receiver),
                _ => false,
            }
        }
        Expr::Call(call) => readable(&call.func) == "Default::default",
        _ => false,
    }
}
