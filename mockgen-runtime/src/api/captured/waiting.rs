//! When a wait for captured calls gives up.

use crate::engine::{Alarm, MockState, Patience, Timer, Wakers};
use crate::report::{self, GaveUp};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::Arc;
use std::time::Duration;

/// How long `reached` still waits once the mock is gone. A correct test may race it against a short
/// timeout of its own, to show that no call comes.
const GRACE_WITHOUT_A_WRONG_CALL: Duration = Duration::from_secs(1);

/// What a wait needs to know, apart from the values.
pub struct Waiting {
    /// The expectation, for a report.
    pub label: String,
    pub wakers: Arc<Wakers>,
    alarm: Arc<Alarm>,
    /// The expectation has been dropped, so no more values will come.
    is_gone: AtomicBool,
    /// Panics from the user's file.
    pub raise: fn(String) -> !,
}

impl Waiting {
    pub fn new(label: String, mock: &MockState) -> Self {
        let (wakers, alarm) = (Arc::default(), Arc::clone(&mock.alarm));
        alarm.add_listener(&wakers);
        Self { label, wakers, alarm, is_gone: AtomicBool::new(false), raise: mock.info.raise }
    }

    pub fn note_expectation_gone(&self) {
        self.is_gone.store(true, Ordering::Release);
        self.wakers.wake_all();
    }

    /// Starts or cancels the timer, as the state of the mock requires.
    pub fn reason_to_give_up(&self, timer: &mut Option<Timer>) -> Option<GaveUp> {
        let is_gone = self.is_gone.load(Ordering::Acquire);
        let patience = match (is_gone, self.alarm.first_failure()) {
            (true, Some(_)) => return Some(GaveUp::ExpectationGone),
            (true, None) => Patience::of(GRACE_WITHOUT_A_WRONG_CALL),
            (false, Some(_)) => Patience::short(),
            (false, None) => {
                *timer = None;
                return None;
            }
        };
        timer.take_if(|timer| timer.limit() != patience.limit());
        let timer = timer.get_or_insert_with(|| Timer::start(patience, Arc::clone(&self.wakers)));
        let why =
            if is_gone { GaveUp::ExpectationGone } else { GaveUp::AfterWrongCall(timer.limit()) };
        timer.is_over().then_some(why)
    }

    pub fn report(&self, why: GaveUp, wanted: usize, captured: usize) -> String {
        report::given_up(&self.label, why, wanted, captured, self.alarm.first_failure())
    }
}
