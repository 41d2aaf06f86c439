//! The report for a call that nothing could answer.

use super::calls::CallList;
use super::candidates::{self, subject};
use super::text::{headline_arguments, place, short_type_name, Report};
use crate::engine::{Address, Call, Entry, EntryId, Mode, Response, Stuck, Trouble};
use crate::erased::Refusal;
use crate::info::{Fallback, MethodInfo};
use crate::lists::Gather;
use crate::sequence::Violation;
use std::panic::Location;

const NO_MATCH: &str = "No matching expectation found";
const OUT_OF_ORDER: &str = "Method sequence violation";

/// A first line either shows the call, or names the expectation and leaves the call for below.
enum Headline {
    Call(&'static str),
    Expectation(EntryId, String),
}

pub(crate) fn failed_call(call: &Call<'_, '_>, trouble: Trouble) -> String {
    let shown_call = format!("{}({})", call.method.path(), headline_arguments(call.args));
    let mut report = match headline(call, trouble) {
        Headline::Call(problem) => Report::new(format!("{shown_call}: {problem}")),
        Headline::Expectation(id, problem) => {
            let mut report =
                Report::new(format!("{} {problem}", subject(call.method, call.address(id))));
            report.line(format_args!("the call: {shown_call}"));
            report
        }
    };
    if call.method.is_real_call_site(call.site) {
        report.line(format_args!("called at {}", place(call.site)));
    }
    for (name, arg) in call
        .method
        .param_names()
        .into_iter()
        .zip(call.args)
        .filter(|(_, arg)| arg.debug().is_none())
    {
        report.line(format_args!(
            "`{name}` is of type `{}`, and is not shown for lack of `Debug` in the signature",
            short_type_name(arg.type_name())
        ));
    }
    match trouble {
        Trouble::NoMatch => explain_no_match(&mut report, call),
        Trouble::UsedUp(id) => {
            candidates::list(&mut report, call, Some(id));
            report.paragraph(
                "if this call is right, allow it: raise `times`, or add a step with `then()`",
            );
        }
        Trouble::OutOfOrder(id, violation) => {
            explain(&mut report, call.address(id), &out_of_order(violation))
        }
        Trouble::NoAnswer(id) => explain(&mut report, call.address(id), &no_answer(call)),
        Trouble::NothingReal(id) => explain(&mut report, call.address(id), nothing_real(call)),
        Trouble::Stuck(id, stuck) => explain(&mut report, call.address(id), &stuck_reason(stuck)),
        Trouble::Refused(id, refusal) => {
            explain(&mut report, call.address(id), refusal_reason(refusal).1)
        }
    }
    let mut earlier = CallList::of_all(call.core);
    if let Trouble::NoAnswer(_) | Trouble::NothingReal(_) = trouble {
        // This call has been counted, but not yet recorded.
        earlier.unrecorded = earlier.unrecorded.saturating_sub(1);
    }
    earlier.append_to(&mut report, "earlier calls:");
    report.finish()
}

fn headline(call: &Call<'_, '_>, trouble: Trouble) -> Headline {
    let (id, problem) = match trouble {
        Trouble::NoMatch => return Headline::Call(NO_MATCH),
        Trouble::OutOfOrder(..) => return Headline::Call(OUT_OF_ORDER),
        Trouble::UsedUp(id) => {
            let mut state = call.core.state.lock();
            let queue = state.queues.at(call.queue);
            let is_alone = queue.len() == 1;
            return queue
                .entry(id)
                .map_or(Headline::Call(NO_MATCH), |entry| used_up(entry, id, is_alone));
        }
        Trouble::NoAnswer(id) if cfg!(feature = "nightly") => {
            (id, "Can only return default values for types that impl std::Default")
        }
        Trouble::NoAnswer(id) => (id, "Returning default values requires the \"nightly\" feature"),
        Trouble::NothingReal(id) => (id, "has nothing real to call"),
        Trouble::Stuck(id, Stuck::Reentered) => (id, "was re-entered by its own closure"),
        Trouble::Stuck(id, _) => (id, "is held up by another thread"),
        Trouble::Refused(id, refusal) => (id, refusal_reason(refusal).0),
    };
    Headline::Expectation(id, problem.to_owned())
}

/// mockall blames a used-up expectation only when it is the method's only one.
fn used_up(entry: &mut Entry, id: EntryId, is_alone: bool) -> Headline {
    let is_blamed = is_alone || entry.is_prohibition();
    let (calls, is_passed, has_step_left) =
        (entry.calls(), entry.passed_by().is_some(), entry.has_step_left());
    let step = entry.last_step();
    let is_moved = matches!(step.response, Response::Once) && step.calls < step.most_calls();
    let problem = match () {
        () if is_moved && !is_passed => String::from("called twice, but it returns by move"),
        () if !is_blamed => return Headline::Call(NO_MATCH),
        () if is_passed && (has_step_left || is_moved) => return Headline::Call(OUT_OF_ORDER),
        () if calls == 0 && step.most_calls() == 0 => String::from("should not have been called"),
        () => format!("called {} times which is more than the expected {calls}", calls + 1),
    };
    Headline::Expectation(id, problem)
}

fn explain(report: &mut Report, address: Address<'_>, reason: &str) {
    let set_up_at = address.with_entry(|entry| place(entry.set_up_at));
    report
        .paragraph(format_args!("{} {reason}", set_up_at.as_deref().unwrap_or("the expectation")));
}

fn explain_no_match(report: &mut Report, call: &Call<'_, '_>) {
    let Call { core, method, .. } = call;
    if let Some(absence) = &core.absence {
        report.paragraph(absence);
        return;
    }
    let turbofish = call.instance.map(|instance| instance.turbofish()).unwrap_or_default();
    let arranger = if method.is_static() { "expect" } else { method.arranger.name() };
    let receiver = if method.is_static() { "context" } else { "mock" };
    if candidates::list(report, call, None) == 0 {
        report.paragraph(format_args!("`{}{turbofish}` has no expectation; write", method.name));
        report.line(format_args!(
            "  {receiver}.{arranger}{turbofish}().returning({} ..);",
            closure_head(method)
        ));
    }
    let others: Vec<_> = (core.state.lock().queues.iter().enumerate())
        .filter(|(index, queue)| *index != call.queue && std::ptr::eq(queue.method, *method))
        .filter_map(|(_, queue)| Some((queue.instance?, queue.entries().next()?.1.set_up_at)))
        .take(3)
        .gather();
    for (instance, set_up_at) in others {
        report.line(format_args!(
            "{} expects another type argument: `{}{}`",
            place(set_up_at),
            method.name,
            instance.turbofish()
        ));
    }
    match core.mode {
        Mode::Strict => report,
        Mode::Partial if core.wrapped.is_some() => report.line(NOT_FORWARDED),
        Mode::Partial => {
            report.line("the mock is partial, but this method has no provided body to run")
        }
        Mode::Loose => report
            .line(format_args!("the mock is loose, but `{}` has no default", return_type(call))),
    };
}

const NOT_FORWARDED: &str = "this method cannot go to the wrapped object: it is static, generic, \
                             from a supertrait, or has `Self` in its signature";

fn closure_head(method: &MethodInfo) -> String {
    format!("|{}|", method.param_names().join(", "))
}

fn return_type(call: &Call<'_, '_>) -> String {
    short_type_name((call.default.type_name)())
}

fn out_of_order(violation: Violation) -> String {
    let (problem, member) = match violation {
        Violation::TooEarly { due } => ("is out of order; due first is", due),
        Violation::TooLate { reached } => {
            ("is out of order; the sequence has moved on to", reached)
        }
    };
    format!("matches, but {problem}\n  {} ({})", member.method.path(), place(member.set_up_at))
}

fn no_answer(call: &Call<'_, '_>) -> String {
    format!(
        "matches, but has no answer, and `{}` returns `{}`; add\n  .returning({} ..)  or  .return_const(..)",
        call.method.name,
        return_type(call),
        closure_head(call.method),
    )
}

fn nothing_real(call: &Call<'_, '_>) -> &'static str {
    match (call.method.fallback, &call.core.wrapped) {
        (Fallback::None, Some(_)) => NOT_FORWARDED,
        _ => {
            "says `call_real()`, but the method has no provided body and the mock wraps nothing;\n\
             make it with `wrapping(real)` (option `wrap`), or answer with `returning`"
        }
    }
}

