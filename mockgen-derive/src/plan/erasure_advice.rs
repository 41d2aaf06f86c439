//! Whether `#[concretize]` would help a method whose type parameters may hold a borrow. A report
//! suggests it only then, so this tries it out.

use super::concretize::Erasable;
use super::signature::{plan, Signature};
use super::subject::Subject;
use crate::syntax::attrs::Concretize;
use syn::Ident;

pub fn erasable(subject: &Subject<'_>, signature: &Signature, written: &Concretize) -> Erasable {
    let may_borrow = |signature: &Signature| signature.generics.key.iter().any(|it| it.may_borrow);
    if !may_borrow(signature) {
        return Erasable::No;
    }
    let helps =
        |tried| plan(subject, &tried).is_ok_and(|it| it.objection.is_none() && !may_borrow(&it));
    let params = subject.method.sig.generics.type_params().map(|param| param.ident.clone());
    let is_static =
        |name: &Ident| signature.generics.key.iter().any(|it| it.name == *name && !it.may_borrow);
    let names: Vec<_> = params.filter(|name| !is_static(name)).collect();
    match written {
        Concretize::Nothing if helps(Concretize::All) => Erasable::ByBareAttribute,
        Concretize::Nothing if helps(Concretize::Named(names.clone())) => Erasable::ByNames(names),
        Concretize::Nothing => Erasable::No,
        _ if helps(Concretize::Named(names.clone())) => Erasable::ByMoreNames(names),
        _ => Erasable::NoFurther,
    }
}
