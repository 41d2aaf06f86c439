//! A call from start to ticket: claimed, observed and recorded, or else fallen back or failed.

use super::entry::EntryId;
use super::search::{NO_ENTRY, START};
use super::ticket::{Ticket, Work};
use super::{Address, CallRecord, Core, Mode, Stuck};
use crate::erased::{Arg, Loans, Maker, Ready, Refusal};
use crate::handle::Handle;
use crate::info::{Fallback, Instance, MethodInfo, Output};
use crate::report;
use crate::sequence::Violation;
use crate::thread::{self, ThreadKey};
use std::io::Write;
use std::panic::Location;

/// A call in progress.
pub(crate) struct Call<'a, 'args> {
    pub core: &'a Core,
    pub(super) loans: &'a Loans,
    pub index: usize,
    pub method: &'static MethodInfo,
    pub instance: Option<&'args Instance>,
    pub args: &'args [Arg<'args>],
    pub default: &'args Maker,
    pub site: &'static Location<'static>,
    pub thread: ThreadKey,
    pub queue: usize,
    /// Entries up to this rank have been asked.
    pub(super) after_rank: isize,
    /// This entry's matcher has accepted the call, and is not run again.
    pub(super) matched: EntryId,
    /// The entry that claimed the call, once one has.
    pub(super) claimant: EntryId,
    /// The work of a routine call that needs no closure.
    pub(super) ready: Option<Ready>,
}

/// Why a call fails.
#[derive(Clone, Copy)]
pub(crate) enum Trouble {
    NoMatch,
    /// The first expectation that matches is used up, and no other answers.
    UsedUp(EntryId),
    OutOfOrder(EntryId, Violation),
    NoAnswer(EntryId),
    NothingReal(EntryId),
    Stuck(EntryId, Stuck),
    Refused(EntryId, Refusal),
}

/// The payload that stops a `Debug` impl which calls a mock.
pub(crate) struct CalledWhileFormatting;

/// Chooses who answers a call. The body of `Handle`'s two ways to ask, so that an unoptimised call
/// does not pass all this on once more.
macro_rules! select {
    ($handle:ident, $index:ident, $instance:expr, $args:ident, $default:ident) => {{
        let core = &*$handle.core;
        let loans = &$handle.loans;
        let thread = thread::caller();
        if let ThreadKey::NOBODY = thread {
            // The test did not make this call, so it must neither count nor fail.
            std::panic::resume_unwind(Box::new(CalledWhileFormatting));
        }
        let mut call = Call {
            core,
            loans,
            index: $index,
            method: &core.methods[$index],
            instance: $instance,
            args: $args,
            default: $default,
            site: Location::caller(),
            thread,
            queue: 0,
            after_rank: START,
            matched: NO_ENTRY,
            claimant: NO_ENTRY,
            ready: None,
        };
        if let Some(answer) = call.walk(None) {
            Ticket { core, loans, work: Work::Answer(answer), queue: call.queue, id: call.claimant }
        } else if let Some(ready) = call.ready {
            Ticket { core, loans, work: Work::Ready(ready), queue: call.queue, id: call.claimant }
        } else {
            // A copy, so that the optimiser can keep the original in registers.
            let mut call = Call { ..call };
            Ticket { core, loans, work: call.finish(), queue: call.queue, id: call.claimant }
        }
    }};
}

impl Handle {
    /// Chooses who answers a call, and fails if nobody can.
    #[track_caller]
    pub fn select(&self, method: usize, args: &[Arg<'_>], default: &Maker) -> Ticket<'_> {
        select!(self, method, None, args, default)
    }

    #[track_caller]
    pub fn select_generic(
        &self,
        method: usize,
        args: &[Arg<'_>],
        default: &Maker,
        instance: Instance,
    ) -> Ticket<'_> {
        select!(self, method, Some(&instance), args, default)
    }
}

impl<'a> Call<'a, '_> {
    #[inline(always)]
    pub fn address(&self, id: EntryId) -> Address<'a> {
        Address { core: self.core, queue: self.queue, id }
    }

