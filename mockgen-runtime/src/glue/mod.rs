//! What generated code calls. None of it is `unsafe`, and using it wrongly cannot cause undefined
//! behaviour.

mod bodies;
mod call;
mod context;
mod copies;
mod handle;
mod legible;
mod named_fixes;
mod pending;
mod probes;
mod refusals;
mod reply;
mod stand_ins;
mod statics;
mod verified;
mod wrapped;

pub use bodies::{bodies_of, HasBodies, TraitId};
pub use call::Call;
pub use context::{Context, Entered};
pub use copies::{copy, copy_tested, ConfinedCopy, Copied, CopyProbe, LacksCopy, Viewed};
pub use handle::Handle;
pub use legible::{ByAsRef, ByDisplay, Inside, Legibly};
pub use named_fixes::*;
pub use probes::{
    ArgumentProbe, ConfinedDefault, DefaultProbe, LacksDebug, LacksDefault, LacksLentDefault,
    LacksPending, LentProbe, PendingProbe, SendableDefault, UNIT,
};
pub use refusals::{
    as_guessed, supertraits, AmbiguousName, HidesAParameter, IsConst, IsStatic, LacksSupertrait,
    MayNotOutlive, NeedsRecord, NeedsWrap, ReturnsImplTrait, Skipped, TooManyArguments,
    UnboxableReturn, UnknownAssociatedType, Unset,
};
pub use reply::Reply;
pub use stand_ins::{into_arc, only_into, Anything, Either, ErasedRef};
pub use statics::{checkpoint_statics, intercept};
pub use verified::{IsNoError, Outcome, Verifier};
pub use wrapped::{Real, Wraps};
