//! Verifying, resetting and inspecting a mock as a whole.

use crate::engine::MockState;
use crate::info::MethodRef;
use crate::report::{self, raise, Occasion};
use std::fmt;

/// Verifies a mock, resets it, or lists its calls. Get one from the mock's `control()`.
#[derive(Clone, Copy)]
#[must_use = "`control()` does nothing by itself; call `verify`, `reset` or another method on it"]
pub struct Control<'a> {
    mock: &'a MockState,
}

impl<'a> Control<'a> {
    pub(crate) fn new(mock: &'a MockState) -> Self {
        Self { mock }
    }

    pub(super) fn state(self) -> &'a MockState {
        self.mock
    }

    /// Checks the mock now, and keeps its expectations.
    ///
    /// # Panics
    /// If a failure was swallowed, or an expectation has had too few calls. In a destructor that
    /// runs because of an earlier panic, it does nothing.
    #[track_caller]
    pub fn verify(self) {
        if std::thread::panicking() {
            return;
        }
        if let Err(report) = self.try_verify() {
            raise(report);
        }
    }

    /// As [`verify`](Self::verify), but returns the report.
    ///
    /// # Errors
    /// A swallowed failure is reported once; an unmet count for as long as it is unmet.
    pub fn try_verify(self) -> Result<(), String> {
        self.mock.alarm.silence(self.mock.number);
        report::verdict(&self.mock.verify(), Occasion::Asked)
    }

    /// Verifies the mock, and also checks that all of its set-up was needed.
    ///
    /// ```should_panic
    /// # #[mockgen::automock] trait Rates { fn euro(&self) -> u8; fn yen(&self) -> u8; }
    /// let mut rates = MockRates::new();
    /// rates.expect_euro().return_const(1);
    /// rates.expect_yen().return_const(2);
    /// rates.euro();
    /// rates.control().verify_all_used(); // fails, since nothing has asked for `yen`
    /// ```
    ///
    /// # Panics
    /// As [`verify`](Self::verify) does. Also if an expectation, or one of its steps, allows a call
    /// and has had none, or if a `return_each` that is known to end has values left.
    #[track_caller]
    pub fn verify_all_used(self) {
        if std::thread::panicking() {
            return;
        }
        let reports = [self.try_verify().err(), report::unused(&self.mock.unused())];
        let reports: Vec<_> = reports.into_iter().flatten().collect();
        if !reports.is_empty() {
            raise(reports.join("\n\n"));
        }
    }

    /// Removes every expectation without checking its count, and forgets the calls. Wrong calls
    /// that were swallowed are still reported later.
    pub fn reset(self) {
        self.mock.reset();
    }

    /// Forgets the calls so far, so that later questions are about later calls. The expectations
    /// stay, and so do their counts.
    ///
    /// ```
    /// # #[mockgen::automock(record)] trait Gate { fn open(&self); }
    /// let gate = MockGate::loose();
    /// gate.open();
    /// gate.control().forget_calls();
    /// gate.received_open().never();
    /// ```
    pub fn forget_calls(self) {
        self.mock.forget_calls();
    }

    /// One line for each call so far, oldest first: `MockDepot::reserve("sku-12")`.
    ///
    /// Unless the mock has the `record` option, a method keeps the arguments of its first 32 calls
    /// only. Its later calls come last, as `MockDepot::reserve(..)`.
    #[must_use]
    pub fn calls(self) -> Vec<String> {
        let recorded = self.mock.calls(usize::MAX).calls.into_iter();
        let counted = (self.mock.unrecorded_calls().into_iter())
            .flat_map(|(method, count)| std::iter::repeat_n((method, String::from("..")), count));
        let line = |(method, arguments): (MethodRef, _)| format!("{}({arguments})", method.path());
        recorded.chain(counted).map(line).collect()
    }

    /// Takes the reports of the failures so far, so that verification does not raise them again.
    #[allow(clippy::must_use_candidate)]
    pub fn take_failures(self) -> Vec<String> {
        self.mock.alarm.silence(self.mock.number);
        self.mock.take_failures().iter().map(report::remembered).collect()
    }

    /// Checks that every call was taken by an expectation, or has been asserted on with
    /// `received_*`.
    ///
    /// # Panics
    ///
    /// If there were other calls. The report lists them.
    #[track_caller]
    pub fn verify_no_other_calls(self) {
        let (count, list) = self.mock.unaccounted_calls(report::MOST_LISTED);
        if count > 0 && !std::thread::panicking() {
            raise(report::unaccounted_calls(self.mock.info.name, count, &list));
        }
    }
}

impl fmt::Debug for Control<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Control").finish_non_exhaustive()
    }
}

/// Why a mock's expectations come to an end.
#[derive(Clone, Copy)]
pub(crate) enum Ending {
    Checkpoint,
    ContextDropped,
}

/// Verifies, unless the thread is unwinding already, and then drops every expectation.
#[track_caller]
pub(crate) fn checkpoint_state(mock: &MockState, ending: Ending) {
    let verdict = match ending {
        _ if std::thread::panicking() => Ok(()),
        Ending::Checkpoint => report::verdict(&mock.verify(), Occasion::Asked),
        Ending::ContextDropped => report::verdict(&mock.verify().for_a_drop(), Occasion::Dropped),
    };
    // These may hold other mocks. After a failure they are dropped during the panic, and so add no
    // failure of their own.
    let _removed = mock.remove_expectations();
    match (verdict, ending) {
        (Ok(()), _) => {}
        (Err(report), Ending::Checkpoint) => raise(report),
        (Err(report), Ending::ContextDropped) => (mock.info.raise)(report),
    }
}
