//! Checks that each look at one argument, such as predicates.
//!
//! A check must accept every lifetime that its argument can have. `Fn(&T)` says that of a closure,
//! but there is no such syntax for `Predicate<T>`. So a *descriptor* names the argument's type with
//! up to four lifetimes left open. The macro might write a wrong one, so `Template::checks` has
//! rustc compare it with the method's real arguments.

use super::code::mismatch;
use super::{for_each_arity, Question, Views};
use std::any::Any;

/// A descriptor: a type, as a function of its lifetimes.
pub trait Open<'a, 'b, 'c, 'd> {
    type Type: ?Sized;
}

/// The type that the descriptor `D` stands for.
pub type Opened<'a, 'b, 'c, 'd, D> = <D as Open<'a, 'b, 'c, 'd>>::Type;

pub trait Check<D: for<'a, 'b, 'c, 'd> Open<'a, 'b, 'c, 'd>>: 'static {
    /// If it rejects `view`, it may write why to `reason`.
    fn check<'a, 'b, 'c, 'd>(
        &mut self,
        view: &Opened<'a, 'b, 'c, 'd, D>,
        reason: Option<&mut String>,
    ) -> bool;
}

mod sealed {
    pub trait Opens {}
    pub trait Checks<D> {}
}

/// A tuple of descriptors.
pub trait Opens: sealed::Opens {
    /// A function of a reference to each type, for all their lifetimes.
    type Function;
}

/// A tuple of checks for the tuple of descriptors `D`.
pub trait Checks<D>: sealed::Checks<D> + 'static {
    /// # Safety
    /// The tuple in `Views` must hold arguments that `D`'s [`Opens::Function`] accepts.
    unsafe fn look(state: &mut dyn Any, call: (&Views<'_>, Question<'_>)) -> bool;
}

macro_rules! checks {
    ($count:tt $sugar:ident $(($D:ident $C:ident $view:ident))*) => {
        impl<$($D),*> sealed::Opens for ($($D,)*) {}

        impl<$($D: for<'a, 'b, 'c, 'd> Open<'a, 'b, 'c, 'd>),*> Opens for ($($D,)*) {
            type Function = fn($(&Opened<'_, '_, '_, '_, $D>),*);
        }

        impl<$($C, $D),*> sealed::Checks<($($D,)*)> for ($($C,)*) {}

        impl<$($C: Check<$D>, $D: for<'a, 'b, 'c, 'd> Open<'a, 'b, 'c, 'd>),*> Checks<($($D,)*)>
            for ($($C,)*)
        {
            #[allow(non_snake_case, unused)]
            unsafe fn look(state: &mut dyn Any, (views, question): (&Views<'_>, Question<'_>)) -> bool {
                let Some(($($C,)*)) = state.downcast_mut::<Self>() else { mismatch() };
                // SAFETY: the caller promises that the tuple has this type, for some lifetimes, and
                // `Views` borrows it for the whole call. It holds only shared references, so it may
                // be copied. The lifetimes here may be wrong, but each reference goes only to
                // `check`, which is generic over them and so cannot keep it.
                let ($($view,)*) = unsafe { *(views.tuple as *const ($(&Opened<'_, '_, '_, '_, $D>,)*)) };
                let Question::AcceptsArgument(wanted, reason) = question else {
                    return true $(&& $C.check($view, None))*;
                };
                let mut index = 0;
                $(
                    if index == wanted {
                        return $C.check($view, reason);
                    }
                    index += 1;
                )*
                true
            }
        }
    };
}
for_each_arity!(checks);
