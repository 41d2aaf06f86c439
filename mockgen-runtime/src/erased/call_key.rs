//! The key that a call presents. It has the method's types in place of its marker, so that all
//! methods with one signature share their compiled code.
//!
//! The impls take a [`Sig`] apart in one step. Naming four of `Method`'s types would make rustc
//! look the signature up four times in the body of every mocked method.

use super::key::RawKey;
use super::{Declared, Identity, Invariance, Key, Sig};
use std::marker::PhantomData;

/// The [`Key`] of a method that has these types. The type of a stored function depends on no
/// others.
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

/// As `Called`, for a marker that is `'static`. Its key is a constant.
pub trait StaticCall {
    type CallKey;

    /// The same for every mock, so it needs no `Owner`.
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
