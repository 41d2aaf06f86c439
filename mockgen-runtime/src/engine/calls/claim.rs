//! Giving a call to a stub whose matcher has accepted it, if the stub's count and sequences allow.

use super::action::{self, Job};
use super::{Cause, Claimant, IncomingCall, Stop};
use crate::engine::expectations::{Candidate, PassedOver, Queue, Stub, StubId, Violation};
use crate::engine::failures::diagnose_counted;
use crate::engine::waiting::Guard;
use crate::engine::{Answer, Closure, ClosureKind, Failure, Lock};
use crate::loans::Refusal;
use std::sync::Arc;

/// A call that a stub has taken and counted.
pub struct Claimed {
    id: StubId,
    answer: Answer,
    /// For `return_each`: its iterator, still locked since it was seen to have a value.
    values: Option<Guard<Closure>>,
    /// What to record about the stub. `None` if the history has no room for the call.
    to_record: Option<Claimant>,
    /// The closures of `inspect`, `store_in` and `capture`.
    inspectors: Vec<Arc<Lock<Closure>>>,
}

/// What a call does with a stub that has no answer, and that another thread may still be setting
/// up.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Unanswered {
    MayPassOver,
    Takes,
}

/// The iterator of a `return_each`, and whether it has a value left.
struct Peeked {
    values: Guard<Closure>,
    has_next: bool,
}

enum NextStep {
    At(usize),
    /// That depends on this iterator, which is the test's code and so runs with the mock unlocked.
    DependsOn(Arc<Lock<Closure>>),
    None,
}

/// Returns `None` if the call should go on to the next stub.
pub fn offer(
    call: &IncomingCall<'_>,
    candidate: &Candidate,
    passed: &mut PassedOver,
    unanswered: Unanswered,
) -> Result<Option<Claimed>, Stop> {
    let (id, mut peeked, mut has_right_of_way) = (candidate.id, None, passed.is_empty());
    loop {
        let mut queues = call.mock.lock();
        let queue = queues.at(call.queue);
        let stub = queue.unchanged(candidate).ok_or(Stop::Restart)?;
        let step = match next_step(stub, peeked.as_ref()) {
            NextStep::At(step) => step,
            NextStep::DependsOn(values) => {
                drop((queues, peeked));
                peeked = Some(peek(id, &values).map_err(Stop::Fails)?);
                continue;
            }
            NextStep::None if stub.is_prohibition() => {
                return passed.add_or_fail(call, candidate, stub, Cause::UsedUp(id)).map(|()| None);
            }
            NextStep::None => return Ok(None),
        };
        let answer = &stub.steps[step].answer;
        let may_pass_over =
            matches!(answer, Answer::Missing) && unanswered == Unanswered::MayPassOver;
        if may_pass_over && passed.add_unanswered(call, candidate, stub) {
            return Ok(None);
        } else if !has_right_of_way {
            let runs_real_code = call.runs_real_code_for(answer);
            drop((queues, peeked.take()));
            passed.give_way(call, runs_real_code)?;
            has_right_of_way = true;
            continue;
        }
        return match stub.take_its_turn() {
            Ok(()) => Ok(Some(count(call, queue, id, step, &mut peeked))),
            Err(Violation::TooLate { .. }) => Ok(None),
            Err(violation) => {
                let cause = Cause::OutOfOrder(id, Box::new(violation));
                passed.add_or_fail(call, candidate, stub, cause).map(|()| None)
            }
        };
    }
}

fn next_step(stub: &mut Stub, peeked: Option<&Peeked>) -> NextStep {
    while let Some(index) = stub.next_step() {
        let step = &mut stub.steps[index];
        let Answer::Each(values) = &step.answer else { return NextStep::At(index) };
        match peeked.filter(|peeked| peeked.values.is_of(values)) {
            Some(Peeked { has_next: true, .. }) => return NextStep::At(index),
            Some(_) => step.is_spent = true,
            None => return NextStep::DependsOn(Arc::clone(values)),
        }
    }
    NextStep::None
}

fn peek(id: StubId, values: &Arc<Lock<Closure>>) -> Result<Peeked, Cause> {
    let mut values = values.take().map_err(|blocked| Cause::Blocked(id, blocked))?;
    let Closure { state, iterator: probes, .. } = &mut *values;
    let iterator = state.get_mut().ok_or(Cause::Refused(id, Refusal::WrongThread))?;
    let has_next = probes.is_some_and(|probes| (probes.has_next)(iterator));
    Ok(Peeked { values, has_next })
}

fn count(
    call: &IncomingCall<'_>,
    queue: &mut Queue,
    id: StubId,
    step: usize,
    peeked: &mut Option<Peeked>,
) -> Claimed {
    let stub = queue.get(id).expect("the mock has been locked since the stub was found");
    stub.set_up.note_call(call, step);
    stub.count_call(step);
    let step = &stub.steps[step];
    let answer = step.answer.clone();
    let values = peeked.take_if(|_| matches!(answer, Answer::Each(_))).map(|peeked| peeked.values);
    // A capture comes last, since it wakes a test that may then look at what the others did.
    let mut inspectors = stub.inspectors.clone();
    inspectors.extend(step.setter.clone());
    inspectors.extend_from_slice(&stub.captures);
    let was_satisfied = step.calls > step.fewest_calls();
    let claimant = Claimant { id, rank: stub.rank, origin: stub.origin.clone(), was_satisfied };
    let has_room = queue.log.count(call.mock.info.history, Some(id));
    Claimed { id, answer, values, to_record: has_room.then_some(claimant), inspectors }
}

impl Claimed {
    /// Records the call, shows it to the inspectors, and prepares its answer.
    pub(super) fn carry_out(mut self, call: &IncomingCall<'_>) -> Result<Job, Box<Failure>> {
        // This comes first, so that a test that a capture wakes finds the call in the history.
        let is_recorded = self.to_record.is_some();
        if is_recorded {
            call.record(self.to_record.take());
        }
        self.inspect_and_prepare(call).map_err(|cause| diagnose_counted(call, cause, is_recorded))
    }

    fn inspect_and_prepare(self, call: &IncomingCall<'_>) -> Result<Job, Cause> {
        for inspector in &self.inspectors {
            let mut closure = inspector.take().map_err(|why| Cause::Blocked(self.id, why))?;
            call.show_to(&mut closure, ClosureKind::Inspector, self.id)?;
        }
        match self.values {
            Some(values) => Ok(Job::RunLocked(values)),
            None => action::prepare(call, self.id, self.answer),
        }
    }
}
