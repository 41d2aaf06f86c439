//! How often, in what order, and in which place in the queue.

use super::Expectation;
use crate::sequence::Sequence;
use crate::times::TimesRange;

impl<M, N, C> Expectation<M, N, C> {
    /// Demands this many calls of the current step: a number, or any range.
    #[track_caller]
    pub fn times<R: Into<TimesRange>>(&mut self, count: R) -> &mut Self {
        self.draft.set_times(count.into());
        self
    }

    /// Demands exactly one call.
    #[track_caller]
    pub fn once(&mut self) -> &mut Self {
        self.draft.set_times(TimesRange { min: 1, max: 1 });
        self
    }

    /// Allows no call. A later expectation that matches still answers, unless this one is
    /// [`overriding`](Self::overriding).
    #[track_caller]
    pub fn never(&mut self) -> &mut Self {
        self.draft.set_times(TimesRange { min: 0, max: 0 });
        self
    }

    /// Makes this expectation, with all its steps, the next member of `sequence`.
    #[track_caller]
    pub fn in_sequence(&mut self, sequence: &mut Sequence) -> &mut Self {
        self.draft.join(sequence);
        self
    }

    /// Closes the current step and opens the next, with the same matchers.
    ///
    /// A closed step with no count serves one call and demands none. The last step is unlimited
    /// unless it is given a count.
    #[track_caller]
    pub fn then(&mut self) -> &mut Self {
        self.draft.open_step();
        self
    }

    /// Goes to the front of the queue. Once used up, it uncovers what was there.
    #[track_caller]
    pub fn overriding(&mut self) -> &mut Self {
        self.draft.move_to_front();
        self
    }

    /// Drops this method's earlier expectations, unverified.
    #[track_caller]
    pub fn replacing(&mut self) -> &mut Self {
        self.draft.remove_earlier();
        self
    }
}
