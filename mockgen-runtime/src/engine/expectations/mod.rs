//! What a test has set up. The engine's side of an expectation is called a *stub*.

mod answer;
mod arrangement;
mod matcher;
mod queue;
mod sequence;
mod stub;
mod times;
mod unfinished;

pub use answer::{Answer, Closure, IteratorProbes, Lender, LoanSource};
pub use arrangement::{Arrangement, Misuse};
pub(super) use matcher::Matcher;
pub use matcher::{Describe, MatcherKind};
pub(super) use queue::{Candidate, Cursor, DroppedMatcher, Queue, StubId};
pub use sequence::Sequence;
pub(super) use sequence::{Member, Violation};
pub(super) use stub::{Shortfall, Stub};
pub use times::TimesRange;
pub(super) use unfinished::{Fate, PassedOver, Wait};
