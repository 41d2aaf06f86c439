//! How long a thread waits, and the variable `MOCKGEN_WAIT_SECS`, which changes that.

use std::sync::{Condvar, LazyLock, MutexGuard, PoisonError};
use std::time::Duration;

const SHORTEST_NAP: Duration = Duration::from_micros(100);
const LONGEST_NAP: Duration = Duration::from_millis(10);

/// The time that is left for one wait.
///
/// It is spent in short sleeps, called naps, and each counts only for the time that it was meant to
/// take. So a wait does not time out while the process is stopped in a debugger.
pub struct Patience {
    limit: Duration,
    waited: Duration,
}

impl Patience {
    pub fn of(limit: Duration) -> Self {
        Self { limit, waited: Duration::ZERO }
    }

    /// For a wait that a correct test may need, such as for a slow closure on another thread.
    pub fn long() -> Self {
        Self::configured_or(Duration::from_secs(60))
    }

    /// For a wait that most likely comes from a mistake in the test.
    pub fn short() -> Self {
        Self::configured_or(Duration::from_secs(10))
    }

    fn configured_or(default: Duration) -> Self {
        Self::of(setting().unwrap_or_else(|report| refuse(report)).unwrap_or(default))
    }

    /// Panics if the variable cannot be used. Without this check, a bad value would show only when
    /// a thread happens to wait.
    pub fn check_setting() {
        static AT_START: LazyLock<Result<Option<Duration>, String>> = LazyLock::new(setting);
        if let Err(report) = &*AT_START {
            refuse(report.clone());
        }
    }

    pub fn limit(&self) -> Duration {
        self.limit
    }

    pub fn is_spent(&self) -> bool {
        self.waited >= self.limit
    }

    pub fn restart(&mut self) {
        self.waited = Duration::ZERO;
    }

    /// Each nap is as long as all those before it, so a short wait ends soon and a long one is cheap.
    fn next_nap(&self) -> Duration {
        self.waited.clamp(SHORTEST_NAP, LONGEST_NAP)
    }

    pub fn nap(&mut self) {
        std::thread::sleep(self.next_nap());
        self.waited += self.next_nap();
    }

    /// As [`nap`](Self::nap), but ends early if `changed` is notified.
    pub fn nap_on<'a, T>(
        &mut self,
        changed: &Condvar,
        guard: MutexGuard<'a, T>,
    ) -> MutexGuard<'a, T> {
        let woken = changed.wait_timeout(guard, self.next_nap());
        let (guard, outcome) = woken.unwrap_or_else(PoisonError::into_inner);
        if outcome.timed_out() {
            self.waited += self.next_nap();
        }
        guard
    }
}

fn setting() -> Result<Option<Duration>, String> {
    let value = std::env::var_os("MOCKGEN_WAIT_SECS").unwrap_or_default();
    match value.to_string_lossy().trim() {
        "" => Ok(None),
        text => seconds(text).map(Some).ok_or_else(|| {
            format!("MOCKGEN_WAIT_SECS is {text:?}, which is not a time to wait\n  set it to a number of seconds, such as 120 or 0.5")
        }),
    }
}

fn seconds(text: &str) -> Option<Duration> {
    let whole = text.parse().ok().map(Duration::from_secs);
    whole.or_else(|| Duration::try_from_secs_f64(text.parse().ok()?).ok())
}

fn refuse(report: String) -> ! {
    std::panic::panic_any(report)
}
