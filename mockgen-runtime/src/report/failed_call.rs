//! The report for a call that nothing could answer.

use super::advice::{explain, refused, step_of_sequence};
use super::text::{place, subject, Report};
use super::values::on_one_line;
use super::{calls, candidates};
use crate::engine::{Blocked, Failure, Problem, Reason, Remark, Subject, UsedUp, WrappedProblem};
use crate::info::short_type_name;

const NO_MATCH: &str = "No matching expectation found";
const OUT_OF_ORDER: &str = "Method sequence violation";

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
    append_remarks(&mut report, failure);
    if let Some(due) = &failure.due {
        report.paragraph(format_args!("a sequence is waiting for\n  {}", step_of_sequence(due)));
    }
    candidates::append(&mut report, failure);
    explain(&mut report, failure);
    calls::append(&mut report, "earlier calls:", &failure.earlier_calls);
    report.finish()
}

/// The failure on one line, for a list of several.
pub(crate) fn summary(failure: &Failure) -> String {
    let call = format!("{}({})", failure.method.path(), failure.arguments);
    let line = match headline(&failure.problem) {
        Headline::Call(problem) => format!("{call}: {problem}"),
        Headline::Expectation(about, problem) => {
            format!("{} {problem}, in {call}", subject(failure.method, about))
        }
    };
    line.replace('\n', "\\n")
}

fn append_remarks(report: &mut Report, failure: &Failure) {
    let is_shown_below = |name| {
        let nearest = failure.near_misses.first().map(|miss| &miss.reason);
        matches!(nearest, Some(Reason::Rejects(all)) if all.iter().any(|it| it.param.name == name))
    };
    for (param, remark) in &failure.remarks {
        match remark {
            Remark::Opaque(type_name) => report.line(format_args!(
                "`{}` is of type `{}`, and is not shown for lack of `Debug` in the signature",
                param.name,
                short_type_name(type_name)
            )),
            Remark::Value(_) if is_shown_below(param.name) => report,
            Remark::Value(value) => {
                report.line(format_args!("`{}` is {}", param.name, on_one_line(value, *param)))
            }
        };
    }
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
        Problem::TooEarly(..) | Problem::TooLate(..) => return Headline::Call(OUT_OF_ORDER),
        Problem::Wrapped(WrappedProblem::Consumed) => {
            return Headline::Call("the wrapped object is gone")
        }
        Problem::Wrapped(_) => return Headline::Call("the wrapped object cannot be reached"),
        Problem::UsedUp { subject, how, is_alone, .. } => return used_up(subject, how, *is_alone),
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
