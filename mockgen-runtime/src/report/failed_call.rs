//! The report for a call that nothing could answer.

use super::text::{origin, place, subject, Report};
use super::{calls, candidates};
use crate::engine::{
    Blocked, Failure, Mode, NoContext, Problem, Subject, UsedUp, Violation, WrappedProblem,
};
use crate::types::{short_type_name, turbofish, MethodRef, Output, Refusal};

const NO_MATCH: &str = "No matching expectation found";
const OUT_OF_ORDER: &str = "Method sequence violation";
const NOT_FORWARDED: &str = "this method cannot go to the wrapped object: it is static, generic, \
                             from a supertrait, or has `Self` in its signature";

/// A first line either shows the call, or names the expectation and leaves the call for below.
enum Headline<'a> {
    Call(&'static str),
    Expectation(&'a Subject, String),
}

pub(crate) fn failed_call(failure: &Failure) -> String {
    let method = failure.method;
    let call = format!("{}({})", method.path(), failure.arguments);
    let mut report = match headline(&failure.problem) {
        Headline::Call(problem) => Report::new(format!("{call}: {problem}")),
        Headline::Expectation(about, problem) => {
            let mut report = Report::new(format!("{} {problem}", subject(method, about)));
            report.line(format_args!("the call: {call}"));
            report
        }
    };
    if method.is_real_call_site(failure.site) {
        report.line(format_args!("called at {}", place(failure.site)));
    }
    for (name, type_name) in &failure.opaque_arguments {
        report.line(format_args!(
            "`{name}` is of type `{}`, and is not shown for lack of `Debug` in the signature",
            short_type_name(type_name)
        ));
    }
    candidates::append(&mut report, failure);
    explain(&mut report, failure);
    calls::append(&mut report, "earlier calls:", &failure.earlier_calls);
    report.finish()
}

/// Adds to a failed call's `report` why it did not get a default, as those before it did.
pub(crate) fn endless_unwinding(report: String) -> String {
    let mut report = Report::new(report);
    report.paragraph(
        "a destructor keeps making wrong calls while the thread unwinds from an earlier panic. They got\n\
         defaults so far, but it seems to loop until it gets another answer; set that answer up",
    );
    report.finish()
}

fn headline(problem: &Problem) -> Headline<'_> {
    let (about, problem) = match problem {
        Problem::NoMatch { .. } | Problem::NoContext(_) => return Headline::Call(NO_MATCH),
        Problem::OutOfOrder(..) => return Headline::Call(OUT_OF_ORDER),
        Problem::Wrapped(WrappedProblem::Consumed) => {
            return Headline::Call("the wrapped object is gone")
        }
        Problem::Wrapped(_) => return Headline::Call("the wrapped object cannot be reached"),
        Problem::UsedUp { subject, how, is_alone } => return used_up(subject, how, *is_alone),
        Problem::NoAnswer(about) if cfg!(feature = "nightly") => {
            (about, "Can only return default values for types that impl std::Default")
        }
        Problem::NoAnswer(about) => {
            (about, "Returning default values requires the \"nightly\" feature")
        }
        Problem::NothingReal { subject, .. } => (subject, "has nothing real to call"),
        Problem::Blocked(about, Blocked::Reentered) => (about, "was re-entered by its own closure"),
        Problem::Blocked(about, _) => (about, "is held up by another thread"),
        Problem::Refused(about, refusal) => (about, refused(*refusal).0),
    };
    Headline::Expectation(about, problem.to_owned())
}

/// mockall blames a used-up expectation only when it is the method's only one.
fn used_up<'a>(about: &'a Subject, how: &UsedUp, is_alone: bool) -> Headline<'a> {
    let problem = match *how {
        UsedUp::Once { allows_more: true, .. } => {
            String::from("called twice, but it returns by move")
        }
        _ if !is_alone => return Headline::Call(NO_MATCH),
        UsedUp::Passed(_) => return Headline::Call(OUT_OF_ORDER),
        UsedUp::Never | UsedUp::ZeroTimes => String::from("should not have been called"),
        UsedUp::Once { calls, .. } | UsedUp::Each { calls } | UsedUp::Count { calls } => {
            format!("called {} times which is more than the expected {calls}", calls + 1)
        }
    };
    Headline::Expectation(about, problem)
}

