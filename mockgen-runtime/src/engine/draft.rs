//! The edits that builders make to an expectation.
//!
//! A draft holds only the expectation's address, and each edit takes the lock, so a builder can be
//! alive while another handle is called or reset.

use super::entry::{Entry, EntryId, Matcher, Response, Step};
use super::{Address, Core, Queue};
use crate::erased::{Answer, ArgTest, Lock, Observer, SharedAnswer, Slot};
use crate::info::{first_borrowing, Instance, MethodInfo, Output};
use crate::report::{self, Misuse};
use crate::sequence::{Member, Sequence};
use crate::times::TimesRange;
use std::panic::Location;
use std::sync::Arc;

pub(crate) struct Draft {
    core: Arc<Core>,
    method: &'static MethodInfo,
    queue: usize,
    id: EntryId,
    /// A type argument, without a `'static` bound, that could hold a borrow.
    borrowing: Option<&'static str>,
    /// `with` hands them over one by one, so that it instantiates no collection in the user's crate.
    predicates: Lock<Vec<ArgTest>>,
}

impl Draft {
    #[track_caller]
    pub fn new(
        core: &Arc<Core>,
        index: usize,
        instance: Option<&Instance>,
        unbounded: &[&'static str],
    ) -> Self {
        let mut state = core.state.lock();
        let (method, queue) = (&core.methods[index], state.queue_of(core.methods, index, instance));
        let id = state.queues.at(queue).push(Location::caller());
        let borrowing = first_borrowing(unbounded);
        Self { core: Arc::clone(core), method, queue, id, borrowing, predicates: Lock::default() }
    }

    /// Whatever `change` returns is dropped after the unlock, and so is `change` if it never runs.
    #[track_caller]
    fn edit<T>(&self, change: impl FnOnce(&mut Queue, EntryId) -> T) -> T {
        let mut state = self.core.state.lock();
        let queue = state.queues.at(self.queue);
        if queue.entry(self.id).is_none() {
            drop(state);
            self.refuse(Misuse::Removed);
        }
        let result = change(queue, self.id);
        let entry = queue.linked(self.id);
        (entry.open_calls, entry.is_routine) = (0, false);
        entry.publish_progress();
        queue.revive(self.id);
        result
    }

    #[track_caller]
    fn edit_entry<T>(&self, change: impl FnOnce(&mut Entry) -> T) -> T {
        self.edit(|queue, id| change(queue.linked(id)))
    }

    #[track_caller]
    pub fn refuse(&self, misuse: Misuse) -> ! {
        self.core.fail(report::misuse(self.method, misuse))
    }

    /// The queue of `&'static str` also gets the calls with a short `&str`, so nothing that could
    /// keep an argument, or that makes a result, may be attached to it.
    #[track_caller]
    pub fn refuse_borrowing(&self) {
        if let Some(type_name) = self.borrowing {
            self.refuse(Misuse::MayBorrow(type_name));
        }
    }

    #[track_caller]
    pub fn set_matcher(&self, matcher: Matcher) {
        self.refuse_borrowing();
        if self.edit_entry(|entry| entry.steps.len() > 1) {
            self.refuse(Misuse::MatcherAfterThen);
        }
        let slot = Slot::new(matcher);
        self.edit(|queue, id| {
            let replaced = queue.linked(id).matcher.replace(slot);
            queue.layout += u64::from(replaced.is_some());
            replaced
        });
    }

    #[track_caller]
    pub fn set_function(&self, test: Observer) {
        self.set_matcher(Matcher::Function(test));
    }

    pub fn add_predicate(&mut self, test: ArgTest) {
        self.predicates.get_mut().push(test);
    }

    #[track_caller]
    pub fn set_predicates(&mut self) {
        let tests = std::mem::take(self.predicates.get_mut());
        self.set_matcher(Matcher::Predicates(tests.into_boxed_slice()));
    }

    #[track_caller]
    pub fn add_inspector(&self, inspector: Observer) {
        self.refuse_borrowing();
        let slot = Slot::new(inspector);
        self.edit_entry(|entry| entry.inspectors.push(slot));
    }

    #[track_caller]
    pub fn set_setter(&self, setter: ArgTest) {
        self.refuse_borrowing();
        let slot = Slot::new(setter);
        self.edit_entry(|entry| entry.last_step().setter.replace(slot));
    }

    #[track_caller]
    pub fn set_closure(&self, answer: Answer) {
        self.refuse_borrowing();
        self.set_response(Response::Repeated, Some(answer));
    }

    #[track_caller]
    pub fn set_closure_once(&self, answer: Answer) {
        self.refuse_borrowing();
        self.set_response(Response::Once, Some(answer));
    }

    #[track_caller]
    pub fn set_concurrent(&self, answer: SharedAnswer) {
        self.refuse_borrowing();
        self.set_response(Response::Concurrent(Arc::new(answer)), None);
    }

    #[track_caller]
    pub fn set_repeated_value(&self, answer: Answer) {
        self.set_value(Response::Repeated, Some(answer));
    }

    /// For an answer that makes a result without seeing the arguments.
    #[track_caller]
    pub fn set_value(&self, response: Response, answer: Option<Answer>) {
        if let Output::Unbounded = self.method.output {
            self.refuse_borrowing();
        }
        self.set_response(response, answer);
    }

    #[track_caller]
    pub fn set_response(&self, response: Response, answer: Option<Answer>) {
        let answer = answer.map(Slot::new);
        self.edit_entry(|entry| {
            let step = entry.last_step();
            (step.is_spent, step.is_primed) = (false, false);
            (
                std::mem::replace(&mut step.response, response),
                std::mem::replace(&mut step.answer, answer),
            )
        });
    }

    #[track_caller]
    pub fn return_itself(&self) {
        match self.method.output {
            Output::Receiver => self.set_response(Response::Itself, None),
            _ => self.refuse(Misuse::NotChainable),
        }
    }

    #[track_caller]
    pub fn set_times(&self, times: TimesRange) {
        self.edit_entry(|entry| entry.last_step().times = Some(times));
    }

    #[track_caller]
    pub fn open_step(&self) {
        let is_endless = self.edit_entry(|entry| {
            let step = entry.last_step();
            step.is_closed = true;
            let ends_by_itself = matches!(step.response, Response::Once | Response::Each);
            let is_endless = step.most_calls() == usize::MAX && !ends_by_itself;
            entry.steps.push(Step::default());
            is_endless
        });
        if is_endless {
            self.refuse(Misuse::EndlessStep);
        }
    }

    #[track_caller]
    pub fn join(&self, sequence: &mut Sequence) {
        self.edit_entry(|entry| {
            if !entry.places.iter().any(|place| sequence.holds(place)) {
                let member =
                    Member { method: self.method, set_up_at: entry.set_up_at, is_satisfied: false };
                entry.places.push(sequence.append(member));
            }
        });
    }

    #[track_caller]
    pub fn move_to_front(&self) {
        self.edit(Queue::move_to_front);
    }

    #[track_caller]
    pub fn remove_earlier(&self) {
        self.edit(Queue::remove_before);
    }

    /// How a report names this expectation.
    pub fn label(&self) -> String {
        let address = Address { core: &self.core, queue: self.queue, id: self.id };
        let set_up_at = address.with_entry(|entry| report::place(entry.set_up_at));
        format!("{} ({})", self.method.path(), set_up_at.unwrap_or_default())
    }
}
