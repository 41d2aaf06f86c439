//! Gathering all that a report on a failed call needs.

use super::candidates::{near_misses, passes};
use super::{
    argument, Argument, Failure, Origin, Problem, Remark, Replaced, SequenceStep, Subject,
};
use crate::engine::calls::{Cause, IncomingCall};
use crate::engine::expectations::{DroppedMatcher, Matcher, Member, StubId, Violation};
use crate::engine::{ClosureKind, Panicked};
use crate::erased::Question;
use crate::info::DefaultKind;
use std::any::Any;

const MOST_EARLIER_CALLS: usize = 8;
const MOST_OTHER_INSTANCES: usize = 3;
const REMARK_BUDGET: usize = 2000;

pub(in crate::engine) fn diagnose(call: &IncomingCall<'_>, cause: Cause) -> Box<Failure> {
    let (near_misses, stub_count) = match cause {
        Cause::NoMatch => near_misses(call, None),
        Cause::UsedUp(id) => near_misses(call, Some(id)),
        _ => (Vec::new(), 0),
    };
    let is_unmatched = matches!(cause, Cause::NoMatch | Cause::UsedUp(_));
    let remark = |(index, argument): (usize, &Argument<'_>)| {
        let param = call.method().param(index);
        match argument {
            Argument::Opaque(type_name) => Some((param, Remark::Opaque(type_name()))),
            Argument::Withheld(_) => None,
            Argument::Shown(_) if !param.has_bytes => None,
            _ => Some((param, Remark::Value(argument.pretty(REMARK_BUDGET)))),
        }
    };
    Box::new(Failure {
        method: call.method(),
        marker_name: (call.views.identity().name)(),
        arguments: argument::headline(call.arguments),
        remarks: call.arguments.iter().enumerate().filter_map(remark).collect(),
        result_type: (call.result.type_name)(),
        has_default: !matches!(call.result.default, DefaultKind::None),
        site: call.site,
        problem: problem(call, cause),
        near_misses,
        stub_count,
        earlier_calls: call.mock.calls(MOST_EARLIER_CALLS),
        due: is_unmatched.then(|| due_step(call)).flatten(),
        replaced: is_unmatched.then(|| replaced(call)).flatten(),
    })
}

/// The step that a sequence is waiting for. It looks at the sequences of this method first, and
/// then at the mock's others.
fn due_step(call: &IncomingCall<'_>) -> Option<SequenceStep> {
    let mut queues = call.mock.lock();
    let mut all = queues.all();
    all.sort_by_key(|(id, _)| *id != call.queue);
    let due = all
        .into_iter()
        .flat_map(|(_, queue)| queue.iter_mut())
        .find_map(|(_, stub)| stub.due_in_its_sequences());
    drop(queues);
    due.map(described)
}

fn described(member: Member) -> SequenceStep {
    SequenceStep { wants: Matcher::wants(member.matcher().as_ref(), member.method), member }
}

fn replaced(call: &IncomingCall<'_>) -> Option<Replaced> {
    let dropped = call.mock.lock().at(call.queue).replaced.clone();
    let judged = dropped.into_iter().filter_map(|it| {
        let is_sure_to_match = match &it.matcher {
            DroppedMatcher::None => true,
            DroppedMatcher::Predicates(matcher) => {
                passes(call, matcher, Question::Accepts).then_some(true)?
            }
            DroppedMatcher::Closure => false,
        };
        Some(Replaced { origin: it.origin, by: it.by, is_sure_to_match })
    });
    judged.max_by_key(|it| it.is_sure_to_match)
}

/// As `diagnose`, for a call that is in the history already. The report must not list it among the
/// earlier calls.
pub(in crate::engine) fn diagnose_counted(
    call: &IncomingCall<'_>,
    cause: Cause,
    is_recorded: bool,
) -> Box<Failure> {
    let mut failure = diagnose(call, cause);
    let earlier = &mut failure.earlier_calls;
    if !is_recorded {
        earlier.unrecorded = earlier.unrecorded.saturating_sub(1);
    } else if let Some(own) = earlier.calls.iter().rposition(|(of, _)| *of == call.method()) {
        earlier.calls.remove(own);
    }
    failure
}

pub fn panicked(
    call: &IncomingCall<'_>,
    closure: ClosureKind,
    id: StubId,
    payload: &dyn Any,
) -> Panicked {
    let text = payload
        .downcast_ref::<String>()
        .map(String::as_str)
        .or_else(|| payload.downcast_ref().copied());
    Panicked {
        method: call.method(),
        arguments: argument::headline(call.arguments),
        closure,
        origin: origin_and_matcher(call, id).0,
        message: text.unwrap_or("(the panic has no message)").to_owned(),
    }
}

fn problem(call: &IncomingCall<'_>, cause: Cause) -> Problem {
    let is_wrapping = call.mock.wrapped.is_some();
    match cause {
        Cause::NoMatch => no_match(call),
        Cause::UsedUp(id) => {
            let mut queues = call.mock.lock();
            let queue = queues.at(call.queue);
            let is_only = queue.len() == 1;
            let found =
                queue.get(id).and_then(|it| Some((it.used_up()?, is_only || it.is_prohibition())));
            drop(queues);
            match found {
                Some((how, is_alone)) => Problem::UsedUp {
                    subject: subject(call, id),
                    how,
                    is_alone,
                    otherwise: call.otherwise(),
                },
                None => no_match(call),
            }
        }
        Cause::OutOfOrder(id, violation) => match *violation {
            Violation::TooEarly { due } => Problem::TooEarly(subject(call, id), described(due)),
            Violation::TooLate { reached } => {
                Problem::TooLate(subject(call, id), described(reached))
            }
        },
        Cause::NoAnswer(id) => Problem::NoAnswer(subject(call, id)),
        Cause::NothingReal(id) => Problem::NothingReal { subject: subject(call, id), is_wrapping },
        Cause::Blocked(id, blocked) => Problem::Blocked(subject(call, id), blocked),
        Cause::Refused(id, refusal) => Problem::Refused(subject(call, id), refusal),
        Cause::Wrapped(problem) => Problem::Wrapped(problem),
    }
}

fn no_match(call: &IncomingCall<'_>) -> Problem {
    if let Some(reason) = &call.mock.no_context {
        return Problem::NoContext(reason.clone());
    }
    let queues = call.mock.lock();
    let others = queues
        .beside(call.queue)
        .filter_map(|queue| Some((queue.first()?.origin.clone(), (queue.identity.name)())));
    Problem::NoMatch {
        mode: call.mock.mode,
        is_wrapping: call.mock.wrapped.is_some(),
        other_instances: others.take(MOST_OTHER_INSTANCES).collect(),
    }
}

fn subject(call: &IncomingCall<'_>, id: StubId) -> Subject {
    let (origin, matcher) = origin_and_matcher(call, id);
    Subject { origin, matcher: Matcher::text(matcher.as_ref(), call.arguments.len()) }
}

/// Where the stub was set up, and its matcher. If another handle has removed the stub meanwhile,
/// this gives the place of the mock's attribute.
fn origin_and_matcher(call: &IncomingCall<'_>, id: StubId) -> (Origin, Option<Matcher>) {
    match call.mock.lock().at(call.queue).get(id) {
        Some(stub) => (stub.origin.clone(), stub.matcher.clone()),
        None => (Origin { location: call.mock.info.generated_at, label: None }, None),
    }
}
