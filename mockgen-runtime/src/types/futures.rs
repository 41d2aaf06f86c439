//! The boxed futures that a method can return. A returned `impl Future` becomes one of them.

use std::future::{poll_fn, Future};
use std::sync::{Mutex, PoisonError};
use std::task::{Context, Poll};

/// Invokes `$each!([auto traits] [bound])` for each `Pin<Box<dyn Future + auto traits>>`. A closure
/// must meet the bound for [`polling`] to make such a future of it.
macro_rules! for_each_boxed_future {
    ($each:ident) => {
        $each!([] []);
        $each!([+ Unpin] []);
        $each!([+ Send] [+ Send]);
        $each!([+ Send + Unpin] [+ Send]);
        $each!([+ Sync] [+ Send]);
        $each!([+ Sync + Unpin] [+ Send]);
        $each!([+ Send + Sync] [+ Send]);
        $each!([+ Send + Sync + Unpin] [+ Send]);
    };
}
pub(crate) use for_each_boxed_future;

/// A future that is `Unpin`, and is `Send` and `Sync` if `poll` is `Send`, whatever its output is.
pub(crate) fn polling<T>(
    poll: impl FnMut(&mut Context<'_>) -> Poll<T>,
) -> impl Future<Output = T> + Unpin {
    let mut poll = Mutex::new(Box::new(poll));
    poll_fn(move |cx| poll.get_mut().unwrap_or_else(PoisonError::into_inner)(cx))
}
