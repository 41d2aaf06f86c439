//! Waiting for a closure that another thread is running, without ever hanging.

use crate::erased::{Lock, Turn};
use crate::thread::{self, ThreadKey};
use std::time::{Duration, Instant};

/// Who waits for whom, among threads that have waited long enough to sleep.
static WAITS: Lock<Vec<(ThreadKey, ThreadKey)>> = Lock::new(Vec::new());

const YIELDS_BEFORE_SLEEPING: u32 = 200;
const NAP: Duration = Duration::from_micros(200);
/// An edge of the graph is stale for as long as its thread naps, so a cycle has to last.
const CYCLE_CONFIRMED_AFTER: Duration = Duration::from_millis(500);
const DEFAULT_LIMIT_SECS: u64 = 10;

#[derive(Clone, Copy)]
pub(crate) enum Stuck {
    Reentered,
    Deadlocked,
    TimedOut(Duration),
}

#[derive(Default)]
pub(crate) struct Patience {
    rounds: u32,
    awaited: Option<(Turn, Instant)>,
    in_cycle_since: Option<Instant>,
}

fn limit() -> Duration {
    let configured = std::env::var("MOCKGEN_WAIT_SECS").ok().and_then(|secs| secs.parse().ok());
    Duration::from_secs(configured.unwrap_or(DEFAULT_LIMIT_SECS))
}

impl Patience {
    /// Waits a little, after which the caller tries again.
    pub fn wait(&mut self, turn: Turn) -> Result<(), Stuck> {
        let waiter = thread::current();
        if turn.holder == waiter {
            return Err(Stuck::Reentered);
        }
        if self.rounds < YIELDS_BEFORE_SLEEPING {
            self.rounds += 1;
            std::thread::yield_now();
            return Ok(());
        }
        let since = match self.awaited {
            Some((awaited, since)) if awaited == turn => since,
            _ => {
                self.in_cycle_since = None;
                self.awaited.insert((turn, Instant::now())).1
            }
        };
        if !note_wait(waiter, turn.holder) {
            self.in_cycle_since = None;
        } else if self.in_cycle_since.get_or_insert_with(Instant::now).elapsed()
            > CYCLE_CONFIRMED_AFTER
        {
            return Err(Stuck::Deadlocked);
        }
        if since.elapsed() > limit() {
            return Err(Stuck::TimedOut(limit()));
        }
        std::thread::sleep(NAP);
        Ok(())
    }

    /// For a holder that gives no sign of progress.
    pub fn wait_for(&mut self, holder: ThreadKey) -> Result<(), Stuck> {
        self.wait(Turn { holder, serial: 0 })
    }
}

/// Returns whether the wait closes a cycle.
fn note_wait(waiter: ThreadKey, holder: ThreadKey) -> bool {
    let mut waits = WAITS.lock();
    waits.retain(|(from, _)| *from != waiter);
    waits.push((waiter, holder));
    let next =
        |thread: &ThreadKey| waits.iter().find(|(from, _)| from == thread).map(|edge| edge.1);
    std::iter::successors(Some(holder), next).take(waits.len() + 1).any(|thread| thread == waiter)
}

impl Drop for Patience {
    fn drop(&mut self) {
        if self.awaited.is_some() {
            let waiter = thread::current();
            WAITS.lock().retain(|(from, _)| *from != waiter);
        }
    }
}
