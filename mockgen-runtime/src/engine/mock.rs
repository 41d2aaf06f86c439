//! What all the handles on one mock share.

use super::opaque::Opaque;
use super::queue::Queue;
use super::{lock, Failure, NoContext, Scope, Turns};
use crate::erased::{unique_number, Identity, Portable};
use crate::types::{MethodRef, MockInfo, Siblings, Variable};
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::{Arc, Condvar, Mutex, MutexGuard};

/// A loop that swallows failures should not exhaust memory.
const MOST_FAILURES_KEPT: usize = 10_000;

/// What a call gets when no expectation matches it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    Strict,
    Partial,
    Loose,
}

pub struct MockState {
    pub(crate) info: &'static MockInfo,
    pub(crate) mode: Mode,
    pub(crate) wrapped: Option<Wrapped>,
    pub(crate) siblings: Siblings,
    /// For the stand-in that fails a static call: why no context answered it.
    pub(crate) no_context: Option<NoContext>,
    /// The `#[verified]` function that made it.
    pub(super) scope: Option<Arc<Scope>>,
    /// The handles that verify it: the original and its clones.
    pub(crate) owners: AtomicUsize,
    queues: Opaque<Mutex<Queues>>,
    /// Wakes the calls that wait for an expectation to be finished.
    pub(super) edited: Condvar,
}

/// The real object behind a spy.
pub struct Wrapped {
    pub(super) object: Arc<Variable>,
    pub(super) is_sync: bool,
    pub(super) turns: Arc<Turns<()>>,
    pub(super) is_consumed: AtomicBool,
}

pub type Locked<'a> = MutexGuard<'a, Queues>;

#[derive(Default)]
pub struct Queues {
    /// For each method, one for each set of type arguments. They are made on first use.
    pub(super) by_method: Vec<Vec<Queue>>,
    pub(super) failures: Vec<Remembered>,
    /// Counts the builders' edits.
    pub(super) edits: u64,
    pub(super) waiting_calls: usize,
}

/// A failure that verification must raise.
#[derive(Clone)]
pub enum Remembered {
    /// The report was raised at the call, where it may have been swallowed.
    Raised(String),
    /// The call was let through, because its expectation might not have been finished.
    Withheld(Box<Failure>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct QueueId {
    pub(super) method: usize,
    pub(super) instance: usize,
}

/// Tells one handle on a mock from another.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct HandleId(u64);

impl HandleId {
    pub fn unique() -> Self {
        Self(unique_number())
    }
}

impl Wrapped {
    pub fn new(object: Portable, is_sync: bool) -> Self {
        let (object, is_consumed) = (Variable::new(object), AtomicBool::new(false));
        Self { object, is_sync, turns: Turns::new(()), is_consumed }
    }
}

impl MockState {
    /// The caller may fill in the optional fields before it [starts](Self::start) the mock.
    pub fn new(info: &'static MockInfo, mode: Mode) -> Self {
        Self {
            info,
            mode,
            wrapped: None,
            siblings: Siblings::default(),
            no_context: None,
            scope: None,
            owners: AtomicUsize::new(1),
            queues: Box::new(Mutex::default()),
            edited: Condvar::new(),
        }
    }

    pub fn start(mut self) -> Arc<Self> {
        self.scope = Scope::current();
        let mock = Arc::new(self);
        if let Some(scope) = &mock.scope {
            scope.add(&mock);
        }
        mock
    }

    #[inline(always)]
    pub(super) fn lock(&self) -> Locked<'_> {
        lock((*self.queues).borrow())
    }

    pub(super) fn method(&self, queue: QueueId) -> MethodRef {
        self.info.method(queue.method)
    }

    pub fn queue_id(&self, method: usize, identity: &'static Identity) -> QueueId {
        self.lock().id_of(method, identity)
    }

    /// For a call, which goes on under the same lock.
    pub fn lock_queue(&self, method: usize, identity: &'static Identity) -> (QueueId, Locked<'_>) {
        let mut queues = self.lock();
        (queues.id_of(method, identity), queues)
    }

    pub fn remember(&self, report: &str) {
        self.lock().remember(Remembered::Raised(report.to_owned()));
    }
}

impl Queues {
    fn id_of(&mut self, method: usize, identity: &'static Identity) -> QueueId {
        if self.by_method.len() <= method {
            self.by_method.resize_with(method + 1, Vec::new);
        }
        let queues = &mut self.by_method.as_mut_slice()[method];
        let (known, mut instance) = (queues.as_slice(), 0);
        while instance < known.len() && !known[instance].identity.has_method_of(identity) {
            instance += 1;
        }
        if instance == known.len() {
            queues.push(Queue::new(identity));
        }
        QueueId { method, instance }
    }

    #[inline(always)]
    pub(super) fn at(&mut self, id: QueueId) -> &mut Queue {
        &mut self.by_method.as_mut_slice()[id.method].as_mut_slice()[id.instance]
    }

    /// In the order in which the methods were declared, which is mockall's. Each use of a nested
    /// iterator would add code to link into every test.
    pub(super) fn all(&self) -> Vec<(QueueId, &Queue)> {
        let mut all = Vec::new();
        for (method, queues) in self.by_method.iter().enumerate() {
            for (instance, queue) in queues.iter().enumerate() {
                all.push((QueueId { method, instance }, queue));
            }
        }
        all
    }

    pub(super) fn iter_mut(&mut self) -> impl Iterator<Item = &mut Queue> {
        self.by_method.iter_mut().flatten()
    }

    pub(super) fn remember(&mut self, failure: Remembered) {
        if self.failures.len() < MOST_FAILURES_KEPT {
            self.failures.push(failure);
        }
    }
}
