//! Finding and naming the lifetimes in a type, and telling which are invariant.

use super::{is_primitive_name, last_arguments, last_name, lifetime, peel};
use proc_macro2::Ident;
use syn::visit_mut::{self, VisitMut};
use syn::{GenericArgument, Generics, Lifetime, Path, PathArguments, Type, TypeParamBound};

/// What is known about the names in one signature's types.
#[derive(Default)]
pub struct Types {
    /// The type parameters in scope.
    pub params: Vec<Ident>,
    /// Types that are invariant in a lifetime, which may be written or hidden.
    pub invariant: Vec<Ident>,
    /// The mock's own type, which is invariant in all its arguments, and the generics that it is
    /// declared with.
    pub own_type: Option<(Ident, Generics)>,
}

/// One place where a lifetime is, or is left out.
pub struct Occurrence<'a> {
    /// `None` for `&T` and `'_`.
    pub name: Option<&'a Lifetime>,
    /// A longer lifetime may not stand in for a shorter one here.
    pub is_invariant: bool,
}

impl Types {
    /// Visits each lifetime that is not `'static` or bound inside `ty`, and replaces it if
    /// `visit` returns another.
    pub fn rewrite(
        &self,
        ty: &mut Type,
        visit: &mut dyn FnMut(Occurrence<'_>) -> Option<Lifetime>,
    ) {
        Walker { types: self, visit, bound: Vec::new(), is_in_sugar: false, is_invariant: false }
            .visit_type_mut(ty);
    }

    pub fn scan(&self, ty: &Type, visit: &mut dyn FnMut(Occurrence<'_>)) {
        self.rewrite(&mut ty.clone(), &mut |occurrence| {
            visit(occurrence);
            None
        });
    }

    /// Whether `ty` is a type parameter, or an associated type such as `T::Item`.
    pub fn is_projection(&self, ty: &syn::TypePath) -> bool {
        let first = ty.path.segments.first();
        ty.qself.is_some() || first.is_some_and(|first| self.params.contains(&first.ident))
    }

    /// Whether `ty` names something that could have a lifetime parameter which is not spelt.
    pub fn may_hide_lifetime(&self, ty: &Type) -> bool {
        match peel(ty) {
            Type::Reference(inner) => self.may_hide_lifetime(&inner.elem),
            Type::Slice(inner) => self.may_hide_lifetime(&inner.elem),
            Type::Array(inner) => self.may_hide_lifetime(&inner.elem),
            Type::Ptr(inner) => self.may_hide_lifetime(&inner.elem),
            Type::Tuple(tuple) => tuple.elems.iter().any(|ty| self.may_hide_lifetime(ty)),
            Type::Never(_) | Type::BareFn(_) => false,
            Type::Path(ty) if ty.qself.is_none() => self.path_may_hide(&ty.path),
            Type::TraitObject(object) => {
                object.bounds.iter().any(|bound| matches!(bound, TypeParamBound::Trait(bound) if self.path_may_hide(&bound.path)))
            }
            _ => true,
        }
    }

    fn path_may_hide(&self, path: &Path) -> bool {
        let (Some(first), Some(last)) = (path.segments.first(), path.segments.last()) else {
            return true;
        };
        let name = last.ident.to_string();
        let is_known = is_primitive_name(&name)
            || matches!(
                name.as_str(),
                "String"
                    | "Vec"
                    | "Option"
                    | "Result"
                    | "Box"
                    | "Arc"
                    | "Rc"
                    | "Pin"
                    | "Future"
                    | "Iterator"
                    | "Send"
                    | "Sync"
            )
            || matches!(last.arguments, PathArguments::Parenthesized(_))
            || self.params.contains(&first.ident)
            || matches!(&self.own_type, Some((own, generics)) if *own == last.ident && generics.lifetimes().next().is_none())
            || last_arguments(path)
                .any(|argument| matches!(argument, GenericArgument::Lifetime(_)));
        !is_known
            || last_arguments(path).any(|argument| match argument {
                GenericArgument::Type(ty) => self.may_hide_lifetime(ty),
                GenericArgument::AssocType(binding) => self.may_hide_lifetime(&binding.ty),
                _ => false,
            })
    }
}

/// Names each elided lifetime `<prefix>0`, `<prefix>1` and so on.
pub fn name_elided(ty: &mut Type, prefix: &str) -> Vec<Lifetime> {
    let mut names = Vec::new();
    Types::default().rewrite(ty, &mut |occurrence| {
        occurrence.name.is_none().then(|| {
            names.push(lifetime(&format!("{prefix}{}", names.len())));
            names[names.len() - 1].clone()
        })
    });
    names
}

pub fn with_elided_as_static(ty: &Type) -> Type {
    let mut ty = ty.clone();
    Types::default()
        .rewrite(&mut ty, &mut |occurrence| occurrence.name.is_none().then(|| lifetime("'static")));
    ty
}

/// Declares the lifetimes that the user forgot to. rustc reports each where it was written, and
/// this keeps it from doing so again in every copy.
pub fn declare_missing_lifetimes(sig: &mut syn::Signature, outer: &Generics) {
    let mut known: Vec<_> = outer
        .lifetimes()
        .chain(sig.generics.lifetimes())
        .map(|param| param.lifetime.clone())
        .collect();
    let mut missing = Vec::new();
    let mut note = |occurrence: Occurrence<'_>| {
        if let Some(name) = occurrence.name.filter(|name| !known.contains(name)) {
            known.push(name.clone());
            missing.push(name.clone());
        }
        None
    };
    let types = Types::default();
    for input in &mut sig.inputs {
        if let syn::FnArg::Typed(typed) = input {
            types.rewrite(&mut typed.ty, &mut note);
        }
    }
    if let syn::ReturnType::Type(_, output) = &mut sig.output {
        types.rewrite(output, &mut note);
    }
    for name in missing {
        sig.generics.params.insert(0, syn::GenericParam::Lifetime(syn::LifetimeParam::new(name)));
    }
}

/// `&'_ T` becomes `&T`.
pub fn elide_anonymous_references(ty: &mut Type) {
    struct Elider;
    impl VisitMut for Elider {
        super::skip_expressions!();

        fn visit_type_reference_mut(&mut self, reference: &mut syn::TypeReference) {
            reference.lifetime.take_if(|lifetime| lifetime.ident == "_");
            visit_mut::visit_type_reference_mut(self, reference);
        }
    }
    Elider.visit_type_mut(ty);
}

/// `Cow<str>` becomes `Cow<'_, str>`.
pub fn spell_hidden_lifetimes(ty: &mut Type) {
    struct Speller;
    impl VisitMut for Speller {
        super::skip_expressions!();

        fn visit_path_segment_mut(&mut self, segment: &mut syn::PathSegment) {
            if let PathArguments::AngleBracketed(arguments) = &mut segment.arguments {
                if arguments.args.len() == 1
                    && matches!(arguments.args[0], GenericArgument::Type(_))
                    && segment.ident == "Cow"
                {
                    arguments.args.insert(0, GenericArgument::Lifetime(lifetime("'_")));
                }
            }
            visit_mut::visit_path_segment_mut(self, segment);
        }
    }
    Speller.visit_type_mut(ty);
}

struct Walker<'a> {
    types: &'a Types,
    visit: &'a mut dyn FnMut(Occurrence<'_>) -> Option<Lifetime>,
    bound: Vec<Lifetime>,
    /// `Fn(..)` and `fn(..)` bind their own elided lifetimes.
    is_in_sugar: bool,
    is_invariant: bool,
}

