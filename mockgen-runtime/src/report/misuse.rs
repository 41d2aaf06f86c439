//! Reports for builders that cannot mean anything where they stand.

use super::text::{place, short_type_name};
use crate::info::MethodInfo;
use std::panic::Location;

#[derive(Clone, Copy)]
pub(crate) enum Misuse {
    Removed,
    MayBorrow(&'static str),
    MatcherAfterThen,
    EndlessStep,
    NotChainable,
    ErrorNotClone,
    NotCopied(&'static str),
    QuestionInQuestion,
}

#[track_caller]
pub(crate) fn misuse(method: &MethodInfo, misuse: Misuse) -> String {
    let (problem, mend): (String, &str) = match misuse {
        Misuse::Removed => (
            "this expectation was removed while its builder was in use".into(),
            "another handle called `reset`, `checkpoint` or `replacing`; start a new expectation",
        ),
        Misuse::MayBorrow(type_name) => (
            format!("`{}` may hold a borrow, so it cannot be given to a closure or made by an answer", short_type_name(type_name)),
            "the type parameter has no `'static` bound, and a short borrow could escape as `'static`;\n  \
             put `#[concretize]` on the method, add `'static` to the parameter, or use an owned type",
        ),
        Misuse::MatcherAfterThen => (
            "`with` or `withf` after `then()`".into(),
            "all steps share one matcher: put it before the first `then()`, or start a new expectation",
        ),
        Misuse::EndlessStep => (
            "`then()` follows a step that never ends".into(),
            "the next step could not be reached; give this one an upper count, as in `times(2)`",
        ),
        Misuse::NotChainable => (
            "`return_self()` on a method that does not return its receiver".into(),
            "answer with `returning` or `return_const`",
        ),
        Misuse::ErrorNotClone => (
            "the error is not `Clone`, so it cannot be returned from every call".into(),
            "make one for each call with `returning(|..| Err(..))`",
        ),
        Misuse::NotCopied(param) => (
            format!("the argument `{param}` was not recorded"),
            "an argument is copied if it is `Clone` and cannot hold a borrow (and, across threads, `Send`);\n  \
             pass over it with `with(.., always())`, as `withf` needs every argument; or keep what you need with `capture` on an expectation",
        ),
        Misuse::QuestionInQuestion => (
            "`received_*` was used inside its own matcher".into(),
            "ask the inner question first, and keep its answer in a variable",
        ),
    };
    format!("{}: {problem}\n  at {}\n  {mend}", method.path(), place(Location::caller()))
}
