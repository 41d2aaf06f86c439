//! Choosing the generated names, and reporting those that clash.

use crate::errors::Errors;
use crate::gather::Gather;
use crate::model::{Kind, Method, Mock, Naming, Part};
use crate::normalize::{with_elided_as_static, Role};
use crate::parse::cfgs;
use crate::syntax::{is_named, last_arguments, last_name, text, type_arguments, unraw};
use quote::{format_ident, quote};
use std::collections::BTreeMap;

pub fn assign(mock: &mut Mock, errors: &mut Errors) {
    name_modules(mock);
    name_methods(mock, errors);
}

fn cfg_text(attrs: &[syn::Attribute]) -> String {
    let cfgs = cfgs(attrs);
    if cfgs.is_empty() {
        String::new()
    } else {
        text(quote!(#(#cfgs)*))
    }
}

fn name_modules(mock: &mut Mock) {
    let name = unraw(&mock.name);
    let mut taken: Vec<(String, String)> = Vec::new();
    for (index, part) in mock.parts.iter_mut().enumerate() {
        let trait_name =
            part.trait_path.as_ref().filter(|_| index > 0).map(last_name).unwrap_or_default();
        let stem = if index > 0 && trait_name.is_empty() {
            "Impl"
        } else {
            trait_name.trim_start_matches("r#")
        };
        let cfg = cfg_text(&part.attrs);
        let twins = taken
            .iter()
            .filter(|(other, other_cfg)| other == stem && !are_exclusive(&cfg, other_cfg))
            .count();
        taken.push((stem.to_owned(), cfg));
        if let Kind::Module(_) = mock.kind {
            continue;
        }
        let ordinal = if twins == 0 { String::new() } else { (twins + 1).to_string() };
        part.module = if stem.is_empty() && twins == 0 {
            format_ident!("{name}_methods")
        } else {
            format_ident!("{name}_{stem}{ordinal}_methods")
        };
        let segments = part
            .trait_path
            .iter()
            .flat_map(|path| &path.segments)
            .map(|segment| unraw(&segment.ident).replace('$', ""));
        let suffix = segments.gather::<Vec<_>>().join("__");
        part.legacy_module = match (twins, suffix.as_str()) {
            (0, "") if index == 0 => Some(format_ident!("__mock_{name}")),
            (0, suffix) if !suffix.is_empty() => Some(format_ident!("__mock_{name}_{suffix}")),
            _ => None,
        };
    }
}

/// Two things of one name under different conditions are taken to be alternatives.
fn are_exclusive(cfg: &str, other: &str) -> bool {
    !cfg.is_empty() && !other.is_empty() && cfg != other
}

type Index = (usize, usize);

fn at(mock: &Mock, (part, method): Index) -> (&Part, &Method) {
    (&mock.parts[part], &mock.parts[part].methods[method])
}

fn can_coexist(mock: &Mock, first: Index, second: Index) -> bool {
    let ((part, method), (other_part, other)) = (at(mock, first), at(mock, second));
    let is_concrete = |part: &Part| part.generics.params.is_empty();
    are_exclusive(&cfg_text(&method.declared.attrs), &cfg_text(&other.declared.attrs))
        || are_exclusive(&cfg_text(&part.attrs), &cfg_text(&other_part.attrs))
        || (is_concrete(part)
            && is_concrete(other_part)
            && text(&part.self_ty) != text(&other_part.self_ty))
}

fn by_name(
    mock: &Mock,
    name: impl Fn(&Part, &Method) -> Option<String>,
) -> BTreeMap<String, Vec<Index>> {
    let mut groups: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for (part_index, part) in mock.parts.iter().enumerate() {
        for (index, method) in part.methods.iter().enumerate() {
            if let Some(name) = name(part, method) {
                groups.entry(name).or_default().push((part_index, index));
            }
        }
    }
    groups
}

fn name_methods(mock: &mut Mock, errors: &mut Errors) {
    for group in by_name(mock, |_, method| Some(method.arranger()))
        .into_values()
        .filter(|group| group.len() > 1)
    {
        let clashes = |index: &Index| {
            group.iter().any(|other| other != index && !can_coexist(mock, *index, *other))
        };
        let clashing: Vec<_> = group.iter().copied().filter(clashes).gather();
        settle(mock, &clashing, errors);
    }

    let inherent = by_name(mock, |part, method| {
        part.trait_path.is_none().then(|| unraw(&method.declared.sig.ident))
    });
    let generated = by_name(mock, |_, method| {
        matches!(method.naming, Naming::Own(_)).then(|| method.arranger())
    });
    for (name, written) in &inherent {
        for &index in generated.get(name).into_iter().flatten() {
            let method = &at(mock, index).1.declared.sig.ident;
            let taker = &at(mock, written[0]).1.declared.sig.ident;
            errors.on(taker, format_args!("`{name}` is the name that the mock needs for arranging `{method}`; rename one of the two"));
            mock.parts[index.0].methods[index.1].naming = Naming::Clashing;
        }
    }
}

/// These methods would all get the same arranger.
fn settle(mock: &mut Mock, group: &[Index], errors: &mut Errors) {
    if let Some(arguments) = family_arguments(mock, group) {
        // The members share the first one's entry in the table, so it must be the most cautious.
        let is_unbounded = group
            .iter()
            .flat_map(|&index| &at(mock, index).1.plan)
            .any(|plan| plan.generics.is_output_unbounded);
        if let Ok(plan) = &mut mock.parts[group[0].0].methods[group[0].1].plan {
            plan.generics.is_output_unbounded = is_unbounded;
        }
        for (&(part, method), arguments) in group.iter().zip(arguments) {
            mock.parts[part].methods[method].naming =
                Naming::Family { part: group[0].0, method: group[0].1, arguments };
        }
        return;
    }
    for (position, &index) in group.iter().enumerate() {
        let (part, method) = at(mock, index);
        let name = &method.declared.sig.ident;
        let is_own = index.0 == 0 || part.trait_path.is_none();
        let is_rival = |other: &&Index| {
            other.0 == index.0 || (is_own && mock.parts[other.0].trait_path.is_none())
        };
        let naming = if let Some(&rival) = group[..position].iter().find(is_rival) {
            let rival = &at(mock, rival).1.declared.sig.ident;
            // rustc reports a method that is declared twice.
            if rival != name {
                errors.on(name, format_args!("`{name}` and `{rival}` both need the name `{}` on the mock; rename one of the two", method.arranger()));
            }
            Naming::Clashing
        } else if is_own {
            continue;
        } else {
            let module = part.module.to_string();
            let trait_name = module
                .strip_prefix(&unraw(&mock.name))
                .and_then(|rest| rest.strip_prefix('_')?.strip_suffix("_methods"))
                .unwrap_or(&module);
            Naming::Own(format!("{}_{}", snake_case(trait_name), unraw(name)))
        };
        mock.parts[index.0].methods[index.1].naming = naming;
    }
}

/// Each member's trait arguments, if those alone tell the members apart.
fn family_arguments(mock: &Mock, group: &[Index]) -> Option<Vec<Vec<syn::Type>>> {
    let traits = |&index: &Index| {
        let (part, method) = at(mock, index);
        let (path, plan) = (part.trait_path.as_ref()?, method.plan.as_ref().ok()?);
        let arguments = type_arguments(path);
        let is_simple = plan.generics.own.is_empty()
            && !arguments.is_empty()
            && arguments.len() == last_arguments(path).count()
            && part.generics.params.len() == mock.generics.params.len()
            && part.home.is_none()
            && cfgs(&part.attrs).is_empty();
        let is_kept = plan.output.form.keeps_constants();
        is_simple.then(|| {
            (
                last_name(path),
                arguments.len(),
                plan.params.len(),
                (is_kept, plan.output.role == Role::Receiver, plan.runs_body, plan.can_forward),
                text(&part.self_ty),
            )
        })
    };
    let first = traits(group.first()?)?;
    if group.iter().any(|index| traits(index).as_ref() != Some(&first))
        || group.windows(2).any(|pair| pair[0].0 == pair[1].0)
    {
        return None;
    }
    let nameable = |ty: &syn::Type, part: &Part| {
        if is_named(ty, "Self") {
            part.self_ty.clone()
        } else {
            with_elided_as_static(ty)
        }
    };
    let parts = group.iter().map(|index| &mock.parts[index.0]);
    parts
        .map(|part| {
            Some(
                type_arguments(part.trait_path.as_ref()?)
                    .into_iter()
                    .map(|ty| nameable(ty, part))
                    .gather(),
            )
        })
        .collect()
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
