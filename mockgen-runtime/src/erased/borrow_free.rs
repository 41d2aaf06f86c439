//! Telling at run time that a type has no lifetime in it.

use std::any::{type_name, type_name_of_val};
use std::sync::LazyLock;

/// Why a type cannot be taken for `'static`.
#[derive(Clone, Copy, Debug)]
pub enum MayBorrow {
    /// The name of a type that has room for a borrow.
    Type(&'static str),
    /// This compiler leaves lifetimes out of type names, so nothing is known of this type.
    OldCompiler(&'static str),
}

/// Succeeds if the name of `T` shows that `T` is `'static`. A name shows everything that can hold a
/// borrow: a reference, a lifetime argument, a trait object, and a closure or future.
///
/// There is one exception. A function in an `impl<'a> Type` has a lifetime that its name hides.
/// rustc wrongly takes such a function's type for `'static`, which breaks `std::any::Any` in the
/// same way. This test refuses it if its name follows Rust's naming conventions, and otherwise
/// makes the same assumption as std.
pub(super) fn test<T: ?Sized>() -> Result<(), MayBorrow> {
    test_name(type_name::<T>())
}

fn test_name(name: &'static str) -> Result<(), MayBorrow> {
    if shows_a_borrow(name) {
        Err(MayBorrow::Type(name))
    } else if *NAMES_SHOW_BORROWS || has_only_known_words(name) {
        Ok(())
    } else {
        Err(MayBorrow::OldCompiler(name))
    }
}

fn shows_a_borrow(name: &str) -> bool {
    // `{{closure}}::Name` is only a type that was declared inside a closure.
    let has_closure = name.match_indices("}}").any(|(at, _)| !name[at + 2..].starts_with("::"));
    has_closure
        || paths(name).any(is_associated_function)
        || name.contains(['&', '\''])
        || name.contains("dyn ")
}

/// `type_name` promises no format. So it is trusted only on a compiler where one sample of each
/// kind of type that can borrow is seen to be recognised.
static NAMES_SHOW_BORROWS: LazyLock<bool> =
    LazyLock::new(|| samples().into_iter().all(shows_a_borrow));

/// These are made in a plain function, so that their names have no closure around them.
fn samples() -> [&'static str; 6] {
    [
        type_name::<&u8>(),
        type_name::<std::fmt::Formatter<'static>>(),
        type_name::<dyn Send>(),
        type_name_of_val(&|| ()),
        type_name_of_val(&async {}),
        type_name_of_val(&async || ()),
    ]
}

fn words(name: &str) -> impl Iterator<Item = &str> {
    name.split(|letter: char| "<>()[],; ".contains(letter))
}

/// The paths in a type's name. Every type that is not a primitive is named by one.
fn paths(name: &str) -> impl Iterator<Item = &str> {
    words(name).filter(|word| word.contains("::"))
}

/// Whether the path has the form `Type::function`. A type's path would be `module::Type` or
/// `Type::function::Local`. For `Type<T>::function`, the path that this is given is `::function`.
fn is_associated_function(path: &str) -> bool {
    let mut names = path.rsplit("::");
    let is_capitalised = |name: &str| name.starts_with(char::is_uppercase);
    names.next().is_some_and(|last| !is_capitalised(last))
        && names.next().is_some_and(|owner| owner.is_empty() || is_capitalised(owner))
}

/// Whether the type is made of primitives and of std's types that have no lifetime parameter.
fn has_only_known_words(name: &str) -> bool {
    const PATHS: [&str; 7] = [
        "alloc::string::String",
        "alloc::vec::Vec",
        "alloc::boxed::Box",
        "core::option::Option",
        "core::result::Result",
        "core::fmt::Error",
        "std::path::PathBuf",
    ];
    let is_primitive = |word: &str| {
        let numbers = "u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize f32 f64";
        let others = "bool char str fn unsafe extern \"C\" - ! *const *mut";
        numbers.split(' ').chain(others.split(' ')).any(|known| known == word)
            || word.bytes().all(|digit| digit.is_ascii_digit())
    };
    words(name).all(|word| PATHS.contains(&word) || is_primitive(word))
}

/// Work that can be done only if `T` is `'static`.
pub trait IfStatic<T: ?Sized> {
    type Output;

    fn run(self) -> Self::Output
    where
        T: 'static;
}

/// Runs `work` if the name of `T` shows that it has no lifetime.
pub fn if_static<T: ?Sized, W: IfStatic<T>>(work: W) -> Result<W::Output, MayBorrow> {
    /// The vtable has `open` whatever the object's lifetime is, but calling it needs a `'static`
    /// object.
    trait Gate {
        fn open(&mut self)
        where
            Self: 'static;
    }

    struct Job<T: ?Sized, W: IfStatic<T>>(Option<W>, Option<W::Output>);

    impl<T: ?Sized, W: IfStatic<T>> Gate for Job<T, W> {
        fn open(&mut self)
        where
            Self: 'static,
        {
            self.1 = self.0.take().map(W::run);
        }
    }

    test::<T>()?;
    let mut job = Job::<T, W>(Some(work), None);
    let gate: &mut (dyn Gate + '_) = &mut job;
    // SAFETY: only the object's lifetime bound changes, so the pointer and the vtable stay valid.
    // The only use of the longer bound is the call of `open`, which does not keep the reference.
    // `open` needs the bound just to call `W::run`, which assumes `T: 'static` and nothing about
    // `W`. And `test` has shown above that `T` has no lifetime (premise 3 in `mod.rs`).
    let gate: &mut (dyn Gate + 'static) = unsafe { std::mem::transmute(gate) };
    gate.open();
    Ok(job.1.expect("the gate ran the work"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_closure_in_another_spelling_would_not_be_trusted() {
        let respelt = "app::run::{closure#0}";
        assert!(!shows_a_borrow(respelt), "the samples would then turn the trust off");
        assert!(!has_only_known_words(respelt));
        assert!(!has_only_known_words("{closure@main.rs}"));
    }

    #[test]
    fn primitives_and_the_known_types_need_no_trust() {
        assert!(has_only_known_words(type_name::<Vec<(Option<[u8; 3]>, fn(bool) -> String)>>()));
    }
}
