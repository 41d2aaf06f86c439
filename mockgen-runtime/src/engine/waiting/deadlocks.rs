//! Finding threads that wait for each other's locks.

use super::Blocked;
use crate::engine::lock;
use std::sync::Mutex;
use std::thread::ThreadId;

/// Each pair is a waiting thread and a thread that it waits for. A pair is removed before that lock
/// is released, so a cycle here is a real deadlock.
static WAITS: Mutex<Vec<(ThreadId, ThreadId)>> = Mutex::new(Vec::new());

/// Fails if one of the holders waits for the waiter, directly or through other threads.
pub fn note_wait(waiter: ThreadId, holders: &[ThreadId]) -> Result<(), Blocked> {
    let mut waits = lock(&WAITS);
    waits.retain(|(from, _)| *from != waiter);
    let (mut reached, mut visited) = (holders.to_vec(), 0);
    while let Some(&thread) = reached.get(visited) {
        visited += 1;
        for &(_, to) in waits.iter().filter(|(from, _)| *from == thread) {
            if to == waiter {
                return Err(Blocked::Deadlocked);
            } else if !reached.contains(&to) {
                reached.push(to);
            }
        }
    }
    waits.extend(holders.iter().map(|&holder| (waiter, holder)));
    Ok(())
}

pub fn forget_waits(is_woken: impl Fn(&ThreadId) -> bool) {
    lock(&WAITS).retain(|(from, _)| !is_woken(from));
}
