//! What to write so that a failed call would be answered. It must be true of that mock and method.

use super::text::{origin, place, Report};
use super::values::conditions;
use crate::engine::{
    Blocked, Failure, Mode, NoContext, Otherwise, Problem, Replaced, SequenceStep, UsedUp,
    WrappedProblem,
};
use crate::info::{short_type_name, turbofish, MethodRef, Output};
use crate::loans::Refusal;

const NOT_FORWARDED: &str =
    "this method cannot go to the wrapped object: it is static, generic, from a supertrait, has `Self` in its\n\
     signature, or returns an `impl Trait` other than a future with no lifetime bound; give it an answer";

pub(super) fn explain(report: &mut Report, failure: &Failure) {
    if let Some(replaced) = &failure.replaced {
        report.paragraph(was_replaced(replaced));
    }
    let (about, reason) = match &failure.problem {
        Problem::NoMatch { .. } => return explain_no_match(report, failure),
        Problem::NoContext(why) => {
            report.paragraph(no_context(failure.method, why));
            return;
        }
        Problem::Wrapped(problem) => {
            report.paragraph(out_of_reach(*problem));
            return;
        }
        Problem::UsedUp { how, otherwise, .. } => {
            report.paragraph(format_args!("if this call is right, {}", allowance(how)));
            if matches!(how, UsedUp::Once { .. } | UsedUp::Each { .. } | UsedUp::Count { .. }) {
                report.line(stepping_aside(*otherwise));
            }
            return;
        }
        Problem::TooEarly(about, due) => (about, out_of_order("due first is", due)),
        Problem::TooLate(about, reached) => {
            (about, out_of_order("the sequence has moved on to", reached))
        }
        Problem::NoAnswer(about) => (about, no_answer(failure)),
        Problem::NothingReal { subject, is_wrapping: true } => {
            (subject, format!("says `call_real()`, but {NOT_FORWARDED}"))
        }
        Problem::NothingReal { subject, .. } => (subject, nothing_real(failure.method)),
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
        report.line(format_args!("  {arranger}{types}(){};", closure_answer(failure)));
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

/// `.returning(|id| ..)`, or the builder that spares a test the box around a future.
fn closure_answer(failure: &Failure) -> String {
    let is_invariant = failure.method.info().output == Output::Invariant;
    let head = closure_head(failure.method);
    match output_of_future(&short_type_name(failure.result_type)) {
        Some(_) if !is_invariant => format!(".returning_async({head} async move {{ .. }})"),
        _ => format!(".returning({head} ..)"),
    }
}

/// What follows `Output = ` in the name of a boxed future.
fn output_of_future(type_name: &str) -> Option<&str> {
    type_name.strip_prefix("Pin<Box<dyn Future<Output = ")
}

fn was_replaced(Replaced { origin: dropped, by, is_sure_to_match }: &Replaced) -> String {
    let matched = if *is_sure_to_match { "would have matched" } else { "may have matched" };
    format!(
        "{} {matched}, but `replacing()` at {} dropped it.\n\
         That drops all of the method's earlier expectations; to keep them, write `overriding()`",
        origin(dropped),
        origin(by)
    )
}

fn stepping_aside(otherwise: Otherwise) -> &'static str {
    match otherwise {
        Otherwise::Fails => "",
        Otherwise::RunsRealCode => {
            "to have the real code take it, add `overriding()`, or end with `then().call_real()`"
        }
        Otherwise::ReturnsDefault => "to have it get the default, add `overriding()`",
    }
}

fn nothing_real(method: MethodRef) -> String {
    match method.info().real_answer {
        Some(answer) => format!("says `call_real()`, but the mock never names the real function, so that it need not link;\nto run it, write `{answer}`"),
        None if method.info().in_place.is_some() => String::from(
            "says `call_real()`, but an `impl Into` or `impl IntoIterator` argument has been converted for the\n\
             matchers, and the body cannot take it in that form; answer with `returning`",
        ),
        None if method.is_static() => String::from("says `call_real()`, but there is no body that the mock can run; answer with `returning`"),
        None => String::from(
            "says `call_real()`, but the method has no provided body and the mock wraps nothing;\n\
             make it with `wrapping(real)` (option `wrap`), or answer with `returning`",
        ),
    }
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

fn out_of_order(problem: &str, step: &SequenceStep) -> String {
    format!("matches, but is out of order; {problem}\n  {}", step_of_sequence(step))
}

/// Steps that a loop has made share one line, so their arguments and their number tell them apart.
pub(super) fn step_of_sequence(SequenceStep { member, wants }: &SequenceStep) -> String {
    let (path, origin) = (member.method.path(), origin(&member.origin));
    match conditions(wants) {
        Some(conditions) => format!("{path}({conditions}), step {} at {origin}", member.number),
        None => format!("{path} at {origin}"),
    }
}

/// Only builders that are sure to compile for this method are named.
fn no_answer(failure: &Failure) -> String {
    let (info, result) = (failure.method.info(), short_type_name(failure.result_type));
    let mut builders = vec![closure_answer(failure)];
    if info.output != Output::Invariant {
        if failure.has_default {
            builders.push(String::from(".return_default()"));
        }
        if output_of_future(&result)
            .or(result.strip_prefix("Poll<"))
            .unwrap_or(&result)
            .starts_with("Result<(),")
        {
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

/// The end of the report's first line, and then the reason with its fix.
pub(super) fn refused(refusal: Refusal) -> (&'static str, &'static str) {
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
            "another call is using it, and one needs `&mut self` or the trait does not ask for `Sync`;\n\
             let each call finish before the next starts, or give each client a spy of its own"
        }
        WrappedProblem::Refused(Refusal::Lent) => {
            "a reference into it was lent through another handle; drop that handle first"
        }
        WrappedProblem::Refused(_) => {
            "another thread holds a reference into it, and the trait does not ask for `Sync`;\n\
             add `Sync` to the trait, or give the method that returned the reference an answer"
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