impl Walker<'_> {
    fn offer(&mut self, name: Option<&Lifetime>) -> Option<Lifetime> {
        let name = name.filter(|name| name.ident != "_");
        let is_closed = name
            .map_or(self.is_in_sugar, |name| name.ident == "static" || self.bound.contains(name));
        if is_closed {
            return None;
        }
        (self.visit)(Occurrence { name, is_invariant: self.is_invariant })
    }

    fn scoped(&mut self, is_invariant: bool, is_sugar: bool, walk: impl FnOnce(&mut Self)) {
        let before = (self.is_invariant, self.is_in_sugar, self.bound.len());
        self.is_invariant |= is_invariant;
        self.is_in_sugar |= is_sugar;
        walk(self);
        (self.is_invariant, self.is_in_sugar) = (before.0, before.1);
        self.bound.truncate(before.2);
    }
}

fn is_invariant_in_std(name: &str) -> bool {
    matches!(name, "DebugStruct" | "DebugTuple" | "DebugList" | "DebugSet" | "DebugMap")
}

fn is_covariant_container(name: &str) -> bool {
    name.ends_with("Result")
        || matches!(
            name,
            "Option"
                | "Vec"
                | "VecDeque"
                | "Box"
                | "Arc"
                | "Rc"
                | "Pin"
                | "Poll"
                | "Bound"
                | "ControlFlow"
                | "Either"
                | "Range"
                | "BinaryHeap"
                | "IndexMap"
                | "HashMap"
                | "HashSet"
                | "BTreeMap"
                | "BTreeSet"
                | "IntoIter"
                | "Iter"
        )
}

