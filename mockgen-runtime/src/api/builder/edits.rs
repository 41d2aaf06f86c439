//! The part of each builder that is not generic, and so is compiled once.

use crate::engine::{Answer, Arrangement, Closure, Lock, MatcherKind, Misuse, TimesRange};
use crate::erased::{Code, MayBorrow, Portable, Stored};
use crate::report::{self, raise};
use std::sync::Arc;

/// Fails the test if an edit was refused.
#[track_caller]
pub(super) fn check(arrangement: &Arrangement, outcome: Result<(), Misuse>) {
    if let Err(misuse) = outcome {
        let report = report::misuse(arrangement.method(), misuse);
        arrangement.mock.remember(&report);
        raise(report);
    }
}

pub(super) fn closure(Stored { state, code }: Stored) -> Result<Closure, Misuse> {
    Ok(Closure::new(state, code?))
}

#[track_caller]
pub(super) fn matcher(arrangement: &Arrangement, kind: MatcherKind, stored: Stored) {
    check(arrangement, closure(stored).and_then(|it| arrangement.set_matcher(kind, it)));
}

#[track_caller]
pub(super) fn inspector(arrangement: &Arrangement, stored: Stored) {
    check(arrangement, closure(stored).and_then(|it| arrangement.add_inspector(it)));
}

#[track_caller]
pub(super) fn capture(arrangement: &Arrangement, stored: Stored) {
    check(arrangement, closure(stored).and_then(|it| arrangement.add_capture(it)));
}

#[track_caller]
pub(super) fn setter(arrangement: &Arrangement, stored: Stored) {
    check(arrangement, closure(stored).and_then(|it| arrangement.set_setter(it)));
}

#[track_caller]
pub(super) fn answer(arrangement: &Arrangement, answer: Result<Answer, Misuse>) {
    check(arrangement, answer.and_then(|answer| arrangement.set_answer(answer)));
}

#[track_caller]
pub(super) fn repeated(arrangement: &Arrangement, stored: Stored) {
    deferred(arrangement, closure(stored));
}

#[track_caller]
pub(super) fn deferred(arrangement: &Arrangement, closure: Result<Closure, Misuse>) {
    answer(arrangement, closure.map(|closure| Answer::Repeated(Lock::new(closure))));
}

#[track_caller]
pub(super) fn once(arrangement: &Arrangement, stored: Stored) {
    deferred_once(arrangement, closure(stored));
}

#[track_caller]
pub(super) fn deferred_once(arrangement: &Arrangement, closure: Result<Closure, Misuse>) {
    answer(arrangement, closure.map(|closure| Answer::Once(Lock::new(closure))));
}

#[track_caller]
pub(super) fn concurrent<F: Send + Sync + 'static>(
    arrangement: &Arrangement,
    code: Result<Code, MayBorrow>,
    f: F,
) {
    let shared = Arc::new(f);
    let sharing = |code| {
        let state = move || Portable::shareable(Box::new((Arc::clone(&shared), ())));
        Answer::Concurrent(Arc::new(move || Closure::new(state(), code)))
    };
    answer(arrangement, code.map(sharing).map_err(Misuse::from));
}

#[track_caller]
pub(super) fn times(arrangement: &Arrangement, times: TimesRange) {
    check(arrangement, arrangement.set_times(times));
}

/// How a report names the expectation.
pub(super) fn title(arrangement: &Arrangement) -> String {
    format!("{} at {}", arrangement.method().path(), report::origin(&arrangement.origin()))
}
