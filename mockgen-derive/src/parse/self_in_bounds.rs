//! `Self::Item` in the bounds of a trait's header, as in `trait Cache: Store where Self::Key: Hash`.
//!
//! The mock's `impl` blocks repeat those bounds, and there `Self::Key` does not say which trait it
//! is from. So it is replaced by the type that the options gave, or else by a qualified path.

use crate::model::{Kind, Mock};
use crate::syntax::{as_path, mentions_word, TypeReplacer};
use syn::visit_mut::VisitMut;
use syn::{parse_quote, Type};

pub fn resolve(mock: &mut Mock) {
    if !matches!(mock.kind, Kind::Trait(_)) {
        return;
    }
    let mut generics = mock.parts[0].generics.clone();
    TypeReplacer(&mut |ty| replacement(ty, mock)).visit_generics_mut(&mut generics);
    mock.parts[0].generics = generics;
}

fn replacement(ty: &Type, mock: &Mock) -> Option<Type> {
    let [first, item] = Vec::from_iter(&as_path(ty)?.segments)[..] else { return None };
    if first.ident != "Self" {
        return None;
    }
    let defining = mock
        .parts
        .iter()
        .find_map(|part| Some((part, part.types.iter().find(|known| known.ident == item.ident)?)));
    let owner = match defining {
        Some((part, known)) => match &known.default {
            Some((_, value))
                if item.arguments.is_none()
                    && known.attrs.iter().all(|it| it.path().is_ident("doc"))
                    && !mentions_word(value, "Self") =>
            {
                return Some(value.clone())
            }
            _ => part.trait_path.clone()?,
        },
        None => mock.only_supertrait_with_types()?,
    };
    Some(parse_quote!(<Self as #owner>::#item))
}
