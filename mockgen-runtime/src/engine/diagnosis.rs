//! Gathering all that a report on a failed call needs.

use super::call::{Call, Cause};
use super::expectation::Expectation;
use super::queue::{ExpectationId, ExpectationRef};
use super::{argument, Answer, Argument, Failure, Origin, Problem, Subject, UsedUp};
use crate::types::DefaultKind;

const MOST_EARLIER_CALLS: usize = 8;
const MOST_OTHER_INSTANCES: usize = 3;

impl Call<'_> {
    pub(super) fn diagnose(&self, cause: Cause) -> Box<Failure> {
        let (candidates, candidate_count) = match cause {
            Cause::NoMatch => self.nearest_candidates(None),
            Cause::UsedUp(id) => self.nearest_candidates(Some(id)),
            _ => (Vec::new(), 0),
        };
        let named = self.method().params().iter().zip(self.arguments);
        let opaque = named.filter_map(|(name, argument)| match argument {
            Argument::Opaque(type_name) => Some((*name, type_name())),
            Argument::Shown(_) => None,
        });
        let marker_name = self.mock.lock().at(self.queue).identity.name;
        Box::new(Failure {
            method: self.method(),
            marker_name: marker_name(),
            arguments: argument::headline(self.arguments),
            opaque_arguments: opaque.collect(),
            result_type: (self.result.type_name)(),
            has_default: !matches!(self.result.default, DefaultKind::None),
            site: self.site,
            problem: self.problem(cause),
            candidates,
            candidate_count,
            earlier_calls: self.mock.calls(MOST_EARLIER_CALLS),
        })
    }

    /// For a call that is in the history already, but is not one of the earlier calls.
    pub(super) fn diagnose_own(&self, cause: Cause, is_recorded: bool) -> Box<Failure> {
        let mut failure = self.diagnose(cause);
        let earlier = &mut failure.earlier_calls;
        if !is_recorded {
            earlier.unrecorded = earlier.unrecorded.saturating_sub(1);
        } else if let Some(own) = earlier.calls.iter().rposition(|(of, _)| *of == self.method()) {
            earlier.calls.remove(own);
        }
        failure
    }

    fn problem(&self, cause: Cause) -> Problem {
        let is_wrapping = self.mock.wrapped.is_some();
        match cause {
            Cause::NoMatch => self.no_match(),
            Cause::UsedUp(id) => {
                let mut queues = self.mock.lock();
                let queue = queues.at(self.queue);
                let is_only = queue.len() == 1;
                let found = queue.get(id).map(|it| (used_up(it), is_only || it.is_prohibition()));
                drop(queues);
                match found {
                    Some((Some(how), is_alone)) => {
                        Problem::UsedUp { subject: self.subject(id), how, is_alone }
                    }
                    _ => self.no_match(),
                }
            }
            Cause::OutOfOrder(id, violation) => Problem::OutOfOrder(self.subject(id), *violation),
            Cause::NoAnswer(id) => Problem::NoAnswer(self.subject(id)),
            Cause::NothingReal(id) => {
                Problem::NothingReal { subject: self.subject(id), is_wrapping }
            }
            Cause::Blocked(id, blocked) => Problem::Blocked(self.subject(id), blocked),
            Cause::Refused(id, refusal) => Problem::Refused(self.subject(id), refusal),
            Cause::Wrapped(problem) => Problem::Wrapped(problem),
        }
    }

    fn no_match(&self) -> Problem {
        if let Some(reason) = &self.mock.no_context {
            return Problem::NoContext(reason.clone());
        }
        let queues = self.mock.lock();
        let others = (queues.by_method[self.queue.method].iter().enumerate())
            .filter(|(instance, _)| *instance != self.queue.instance)
            .filter_map(|(_, queue)| {
                Some((queue.iter().next()?.1.origin.clone(), (queue.identity.name)()))
            });
        Problem::NoMatch {
            mode: self.mock.mode,
            is_wrapping: self.mock.wrapped.is_some(),
            other_instances: others.take(MOST_OTHER_INSTANCES).collect(),
        }
    }

    fn subject(&self, id: ExpectationId) -> Subject {
        let mut queues = self.mock.lock();
        let Some(expectation) = queues.at(self.queue).get(id) else {
            let origin = Origin { location: self.mock.info.generated_at, label: None };
            return Subject { origin, matcher: String::from("<removed>") };
        };
        let (origin, kind) = (expectation.origin.clone(), expectation.matcher_kind());
        let candidate = ExpectationRef::new(self.queue, id, expectation);
        drop(queues);
        Subject { origin, matcher: self.mock.describe_matcher(candidate, kind) }
    }
}

/// `None` if it can still take a call.
pub(super) fn used_up(expectation: &mut Expectation) -> Option<UsedUp> {
    let (has_step_left, calls) = (expectation.step_left().is_some(), expectation.calls());
    let passed = expectation.passed_by().map(UsedUp::Passed);
    let step = expectation.last_step();
    let allows_more = step.calls < step.most_calls();
    match step.answer {
        _ if has_step_left => passed,
        _ if calls == 0 && step.is_never => Some(UsedUp::Never),
        _ if calls == 0 && !allows_more => Some(UsedUp::ZeroTimes),
        Answer::Once(_) if step.is_spent => {
            passed.filter(|_| allows_more).or(Some(UsedUp::Once { calls, allows_more }))
        }
        Answer::Each(_) if step.is_spent => Some(UsedUp::Each { calls }),
        _ => Some(UsedUp::Count { calls }),
    }
}
