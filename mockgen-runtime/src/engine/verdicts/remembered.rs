//! Failures that a mock keeps, in case a thread, a task or `catch_unwind` swallows their panic.

use crate::engine::mock::Queues;
use crate::engine::{Failure, MockState, Origin};
use crate::erased::current_thread;
use crate::info::MethodRef;
use std::cell::Cell;
use std::sync::MutexGuard;
use std::thread::ThreadId;

/// A loop that swallows failures must not exhaust the memory.
const MOST_KEPT: usize = 10_000;

/// A failure that verification must raise.
#[derive(Clone)]
pub enum Remembered {
    /// The call panicked on this thread. `summary` is the report in one line.
    Raised {
        report: String,
        summary: String,
        thread: ThreadId,
    },
    /// The call was let through, because its expectation might not have been finished.
    Withheld(Box<Failure>),
    /// The call was still waiting for its expectation to be finished.
    Waiting(Box<Failure>),
    Panicked(Box<Panicked>),
}

/// A panic in a closure that looks at a call's arguments. It is most likely a failed assertion.
#[derive(Clone)]
pub struct Panicked {
    pub method: MethodRef,
    pub arguments: String,
    pub closure: ClosureKind,
    pub origin: Origin,
    pub message: String,
}

#[derive(Clone, Copy)]
pub enum ClosureKind {
    Matcher,
    Inspector,
}

/// Its destructor notes that the thread is ending.
///
/// A thread's variables are dropped in the reverse order of their first use. This one is first used
/// at a failure. So it is dropped before any `thread_local!` that holds the mock which failed. A
/// target without native thread-locals, such as `windows-gnu`, has one order for the whole process,
/// so there it may come too late.
struct EndOfThread;

thread_local! {
    static END_OF_THREAD: EndOfThread = const { EndOfThread };
    static IS_ENDING: Cell<bool> = const { Cell::new(false) };
}

impl Drop for EndOfThread {
    fn drop(&mut self) {
        IS_ENDING.set(true);
    }
}

impl Remembered {
    pub fn raised(report: &str, summary: String) -> Self {
        let _ = END_OF_THREAD.try_with(|_| ());
        Self::Raised { report: report.to_owned(), summary, thread: current_thread() }
    }

    pub(super) fn was_raised_on_ending_thread(&self) -> bool {
        matches!(self, Self::Raised { thread, .. } if *thread == current_thread() && IS_ENDING.get())
    }
}

impl MockState {
    pub fn remember(&self, report: &str) {
        let summary = report.lines().next().unwrap_or_default().to_owned();
        self.remember_all(self.lock(), vec![Remembered::raised(report, summary)]);
    }

    /// Adds the failures. It takes the guard, because the lock must be released before the alarm
    /// wakes anybody.
    pub(in crate::engine) fn remember_all(
        &self,
        mut queues: MutexGuard<'_, Queues>,
        failures: Vec<Remembered>,
    ) {
        let Some(first) = failures.first().cloned() else { return };
        let room = MOST_KEPT.saturating_sub(queues.failures.len());
        queues.failures.extend(failures.into_iter().take(room));
        drop(queues);
        self.alarm.ring(self.number, first);
    }

    /// Outside a verified test the panic is not remembered, as in mockall.
    pub(in crate::engine) fn note_panic(&self, panicked: Panicked) {
        let failure = Remembered::Panicked(Box::new(panicked));
        match self.is_in_scope() {
            true => self.remember_all(self.lock(), vec![failure]),
            false => self.alarm.ring(self.number, failure),
        }
    }

    pub fn take_failures(&self) -> Vec<Remembered> {
        std::mem::take(self.lock().all_failures())
    }

    /// As `take_failures`, but a later verification raises them too.
    pub fn copy_failures(&self) -> Vec<Remembered> {
        self.lock().all_failures().clone()
    }
}

impl Queues {
    /// The remembered failures, after adding those that unfinished expectations had withheld.
    pub(super) fn all_failures(&mut self) -> &mut Vec<Remembered> {
        let mut unfinished = Vec::new();
        for (_, queue) in self.all() {
            queue.iter_mut().for_each(|(_, stub)| unfinished.extend(stub.set_up.take_failures()));
        }
        self.failures.extend(unfinished);
        &mut self.failures
    }
}
