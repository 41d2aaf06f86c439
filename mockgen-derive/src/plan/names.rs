//! Choosing the generated names, and reporting those that clash.

use super::{Obstacle, Role, Signature, Unmockable};
use crate::errors::Errors;
use crate::model::{Method, Mock, Part};
use crate::syntax::{
    as_path, attrs, is_named, last_arguments, last_name, mentions, param_ident, text,
    type_arguments, unraw, with_elided_as_static,
};
use quote::{format_ident, quote};
use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use syn::{GenericParam, Ident, Type};

pub struct PartNames {
    /// The module of marker types, and its name in mockall.
    pub module: Ident,
    pub legacy_module: Option<Ident>,
    /// The trait's name, numbered if several parts have it.
    title: String,
}

pub struct Names {
    /// The method gets an `expect_<stem>` for each of these.
    pub stems: Vec<String>,
    /// The part whose module has its marker, and the marker's name there.
    pub marker_part: usize,
    pub marker: String,
    /// Its index in the mock's table of methods.
    pub entry: usize,
    pub naming: Naming,
}

pub enum Naming {
    Own,
    /// A *family* is the same method in several impls of one trait, for different type arguments. A
    /// test chooses a member by those arguments. All members share the first one's marker,
    /// `expect_*` and entry.
    Family {
        member: usize,
        arguments: Vec<Type>,
        outer: Vec<GenericParam>,
    },
    /// The name of its `expect_*` is taken, so it has none.
    Taken,
}

/// `expect_ship` or `version_context`.
pub fn arranger(stem: &str, method: &Method) -> String {
    if method.is_static() {
        format!("{stem}_context")
    } else {
        format!("expect_{stem}")
    }
}

