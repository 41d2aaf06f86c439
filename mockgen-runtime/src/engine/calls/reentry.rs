//! The `#[mockable]` functions whose calls this thread is answering.
//!
//! A matcher or an answer may call the very function that it belongs to. That call has to run the
//! real body, or it would never end.

use crate::info::MethodRef;
use std::cell::RefCell;

thread_local! {
    static IN_PROGRESS: RefCell<Vec<MethodRef>> = const { RefCell::new(Vec::new()) };
}

/// Keeps some functions on this thread's list while it lives.
pub struct InProgress {
    /// How long the list was before.
    length: usize,
}

impl InProgress {
    /// `None` if the function is on the list already, or if the thread is ending.
    pub fn start(method: MethodRef) -> Option<Self> {
        let is_new = IN_PROGRESS.try_with(|list| !list.borrow().contains(&method));
        is_new.ok()?.then(|| Self::resume(&[method]))
    }

    /// For a future that an answer has made, which may be polled later, on any thread.
    pub fn resume(methods: &[MethodRef]) -> Self {
        let length = IN_PROGRESS.try_with(|list| {
            let length = list.borrow().len();
            list.borrow_mut().extend(methods);
            length
        });
        Self { length: length.unwrap_or(0) }
    }

    pub fn methods() -> Vec<MethodRef> {
        IN_PROGRESS.try_with(|list| list.borrow().clone()).unwrap_or_default()
    }
}

impl Drop for InProgress {
    fn drop(&mut self) {
        let _ = IN_PROGRESS.try_with(|list| list.borrow_mut().truncate(self.length));
    }
}
