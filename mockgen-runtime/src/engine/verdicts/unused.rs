//! Finding the parts of a set-up that no call has needed.

use crate::engine::expectations::Matcher;
use crate::engine::{Answer, Closure, Lock, MockState, Subject};
use crate::info::MethodRef;
use std::sync::Arc;

/// One step of an expectation.
pub struct Unused {
    pub method: MethodRef,
    pub subject: Subject,
    pub step: usize,
    pub steps: usize,
    pub waste: Waste,
}

#[derive(Clone, Copy)]
pub enum Waste {
    NeverCalled,
    /// Its `return_each` has more values than these calls took.
    ValuesLeft {
        calls: usize,
    },
}

impl MockState {
    /// Lists the steps that were not needed. It leaves out those with an unmet count, which
    /// `verify` reports.
    pub fn unused(&self) -> Vec<Unused> {
        let mut suspects = Vec::new();
        for (queue_id, queue) in self.lock().all() {
            for (_, stub) in queue.iter_mut() {
                let steps = stub.steps.iter().enumerate();
                for (index, step) in steps.filter(|(_, it)| it.most_calls() > 0 && it.is_met()) {
                    let (waste, values) = match (step.calls, &step.answer) {
                        (0, Answer::Each(values)) => (Waste::NeverCalled, Some(Arc::clone(values))),
                        (calls, Answer::Each(values)) => {
                            (Waste::ValuesLeft { calls }, Some(Arc::clone(values)))
                        }
                        (0, _) => (Waste::NeverCalled, None),
                        _ => continue,
                    };
                    let subject = Subject { origin: stub.origin.clone(), matcher: String::new() };
                    let (method, steps) = (self.method(queue_id), stub.steps.len());
                    suspects.push((
                        Unused { method, subject, step: index, steps, waste },
                        values,
                        stub.matcher.clone(),
                    ));
                }
            }
        }
        // An iterator and a predicate's `Display` are the test's code, so they run after the unlock.
        let confirmed = suspects.into_iter().filter_map(|(mut unused, values, matcher)| {
            let is_never_called = matches!(unused.waste, Waste::NeverCalled);
            let is_wasted = values.as_ref().and_then(has_values_left).unwrap_or(is_never_called);
            unused.subject.matcher = Matcher::text(matcher.as_ref(), unused.method.params().len());
            is_wasted.then_some(unused)
        });
        confirmed.collect()
    }
}

/// `None` if the iterator may have no end, or cannot be used from this thread.
fn has_values_left(values: &Arc<Lock<Closure>>) -> Option<bool> {
    let mut values = values.take().ok()?;
    let (probes, iterator) = (values.iterator?, values.state.get_mut()?);
    (probes.is_finite)(iterator).then(|| (probes.has_next)(iterator))
}
