//! From a signature as written to the types that an expectation works with. Each rewrite is a pass
//! in its own file, and [`plan`] runs them in order.
//!
//! The macro sees only names, so any pass may misread the signature. The compiler checks the result
//! against the real signature, so a misreading is a compile error and never unsound.

use super::bounds::{Combination, Combiner};
use super::concretize::{Erasable, Objection};
use super::generics::{self, MarkerGenerics};
use super::obstacle::{Obstacle, Unmockable, MOST_ARGUMENTS};
use super::params::{self, Param};
use super::returned_impl::{self, Join};
use super::{async_trait, outliving, output, self_type, Guesses, InheritedType, Output, Receiver};
use super::{in_place, legible, opaque::Opaque, subject::Subject};
use crate::model::{Elision, Kind, Mock, Part};
use crate::syntax::attrs::Concretize;
use crate::syntax::{
    attrs, mentions_word, predicates_of, prepend_params, split_free_params, typed_inputs, Types,
};
use syn::{Generics, Ident, Lifetime, TypeParamBound, WherePredicate};

pub struct Signature {
    pub receiver: Receiver,
    pub params: Vec<Param>,
    /// The type parameters that `#[concretize(..)]` has erased, or why it could not.
    pub respelt: Vec<Ident>,
    pub objection: Option<Objection>,
    pub erasable: Erasable,
    pub output: Output,
    pub generics: MarkerGenerics,
    /// The named lifetimes in the arguments that each call chooses.
    pub lifetimes: Vec<Lifetime>,
    pub types: Types,
    /// The helper traits, for `dyn A + B`, that its types name.
    pub combinations: Vec<Combination>,
    pub inherited_types: Vec<InheritedType>,
    pub guesses: Guesses,
    pub runs_body: bool,
    /// A wrapped object could take the call.
    pub can_forward: bool,
}

/// `erasure_advice` fills in `erasable` afterwards, by planning the method again in other ways.
pub fn plan(subject: &Subject<'_>, concretize: &Concretize) -> Result<Signature, Unmockable> {
    let Subject { mock, part, method, .. } = *subject;
    let (mut sig, receiver) = (method.sig.clone(), Receiver::of(&method.sig));
    let sugared =
        method.boxing.map(|_| async_trait::name_sugared_lifetimes(&mut sig)).unwrap_or_default();
    let (mut outer, free) = split_free_params(&part.generics, mock.host(part));
    prepend_params(free, &mut sig.generics);
    let replaced = self_type::replace(&mut sig, &mut outer, subject);
    let real = method.real.as_deref();
    let refuse = |obstacle| Unmockable {
        obstacle,
        placeholder: returned_impl::placeholder_for(subject)
            .filter(|_| real.is_none())
            .map(Box::new),
        inherited_types: replaced.inherited_types.clone(),
    };
    if mock.options.skip.contains(&method.sig.ident) {
        return Err(refuse(Obstacle::Skipped));
    } else if let Some(obstacle) = real.and_then(|real| in_place::obstacle(method, real)) {
        return Err(refuse(obstacle));
    } else if typed_inputs(&method.sig).count() > MOST_ARGUMENTS {
        return Err(refuse(Obstacle::TooManyArguments));
    } else if let Some(name) = &replaced.unknown {
        return Err(refuse(Obstacle::UnknownAssociatedType(name.clone())));
    }

    let mut types = types_in_scope(mock, &outer, &sig.generics);
    if real.is_some() {
        types.invariant.extend(in_place::presumed_invariant(&sig, &part.self_ty));
    }
    let (opaque, mut combiner) =
        (Opaque::new(&sig, &mock.options.opaque), Combiner::new(&subject.prefix, &types));
    let mut arguments = params::plan(&mut sig, concretize, &opaque, &sugared, &mut combiner);
    real.into_iter().for_each(|real| in_place::adapt(&mut arguments.params, real));
    let returned = returned_impl::replace(&sig, subject, &mut combiner).map_err(refuse)?;
    let combinations = combiner.into_combinations();
    if let Some(param) = outliving::param_that_no_box_outlives(method, &sig) {
        return Err(refuse(Obstacle::MayNotOutlive(param)));
    }

    let declared = generics::Declared {
        outer: &outer,
        own: &sig.generics,
        subject,
        assumed: replaced.assumed.clone(),
    };
    let generics = MarkerGenerics::new(declared, &arguments, &returned.ty);
    types.params.extend(generics.pinned.stand_ins().cloned());
    for param in &mut arguments.params {
        (param.ty, param.view) =
            (generics.in_marker(&param.ty, &types), generics.in_marker(&param.view, &types));
        param.legible = legible::find(&param.view, &generics, &combinations);
    }
    let written = real.map_or(&method.sig, |real| &real.sig);
    let source = output::Source {
        receiver: &receiver,
        role: output::role_of(written, &Receiver::of(written)),
        elision: real.map_or(&Elision::AsInAClosureBound, |real| &real.elision),
    };
    let (output, lifetimes) =
        output::plan(returned, &source, &mut arguments.params, &generics, &types);

    let runs_body = match real {
        Some(real) => in_place::can_run_body(&arguments.params, real),
        None => {
            method.provided.is_some()
                && output.join.is_some()
                && arguments.params.iter().all(Param::suits_body)
        }
    };
    let signature = Signature {
        receiver,
        params: arguments.params,
        respelt: arguments.respelt,
        objection: arguments.objection,
        erasable: Erasable::No,
        output,
        generics,
        lifetimes,
        types,
        combinations,
        inherited_types: replaced.inherited_types,
        // The body cannot spell the lifetimes that `async_trait` made up.
        guesses: if sugared.is_empty() { replaced.guesses } else { Guesses::default() },
        runs_body,
        can_forward: false,
    };
    Ok(Signature {
        can_forward: sugared.is_empty() && can_forward(&signature, subject),
        ..signature
    })
}

