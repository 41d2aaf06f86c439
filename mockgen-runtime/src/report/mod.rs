//! The text of every failure. First lines are mockall's wherever it has the same failure.

mod calls;
mod candidates;
mod diff;
mod failed_call;
mod misuse;
mod text;
mod unmet;

pub(crate) use calls::{all_calls, unaccounted_calls, with_calls};
pub(crate) use candidates::{is_always, predicates_text};
pub(crate) use failed_call::{answer_refused, failed_call, no_context, real_refused};
pub(crate) use misuse::{misuse, Misuse};
pub(crate) use text::{brief_arguments, place, short_type_name};
pub(crate) use unmet::failed_verification;
