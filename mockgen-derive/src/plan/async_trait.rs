//! Following what `#[async_trait]` does to lifetimes, since the marker must have the same types as
//! the rewritten method.
//!
//! That macro names every elided lifetime in an argument, except the `'_` in `dyn Trait + '_`. It
//! does so even inside `Fn(&str)`, which then accepts one lifetime and not all.

use crate::syntax::{lifetime, mentions_lifetime, skip_expressions};
use syn::visit_mut::{self, VisitMut};
use syn::{FnArg, GenericArgument, GenericParam, Lifetime, LifetimeParam, Signature, Type};

/// Names the elided lifetimes inside `Fn(..)` and `fn(..)`, and declares and returns them.
pub fn name_sugared_lifetimes(sig: &mut Signature) -> Vec<Lifetime> {
    let mut namer = Namer { is_in_sugar: false, names: Vec::new() };
    for input in &mut sig.inputs {
        if let FnArg::Typed(typed) = input {
            namer.visit_type_mut(&mut typed.ty);
        }
    }
    for name in &namer.names {
        sig.generics.params.insert(0, GenericParam::Lifetime(LifetimeParam::new(name.clone())));
    }
    namer.names
}

/// `ty` with `'_` for those lifetimes, since they are not in scope in the method's body.
pub fn left_to_inference(ty: &Type, names: &[Lifetime]) -> Type {
    struct Blanker<'a>(&'a [Lifetime]);
    impl VisitMut for Blanker<'_> {
        skip_expressions!();

        fn visit_parenthesized_generic_arguments_mut(
            &mut self,
            sugar: &mut syn::ParenthesizedGenericArguments,
        ) {
            let output = match &mut sugar.output {
                syn::ReturnType::Type(_, output) => Some(&mut **output),
                syn::ReturnType::Default => None,
            };
            for ty in sugar.inputs.iter_mut().chain(output) {
                if mentions_lifetime(&ty, self.0) {
                    *ty = syn::parse_quote!(_);
                }
            }
        }
    }
    let mut ty = ty.clone();
    Blanker(names).visit_type_mut(&mut ty);
    ty
}

struct Namer {
    is_in_sugar: bool,
    names: Vec<Lifetime>,
}

impl Namer {
    fn name_if_anonymous(&mut self, name: &mut Lifetime) {
        if self.is_in_sugar && name.ident == "_" {
            *name = lifetime(&format!("'__sugared{}", self.names.len()));
            self.names.push(name.clone());
        }
    }

    fn in_sugar(&mut self, visit: impl FnOnce(&mut Self)) {
        let before = std::mem::replace(&mut self.is_in_sugar, true);
        visit(self);
        self.is_in_sugar = before;
    }
}

impl VisitMut for Namer {
    skip_expressions!();

    fn visit_type_reference_mut(&mut self, reference: &mut syn::TypeReference) {
        if self.is_in_sugar {
            self.name_if_anonymous(reference.lifetime.get_or_insert_with(|| lifetime("'_")));
        }
        visit_mut::visit_type_reference_mut(self, reference);
    }

    fn visit_generic_argument_mut(&mut self, argument: &mut GenericArgument) {
        match argument {
            GenericArgument::Lifetime(name) => self.name_if_anonymous(name),
            other => visit_mut::visit_generic_argument_mut(self, other),
        }
    }

    fn visit_parenthesized_generic_arguments_mut(
        &mut self,
        sugar: &mut syn::ParenthesizedGenericArguments,
    ) {
        self.in_sugar(|namer| visit_mut::visit_parenthesized_generic_arguments_mut(namer, sugar));
    }

    fn visit_type_bare_fn_mut(&mut self, pointer: &mut syn::TypeBareFn) {
        self.in_sugar(|namer| visit_mut::visit_type_bare_fn_mut(namer, pointer));
    }
}
