//! From a signature as written to the types that an expectation works with. Each rewrite is a
//! pass in its own file; `plan` runs them in order.

mod async_trait;
mod bounds;
mod cfg_params;
mod erase;
mod erased_arg;
mod free_params;
mod generics;
mod guesses;
mod lifetimes;
mod output;
mod params;
mod placeholder;
mod receiver;
mod returned_impl;
mod self_type;
mod substitute;

pub use cfg_params::split_on_cfg;
pub use free_params::split as split_free_params;
pub use generics::MarkerGenerics;
pub use lifetimes::{declare_missing_lifetimes, name_elided, with_elided_as_static, Types};
pub use output::{Form, Link, Output, Proof, Role};
pub use params::{binding, Conversion, Param, Passing};
pub use receiver::Receiver;
pub use returned_impl::Join;
pub use substitute::{adopt_parameter_names, substitute_parameters};

use crate::errors::Errors;
use crate::model::{Declaration, Mock, Part};
use crate::parse::is_concretized;
use crate::syntax::{mentions_word, unraw};
use proc_macro2::TokenStream;
use quote::format_ident;
use syn::Lifetime;

/// As far as the runtime implements its per-arity traits.
const MOST_ARGUMENTS: usize = 32;

pub struct Plan {
    pub receiver: Receiver,
    pub params: Vec<Param>,
    pub output: Output,
    pub generics: MarkerGenerics,
    /// The named lifetimes in the arguments that each call chooses.
    pub lifetimes: Vec<Lifetime>,
    /// Traits that stand for several bounds at once.
    pub helper_traits: Vec<TokenStream>,
    pub types: Types,
    /// `Self` was replaced in the signature, which generated code has the compiler check.
    pub has_substitutions: bool,
    /// The macro calls among its types.
    pub type_macros: Vec<syn::Type>,
    /// Statements that compile only if what was guessed about `Self` is right.
    pub checks: TokenStream,
    pub runs_body: bool,
    /// A wrapped object could take the call.
    pub can_forward: bool,
}

/// Why a method can have no expectation.
#[derive(Default)]
pub struct Unmockable {
    pub obstacle: Obstacle,
    /// A type for an `impl Trait` return to be inferred as.
    pub placeholder: Option<TokenStream>,
}

#[derive(Default)]
pub enum Obstacle {
    #[default]
    TooManyArguments,
    /// The `impl Trait`, as written.
    UnboxableReturn(String),
    UnknownAssociatedType(syn::Ident),
}

impl From<Obstacle> for Unmockable {
    fn from(obstacle: Obstacle) -> Self {
        Self { obstacle, placeholder: None }
    }
}

impl Obstacle {
    /// The runtime's trait that says this at compile time.
    pub fn refusal_trait(&self) -> &'static str {
        match self {
            Self::TooManyArguments => "TooManyArguments",
            Self::UnboxableReturn(_) => "UnboxableReturn",
            Self::UnknownAssociatedType(_) => "UnknownAssociatedType",
        }
    }

    /// The reason and the way round it, for a call at run time.
    pub fn explain(&self, method: &syn::Ident) -> String {
        match self {
            Self::TooManyArguments => format!("it has more than {MOST_ARGUMENTS} arguments; gather some of them in a struct"),
            Self::UnboxableReturn(opaque) => format!("no boxed type can stand for `{opaque}`; choose one with `#[automock(returns({method} = Type))]`"),
            Self::UnknownAssociatedType(name) => format!("`Self::{name}` is from an unknown supertrait; name that in `extends(..)`"),
        }
    }
}

pub fn plan_methods(mock: &mut Mock, errors: &mut Errors) {
    for part in 0..mock.parts.len() {
        for method in 0..mock.parts[part].methods.len() {
            let declared = &mock.parts[part].methods[method].declared;
            let helper_name = format!("__{}_{part}_{method}", unraw(&mock.name));
            let plan = plan(mock, &mock.parts[part], declared, &helper_name, errors);
            mock.parts[part].methods[method].plan = plan;
        }
    }
}

