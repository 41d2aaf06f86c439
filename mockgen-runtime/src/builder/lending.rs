//! Answers that the mock keeps and lends references to.
//!
//! mockall takes any value here, and its mock is then only as `Send` and `Sync` as the value. Ours
//! is always both, so it must know how far each value can be trusted. Method lookup finds that out:
//! where a tier's bounds do not hold, it dereferences to the next tier.

use super::{
    Expectation, Kept, Movable, Shareable, ShareableOk, Unlendable, Unmovable, UnmovableOk,
};
use crate::engine::Response;
use crate::erased::{self, AnyThread, Lender, Stored, ThisThread, Variable};
use crate::report::Misuse;
use crate::typed::{Keeps, KeepsOk, Signature};
use std::ops::{Deref, DerefMut};
use std::sync::Arc;

/// What the mock owns in order to lend `M`'s return type.
type Owned<M> = <<M as Signature>::Form as Keeps<<M as Signature>::Out>>::Owned;

impl<M: Signature<Form: Keeps<M::Out>>, N, C, Tier> Expectation<M, N, C, Tier> {
    #[track_caller]
    fn lend(&mut self, variable: Arc<Variable>) -> &mut Expectation<M, N, C> {
        let lender = Lender::new::<<M::Form as Keeps<M::Out>>::Shape, M::Out>(variable);
        self.draft.set_value(Response::Lend(Arc::new(lender)), None);
        erased::as_builder(&mut self.draft)
    }
}

macro_rules! tier {
    ($(#[$listing:meta])? $tier:ident: [$($bound:tt)*] $keep:expr) => {
        $(#[$listing])?
        impl<M: Signature<Form: Keeps<M::Out, Owned: $($bound)*>>, N, C> Expectation<M, N, C, $tier> {
            /// Keeps `value` in the mock and lends it to each call. Writes through a lent `&mut`
            /// are seen by later calls.
            ///
            /// The value is the owned form of the return type: `String` for `&str`, `Vec<T>` for
            /// `&[T]`, `Box<dyn Trait>` for `&dyn Trait`, `Option<T>` for `Option<&mut T>`. If it
            /// is not `Send`, a call from another thread fails.
            #[track_caller]
            pub fn return_var(&mut self, value: Owned<M>) -> &mut Expectation<M, N, C> {
                self.lend($keep(value))
            }
        }

        $(#[$listing])?
        impl<M: Signature<Form: Keeps<M::Out, Owned: $($bound)*>>, N, Link> Expectation<M, N, Kept<Link>, $tier> {
            /// For a method that returns references into the mock, the same as `return_var`.
            #[track_caller]
            pub fn return_const(&mut self, value: Owned<M>) -> &mut Expectation<M, N, Kept<Link>> {
                self.lend($keep(value))
            }
        }
    };
}
tier!(Shareable: [Send + Sync] Variable::shareable);
tier!(#[doc(hidden)] Movable: [Send] |value| Variable::unshared(Stored::new::<AnyThread>(value)));
tier!(#[doc(hidden)] Unmovable: [Sized] |value| Variable::unshared(Stored::new::<ThisThread>(value)));

impl<M: Signature<Form: Keeps<M::Out>>, N, Link> Expectation<M, N, Kept<Link>> {
    /// As `return_const`, but a call from another thread always fails.
    #[track_caller]
    pub fn return_const_st(&mut self, value: Owned<M>) -> &mut Self {
        self.lend(Variable::unshared(Stored::new::<ThisThread>(value)))
    }
}

type OwnedResult<M> = Result<
    <<M as Signature>::Form as KeepsOk<<M as Signature>::Out>>::Owned,
    <<M as Signature>::Form as KeepsOk<<M as Signature>::Out>>::Error,
>;

/// The last resorts, for a `Result<&T, E>` whose error is not `Clone`: only an `Ok` can be kept.
macro_rules! ok_tier {
    ($tier:ident: [$($bound:tt)*] $keep:expr) => {
        #[doc(hidden)]
        impl<M: Signature<Form: KeepsOk<M::Out, Owned: $($bound)*>>, N, C> Expectation<M, N, C, $tier> {
            #[track_caller]
            pub fn return_var(&mut self, value: OwnedResult<M>) -> &mut Expectation<M, N, C> {
                let Ok(value) = value else { self.draft.refuse(Misuse::ErrorNotClone) };
                let lender = Lender::new::<<M::Form as KeepsOk<M::Out>>::Shape, M::Out>($keep(value));
                self.draft.set_value(Response::Lend(Arc::new(lender)), None);
                erased::as_builder(&mut self.draft)
            }

            #[track_caller]
            pub fn return_const(&mut self, value: OwnedResult<M>) -> &mut Expectation<M, N, C> {
                self.return_var(value)
            }
        }
    };
}
ok_tier!(ShareableOk: [Send + Sync] Variable::shareable);
ok_tier!(UnmovableOk: [Sized] |value| Variable::unshared(Stored::new::<ThisThread>(value)));

/// Reached only when no tier can lend, so that the error is about the return type.
#[doc(hidden)]
impl<M: Signature, N, C> Expectation<M, N, C, Unlendable> {
    pub fn return_var<V>(&mut self, _: V) -> &mut Expectation<M, N, C>
    where
        M::Form: Keeps<M::Out>,
    {
        unreachable!("an earlier tier has the same bound")
    }

    pub fn return_const<V>(&mut self, value: V) -> &mut Expectation<M, N, C>
    where
        M::Form: Keeps<M::Out>,
    {
        self.return_var(value)
    }
}

macro_rules! next_tier {
    ($($from:ident => $to:ident),*) => {$(
        #[doc(hidden)]
        impl<M, N, C> Deref for Expectation<M, N, C, $from> {
            type Target = Expectation<M, N, C, $to>;

            fn deref(&self) -> &Self::Target {
                erased::with_tier(self)
            }
        }

        #[doc(hidden)]
        impl<M, N, C> DerefMut for Expectation<M, N, C, $from> {
            fn deref_mut(&mut self) -> &mut Self::Target {
                erased::as_builder(&mut self.draft)
            }
        }
    )*};
}
next_tier!(Shareable => Movable, Movable => Unmovable, Unmovable => ShareableOk, ShareableOk => UnmovableOk, UnmovableOk => Unlendable);
