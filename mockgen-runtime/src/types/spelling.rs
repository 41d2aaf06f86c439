//! Naming one type with different lifetimes, even those that are never written.
//!
//! In `fn(&()) -> T`, every elided lifetime of `T` is the argument's. So asking what that function
//! returns for a `&'a ()` gives `T` with `'a` for them all. It is the only way to do that without
//! knowing what `T` is. Such a function type is called a *spelling* of `T`.

/// Gives the type that this spelling stands for, with `'a` for its open lifetimes.
pub trait At<'a> {
    type Out;
}

impl<'a, F: FnOnce(&'a ()) -> T, T> At<'a> for F {
    // `T` would do, but could not be normalised under a `for<'a>`.
    type Out = F::Output;
}

/// A type without lifetimes needs no function type, and rustc resolves this impl faster.
impl<T> At<'_> for super::Plain<T> {
    type Out = T;
}

pub type Of<'a, S> = <S as At<'a>>::Out;
pub type StaticOf<S> = Of<'static, S>;

pub trait Spelling: for<'a> At<'a> {}

impl<S: for<'a> At<'a>> Spelling for S {}

/// As [`At`], for a result that has references into the mock. Its spelling is
/// `for<'loan> fn(&'loan ()) -> fn(&()) -> T`. Those references have `'loan`, and `'rest` stands
/// for every other lifetime.
pub trait LentAt<'loan, 'rest> {
    type Out;
}

impl<'loan, 'rest, S: At<'loan, Out: At<'rest>>> LentAt<'loan, 'rest> for S {
    type Out = Of<'rest, Of<'loan, S>>;
}

pub trait LentSpelling: for<'loan, 'rest> LentAt<'loan, 'rest> {}

impl<S: for<'loan, 'rest> LentAt<'loan, 'rest>> LentSpelling for S {}
