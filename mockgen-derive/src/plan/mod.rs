//! Works out everything that will be generated: the names, each signature as types, and the errors
//! that depend on those.

mod adapter;
mod async_trait;
mod borrows;
mod bounds;
mod boxer;
mod concretize;
mod erasable;
mod erase;
mod erased_arg;
mod erasure_advice;
mod generics;
mod guesses;
mod implied_bounds;
mod in_place;
mod inherited_types;
mod legible;
mod link;
mod names;
mod obstacle;
mod opaque;
mod outliving;
mod output;
mod params;
mod pinned;
mod placeholder;
mod receiver;
mod returned_impl;
mod self_type;
mod shape;
mod signature;
mod subject;
mod validate;

pub use adapter::Adapter;
pub use async_trait::name_sugared_lifetimes;
pub use bounds::Combination;
pub use concretize::Erasable;
pub use erased_arg::{AsyncCall, Holder, Node};
pub use generics::{KeyArgument, MarkerGenerics};
pub use guesses::{Guess, Guesses};
pub use inherited_types::InheritedType;
pub use link::Link;
pub use names::{arranger, Names, Naming, PartNames};
pub use obstacle::{Obstacle, Unmockable};
pub use output::{Form, Output, Role};
pub use params::{bindings, Legible, Param, Passing};
pub use receiver::{Borrowed, Receiver};
pub use returned_impl::Join;
pub use shape::{Loan, Within};
pub use signature::{is_wrappable, Signature};

use crate::errors::Errors;
use crate::model::{Method, Mock, Part};
use crate::syntax::attrs::Concretize;
use quote::format_ident;
use subject::Subject;

pub struct MockPlan<'a> {
    pub mock: &'a Mock,
    pub parts: Vec<PartPlan<'a>>,
    /// The option `wrap` is given, and applies to this item.
    pub wraps: bool,
    pub injects: bool,
    /// Some method can return a reference into the mock. Methods that take `&mut self` then free
    /// the values that were lent.
    pub lends: bool,
}

pub struct PartPlan<'a> {
    pub part: &'a Part,
    pub names: PartNames,
    pub methods: Vec<MethodPlan<'a>>,
}

pub struct MethodPlan<'a> {
    pub method: &'a Method,
    pub names: Names,
    pub signature: Result<Signature, Unmockable>,
}

pub fn plan<'a>(mock: &'a Mock, errors: &mut Errors) -> MockPlan<'a> {
    let wraps = validate::wrap_applies(mock);
    let (title, mut signatures) = (names::unique_title(mock), Vec::new());
    for (part_index, part) in mock.parts.iter().enumerate() {
        let of_method = |(index, method)| {
            let prefix = format_ident!("__{title}_{part_index}_{index}");
            plan_signature(&Subject { mock, part, method, prefix, wraps })
        };
        signatures.push(part.methods.iter().enumerate().map(of_method).collect::<Vec<_>>());
    }
    let part_names = names::of_parts(mock);
    let method_names = names::of_methods(mock, &part_names, &signatures, errors);
    validate::check_options(mock, errors);
    validate::report_objections(mock, &signatures, errors);

    let lends = wraps || signatures.iter().flatten().flatten().any(|it| it.output.form.lends());
    let methods = |part: &'a Part, names: Vec<Names>, signatures: Vec<_>| {
        let each = part.methods.iter().zip(names).zip(signatures);
        each.map(|((method, names), signature)| MethodPlan { method, names, signature }).collect()
    };
    let parts = (mock.parts.iter().zip(part_names).zip(method_names).zip(signatures))
        .map(|(((part, names), own), signatures)| PartPlan {
            part,
            names,
            methods: methods(part, own, signatures),
        })
        .collect();
    MockPlan { mock, parts, wraps, injects: validate::inject_applies(mock), lends }
}

fn plan_signature(subject: &Subject<'_>) -> Result<Signature, Unmockable> {
    let concretize = Concretize::of(&subject.method.attrs);
    let signature = signature::plan(subject, &concretize)?;
    let erasable = erasure_advice::erasable(subject, &signature, &concretize);
    Ok(Signature { erasable, ..signature })
}

impl MethodPlan<'_> {
    /// `None` if the method cannot have an expectation.
    pub fn arrangeable(&self) -> Option<&Signature> {
        self.signature.as_ref().ok().filter(|_| !matches!(self.names.naming, Naming::Taken))
    }

    pub fn inherited_types(&self) -> &[InheritedType] {
        self.signature.as_ref().map_or_else(|why| &why.inherited_types, |it| &it.inherited_types)
    }

    /// `expect_ship` or `version_context`.
    pub fn arranger(&self) -> String {
        arranger(&self.names.stems[0], self.method)
    }
}
