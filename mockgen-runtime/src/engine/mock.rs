//! What all the handles on one mock share.

use super::expectations::Queue;
use super::{lock, Alarm, NoContext, Patience, Remembered, Scope, Wrapped};
use crate::erased::{unique_number, Identity};
use crate::info::{MethodRef, MockInfo, Siblings};
use std::sync::atomic::AtomicUsize;
use std::sync::{Arc, Mutex, MutexGuard};

/// What a call gets when no expectation matches it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    Strict,
    Partial,
    Loose,
}

pub struct MockState {
    /// No other mock has it, and a later mock has a higher one.
    pub(crate) number: u64,
    pub(crate) info: &'static MockInfo,
    pub(crate) mode: Mode,
    pub(crate) wrapped: Option<Wrapped>,
    pub(crate) siblings: Siblings,
    /// A static call that finds no context is sent to an empty mock, which fails it. This says why
    /// there was none.
    pub(crate) no_context: Option<NoContext>,
    /// The `#[verified]` function that will verify it.
    pub(super) scope: Option<Arc<Scope>>,
    pub(crate) alarm: Arc<Alarm>,
    /// How many handles verify it when they are dropped: the original and its clones.
    pub(crate) owners: AtomicUsize,
    /// How many shares and clones have ever been made of it.
    pub(crate) handles_given: AtomicUsize,
    queues: Mutex<Queues>,
}

/// The part of a mock that changes, behind its one mutex.
#[derive(Default)]
pub(super) struct Queues {
    /// Each method has a queue for each set of type arguments, which is made on first use.
    by_method: Vec<Vec<Queue>>,
    pub failures: Vec<Remembered>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct QueueId {
    method: usize,
    instance: usize,
}

/// Tells one handle on a mock from another.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct HandleId(u64);

impl HandleId {
    pub fn unique() -> Self {
        Self(unique_number())
    }
}

impl MockState {
    /// The caller may set the optional fields, and then calls [`start`](Self::start).
    pub fn new(info: &'static MockInfo, mode: Mode) -> Self {
        Patience::check_setting();
        super::calls::forget_defaults_given();
        let scope = Scope::for_new_mocks();
        Self {
            number: unique_number(),
            info,
            mode,
            wrapped: None,
            siblings: Siblings::default(),
            no_context: None,
            alarm: scope.as_ref().map_or_else(Alarm::of_this_thread, |scope| scope.alarm()),
            scope,
            owners: AtomicUsize::new(1),
            handles_given: AtomicUsize::new(0),
            queues: Mutex::default(),
        }
    }

    pub fn start(self) -> Arc<Self> {
        let mock = Arc::new(self);
        if let Some(scope) = &mock.scope {
            scope.add(&mock);
        }
        mock
    }

    pub(super) fn lock(&self) -> MutexGuard<'_, Queues> {
        lock(&self.queues)
    }

    pub(super) fn method(&self, queue: QueueId) -> MethodRef {
        self.info.method(queue.method)
    }

    pub fn has_expectations(&self) -> bool {
        self.lock().by_method.iter().flatten().any(|queue| queue.first().is_some())
    }

    pub fn has_expectations_for(&self, method: usize, identity: &Identity) -> bool {
        let queues = self.lock();
        let mut instances = queues.by_method.get(method).into_iter().flatten();
        instances.any(|queue| queue.identity.has_method_of(identity) && queue.first().is_some())
    }

    pub fn queue_id(&self, method: usize, identity: &'static Identity) -> QueueId {
        let by_method = &mut self.lock().by_method;
        if by_method.len() <= method {
            by_method.resize_with(method + 1, Vec::new);
        }
        let queues = &mut by_method[method];
        let known = queues.iter().position(|queue| queue.identity.has_method_of(identity));
        let instance = known.unwrap_or_else(|| {
            queues.push(Queue::new(identity));
            queues.len() - 1
        });
        QueueId { method, instance }
    }
}

impl Queues {
    pub fn at(&mut self, id: QueueId) -> &mut Queue {
        &mut self.by_method[id.method][id.instance]
    }

    /// The queues of the same method for other type arguments.
    pub fn beside(&self, id: QueueId) -> impl Iterator<Item = &Queue> {
        let all = self.by_method[id.method].iter().enumerate();
        all.filter(move |(instance, _)| *instance != id.instance).map(|(_, queue)| queue)
    }

    /// In the order in which the methods were declared, which is the order of mockall's reports.
    pub fn all(&mut self) -> Vec<(QueueId, &mut Queue)> {
        let mut all = Vec::new();
        for (method, queues) in self.by_method.iter_mut().enumerate() {
            for (instance, queue) in queues.iter_mut().enumerate() {
                all.push((QueueId { method, instance }, queue));
            }
        }
        all
    }
}
