//! A lock that may be held over user code.
//!
//! Unlike a mutex it serves threads in the order in which they came, is never poisoned, and fails
//! where a mutex would deadlock.

use super::line::{wait_in_line, Line, Sharing};
use super::{lock, Blocked};
use crate::erased::current_thread;
use std::ops::{Deref, DerefMut};
use std::sync::{Arc, Mutex};
use std::thread::ThreadId;

pub struct Turns<T>(Mutex<Line<T>>);

/// One turn with the value, which ends when it is dropped.
pub struct Turn<T> {
    turns: Arc<Turns<T>>,
    /// `None` only while it is dropped.
    value: Option<Box<T>>,
}

/// A turn at something that is kept elsewhere, which other turns may overlap.
pub(super) enum Permit {
    Exclusive { _turn: Turn<()> },
    Shared(Arc<Turns<()>>, ThreadId),
}

impl<T> Turns<T> {
    pub fn new(value: T) -> Arc<Self> {
        Arc::new(Self(Mutex::new(Line::new(value))))
    }

    pub fn take(self: Arc<Self>) -> Result<Turn<T>, Blocked> {
        self.take_for(current_thread())
    }

    /// `thread` is the current one.
    pub(super) fn take_for(self: Arc<Self>, thread: ThreadId) -> Result<Turn<T>, Blocked> {
        let value = {
            let mut line = lock(&self.0);
            if !line.admits(thread, Sharing::Nobody) {
                line = wait_in_line(line, |line| Some(line), thread, Sharing::Nobody)?;
            }
            line.check_out(thread)
        };
        Ok(Turn { turns: self, value: Some(value) })
    }
}

impl Turns<()> {
    pub(super) fn permit(self: Arc<Self>, sharing: Sharing) -> Result<Permit, Blocked> {
        if let Sharing::Nobody = sharing {
            return Ok(Permit::Exclusive { _turn: self.take()? });
        }
        let (thread, mut line) = (current_thread(), lock(&self.0));
        if !line.admits(thread, sharing) {
            line = wait_in_line(line, |line| Some(line), thread, sharing)?;
        }
        line.start_sharing(thread);
        drop(line);
        Ok(Permit::Shared(self, thread))
    }
}

impl<T> Turn<T> {
    pub(super) fn is_at(&self, turns: &Arc<Turns<T>>) -> bool {
        Arc::ptr_eq(&self.turns, turns)
    }
}

impl<T> Drop for Turn<T> {
    fn drop(&mut self) {
        if let Some(value) = self.value.take() {
            lock(&self.turns.0).check_in(value);
        }
    }
}

impl Drop for Permit {
    fn drop(&mut self) {
        if let Self::Shared(turns, thread) = self {
            lock(&turns.0).stop_sharing(*thread);
        }
    }
}

impl<T> Deref for Turn<T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        let Some(value) = &self.value else { unreachable!("a turn has its value until it ends") };
        value
    }
}

impl<T> DerefMut for Turn<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut T {
        let Some(value) = &mut self.value else {
            unreachable!("a turn has its value until it ends")
        };
        value
    }
}