fn plan(
    mock: &Mock,
    part: &Part,
    declared: &Declaration,
    helper_name: &str,
    errors: &mut Errors,
) -> Result<Plan, Unmockable> {
    let mut sig = declared.sig.clone();
    let receiver = Receiver::of(&sig);
    let role = output::role_of(&sig, &receiver);
    let count = sig.inputs.len() - usize::from(sig.receiver().is_some());
    if count > MOST_ARGUMENTS {
        return Err(Obstacle::TooManyArguments.into());
    }
    let is_rewritten = sig.asyncness.is_some() && part.is_under_async_trait();
    let sugared =
        if is_rewritten { async_trait::name_sugared_lifetimes(&mut sig) } else { Vec::new() };
    let (mut outer, free) = free_params::split(&part.generics, &part.self_ty);
    free_params::prepend(free, &mut sig.generics);
    let self_type::Replaced { has_substitutions, type_macros, checks } =
        self_type::replace(&declared.sig, &mut sig, &mut outer, mock, part)?;

    let is_concretized = is_concretized(&declared.attrs);
    let has_impl_argument = || sig.inputs.iter().any(|input| mentions_word(input, "impl"));
    if is_concretized && sig.generics.type_params().next().is_none() && !has_impl_argument() {
        errors.on(
            &sig.ident,
            format_args!(
                "`{}` has no type parameter for `#[concretize]` to erase; remove the attribute",
                sig.ident
            ),
        );
    }

    let types = Types::new(mock, &outer, &sig.generics);
    let mut helpers = bounds::Helpers::new(format_ident!("{helper_name}"), &types);
    let mut arguments = params::plan(&mut sig, is_concretized, &sugared, &mut helpers);
    let returned = returned_impl::replace(&sig, mock, part, &mut helpers)?;
    let helper_traits = helpers.into_items();

    let is_static = matches!(receiver, Receiver::None);
    let mut generics = MarkerGenerics::new(
        &outer,
        &sig.generics,
        is_static,
        &arguments,
        &returned.ty,
        &part.self_ty,
    );
    let (output, lifetimes) =
        output::plan(returned, role, &receiver, &mut arguments.params, &mut generics, &types);

    let mentions_mock = |ty: &syn::Type| mentions_word(ty, &mock.name.to_string());
    let can_forward = mock.options.wrap.is_some()
        && matches!(receiver, Receiver::Ref(_) | Receiver::Mut(_) | Receiver::Value)
        && generics.own.is_empty()
        && sugared.is_empty()
        && generics.own_predicates.is_empty()
        && !asks_more_of_self(&declared.sig)
        && (part.is_wrappable()
            || (part.trait_path.is_none() && matches!(mock.kind, crate::model::Kind::Impl(_))))
        && (output.join == Some(Join::Same)
            || (output.awaited.is_some() && !output.borrows_receiver))
        && !mentions_mock(&output.ty)
        && arguments.params.iter().all(|param| param.keeps_bounds && !mentions_mock(&param.ty));
    let runs_body = declared.body.is_some()
        && output.join.is_some()
        && arguments.params.iter().all(Param::suits_body);
    Ok(Plan {
        receiver,
        params: arguments.params,
        output,
        generics,
        lifetimes,
        helper_traits,
        types,
        has_substitutions,
        type_macros,
        checks,
        runs_body,
        can_forward,
    })
}

/// Whether the method has a bound on `Self` that a wrapped object might not meet.
fn asks_more_of_self(sig: &syn::Signature) -> bool {
    let is_demand = |bound: &syn::TypeParamBound| matches!(bound, syn::TypeParamBound::Trait(bound) if !bound.path.is_ident("Sized"));
    sig.generics.where_clause.iter().flat_map(|clause| &clause.predicates).any(|predicate| {
        matches!(predicate, syn::WherePredicate::Type(on) if mentions_word(&on.bounded_ty, "Self") && on.bounds.iter().any(is_demand))
    })
}
