//! A key as a call uses it: without the marker, so that methods with one signature share their code.
//!
//! The impls take a [`Sig`] apart in one step. Naming four of `Method`'s types would make rustc
//! look the signature up four times in the body of every mocked method.

use super::key::RawKey;
use super::{Declared, Identity, Invariance, Key, Sig};
use std::marker::PhantomData;

/// The [`Key`] of some method with these types, which are all that the types of its code depend on.
pub struct CallKey<Arguments, Views, Link, Form> {
    pub(super) raw: RawKey,
    of: Invariance<(Arguments, Views, Link, Form)>,
}

impl<Arguments, Views, Link, Form> Clone for CallKey<Arguments, Views, Link, Form> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<Arguments, Views, Link, Form> Copy for CallKey<Arguments, Views, Link, Form> {}

impl<Arguments, Views, Link, Form> CallKey<Arguments, Views, Link, Form> {
    pub fn identity(self) -> &'static Identity {
        self.raw.identity
    }
}

/// A marker, whose key can become a [`CallKey`].
pub trait Called: Sized {
    type CallKey;

    fn call_key(key: Key<Self>) -> Self::CallKey;
}

impl<M, Arguments, Views, Link, Form, Descriptors, Timing, Proof> Called for M
where
    M: Declared<Sig = Sig<Arguments, Views, Link, Form, Descriptors, Timing, Proof>>,
{
    type CallKey = CallKey<Arguments, Views, Link, Form>;

    #[inline(always)]
    fn call_key(key: Key<M>) -> Self::CallKey {
        CallKey { raw: key.raw, of: PhantomData }
    }
}

/// Likewise, for a marker that is `'static`.
pub trait StaticCall {
    type CallKey;

    /// The key that needs no owner.
    const KEY: Self::CallKey;
}

impl<M, Arguments, Views, Link, Form, Descriptors, Timing, Proof> StaticCall for M
where
    M: Declared<Sig = Sig<Arguments, Views, Link, Form, Descriptors, Timing, Proof>> + 'static,
{
    type CallKey = CallKey<Arguments, Views, Link, Form>;

    const KEY: CallKey<Arguments, Views, Link, Form> =
        CallKey { raw: Key::<M>::STATIC.raw, of: PhantomData };
}
