//! Small questions about types, paths and bounds.

use proc_macro2::{Ident, TokenStream};
use syn::visit_mut::VisitMut;
use syn::{GenericArgument, Lifetime, Path, PathArguments, Type, TypeParamBound};

/// Looks through parentheses and the invisible groups that `macro_rules!` leaves.
pub fn peel(ty: &Type) -> &Type {
    match ty {
        Type::Group(group) => peel(&group.elem),
        Type::Paren(paren) => peel(&paren.elem),
        _ => ty,
    }
}

pub fn last_name(path: &Path) -> String {
    path.segments.last().map(|segment| segment.ident.to_string()).unwrap_or_default()
}

pub fn last_arguments(path: &Path) -> impl Iterator<Item = &GenericArgument> {
    let arguments = path.segments.last().and_then(|segment| match &segment.arguments {
        PathArguments::AngleBracketed(arguments) => Some(&arguments.args),
        _ => None,
    });
    arguments.into_iter().flatten()
}

pub fn type_arguments(path: &Path) -> Vec<&Type> {
    let types = last_arguments(path).filter_map(|argument| match argument {
        GenericArgument::Type(ty) => Some(ty),
        _ => None,
    });
    types.collect()
}

pub fn as_path(ty: &Type) -> Option<&Path> {
    match peel(ty) {
        Type::Path(ty) if ty.qself.is_none() => Some(&ty.path),
        _ => None,
    }
}

pub fn as_ident(ty: &Type) -> Option<&Ident> {
    as_path(ty)?.get_ident()
}

/// The `T` of `Wrapper<T>`.
pub fn inside<'a>(ty: &'a Type, wrapper: &str) -> Option<&'a Type> {
    let path = as_path(ty).filter(|path| last_name(path) == wrapper)?;
    match type_arguments(path)[..] {
        [inner] => Some(inner),
        _ => None,
    }
}

pub fn is_unit(ty: &Type) -> bool {
    matches!(peel(ty), Type::Tuple(tuple) if tuple.elems.is_empty())
}

pub fn is_primitive(ty: &Type) -> bool {
    as_ident(ty).is_some_and(|ident| is_primitive_name(&ident.to_string()))
}

pub fn is_primitive_name(name: &str) -> bool {
    matches!(
        name,
        "u8" | "u16"
            | "u32"
            | "u64"
            | "u128"
            | "usize"
            | "i8"
            | "i16"
            | "i32"
            | "i64"
            | "i128"
            | "isize"
            | "f32"
            | "f64"
            | "bool"
            | "char"
            | "str"
    )
}

pub fn is_static_bound(bound: &TypeParamBound) -> bool {
    match bound {
        TypeParamBound::Lifetime(lifetime) => lifetime.ident == "static",
        TypeParamBound::Trait(bound) => last_name(&bound.path) == "Any",
        _ => false,
    }
}

pub fn is_maybe_bound(bound: &TypeParamBound) -> bool {
    matches!(bound, TypeParamBound::Trait(bound) if matches!(bound.modifier, syn::TraitBoundModifier::Maybe(_)))
}

/// A type from tokens that this crate assembled. Unparsable ones are left for rustc to report.
pub fn type_from(tokens: TokenStream) -> Type {
    syn::parse2(tokens.clone()).unwrap_or(Type::Verbatim(tokens))
}

pub fn is_named(ty: &Type, name: &str) -> bool {
    as_ident(ty).is_some_and(|own| own == name)
}

/// The object in parentheses, with `default` as its lifetime unless it has one.
pub fn with_object_lifetime(object: &syn::TypeTraitObject, default: &Lifetime) -> Type {
    if object.bounds.iter().any(|bound| matches!(bound, TypeParamBound::Lifetime(_))) {
        return type_from(quote::quote!((#object)));
    }
    let bounds = object.bounds.iter();
    type_from(quote::quote!((dyn #(#bounds +)* #default)))
}

/// Visits a signature's arguments, result and generics.
pub fn visit_all_but_receiver(visitor: &mut impl VisitMut, sig: &mut syn::Signature) {
    for input in &mut sig.inputs {
        if let syn::FnArg::Typed(typed) = input {
            visitor.visit_type_mut(&mut typed.ty);
        }
    }
    visitor.visit_return_type_mut(&mut sig.output);
    visitor.visit_generics_mut(&mut sig.generics);
}

/// Keeps a visitor out of expressions, such as an array's length, whose types are in another scope.
macro_rules! skip_expressions {
    () => {
        fn visit_expr_mut(&mut self, _: &mut syn::Expr) {}
    };
}
pub(crate) use skip_expressions;

/// The type `name`, for a type parameter.
pub fn type_named(name: &Ident) -> Type {
    Type::Path(syn::TypePath { qself: None, path: name.clone().into() })
}

/// The arguments after the receiver.
pub fn typed_inputs(sig: &syn::Signature) -> impl Iterator<Item = &syn::PatType> {
    sig.inputs.iter().filter_map(|input| match input {
        syn::FnArg::Typed(typed) => Some(typed),
        syn::FnArg::Receiver(_) => None,
    })
}

/// Whether `test` accepts `ty`, or any type inside it.
pub fn contains_type(ty: &Type, test: impl Fn(&Type) -> bool) -> bool {
    let mut is_found = false;
    TypeReplacer(&mut |inner| {
        is_found |= test(inner);
        None
    })
    .visit_type_mut(&mut ty.clone());
    is_found
}

/// Replaces each type that the function has a replacement for, and looks inside the others.
pub struct TypeReplacer<'a>(pub &'a mut dyn FnMut(&Type) -> Option<Type>);

impl VisitMut for TypeReplacer<'_> {
    skip_expressions!();

    fn visit_type_mut(&mut self, ty: &mut Type) {
        match self.0(ty) {
            Some(replacement) => *ty = replacement,
            None => syn::visit_mut::visit_type_mut(self, ty),
        }
    }
}

/// The trait of `bound`, unless it is one of std's that has no associated types.
pub fn may_have_types(bound: &TypeParamBound) -> Option<&syn::TraitBound> {
    const WITHOUT: &str = "Send Sync Unpin Sized Debug Display Clone Copy Default Any Error \
                           PartialEq Eq Hash PartialOrd Ord";
    let TypeParamBound::Trait(bound) = bound else { return None };
    let name = last_name(&bound.path);
    WITHOUT.split(' ').all(|known| known != name).then_some(bound)
}

/// `Iterator<Item = u8>` becomes `Iterator`, and the bindings are returned.
pub fn take_bindings(path: &mut Path) -> Vec<syn::AssocType> {
    let mut bindings = Vec::new();
    if let Some(PathArguments::AngleBracketed(arguments)) =
        path.segments.last_mut().map(|last| &mut last.arguments)
    {
        for argument in std::mem::take(&mut arguments.args) {
            match argument {
                syn::GenericArgument::AssocType(binding) => bindings.push(binding),
                other => arguments.args.push(other),
            }
        }
    }
    bindings
}