fn types_in_scope(mock: &Mock, outer: &Generics, own: &Generics) -> Types {
    Types {
        params: outer
            .type_params()
            .chain(own.type_params())
            .map(|param| param.ident.clone())
            .collect(),
        invariant: mock.options.invariant.clone(),
        own_type: (!mock.is_in_place()).then(|| (mock.name.clone(), mock.generics.clone())),
    }
}

/// Whether one bound can say that a real object has this part's trait.
pub fn is_wrappable(part: &Part) -> bool {
    part.trait_path.is_some()
        && part.home().is_none()
        && attrs::cfgs(&part.attrs).is_empty()
        && split_free_params(&part.generics, &part.self_ty).1.params.is_empty()
}

/// Whether a method of a trait object could stand between the mock and a real object.
fn can_forward(signature: &Signature, subject: &Subject<'_>) -> bool {
    let (Subject { mock, part, method, .. }, Signature { generics, output, .. }) =
        (subject, signature);
    let mentions_mock = |ty: &syn::Type| mentions_word(ty, &mock.name.to_string());
    subject.wraps
        && signature.receiver.is_plain()
        && generics.own.is_empty()
        && generics.own_predicates.is_empty()
        && generics.pinned.lifetimes.is_empty()
        && !asks_more_of_self(&method.sig)
        && (is_wrappable(part) || (part.trait_path.is_none() && matches!(mock.kind, Kind::Impl(_))))
        && (output.join == Some(Join::Same)
            || (output.awaited.is_some() && !output.borrows_receiver))
        && !mentions_mock(&output.declared)
        && signature.params.iter().all(|param| param.keeps_bounds && !mentions_mock(&param.ty))
}

/// Whether the method has a bound on `Self` that a wrapped object might not meet.
fn asks_more_of_self(sig: &syn::Signature) -> bool {
    let is_demand = |bound: &TypeParamBound| matches!(bound, TypeParamBound::Trait(bound) if !bound.path.is_ident("Sized"));
    predicates_of(&sig.generics).any(|predicate| {
        matches!(predicate, WherePredicate::Type(on) if mentions_word(&on.bounded_ty, "Self") && on.bounds.iter().any(is_demand))
    })
}
