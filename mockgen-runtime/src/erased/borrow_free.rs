//! Telling at run time that a type has no lifetime in it.

use std::any::type_name;

/// Why a type cannot be taken for `'static`.
#[derive(Clone, Copy, Debug)]
pub enum MayBorrow {
    /// The name of a type that has room for a borrow.
    Type(&'static str),
    /// This compiler leaves lifetimes out of type names, so nothing is known of this type.
    OldCompiler(&'static str),
}

/// A name shows all that keeps a type from being `'static`: a reference, a lifetime argument, a
/// trait object, or a closure or future.
///
/// A function item can have a lifetime that its name hides, from an `impl<'a> Type` around it. rustc
/// wrongly takes such a type for `'static`, which breaks `std::any::Any` in the same way. The test
/// refuses such a function if its name is in Rust's usual case, and otherwise shares std's assumption.
pub(super) fn test<T: ?Sized>() -> Result<(), MayBorrow> {
    test_name(type_name::<T>())
}

fn test_name(name: &'static str) -> Result<(), MayBorrow> {
    // `{{closure}}::Name` is only a type that was declared inside a closure.
    let has_closure = name.match_indices("}}").any(|(at, _)| !name[at + 2..].starts_with("::"));
    // `type_name` promises no format, so it is trusted only while it is seen to print lifetimes.
    let shows_lifetimes = type_name::<std::fmt::Formatter<'static>>().contains('\'');
    if has_closure
        || paths(name).any(is_associated_function)
        || name.contains(['&', '\''])
        || name.contains("dyn ")
    {
        Err(MayBorrow::Type(name))
    } else if shows_lifetimes || has_only_known_words(name) {
        Ok(())
    } else {
        Err(MayBorrow::OldCompiler(name))
    }
}

/// Only primitives have none.
fn paths(name: &str) -> impl Iterator<Item = &str> {
    name.split(|letter: char| "<>()[],; ".contains(letter)).filter(|word| word.contains("::"))
}

/// `Type::function`, where a type would be `module::Type` or `Type::function::Local`. Of
/// `Type<T>::function`, the path is `::function`.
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
    paths(name).all(|path| PATHS.contains(&path))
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
    /// Its method is in the vtable whatever the lifetimes, but needs a `'static` object.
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
    // SAFETY: only the object's lifetime changes. All that `open` makes of that is `T: 'static`,
    // which holds by the `type_name` test.
    let gate: &mut (dyn Gate + 'static) = unsafe { std::mem::transmute(gate) };
    gate.open();
    Ok(job.1.expect("the gate ran the work"))
}
