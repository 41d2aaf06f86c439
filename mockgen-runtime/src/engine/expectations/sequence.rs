//! The order of calls, across methods and mocks.

use super::{Closure, Matcher, MatcherKind};
use crate::engine::{lock, Lock, Origin};
use crate::info::MethodRef;
use std::fmt;
use std::sync::{Arc, Mutex, Weak};

/// Demands that calls come in the order in which their expectations joined it, through
/// `in_sequence`.
///
/// An expectation can take a call once all those before it have had the calls that they demand. It
/// takes no more once a later one has been called. The expectations may belong to different mocks.
#[derive(Default)]
pub struct Sequence {
    order: Arc<Mutex<Order>>,
}

#[derive(Default)]
struct Order {
    members: Vec<Member>,
    /// The last member that was called.
    position: usize,
}

#[derive(Clone)]
pub struct Member {
    pub method: MethodRef,
    pub origin: Origin,
    /// Its number in the sequence, from 1.
    pub number: usize,
    /// Weak, so that a sequence keeps none of the test's closures alive.
    matcher: Option<(MatcherKind, Weak<Lock<Closure>>)>,
    is_satisfied: bool,
}

impl Member {
    pub fn matcher(&self) -> Option<Matcher> {
        let (kind, closure) = self.matcher.as_ref()?;
        Some(Matcher { kind: *kind, closure: closure.upgrade()? })
    }
}

/// An expectation's place in a sequence.
pub(crate) struct Place {
    order: Arc<Mutex<Order>>,
    index: usize,
}

#[derive(Clone)]
pub enum Violation {
    TooEarly { due: Member },
    TooLate { reached: Member },
}

impl Sequence {
    /// An empty sequence.
    #[must_use]
    pub fn new() -> Self {
        Self::default()
    }

    pub(crate) fn append(&mut self, method: MethodRef, origin: Origin) -> Place {
        let mut order = lock(&self.order);
        let number = order.members.len() + 1;
        order.members.push(Member { method, origin, number, matcher: None, is_satisfied: false });
        Place { order: Arc::clone(&self.order), index: order.members.len() - 1 }
    }

    pub(crate) fn holds(&self, place: &Place) -> bool {
        Arc::ptr_eq(&self.order, &place.order)
    }
}

impl fmt::Debug for Sequence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Sequence").finish_non_exhaustive()
    }
}

impl Order {
    fn check(&self, index: usize) -> Result<(), Violation> {
        let Some(skipped) = self.members.get(self.position..index) else {
            return Err(Violation::TooLate { reached: self.members[self.position].clone() });
        };
        match skipped.iter().find(|member| !member.is_satisfied) {
            Some(due) => Err(Violation::TooEarly { due: due.clone() }),
            None => Ok(()),
        }
    }
}

impl Place {
    pub fn check(&self) -> Result<(), Violation> {
        lock(&self.order).check(self.index)
    }

    /// The later member that the sequence has moved on to.
    pub fn passed_by(&self) -> Option<Member> {
        let order = lock(&self.order);
        (order.position > self.index).then(|| order.members[order.position].clone())
    }

    /// Checks that this member may be called, and moves the sequence on to it. That is one step, so
    /// that two racing calls cannot both pass.
    pub fn visit(&self) -> Result<(), Violation> {
        let mut order = lock(&self.order);
        order.check(self.index)?;
        order.position = self.index;
        Ok(())
    }

    /// The first member that still needs a call.
    pub fn due(&self) -> Option<Member> {
        let order = lock(&self.order);
        order.members[order.position..].iter().find(|member| !member.is_satisfied).cloned()
    }

    pub fn is_due(&self) -> bool {
        self.due().is_some_and(|due| due.number == self.index + 1)
    }

    /// Tells the sequence what a report should say of this member.
    pub fn describe(&self, origin: &Origin, matcher: Option<&Matcher>) {
        let member = &mut lock(&self.order).members[self.index];
        member.origin = origin.clone();
        member.matcher = matcher.map(|matcher| (matcher.kind, Arc::downgrade(&matcher.closure)));
    }

    pub fn set_satisfied(&self, is_satisfied: bool) {
        lock(&self.order).members[self.index].is_satisfied = is_satisfied;
    }
}
