//! What a method remembers of its calls.

use super::entry::EntryId;
use crate::erased::{Arg, Copied};
use crate::info::MethodInfo;
use crate::lists::Gather;
use crate::report;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::Arc;

/// Beyond this many calls a method keeps only counts, unless the mock records.
const CALLS_KEPT: usize = 32;

/// `None` for an argument that could not be copied.
pub(crate) type Copies = super::Exclusive<Vec<Option<Copied>>>;

#[derive(Default)]
pub(crate) struct History {
    pub calls: usize,
    /// Calls that no expectation claimed and no `received_*` has asserted on.
    pub unaccounted: usize,
    pub records: Vec<CallRecord>,
}

#[derive(Clone)]
pub(crate) struct CallRecord {
    /// Orders calls across all mocks.
    pub moment: u64,
    /// The arguments, cut short.
    pub arguments: String,
    pub claimed_by: Option<EntryId>,
    pub is_accounted: bool,
    pub copies: Option<Arc<Copies>>,
}

impl History {
    /// Counts a call, and says whether it should be recorded as well.
    #[inline(always)]
    pub fn count(&mut self, method: &MethodInfo, is_claimed: bool) -> bool {
        self.calls += 1;
        if !is_claimed {
            self.unaccounted += 1;
        }
        self.calls <= CALLS_KEPT
            || method.origin.records
            || (!is_claimed && self.unaccounted <= CALLS_KEPT)
    }
}

impl CallRecord {
    /// Runs the user's `Debug` and `Clone` impls.
    pub fn new(method: &MethodInfo, args: &[Arg<'_>], claimed_by: Option<EntryId>) -> Self {
        static CLOCK: AtomicU64 = AtomicU64::new(0);
        let copy = || Arc::new(Copies::new(args.iter().map(Arg::copy).gather()));
        Self {
            moment: CLOCK.fetch_add(1, Ordering::Relaxed),
            arguments: report::brief_arguments(args),
            claimed_by,
            is_accounted: claimed_by.is_some(),
            copies: method.origin.records.then(copy),
        }
    }
}
