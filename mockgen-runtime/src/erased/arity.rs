//! Calling with a tuple, written once for each number of arguments.

use std::sync::Arc;

/// The number of arguments that a method takes after its receiver.
pub struct Args<const N: usize>;

/// Invokes `$each!(count SugarTrait (TypeParam OtherTypeParam binding)*)` for 0 to 32 arguments.
macro_rules! for_each_arity {
    ($each:ident) => {
        $crate::erased::for_each_arity! { @from $each 0 Fn0 []
            1 Fn1 (A0 P0 a0) 2 Fn2 (A1 P1 a1) 3 Fn3 (A2 P2 a2) 4 Fn4 (A3 P3 a3)
            5 Fn5 (A4 P4 a4) 6 Fn6 (A5 P5 a5) 7 Fn7 (A6 P6 a6) 8 Fn8 (A7 P7 a7)
            9 Fn9 (A8 P8 a8) 10 Fn10 (A9 P9 a9) 11 Fn11 (A10 P10 a10) 12 Fn12 (A11 P11 a11)
            13 Fn13 (A12 P12 a12) 14 Fn14 (A13 P13 a13) 15 Fn15 (A14 P14 a14)
            16 Fn16 (A15 P15 a15) 17 Fn17 (A16 P16 a16) 18 Fn18 (A17 P17 a17)
            19 Fn19 (A18 P18 a18) 20 Fn20 (A19 P19 a19) 21 Fn21 (A20 P20 a20)
            22 Fn22 (A21 P21 a21) 23 Fn23 (A22 P22 a22) 24 Fn24 (A23 P23 a23)
            25 Fn25 (A24 P24 a24) 26 Fn26 (A25 P25 a25) 27 Fn27 (A26 P26 a26)
            28 Fn28 (A27 P27 a27) 29 Fn29 (A28 P28 a28) 30 Fn30 (A29 P29 a29)
            31 Fn31 (A30 P30 a30) 32 Fn32 (A31 P31 a31)
        }
    };
    (@from $each:ident $count:tt $sugar:ident [$($args:tt)*]) => {
        $each!($count $sugar $($args)*);
    };
    (@from $each:ident $count:tt $sugar:ident [$($args:tt)*]
        $next_count:tt $next_sugar:ident $next:tt $($rest:tt)*
    ) => {
        $each!($count $sugar $($args)*);
        $crate::erased::for_each_arity! {
            @from $each $next_count $next_sugar [$($args)* $next] $($rest)*
        }
    };
}
pub(crate) use for_each_arity;

/// These traits seal their public namesakes. Each has exactly the impls and bounds that the public
/// one has, so no other impl of the public one can meet its supertrait.
pub(super) mod sealed {
    pub trait Instance<P, R> {}
    pub trait Calls<Kind, F, A, R> {}
}

/// This tuple is one choice of arguments for the function type `P`, which then returns `R`. For
/// `fn(&str)`, that is `(&'a str,)` with any `'a`.
pub trait InstanceOf<P, R = ()>: sealed::Instance<P, R> {}

impl<A: sealed::Instance<P, R>, P, R> InstanceOf<P, R> for A {}

/// An `FnMut`, which is stored as it is.
pub struct Repeated;
/// An `FnOnce`, which is stored in an `Option`.
pub struct Once;
/// An `Fn`, which is stored in an `Arc`.
pub struct Concurrent;

/// Passes the tuple `A` to a stored `F`, and does nothing else with it.
pub trait Calls<Kind, F, A, R>: sealed::Calls<Kind, F, A, R> {
    #[doc(hidden)]
    type Stored: 'static;

    #[doc(hidden)]
    fn call(stored: &mut Self::Stored, arguments: A) -> R;
}

macro_rules! calls {
    ($count:tt $sugar:ident $(($A:ident $P:ident $a:ident))*) => {
        impl<P: FnOnce($($A),*) -> R, $($A,)* R> sealed::Instance<P, R> for ($($A,)*) {}

        impl<F: FnMut($($A),*) -> R + 'static, $($A,)* R> sealed::Calls<Repeated, F, ($($A,)*), R> for Args<$count> {}
        impl<F: FnMut($($A),*) -> R + 'static, $($A,)* R> Calls<Repeated, F, ($($A,)*), R> for Args<$count> {
            type Stored = F;

            #[inline(always)]
            fn call(f: &mut F, ($($a,)*): ($($A,)*)) -> R {
                f($($a),*)
            }
        }

        impl<F: FnOnce($($A),*) -> R + 'static, $($A,)* R> sealed::Calls<Once, F, ($($A,)*), R> for Args<$count> {}
        impl<F: FnOnce($($A),*) -> R + 'static, $($A,)* R> Calls<Once, F, ($($A,)*), R> for Args<$count> {
            type Stored = Option<F>;

            #[inline(always)]
            fn call(f: &mut Option<F>, ($($a,)*): ($($A,)*)) -> R {
                f.take().expect("a spent `return_once` takes no call")($($a),*)
            }
        }

        impl<F: Fn($($A),*) -> R + 'static, $($A,)* R> sealed::Calls<Concurrent, F, ($($A,)*), R> for Args<$count> {}
        impl<F: Fn($($A),*) -> R + 'static, $($A,)* R> Calls<Concurrent, F, ($($A,)*), R> for Args<$count> {
            type Stored = Arc<F>;

            #[inline(always)]
            fn call(f: &mut Arc<F>, ($($a,)*): ($($A,)*)) -> R {
                f($($a),*)
            }
        }
    };
}
for_each_arity!(calls);

/// `FnOnce(A) -> R` as ordinary traits. The usual syntax forbids a lifetime that only `R` mentions,
/// and these do not.
pub mod sugar {
    macro_rules! unsugared {
        ($count:tt $sugar:ident $(($A:ident $P:ident $a:ident))*) => {
            pub trait $sugar<$($A,)* R>: FnOnce($($A),*) -> R {}
            impl<F: FnOnce($($A),*) -> R, $($A,)* R> $sugar<$($A,)* R> for F {}
        };
    }
    super::for_each_arity!(unsugared);
}
