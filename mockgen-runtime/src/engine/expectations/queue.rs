//! The expectations of one method, for one set of type arguments.

use super::{Matcher, MatcherKind, Stub};
use crate::engine::calls::CallLog;
use crate::engine::Origin;
use crate::erased::Identity;
use crate::loans::LoanCell;
use std::collections::VecDeque;
use std::sync::Arc;

/// Unique within a queue, and never reused.
pub type StubId = usize;

/// A stub's rank and id, which sort in the order in which a call tries the stubs.
type Position = (isize, StubId);

/// What a call keeps of a stub while the mock is unlocked.
#[derive(Clone)]
pub struct Candidate {
    pub id: StubId,
    pub matcher: Option<Matcher>,
}

/// How far a call has got through a queue.
#[derive(Default)]
pub struct Cursor {
    last: Option<Position>,
    /// How many overrides the queue had when the call last looked at its front.
    overrides: isize,
}

/// What is kept of a stub that `replacing()` has dropped, so that a report can say so.
#[derive(Clone)]
pub struct Dropped {
    pub origin: Origin,
    pub by: Origin,
    pub matcher: DroppedMatcher,
}

#[derive(Clone)]
pub enum DroppedMatcher {
    None,
    Predicates(Matcher),
    /// It is not kept, since it may hold something that the test expects to be dropped.
    Closure,
}

pub struct Queue {
    pub identity: &'static Identity,
    pub log: CallLog,
    /// What a loose mock lends, made once. A value that is not `Sync` may need one for each thread.
    pub lent_defaults: Vec<Arc<LoanCell>>,
    /// The last few stubs that `replacing()` has dropped.
    pub replaced: Vec<Dropped>,
    /// Counts the changes that the test has made to the stubs.
    pub edits: u64,
    /// In the order of their ids. Used-up ones stay, for verification and for reports.
    stubs: Vec<Stub>,
    first_id: StubId,
    /// The stubs that are not known to be used up. A call tries only these, so a long script stays
    /// fast.
    live: VecDeque<Position>,
    /// The stubs that are not overrides, in order.
    ordinary: Vec<StubId>,
    overrides: isize,
}

impl Queue {
    pub fn new(identity: &'static Identity) -> Self {
        Self {
            identity,
            log: CallLog::default(),
            lent_defaults: Vec::new(),
            replaced: Vec::new(),
            edits: 0,
            stubs: Vec::new(),
            first_id: 0,
            live: VecDeque::new(),
            ordinary: Vec::new(),
            overrides: 0,
        }
    }

    pub fn len(&self) -> usize {
        self.stubs.len()
    }

    /// `None` once it has been removed.
    pub fn get(&mut self, id: StubId) -> Option<&mut Stub> {
        self.stubs.get_mut(id.checked_sub(self.first_id)?)
    }

    /// The candidate's stub, unless that has been removed or given another matcher meanwhile.
    pub fn unchanged(&mut self, candidate: &Candidate) -> Option<&mut Stub> {
        let address =
            |matcher: &Option<Matcher>| matcher.as_ref().map(|it| Arc::as_ptr(&it.closure));
        self.get(candidate.id).filter(|stub| address(&stub.matcher) == address(&candidate.matcher))
    }

