//! Reports for a builder or a `received_*` question that is used wrongly.

use super::text::{origin, place};
use crate::engine::{Misuse, Origin};
use crate::erased::MayBorrow;
use crate::info::{short_type_name, Erasable, MethodRef};
use std::panic::Location;

/// Why a `received_*` question has no answer.
#[derive(Clone, Copy)]
pub(crate) enum Unanswerable {
    /// The argument of this index.
    NotCopied(usize),
    InsideItself,
}

#[track_caller]
pub(crate) fn misuse(method: MethodRef, misuse: Misuse) -> String {
    let erase = match method.info().erasable {
        Erasable::No => String::from("`#[concretize]` cannot erase it, so "),
        Erasable::NoFurther => String::new(),
        Erasable::ByBareAttribute => String::from("put `#[concretize]` on the method, "),
        Erasable::ByNames(names) => format!("put `#[concretize({names})]` on the method, "),
        Erasable::ByMoreNames(names) => {
            format!("give the method's attribute the list `({names})`, ")
        }
    };
    let (problem, fix): (String, &str) = match misuse {
        Misuse::Removed => (
            "this expectation was removed while its builder was in use".into(),
            "another handle called `reset`, `checkpoint` or `replacing`; start a new expectation",
        ),
        Misuse::MayBorrow(MayBorrow::Type(name)) => (
            format!("`{}` may hold a borrow, so it cannot be given to a closure or made by an answer", short_type_name(name)),
            &format!(
                "the type parameter has no `'static` bound, and a short borrow could escape as `'static`;\n  \
                 {erase}add `'static` to the parameter, or use an owned type"
            ),
        ),
        Misuse::MayBorrow(MayBorrow::OldCompiler(name)) => (
            format!("`{}` may hold a borrow, for all that this compiler shows; Rust 1.91 or later is needed to tell", short_type_name(name)),
            &format!(
                "the type parameter has no `'static` bound, and older compilers leave lifetimes out of type names;\n  \
                 {erase}use a newer Rust, or add `'static` to the parameter"
            ),
        ),
        Misuse::MatcherAfterThen => (
            "`with`, `withf` or `when` after `then()`".into(),
            "all steps share one matcher: put it before the first `then()`, or start a new expectation",
        ),
        Misuse::EndlessStep => (
            "`then()` follows a step that never ends".into(),
            "the next step could not be reached; give this one an upper count, as in `times(2)`",
        ),
        Misuse::NotChainable => (
            "`return_self()` on a method that does not return its receiver".into(),
            "answer with `returning`",
        ),
        Misuse::ErrorNotClone => (
            "the error is not `Clone`, so it cannot be returned from every call".into(),
            "make one for each call with `return_err(|| error)` or `returning(|..| Err(..))`",
        ),
        Misuse::OutOfRange(number, integer) => (
            format!("{number} does not fit the type that the method returns"),
            &format!("that type is `{integer}`; give a number in its range"),
        ),
    };
    at_caller(method, &problem, fix)
}

#[track_caller]
pub(crate) fn unanswerable(method: MethodRef, why: Unanswerable) -> String {
    match why {
        Unanswerable::NotCopied(index) => at_caller(
            method,
            &format!("the argument `{}` was not recorded", method.params()[index]),
            "an argument is copied if it is `Clone` and cannot hold a borrow (and, across threads, `Send`;\n  \
             a type parameter without `'static` needs Rust 1.91). `withf` needs every argument: pass over this\n  \
             one with `_` in `when(args!(..))`, or keep what you need with `capture` on an expectation",
        ),
        Unanswerable::InsideItself => at_caller(
            method,
            "`received_*` was used inside its own matcher",
            "ask the inner question first, and keep its answer in a variable",
        ),
    }
}

pub(crate) fn moved_future(method: MethodRef, set_up: &Origin) -> String {
    format!(
        "{}: a future from `returning_async_st` was moved to another thread\n  set up at {}\n  \
         use `returning_async`, or poll it on the thread that set it up",
        method.path(),
        origin(set_up)
    )
}

#[track_caller]
fn at_caller(method: MethodRef, problem: &str, fix: &str) -> String {
    format!("{}: {problem}\n  at {}\n  {fix}", method.path(), place(Location::caller()))
}