fn explain(report: &mut Report, failure: &Failure) {
    let (about, reason) = match &failure.problem {
        Problem::NoMatch { .. } => return explain_no_match(report, failure),
        Problem::NoContext(why) => { report.paragraph(no_context(failure.method, why)); return; }
        Problem::Wrapped(problem) => { report.paragraph(out_of_reach(*problem)); return; }
        Problem::UsedUp { how, .. } => {
            report.paragraph(format_args!("if this call is right, {}", allowance(how)));
            return;
        }
        Problem::OutOfOrder(about, violation) => (about, out_of_order(violation)),
        Problem::NoAnswer(about) => (about, no_answer(failure)),
        Problem::NothingReal { subject, is_wrapping: true } => {
            (subject, format!("says `call_real()`, but {NOT_FORWARDED}"))
        }
        Problem::NothingReal { subject, .. } => (
            subject,
            String::from(
                "says `call_real()`, but the method has no provided body and the mock wraps nothing;\n\
                 make it with `wrapping(real)` (option `wrap`), or answer with `returning`",
            ),
        ),
        Problem::Blocked(about, blocked) => (about, held_up(*blocked)),
        Problem::Refused(about, refusal) => (about, refused(*refusal).1.to_owned()),
    };
    report.paragraph(format_args!("{} {reason}", origin(&about.origin)));
}

fn explain_no_match(report: &mut Report, failure: &Failure) {
    let Problem::NoMatch { mode, is_wrapping, other_instances } = &failure.problem else { return };
    let (method, info) = (failure.method, failure.method.info());
    if failure.stub_count == 0 {
        let types = turbofish(failure.marker_name, info.mock_arguments);
        let arranger = match method.is_static() {
            true => String::from("context.expect"),
            false => format!("mock.{}", info.arranger.name()),
        };
        report.paragraph(format_args!("`{}{types}` has no expectation; write", info.name));
        report.line(format_args!("  {arranger}{types}().returning({} ..);", closure_head(method)));
    }
    for (other, marker_name) in other_instances {
        let types =
            turbofish(marker_name, if method.is_static() { 0 } else { info.mock_arguments });
        let (other, name) = (origin(other), info.name);
        report.line(format_args!("{other} expects another type argument: `{name}{types}`"));
    }
    match mode {
        Mode::Strict => report,
        Mode::Partial if *is_wrapping => report.line(NOT_FORWARDED),
        Mode::Partial => {
            report.line("the mock is partial, but this method has no provided body to run")
        }
        Mode::Loose => report.line(format_args!(
            "the mock is loose, but `{}` has no default",
            short_type_name(failure.result_type)
        )),
    };
}

fn closure_head(method: MethodRef) -> String {
    format!("|{}|", method.params().join(", "))
}

fn allowance(how: &UsedUp) -> &'static str {
    match how {
        UsedUp::Never => "remove `never()`, or narrow its matcher",
        UsedUp::Once { .. } => {
            "answer with `returning`, which can be called again, or add a step with `then()`"
        }
        UsedUp::Each { .. } => "give `return_each` more values, or add a step with `then()`",
        UsedUp::ZeroTimes | UsedUp::Count { .. } => {
            "allow it: raise `times`, or add a step with `then()`"
        }
        UsedUp::Passed(_) => "add an expectation for it at this place in the sequence",
    }
}

fn out_of_order(violation: &Violation) -> String {
    let (problem, member) = match violation {
        Violation::TooEarly { due } => ("due first is", due),
        Violation::TooLate { reached } => ("the sequence has moved on to", reached),
    };
    let (path, origin) = (member.method.path(), origin(&member.origin));
    format!("matches, but is out of order; {problem}\n  {path} at {origin}")
}

