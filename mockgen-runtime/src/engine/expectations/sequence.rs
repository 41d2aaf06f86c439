//! The order of calls, across methods and mocks.

use crate::engine::{lock, Origin};
use crate::types::MethodRef;
use std::fmt;
use std::sync::{Arc, Mutex};

/// Makes expectations happen in the order in which they joined it through `in_sequence`.
///
/// An expectation may be called once all before it have had their minimum of calls, and until a
/// later one is called. The expectations may belong to different mocks.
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
    pub is_satisfied: bool,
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

    pub(crate) fn append(&mut self, member: Member) -> Place {
        let mut order = lock(&self.order);
        order.members.push(member);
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

    /// Checks and moves the sequence here in one step, so that racing calls cannot both pass.
    pub fn visit(&self) -> Result<(), Violation> {
        let mut order = lock(&self.order);
        order.check(self.index)?;
        order.position = self.index;
        Ok(())
    }

    pub fn set_origin(&self, origin: Origin) {
        lock(&self.order).members[self.index].origin = origin;
    }

    pub fn set_satisfied(&self, is_satisfied: bool) {
        lock(&self.order).members[self.index].is_satisfied = is_satisfied;
    }
}
