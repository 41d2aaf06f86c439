//! Queues of expectations and every decision about a call. Nothing here is generic.
//!
//! One lock guards a mock's [`State`], and no user code ever runs under it: a closure is checked
//! out of its slot to be run, and whatever is removed is dropped after the unlock.
//!
//! Tests run unoptimised, so the path of a routine call avoids iterators, closures and `Vec`.

mod address;
mod claim;
mod dispatch;
mod draft;
mod entry;
mod exclusive;
mod history;
mod patience;
mod queue;
mod search;
mod table;
mod ticket;
mod verify;

pub(crate) use address::Address;
pub(crate) use dispatch::{Call, CalledWhileFormatting, Trouble};
pub(crate) use draft::Draft;
pub(crate) use entry::{Entry, EntryId, Matcher, Response, Shortfall};
pub(crate) use exclusive::Exclusive;
pub(crate) use history::CallRecord;
pub(crate) use patience::{Patience, Stuck};
pub(crate) use queue::Queue;
pub use ticket::Ticket;
pub(crate) use ticket::Work;

use crate::erased::{Lock, Variable};
use crate::info::{Instance, MethodInfo};
use std::io::Write;
use std::sync::Arc;
use table::Table;

/// What a call gets when no expectation matches it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    Strict,
    Partial,
    Loose,
}

/// What all handles on one mock share.
pub(crate) struct Core {
    /// Generated code names a method by its index here.
    pub methods: &'static [MethodInfo],
    pub mode: Mode,
    pub wrapped: Option<Arc<Variable>>,
    /// For the stand-in that fails a static call: why no context answered.
    pub absence: Option<String>,
    pub state: Lock<State>,
}

#[derive(Default)]
pub(crate) struct State {
    pub queues: Table<Queue>,
    /// The queue of each method that is not generic, once it has one.
    plain_queues: Box<[Option<usize>]>,
    /// Reports that were raised at a call, in case the panic is swallowed.
    pub failures: Vec<String>,
    /// The handles that verify: the original and its clones.
    pub owners: usize,
}

/// A loop that swallows failures should not exhaust memory.
const MOST_FAILURES_KEPT: usize = 10_000;

impl Core {
    pub fn new(methods: &'static [MethodInfo], mode: Mode) -> Self {
        let state = Lock::new(State {
            owners: 1,
            plain_queues: vec![None; methods.len()].into(),
            ..State::default()
        });
        Self { methods, mode, wrapped: None, absence: None, state }
    }

    pub fn remember(&self, report: &str) {
        let mut state = self.state.lock();
        if state.failures.len() < MOST_FAILURES_KEPT {
            state.failures.push(report.to_owned());
        }
    }

    #[track_caller]
    pub fn fail(&self, report: String) -> ! {
        self.remember(&report);
        raise(report)
    }
}

/// Panics with a `String` payload.
#[track_caller]
pub(crate) fn raise(report: String) -> ! {
    if std::thread::panicking() {
        // This panic may abort the process, and output captured by the test harness dies with it.
        let _ = writeln!(std::io::stderr(), "{report}");
    }
    std::panic::panic_any(report)
}

impl State {
    /// The index of a method's queue, which is created on first use and never removed.
    pub fn queue_of(
        &mut self,
        methods: &'static [MethodInfo],
        index: usize,
        instance: Option<&Instance>,
    ) -> usize {
        match (instance, self.plain_queues[index]) {
            (None, Some(queue)) => queue,
            (None, None) => *self.plain_queues[index]
                .insert(self.queues.push(Queue::new(&methods[index], None))),
            (Some(instance), _) => self.generic_queue_of(&methods[index], instance),
        }
    }

    fn generic_queue_of(&mut self, method: &'static MethodInfo, instance: &Instance) -> usize {
        let is_wanted = |queue: &Queue| {
            std::ptr::eq(queue.method, method)
                && queue.instance.is_some_and(|own| own.id == instance.id)
        };
        let known = self.queues.iter().position(is_wanted);
        known.unwrap_or_else(|| self.queues.push(Queue::new(method, Some(*instance))))
    }
}