fn stuck_reason(stuck: Stuck) -> String {
    let problem = match stuck {
        Stuck::Reentered => String::from("is in the middle of a call on this thread"),
        Stuck::Deadlocked => {
            String::from("is in a call on another thread, which waits for this one: a deadlock")
        }
        Stuck::TimedOut(limit) => {
            format!("has been in one call on another thread for {limit:?} (MOCKGEN_WAIT_SECS)")
        }
    };
    format!(
        "{problem}.\nIts closures run one call at a time. An answer that may re-enter or overlap needs \
         `returning_concurrent`;\na matcher or `inspect` callback must not call the method that it looks at."
    )
}

/// The end of a first line, and the reason with its mend.
fn refusal_reason(refusal: Refusal) -> (&'static str, &'static str) {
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
        Refusal::Lent | Refusal::InUse(_) => (
            "is already lent, and `&mut` cannot be lent twice",
            "has lent its value through a handle that may still be using it; drop that handle first,\n\
             or give each call its own value with `returning`",
        ),
    }
}

pub(crate) fn answer_refused(
    method: &MethodInfo,
    address: Address<'_>,
    refusal: Refusal,
) -> String {
    let (problem, reason) = refusal_reason(refusal);
    let mut report = Report::new(format!("{} {problem}", subject(method, address)));
    explain(&mut report, address, reason);
    report.finish()
}

pub(crate) fn real_refused(method: &MethodInfo, refusal: Refusal) -> String {
    let reason = match refusal {
        Refusal::WrongThread | Refusal::NotSync => "another thread holds a reference into it, and the trait does not ask for `Sync`",
        Refusal::Lent => "a reference into it was lent through another handle; drop that handle first",
        Refusal::InUse(_) => "another call is using it, and one needs `&mut self` or the trait does not ask for `Sync`",
    };
    format!("{}: the wrapped object cannot be reached\n  {reason}", method.path())
}

/// Why a static call found no context.
pub(crate) fn no_context(
    method: &MethodInfo,
    rivals: &[&Location<'_>],
    dropped: Option<&Location<'_>>,
) -> String {
    let create = format!(
        "  let context = {}::{}();\n  context.expect().returning({} ..);",
        method.origin.mock,
        method.arranger.name(),
        closure_head(method)
    );
    match (rivals, dropped) {
        ([], None) => format!("`{}` has no context; write\n{create}", method.name),
        ([], Some(created_at)) => format!(
            "the context from {} was dropped before this call, and its expectations with it.\n\
             A temporary, or `let _`, is dropped at once; keep it in a variable:\n{create}",
            place(created_at)
        ),
        _ => format!(
            "this thread has no context for `{}`, and other threads have several ({});\n\
             say which one on this thread:\n  let _entered = context.enter();",
            method.name,
            rivals.iter().take(4).map(|at| place(at)).gather().join(", ")
        ),
    }
}
