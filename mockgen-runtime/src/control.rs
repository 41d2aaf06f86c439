//! Questions and orders for a mock as a whole.

use crate::engine::{raise, Core};
use crate::report;
use std::fmt;

/// Verifies, resets and questions a mock through a shared reference. Get one from `control()`.
#[derive(Clone, Copy)]
#[must_use = "`control()` does nothing by itself; call `verify`, `reset` or another method on it"]
pub struct Control<'a> {
    core: &'a Core,
}

impl<'a> Control<'a> {
    pub(crate) fn new(core: &'a Core) -> Self {
        Self { core }
    }

    /// Checks the mock now, and keeps its expectations.
    ///
    /// # Panics
    /// If a failure was swallowed, or an expectation has had too few calls.
    #[track_caller]
    pub fn verify(self) {
        if let Err(report) = self.try_verify() {
            raise(report);
        }
    }

    /// As [`verify`](Self::verify), but returns the report.
    ///
    /// # Errors
    /// A swallowed failure is reported once; an unmet count for as long as it is unmet.
    pub fn try_verify(self) -> Result<(), String> {
        self.core.verify()
    }

    /// Drops every expectation, unverified, and forgets the calls. Swallowed failures stay.
    pub fn reset(self) {
        self.core.reset();
    }

    /// One line for each call so far, oldest first: `MockDepot::reserve("sku-12")`.
    ///
    /// Unless the mock has the `record` option, a method keeps the arguments of its first 32 calls
    /// only. Its later calls come last, as `MockDepot::reserve(..)`.
    #[must_use]
    pub fn calls(self) -> Vec<String> {
        report::all_calls(self.core)
    }

    /// Takes the reports of the failures so far, so that verification does not raise them again.
    #[allow(clippy::must_use_candidate)]
    pub fn take_failures(self) -> Vec<String> {
        std::mem::take(&mut self.core.state.lock().failures)
    }

    /// Checks that every call was claimed by an expectation or asserted on with `received_*`.
    ///
    /// # Panics
    /// With the list of the other calls.
    #[track_caller]
    pub fn verify_no_other_calls(self) {
        if let Some(report) = report::unaccounted_calls(self.core) {
            raise(report);
        }
    }
}

impl fmt::Debug for Control<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Control").finish_non_exhaustive()
    }
}