    pub fn first(&self) -> Option<&Stub> {
        self.stubs.first()
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = (StubId, &mut Stub)> {
        (self.first_id..).zip(&mut self.stubs)
    }

    /// For an id that is known to be here.
    fn stub(&mut self, id: StubId) -> &mut Stub {
        &mut self.stubs[id - self.first_id]
    }

    fn candidate(&mut self, id: StubId) -> Candidate {
        Candidate { id, matcher: self.stub(id).matcher.clone() }
    }

    pub fn push(&mut self, mut stub: Stub) -> StubId {
        let id = self.first_id + self.stubs.len();
        stub.rank = id as isize;
        self.live.push_back((stub.rank, id));
        self.ordinary.push(id);
        self.stubs.push(stub);
        id
    }

    /// The first available stub after the cursor, which moves to it.
    pub fn next_available(&mut self, cursor: &mut Cursor) -> Option<Candidate> {
        let index = match cursor.last {
            None => 0,
            Some(last) => match self.new_override(cursor) {
                Some(id) => return Some(self.candidate(id)),
                None => self.live.partition_point(|position| *position <= last),
            },
        };
        while let Some(&position @ (_, id)) = self.live.get(index) {
            if self.stub(id).is_available() {
                *cursor = Cursor { last: Some(position), overrides: self.overrides };
                return Some(self.candidate(id));
            }
            self.live.remove(index);
        }
        None
    }

    /// Finds an override that another thread has added since the call began its search. It is in
    /// front of the cursor, so the call would miss it.
    fn new_override(&mut self, cursor: &mut Cursor) -> Option<StubId> {
        while cursor.overrides < self.overrides {
            cursor.overrides += 1;
            if let Ok(index) = self.live.binary_search_by_key(&-cursor.overrides, |(rank, _)| *rank)
            {
                let (_, id) = self.live[index];
                if self.stub(id).is_available() {
                    return Some(id);
                }
            }
        }
        None
    }

    /// The used-up stubs that are not overrides, in order.
    pub fn used_up_ordinary(&mut self) -> Vec<Candidate> {
        self.used_up_among(self.ordinary.clone())
    }

    /// The used-up overrides, in order.
    pub fn used_up_overrides(&mut self) -> Vec<Candidate> {
        let overrides = self.iter_mut().filter(|(_, stub)| stub.is_override());
        let mut positions: Vec<Position> = overrides.map(|(id, stub)| (stub.rank, id)).collect();
        positions.sort_unstable();
        self.used_up_among(positions.into_iter().map(|(_, id)| id).collect())
    }

    fn used_up_among(&mut self, mut ids: Vec<StubId>) -> Vec<Candidate> {
        ids.retain(|id| !self.stub(*id).is_available());
        ids.into_iter().map(|id| self.candidate(id)).collect()
    }

    /// Lets calls try the stub again, since a builder may have given it more to do.
    pub fn revive(&mut self, id: StubId) {
        let position = (self.stub(id).rank, id);
        if let Err(index) = self.live.binary_search(&position) {
            self.live.insert(index, position);
        }
    }

    pub fn move_to_front(&mut self, id: StubId) {
        let position = (self.stub(id).rank, id);
        if let Ok(index) = self.live.binary_search(&position) {
            self.live.remove(index);
        }
        if let Ok(index) = self.ordinary.binary_search(&id) {
            self.ordinary.remove(index);
        }
        self.overrides += 1;
        self.stub(id).rank = -self.overrides;
        self.live.push_front((-self.overrides, id));
    }

    /// Returns the stubs, which hold the test's closures and so must be dropped after the unlock.
    pub fn remove_before(&mut self, id: StubId) -> Vec<Stub> {
        self.edits += 1;
        self.live.retain(|(_, other)| *other >= id);
        self.ordinary.retain(|other| *other >= id);
        let count = id - std::mem::replace(&mut self.first_id, id);
        self.stubs.drain(..count).collect()
    }

    /// Notes what `replacing()` has dropped. Returns the oldest notes if there are too many, for
    /// the caller to drop after the unlock.
    pub fn note_replaced(&mut self, stubs: &[Stub], by: &Origin) -> Vec<Dropped> {
        const MOST_KEPT: usize = 64;
        self.replaced.extend(stubs.iter().map(|stub| Dropped {
            origin: stub.origin.clone(),
            by: by.clone(),
            matcher: match &stub.matcher {
                None => DroppedMatcher::None,
                Some(kept @ Matcher { kind: MatcherKind::Predicates(_), .. }) => {
                    DroppedMatcher::Predicates(kept.clone())
                }
                Some(_) => DroppedMatcher::Closure,
            },
        }));
        self.replaced.drain(..self.replaced.len().saturating_sub(MOST_KEPT)).collect()
    }

    pub fn remove_all(&mut self) -> Vec<Stub> {
        self.remove_before(self.first_id + self.stubs.len())
    }
}
