//! `impl Trait` in a return type becomes a type that a test can name.

use super::adapter::Adapter;
use super::bounds::{binding, Bounds, Combiner, Nature};
use super::boxer::Boxer;
use super::erase::contains_impl;
use super::obstacle::{Obstacle, Placeholder};
use super::subject::Subject;
use crate::model::Part;
use crate::syntax::{last_name, peel, with_elided_as_static, Types};
use syn::visit_mut::VisitMut;
use syn::{ReturnType, Signature, TraitBound, Type};

pub struct Returned {
    pub ty: Type,
    pub is_opaque: bool,
    pub adapter: Option<Adapter>,
    pub join: Option<Join>,
    pub awaited: Option<Awaited>,
}

/// The method returns `impl Future`.
pub struct Awaited {
    pub output: Type,
    pub auto_traits: Vec<TraitBound>,
}

/// An `impl Trait` must be one type. This says how the result of real code and a test's answer are
/// made the same type.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Join {
    Same,
    Either,
    EitherPinned,
    /// Real code's result goes in the same kind of box.
    Boxed,
}

pub fn replace(
    sig: &Signature,
    subject: &Subject<'_>,
    combiner: &mut Combiner<'_>,
) -> Result<Returned, Obstacle> {
    let (returned, unboxable) = replace_as_far_as_can_be(sig, subject, combiner);
    unboxable.map_or(Ok(returned), |written| Err(Obstacle::UnboxableReturn(written)))
}

/// For a method that cannot be mocked: some type that meets the bounds of its `impl Trait`.
pub fn placeholder_for(subject: &Subject<'_>) -> Option<Placeholder> {
    let types = Types::default();
    let mut combiner = Combiner::new(&subject.prefix, &types);
    let (Returned { ty, is_opaque, adapter, .. }, _) =
        replace_as_far_as_can_be(&subject.method.sig, subject, &mut combiner);
    is_opaque.then(|| Placeholder { ty, adapter, combinations: combiner.into_combinations() })
}

/// Also returns the first `impl Trait` that no box can stand for, as it was written.
fn replace_as_far_as_can_be(
    sig: &Signature,
    subject: &Subject<'_>,
    combiner: &mut Combiner<'_>,
) -> (Returned, Option<String>) {
    let Subject { mock, part, .. } = subject;
    let mut ty = match &sig.output {
        ReturnType::Default => Type::Tuple(syn::TypeTuple {
            paren_token: Default::default(),
            elems: Default::default(),
        }),
        ReturnType::Type(_, ty) => (**ty).clone(),
    };
    if !contains_impl(&ty) {
        return (
            Returned { ty, is_opaque: false, adapter: None, join: Some(Join::Same), awaited: None },
            None,
        );
    }
    if let Some(chosen) = mock.options.typed.returns.iter().find(|option| option.name == sig.ident)
    {
        // Nothing in the signature would tie an elided lifetime here to the mock.
        let ty = with_elided_as_static(&chosen.value);
        return (Returned { ty, is_opaque: true, adapter: None, join: None, awaited: None }, None);
    }

    // `trait_variant` adds its bounds to the signature that the mock has to satisfy.
    if let Type::ImplTrait(opaque) = &mut ty {
        opaque.bounds.extend(part.variant_bounds.iter().cloned());
    }
    let top = match peel(&ty) {
        Type::ImplTrait(opaque) => Some(Bounds::new(&opaque.bounds)),
        _ => None,
    };
    // Outside a trait the mock's own signature returns the box, so nothing has to satisfy bounds.
    let mut boxer = Boxer {
        combiner,
        must_satisfy: part.trait_path.is_some(),
        depth: 0,
        adapter: None,
        obstacle: None,
    };
    boxer.visit_type_mut(&mut ty);
    let top = top.filter(|_| boxer.adapter.is_none() && sig.asyncness.is_none());
    let join = top.as_ref().and_then(|bounds| join(bounds, sig, part));
    let awaited = top
        .filter(|bounds| {
            join == Some(Join::EitherPinned)
                && bounds.lifetime.is_none()
                && bounds.named(&["Sync"]).is_none()
        })
        .and_then(|bounds| {
            let auto_traits = bounds
                .with(Nature::Auto)
                .filter(|bound| last_name(&bound.path) == "Send")
                .cloned()
                .collect();
            Some(Awaited { output: binding(bounds.named(&["Future"])?, "Output")?, auto_traits })
        });
    (Returned { ty, is_opaque: true, adapter: boxer.adapter, join, awaited }, boxer.obstacle)
}

fn join(bounds: &Bounds, sig: &Signature, part: &Part) -> Option<Join> {
    let is_joinable = |name: &str| {
        matches!(
            name,
            "Iterator" | "DoubleEndedIterator" | "ExactSizeIterator" | "Display" | "Debug"
        )
    };
    let names: Vec<_> = bounds
        .traits
        .iter()
        .filter(|(nature, _)| *nature != Nature::Auto)
        .map(|(_, bound)| last_name(&bound.path))
        .collect();
    // A box has one lifetime, so what goes in it may borrow from one place only.
    let borrows_only_self = sig.inputs.iter().all(|input| match input {
        syn::FnArg::Typed(typed) => crate::syntax::is_primitive(&typed.ty),
        syn::FnArg::Receiver(_) => true,
    });
    match &names[..] {
        [name] if name == "Future" => Some(Join::EitherPinned),
        [_, ..] if names.iter().all(|name| is_joinable(name)) => Some(Join::Either),
        [_] if !bounds.has(Nature::Static)
            && !bounds.has(Nature::AsyncClosure)
            && borrows_only_self
            && sig.generics.params.is_empty()
            && part.generics.params.is_empty() =>
        {
            Some(Join::Boxed)
        }
        _ => None,
    }
    .filter(|_| !bounds.traits.iter().any(|(_, bound)| crate::syntax::mentions_word(bound, "impl")))
}