/// Only builders that are sure to compile for this method are named.
fn no_answer(failure: &Failure) -> String {
    let (info, result) = (failure.method.info(), short_type_name(failure.result_type));
    let mut builders = vec![format!(".returning({} ..)", closure_head(failure.method))];
    if info.output != Output::Invariant {
        if failure.has_default {
            builders.push(String::from(".return_default()"));
        }
        if result.starts_with("Result<(),") {
            builders.push(String::from(".return_ok(())"));
        } else if is_plain_value(failure.result_type) {
            builders.push(String::from(".return_const(..)"));
        }
    }
    let (name, builders) = (info.name, builders.join("  or  "));
    format!("matches, but has no answer, and `{name}` returns `{result}`; add\n  {builders}")
}

/// A primitive or a `String`, which are known to be `Clone` and `Send`.
fn is_plain_value(type_name: &str) -> bool {
    type_name.chars().all(char::is_alphanumeric) || type_name == std::any::type_name::<String>()
}

fn held_up(blocked: Blocked) -> String {
    let problem = match blocked {
        Blocked::Reentered => String::from("is in the middle of a call on this thread"),
        Blocked::Deadlocked => {
            String::from("is in a call on another thread, which waits for this one: a deadlock")
        }
        Blocked::TimedOut(limit) => {
            format!("has been in one call on another thread for {limit:?} (MOCKGEN_WAIT_SECS)")
        }
    };
    format!(
        "{problem}.\nIts closures run one call at a time. An answer that may re-enter or overlap needs \
         `returning_concurrent`;\na matcher or `inspect` callback must not call the method that it looks at."
    )
}

/// The end of a first line, and the reason with its mend.
fn refused(refusal: Refusal) -> (&'static str, &'static str) {
    match refusal {
        Refusal::WrongThread => (
            "was used on a thread that does not own it",
            "holds a value that is not `Send` (an `_st` builder, or a lent value), so only the thread\n\
             that set it up may call it; use the builder without `_st`, and values that are `Send`",
        ),
        Refusal::NotSync => (
            "is already lent to another thread",
            "lends a value that is not `Sync`, so only one thread may hold it; make it `Sync`,\n\
             or give each call its own with `returning`",
        ),
        Refusal::Lent => (
            "is already lent, and `&mut` cannot be lent twice",
            "has lent its value through a handle that may still be using it; drop that handle first,\n\
             or give each call its own value with `returning`",
        ),
    }
}

fn out_of_reach(problem: WrappedProblem) -> &'static str {
    match problem {
        WrappedProblem::Consumed => "a method that takes `self` consumed it",
        WrappedProblem::InUse => {
            "another call is using it, and one needs `&mut self` or the trait does not ask for `Sync`"
        }
        WrappedProblem::Refused(Refusal::Lent) => {
            "a reference into it was lent through another handle; drop that handle first"
        }
        WrappedProblem::Refused(_) => {
            "another thread holds a reference into it, and the trait does not ask for `Sync`"
        }
    }
}

fn no_context(method: MethodRef, why: &NoContext) -> String {
    let (name, arranger) = (method.info().name, method.info().arranger.name());
    let create = format!(
        "  let context = {}::{arranger}();\n  context.expect().returning({} ..);",
        method.mock.name,
        closure_head(method)
    );
    match why {
        NoContext::Never => format!("`{name}` has no context; write\n{create}"),
        NoContext::NotOwn => format!(
            "this thread has no context for `{name}`, and a `#[verified]` function uses no other \
             thread's; write\n{create}"
        ),
        NoContext::Dropped(created_at) => format!(
            "the context from {} was dropped before this call, and its expectations with it.\n\
             A temporary, or `let _`, is dropped at once; keep it in a variable:\n{create}",
            place(created_at)
        ),
        NoContext::Several(rivals) => format!(
            "this thread has no context for `{name}`, and other threads have several ({});\n\
             make the context with `{arranger}().for_all_threads()`, or say which one on this thread:\n  \
             let _entered = context.enter();",
            rivals.iter().take(4).map(|at| place(at)).collect::<Vec<_>>().join(", ")
        ),
    }
}