fn cfg_text(attrs: &[syn::Attribute]) -> String {
    let cfgs = attrs::cfgs(attrs);
    text(quote!(#(#cfgs)*))
}

/// Two things of one name under different conditions are taken to be alternatives.
fn are_exclusive(attrs: &[syn::Attribute], others: &[syn::Attribute]) -> bool {
    let (cfg, other) = (cfg_text(attrs), cfg_text(others));
    !cfg.is_empty() && !other.is_empty() && cfg != other
}

/// A name that is unique to the mock. Several `#[mockable]` blocks may be for one type, so each
/// adds a hash of what it declares.
pub fn unique_title(mock: &Mock) -> String {
    if !mock.is_in_place() {
        return unraw(&mock.name);
    }
    let mut hasher = DefaultHasher::new();
    for (Part { trait_path, self_ty, generics, .. }, method) in mock.methods() {
        (text(quote!(#generics #trait_path #self_ty)), text(&method.sig), cfg_text(&method.attrs))
            .hash(&mut hasher);
    }
    format!("{}_{:x}", unraw(&mock.name).trim_matches('_'), hasher.finish() as u32)
}

pub fn of_parts(mock: &Mock) -> Vec<PartNames> {
    if mock.is_in_place() {
        let module = format_ident!("__{}_methods", unique_title(mock));
        return vec![PartNames { module, legacy_module: None, title: String::new() }];
    }
    let name = if mock.is_module() { String::from("Mock") } else { unraw(&mock.name) };
    let stem = |index: usize| match (index, &mock.parts[index].trait_path) {
        (0, _) => String::new(),
        (_, None) => String::from("Impl"),
        (_, Some(path)) => last_name(path).trim_start_matches("r#").to_owned(),
    };
    let of_part = |(index, part): (usize, &Part)| {
        let is_twin = |&other: &usize| {
            stem(other) == stem(index) && !are_exclusive(&part.attrs, &mock.parts[other].attrs)
        };
        let twins = (0..index).filter(is_twin).count();
        let title = if twins == 0 { stem(index) } else { format!("{}{}", stem(index), twins + 1) };
        let module = if index == 0 {
            format_ident!("{name}_methods")
        } else {
            format_ident!("{name}_{title}_methods")
        };
        let segments = part.trait_path.iter().flat_map(|path| &path.segments);
        let suffix: String =
            segments.map(|segment| unraw(&segment.ident)).collect::<Vec<_>>().join("__");
        let legacy_module = match (twins, suffix.as_str()) {
            _ if mock.is_module() => None,
            (0, "") if index == 0 => Some(format_ident!("__mock_{name}")),
            (0, suffix) if !suffix.is_empty() => Some(format_ident!("__mock_{name}_{suffix}")),
            _ => None,
        };
        PartNames { module, legacy_module, title }
    };
    mock.parts.iter().enumerate().map(of_part).collect()
}

/// One of the mock's methods. Its index in the list of all of them is its entry in the runtime's
/// table.
struct Entry<'a> {
    part_index: usize,
    part: &'a Part,
    method: &'a Method,
    signature: &'a Result<Signature, Unmockable>,
}

impl Entry<'_> {
    fn is_skipped(&self) -> bool {
        matches!(self.signature, Err(Unmockable { obstacle: Obstacle::Skipped, .. }))
    }

    fn is_inherent(&self) -> bool {
        self.part.trait_path.is_none()
    }

    /// Whether no mock has both methods, because their `cfg`s or their mocks' type arguments
    /// differ.
    fn is_alternative_to(&self, other: &Self) -> bool {
        let is_concrete = |part: &Part| part.generics.params.is_empty();
        are_exclusive(&self.method.attrs, &other.method.attrs)
            || are_exclusive(&self.part.attrs, &other.part.attrs)
            || (is_concrete(self.part)
                && is_concrete(other.part)
                && text(&self.part.self_ty) != text(&other.part.self_ty))
    }

    /// Whether the two `impl` blocks are generic, but fix one of the mock's type arguments
    /// differently. No mock then has both methods.
    fn is_for_another_instance_than(&self, other: &Self) -> bool {
        let params = [self.part, other.part].into_iter().flat_map(|part| &part.generics.params);
        are_distinct(
            &self.part.self_ty,
            &other.part.self_ty,
            &params.map(param_ident).cloned().collect::<Vec<_>>(),
        )
    }
}

/// Whether no choice of `params` makes the two the same type.
fn are_distinct(first: &Type, second: &Type, params: &[Ident]) -> bool {
    let is_open =
        |path: &syn::Path| path.segments.first().is_some_and(|first| params.contains(&first.ident));
    match (as_path(first), as_path(second)) {
        (Some(first), Some(second)) if !is_open(first) && !is_open(second) => {
            let mut constants = last_arguments(first).zip(last_arguments(second));
            let mut types = type_arguments(first).into_iter().zip(type_arguments(second));
            last_name(first) != last_name(second)
                || types.any(|(first, second)| are_distinct(first, second, params))
                || constants.any(|pair| matches!(pair, (syn::GenericArgument::Const(first), syn::GenericArgument::Const(second)) if text(first) != text(second)))
        }
        _ => !mentions(quote!(#first #second), params) && text(first) != text(second),
    }
}

struct Namer<'a> {
    mock: &'a Mock,
    parts: &'a [PartNames],
    entries: Vec<Entry<'a>>,
    names: Vec<Names>,
}

/// For each part, its methods' names.
pub fn of_methods(
    mock: &Mock,
    parts: &[PartNames],
    signatures: &[Vec<Result<Signature, Unmockable>>],
    errors: &mut Errors,
) -> Vec<Vec<Names>> {
    let mut namer = Namer { mock, parts, entries: Vec::new(), names: Vec::new() };
    for (part_index, (part, signatures)) in mock.parts.iter().zip(signatures).enumerate() {
        for (method, signature) in part.methods.iter().zip(signatures) {
            let (stem, entry) = (unraw(&method.sig.ident), namer.entries.len());
            namer.entries.push(Entry { part_index, part, method, signature });
            namer.names.push(Names {
                stems: vec![stem.clone()],
                marker_part: part_index,
                marker: stem,
                entry,
                naming: Naming::Own,
            });
        }
    }
    for group in namer.by_arranger().into_values().filter(|group| group.len() > 1) {
        namer.settle(&group, errors);
    }
    let has_own_host = mock.is_in_place() && mock.options.name.is_some();
    if !has_own_host {
        namer.give_way_to_written_methods(errors);
    }
    let mut names = namer.names.into_iter();
    mock.parts.iter().map(|part| names.by_ref().take(part.methods.len()).collect()).collect()
}

impl Namer<'_> {
    fn by_arranger(&self) -> BTreeMap<String, Vec<usize>> {
        let mut groups: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for (index, (entry, names)) in self.entries.iter().zip(&self.names).enumerate() {
            if let Naming::Own = names.naming {
                groups.entry(arranger(&names.stems[0], entry.method)).or_default().push(index);
            }
        }
        groups
    }

    fn give_way_to_written_methods(&mut self, errors: &mut Errors) {
        let mut arrangers = self.by_arranger();
        for taker in self
            .entries
            .iter()
            .filter(|entry| entry.is_inherent())
            .map(|entry| &entry.method.sig.ident)
        {
            for index in arrangers.remove(&unraw(taker)).unwrap_or_default() {
                let (entry, method) = (&self.entries[index], &self.entries[index].method.sig.ident);
                if !entry.is_skipped() {
                    errors.on(taker, format_args!("`{taker}` is the name that the mock needs for setting up `{method}`; rename one of the two, or write `skip({method})`"));
                }
                self.names[index].naming = Naming::Taken;
            }
        }
    }

    /// Chooses names for a group of methods that would all get the same `expect_*`.
    fn settle(&mut self, group: &[usize], errors: &mut Errors) {
        let entries = &self.entries;
        let (skipped, mocked): (Vec<usize>, Vec<_>) =
            group.iter().partition(|&&index| entries[index].is_skipped());
        skipped.into_iter().for_each(|index| self.names[index].naming = Naming::Taken);
        let clashes = |&index: &usize| {
            mocked
                .iter()
                .any(|&other| other != index && !entries[index].is_alternative_to(&entries[other]))
        };
        let clashing: Vec<_> = mocked.iter().copied().filter(clashes).collect();
        if self.unite_as_family(&clashing).is_none() {
            (0..clashing.len()).for_each(|position| self.tell_apart(&clashing, position, errors));
        }
    }

    /// The mock's own method keeps the plain name, and a trait's gets the trait's name before it.
    fn tell_apart(&mut self, group: &[usize], position: usize, errors: &mut Errors) {
        let (index, entries) = (group[position], &self.entries);
        let (entry, names) = (&entries[index], &mut self.names[index]);
        let name = &entry.method.sig.ident;
        let is_own = entry.part_index == 0 || entry.is_inherent();
        let is_rival = |other: &&Entry<'_>| {
            other.part_index == entry.part_index || (is_own && other.is_inherent())
        };
        if let Some(rival) = group[..position].iter().map(|&other| &entries[other]).find(is_rival) {
            let rival = &rival.method.sig.ident;
            // rustc reports a method that is declared twice.
            if rival != name {
                errors.on(name, format_args!("`{name}` and `{rival}` both need the name `{}` on the mock; rename one of the two, or write `skip({name})`", arranger(&names.stems[0], entry.method)));
            }
            names.naming = Naming::Taken;
        } else if !is_own {
            names.marker =
                format!("{}_{}", snake_case(&self.parts[entry.part_index].title), unraw(name));
            let is_alone = group.iter().all(|&other| {
                other == index || entry.is_for_another_instance_than(&entries[other])
            });
            names.stems.retain(|_| is_alone);
            names.stems.push(names.marker.clone());
        }
    }

    /// Makes a family of the group. Returns `None` unless the methods differ only in their trait's
    /// type arguments.
    fn unite_as_family(&mut self, group: &[usize]) -> Option<()> {
        let members: Vec<_> = group.iter().map(|&index| &self.entries[index]).collect();
        let likeness = |entry: &Entry<'_>| {
            let (part, signature) = (entry.part, entry.signature.as_ref().ok()?);
            let path = part.trait_path.as_ref()?;
            let arguments = type_arguments(path).len();
            let is_simple = signature.generics.own.is_empty()
                && signature.generics.pinned.lifetimes.is_empty()
                && arguments > 0
                && arguments == last_arguments(path).count()
                && part.generics.params.len() == self.mock.generics.params.len()
                && part.home().is_none()
                && attrs::cfgs(&part.attrs).is_empty();
            let Signature { output, runs_body, can_forward, params, .. } = signature;
            let behaviour = (
                output.form.keeps_constants(),
                output.role == Role::Receiver,
                *runs_body,
                *can_forward,
            );
            is_simple
                .then(|| (last_name(path), arguments, params.len(), behaviour, text(&part.self_ty)))
        };
        let first = members.first()?;
        let shared = likeness(first)?;
        if members.iter().any(|entry| likeness(entry).as_ref() != Some(&shared))
            || members.windows(2).any(|pair| pair[0].part_index == pair[1].part_index)
        {
            return None;
        }
        for (member, (entry, &index)) in members.iter().zip(group).enumerate() {
            let nameable = |ty: &Type| {
                if is_named(ty, "Self") {
                    entry.part.self_ty.clone()
                } else {
                    with_elided_as_static(ty)
                }
            };
            let arguments =
                type_arguments(entry.part.trait_path.as_ref()?).into_iter().map(nameable).collect();
            // Each `impl` may declare the mock's parameters in an order of its own.
            let outer = first.signature.as_ref().ok()?.generics.outer.clone();
            let names = &mut self.names[index];
            (names.marker_part, names.entry) = (first.part_index, group[0]);
            names.naming = Naming::Family { member, arguments, outer };
        }
        Some(())
    }
}

fn snake_case(name: &str) -> String {
    let mut snake = String::new();
    let mut follows_lowercase = false;
    for letter in name.chars() {
        if letter.is_uppercase() && follows_lowercase {
            snake.push('_');
        }
        follows_lowercase = letter.is_lowercase() || letter.is_ascii_digit();
        snake.extend(letter.to_lowercase());
    }
    snake
}