impl VisitMut for Walker<'_> {
    super::skip_expressions!();

    fn visit_lifetime_mut(&mut self, lifetime: &mut Lifetime) {
        if let Some(replacement) = self.offer(Some(lifetime)) {
            *lifetime = replacement;
        }
    }

    fn visit_type_reference_mut(&mut self, reference: &mut syn::TypeReference) {
        if let Some(replacement) = self.offer(reference.lifetime.as_ref()) {
            reference.lifetime = Some(replacement);
        }
        self.scoped(reference.mutability.is_some(), false, |walker| {
            walker.visit_type_mut(&mut reference.elem)
        });
    }

    fn visit_type_ptr_mut(&mut self, pointer: &mut syn::TypePtr) {
        let is_mut = pointer.mutability.is_some();
        self.scoped(is_mut, false, |walker| walker.visit_type_mut(&mut pointer.elem));
    }

    fn visit_type_path_mut(&mut self, ty: &mut syn::TypePath) {
        let is_projection = self.types.is_projection(ty);
        let Some(last) = ty.path.segments.last() else { return };
        let (is_listed, is_own_type) = (
            self.types.invariant.contains(&last.ident)
                || is_invariant_in_std(&last.ident.to_string()),
            matches!(&self.types.own_type, Some((own, _)) if *own == last.ident),
        );
        if is_listed
            && !last_arguments(&ty.path)
                .any(|argument| matches!(argument, GenericArgument::Lifetime(_)))
        {
            self.scoped(true, false, |walker| drop(walker.offer(None)));
        }
        if is_projection || is_listed || is_own_type {
            return self.scoped(true, false, |walker| visit_mut::visit_type_path_mut(walker, ty));
        }
        // A type is taken to be covariant in its lifetimes, which generated code then checks.
        let is_covariant = is_covariant_container(&last_name(&ty.path));
        if let Some(PathArguments::AngleBracketed(arguments)) =
            ty.path.segments.last_mut().map(|last| &mut last.arguments)
        {
            for argument in &mut arguments.args {
                let is_invariant =
                    !is_covariant && !matches!(argument, GenericArgument::Lifetime(_));
                self.scoped(is_invariant, false, |walker| {
                    walker.visit_generic_argument_mut(argument)
                });
            }
        }
    }

    fn visit_trait_bound_mut(&mut self, bound: &mut syn::TraitBound) {
        self.scoped(true, false, |walker| visit_mut::visit_trait_bound_mut(walker, bound));
    }

    fn visit_bound_lifetimes_mut(&mut self, binder: &mut syn::BoundLifetimes) {
        self.bound.extend(binder.lifetimes.iter().filter_map(|param| match param {
            syn::GenericParam::Lifetime(param) => Some(param.lifetime.clone()),
            _ => None,
        }));
    }

    fn visit_parenthesized_generic_arguments_mut(
        &mut self,
        sugar: &mut syn::ParenthesizedGenericArguments,
    ) {
        self.scoped(true, true, |walker| {
            visit_mut::visit_parenthesized_generic_arguments_mut(walker, sugar)
        });
    }

    fn visit_type_bare_fn_mut(&mut self, pointer: &mut syn::TypeBareFn) {
        self.scoped(true, true, |walker| visit_mut::visit_type_bare_fn_mut(walker, pointer));
    }
}