    /// Whatever a call needs beyond counting it and checking its answer out.
    #[track_caller]
    #[cold]
    fn finish(&mut self) -> Work {
        let mut work = Work::Body;
        let claim = match self.go_on(&mut work) {
            Ok(None) => return work,
            Ok(Some(claim)) => claim,
            Err(trouble) => return self.unclaimed(trouble),
        };
        if let Some(trouble) = claim.trouble {
            work = self.fail(report::failed_call(self, trouble));
        }
        // Before the observers: a test that a capture wakes must find this call in the history.
        if claim.should_record {
            self.record(Some(self.claimant));
        }
        if claim.has_observers {
            if let Err(trouble) = self.notify_observers(self.claimant, claim.step) {
                work = self.fail(report::failed_call(self, trouble));
            }
        }
        work
    }

    /// The wrapped object, else the provided body.
    pub(super) fn real_work(&self) -> Option<Work> {
        match (self.method.fallback, &self.core.wrapped) {
            (Fallback::Wrapped | Fallback::WrappedOrBody, Some(_)) => Some(Work::Wrapped),
            (Fallback::Body | Fallback::WrappedOrBody, _) => Some(Work::Body),
            _ => None,
        }
    }

    fn made_up_work(&self) -> Option<Work> {
        match self.method.output {
            Output::Receiver => Some(Work::Itself),
            _ => self.default.make.map(Work::Ready),
        }
    }

    #[track_caller]
    fn unclaimed(&self, trouble: Trouble) -> Work {
        let outcome = match trouble {
            Trouble::NoMatch => self.fall_back(),
            other => Err(other),
        };
        let outcome = outcome.map_err(|trouble| report::failed_call(self, trouble));
        if self.core.state.lock().queues.at(self.queue).history.count(self.method, false) {
            self.record(None);
        }
        match outcome {
            Ok(work) => work,
            Err(report) => self.fail(report),
        }
    }

    fn fall_back(&self) -> Result<Work, Trouble> {
        let used_up = self.used_up_matches()?;
        let work = match self.core.mode {
            Mode::Strict => None,
            Mode::Partial => self.real_work(),
            Mode::Loose => self.real_work().or_else(|| self.made_up_work()),
        };
        // A used-up override uncovers whatever was there, and that includes the fallback.
        match (work, used_up.iter().find(|(_, rank)| *rank >= 0).or(used_up.first())) {
            (Some(work), None | Some((_, ..0))) => Ok(work),
            (_, Some(&(id, _))) => Err(Trouble::UsedUp(id)),
            (None, None) => Err(Trouble::NoMatch),
        }
    }

    /// The used-up entries that match, with their ranks, up to the first that is no override.
    fn used_up_matches(&self) -> Result<Vec<(EntryId, isize)>, Trouble> {
        let used_up =
            self.core.state.lock().queues.at(self.queue).ranked(|entry| entry.links.is_none());
        let mut matches = Vec::new();
        for (rank, id) in used_up {
            let verdict = self.address(id).with_matcher(|matcher| matcher.accepts(self.args));
            let verdict = verdict.map_err(|stuck| Trouble::Stuck(id, stuck))?.unwrap_or(Ok(true));
            if verdict.map_err(|refusal| Trouble::Refused(id, refusal))? {
                matches.push((id, rank));
                if rank >= 0 {
                    break;
                }
            }
        }
        Ok(matches)
    }

    /// Returns only while unwinding, where a second panic would abort the process.
    #[track_caller]
    fn fail(&self, report: String) -> Work {
        match self.made_up_work() {
            Some(work) if std::thread::panicking() => {
                let _ = writeln!(std::io::stderr(), "{report}");
                self.core.remember(&report);
                work
            }
            _ => self.core.fail(report),
        }
    }

    fn notify_observers(&self, id: EntryId, step: usize) -> Result<(), Trouble> {
        let address = self.address(id);
        let stuck = |stuck| Trouble::Stuck(id, stuck);
        let mut index = 0;
        while let Some(mut inspector) =
            address.check_out(&|entry| entry.inspectors.get(index)).map_err(stuck)?
        {
            inspector.value().run(self.args).map_err(|refusal| Trouble::Refused(id, refusal))?;
            index += 1;
        }
        if let Some(mut setter) =
            address.check_out(&|entry| entry.steps.at(step).setter.as_mut()).map_err(stuck)?
        {
            if let Some(value) = self.args.last() {
                setter.value().eval(value);
            }
        }
        Ok(())
    }

    fn record(&self, claimed_by: Option<EntryId>) {
        let record = CallRecord::new(self.method, self.args, claimed_by);
        self.core.state.lock().queues.at(self.queue).history.records.push(record);
    }
}
