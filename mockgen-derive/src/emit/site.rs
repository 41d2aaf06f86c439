//! A *site* is one method together with its part, its mock and its plan. It gives the names by
//! which generated code refers to the method.

use crate::model::{Method, Mock, Part};
use crate::plan::{MethodPlan, MockPlan, Names, Naming, PartPlan, Signature};
use crate::syntax::{attrs, ident, is_primitive_name, param_argument, param_ident};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};
use syn::{parse_quote, Attribute, GenericParam, Type, TypeParamBound};

pub struct Site<'a> {
    pub plan: &'a MockPlan<'a>,
    pub mock: &'a Mock,
    pub part: &'a Part,
    pub planned: &'a MethodPlan<'a>,
    pub method: &'a Method,
    pub names: &'a Names,
    /// `None` if the method cannot have an expectation.
    pub arrangeable: Option<&'a Signature>,
    /// The `cfg`s and `allow`s for what is generated for it inside its part's `impl` blocks.
    pub own_attrs: Vec<Attribute>,
    /// The `cfg`s and `allow`s for what is generated for it outside those blocks.
    pub attrs: Vec<Attribute>,
}

pub fn sites<'a>(
    plan: &'a MockPlan<'a>,
    part: &'a PartPlan<'a>,
    scope: &[Attribute],
) -> Vec<Site<'a>> {
    let site = |planned: &'a MethodPlan<'a>| {
        let own_attrs = attrs::scope_attrs(&planned.method.attrs);
        Site {
            plan,
            mock: plan.mock,
            part: part.part,
            planned,
            method: planned.method,
            names: &planned.names,
            arrangeable: planned.arrangeable(),
            attrs: attrs::merged(&[scope, &own_attrs]),
            own_attrs,
        }
    };
    part.methods.iter().map(site).collect()
}

/// Where a marker type is named, which decides what its arguments are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Place {
    /// An `impl` for the marker.
    Impl,
    /// The mocked method.
    Body,
    /// `expect_*` and its like, which serve a whole family.
    Arranger,
}

impl Site<'_> {
    /// Whether its `expect_*` is generated from this site. In a family, only the first member's is.
    pub fn owns_its_names(&self) -> bool {
        matches!(self.names.naming, Naming::Own | Naming::Family { member: 0, .. })
    }

    /// What the trait asks of the future of an `async fn`, beyond being one.
    pub fn future_bounds(&self) -> impl Iterator<Item = &TypeParamBound> {
        self.part.variant_bounds.iter().chain(self.method.future_bounds.iter().flatten())
    }

    /// The path through which generated code calls one of the runtime's macros. A plain `__mockgen`
    /// may come from several glob imports, which rustc finds ambiguous in a macro's path.
    pub fn runtime_for_macros(&self) -> TokenStream {
        let mockgen = self.mock.options.mockgen();
        match self.mock.is_module() {
            true => quote!(self::__mockgen),
            false => quote!(#mockgen::__private),
        }
    }

    /// Its index in the mock's table of methods.
    pub fn entry(&self) -> Literal {
        Literal::usize_unsuffixed(self.names.entry)
    }

    /// `MockDepot_methods::ship`
    pub fn module(&self) -> TokenStream {
        let (methods, own) =
            (&self.plan.parts[self.names.marker_part].names.module, ident(&self.names.marker));
        quote!(#methods::#own)
    }

    /// It is named after the method, since editors show it in a builder's type.
    pub fn marker_name(&self) -> Ident {
        let name = &self.names.marker;
        let could_clash = name.starts_with(char::is_uppercase) || is_primitive_name(name);
        ident(if could_clash { "Method" } else { name })
    }

    pub fn family_arguments(&self) -> &[Type] {
        match &self.names.naming {
            Naming::Family { arguments, .. } => arguments,
            _ => &[],
        }
    }

    /// Names for a family's type arguments.
    pub fn family_params(&self) -> Vec<GenericParam> {
        let names =
            (0..self.family_arguments().len()).map(|index| format_ident!("Argument{index}__"));
        names.map(|name| parse_quote!(#name: ?__mockgen::Sized)).collect()
    }

    /// The marker's parameters, without those of a family. Lifetimes come first, as Rust demands,
    /// and the parameters that a test names in a turbofish come last.
    pub fn marker_params(&self, signature: &Signature) -> Vec<GenericParam> {
        let generics = &signature.generics;
        let outer = match &self.names.naming {
            Naming::Family { outer, .. } => outer,
            _ => &generics.outer,
        };
        let (lifetimes, others): (Vec<_>, Vec<_>) =
            outer.iter().cloned().partition(|param| matches!(param, GenericParam::Lifetime(_)));
        let stand_ins =
            generics.pinned.stand_ins().map(|name| GenericParam::Type(name.clone().into()));
        [lifetimes, stand_ins.collect(), others, generics.own.clone()].concat()
    }

    /// `MockDepot_methods::ship::ship<T>`
    pub fn marker(&self, signature: &Signature, place: Place) -> TokenStream {
        let generics = &signature.generics;
        let argument = |param: &GenericParam| {
            let name = param_ident(param);
            match generics.pinned.dependents.iter().find(|(stand_in, _)| stand_in == name) {
                Some((_, dependent)) if place != Place::Impl => quote!(#dependent),
                _ if place == Place::Body && generics.inferred.contains(name) => quote!(_),
                _ => param_argument(param),
            }
        };
        let mut arguments: Vec<_> = self.marker_params(signature).iter().map(argument).collect();
        match place {
            Place::Arranger => arguments.extend(self.family_params().iter().map(param_argument)),
            _ => arguments.extend(self.family_arguments().iter().map(|ty| quote!(#ty))),
        }
        let (module, name) = (self.module(), self.marker_name());
        if arguments.is_empty() {
            quote!(#module::#name)
        } else {
            quote!(#module::#name<#(#arguments),*>)
        }
    }

    /// The type whose handle makes the method's keys.
    pub fn owner(&self) -> TokenStream {
        let self_ty = &self.part.self_ty;
        if self.method.is_static() {
            quote!(())
        } else {
            quote!(#self_ty)
        }
    }
}

/// `__mockgen::Args<2>`
pub fn arity(signature: &Signature) -> TokenStream {
    let count = Literal::usize_unsuffixed(signature.params.len());
    quote!(__mockgen::Args<#count>)
}
