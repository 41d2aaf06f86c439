//! Types whose lifetimes are left open, including those that are never written.
//!
//! In `fn(&()) -> T`, every elided lifetime of `T` is the argument's. That is the only way to name
//! `T` at another lifetime without knowing what `T` is. Such a function type is a *spelling*.

/// The spelt type, with `'a` for its open lifetimes.
pub trait At<'a> {
    type Out;
}

impl<'a, F: FnOnce(&'a ()) -> T, T> At<'a> for F {
    // `T` would do, but could not be normalised under a `for<'a>`.
    type Out = F::Output;
}

/// For a type without lifetimes, which rustc deals with sooner this way.
impl<T> At<'_> for super::Plain<T> {
    type Out = T;
}

pub type Of<'a, S> = <S as At<'a>>::Out;
pub type StaticOf<S> = Of<'static, S>;

pub trait Spelling: for<'a> At<'a> {}

impl<S: for<'a> At<'a>> Spelling for S {}

/// For a result with references into the mock: `for<'loan> fn(&'loan ()) -> fn(&()) -> T`. Those
/// references have `'loan`, and `'rest` stands for every other lifetime.
pub trait LentAt<'loan, 'rest> {
    type Out;
}

impl<'loan, 'rest, S: At<'loan, Out: At<'rest>>> LentAt<'loan, 'rest> for S {
    type Out = Of<'rest, Of<'loan, S>>;
}

pub trait LentSpelling: for<'loan, 'rest> LentAt<'loan, 'rest> {}

impl<S: for<'loan, 'rest> LentAt<'loan, 'rest>> LentSpelling for S {}
