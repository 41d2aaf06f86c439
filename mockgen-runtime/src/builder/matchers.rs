//! Builders that look at the arguments.

use super::Expectation;
use crate::captured::Captured;
use crate::engine::Matcher;
use crate::erased::{AnyThread, ArgTest, CallViewing, Observer, ThisThread};
use crate::property::{Property, Setter};
use crate::received::Received;
use crate::typed::{for_each_arity, Arity, Signature, Tests, Views};

impl<M, N, C> Expectation<M, N, C> {
    /// Matches the calls for which `test`, given a reference to each argument, returns `true`.
    #[track_caller]
    pub fn withf<F, A>(&mut self, test: F) -> &mut Self
    where
        M: Views<F, bool>,
        N: CallViewing<F, A, bool>,
        F: Send + 'static,
    {
        let test = Observer::testing::<AnyThread, N, F, A>(test);
        self.draft.set_function(test);
        self
    }

    /// As [`withf`](Self::withf), for a closure that is not `Send`. A call from another thread fails.
    #[track_caller]
    pub fn withf_st<F, A>(&mut self, test: F) -> &mut Self
    where
        M: Views<F, bool>,
        N: CallViewing<F, A, bool>,
        F: 'static,
    {
        let test = Observer::testing::<ThisThread, N, F, A>(test);
        self.draft.set_matcher(Matcher::SingleThreadedFunction(test));
        self
    }

    /// Shows `callback` a reference to each argument before the answer runs, on every step.
    /// It may be repeated.
    #[track_caller]
    pub fn inspect<F, A>(&mut self, callback: F) -> &mut Self
    where
        M: Views<F, ()>,
        N: CallViewing<F, A, ()>,
        F: Send + 'static,
    {
        self.draft.add_inspector(Observer::feeding::<AnyThread, N, F, A, (), _>((callback, drop)));
        self
    }

    /// As [`inspect`](Self::inspect), for a closure that is not `Send`.
    #[track_caller]
    pub fn inspect_st<F, A>(&mut self, callback: F) -> &mut Self
    where
        M: Views<F, ()>,
        N: CallViewing<F, A, ()>,
        F: 'static,
    {
        self.draft.add_inspector(Observer::feeding::<ThisThread, N, F, A, (), _>((callback, drop)));
        self
    }

    /// Ends the chain, and keeps what `take` makes of each call's arguments.
    #[track_caller]
    pub fn capture<F, A, T>(&mut self, take: F) -> Captured<T>
    where
        M: Views<F, T>,
        N: CallViewing<F, A, T>,
        F: Send + 'static,
        T: Send + 'static,
    {
        let captured = Captured::new(self.draft.label());
        let state = (take, pusher(captured.clone()));
        self.draft.add_inspector(Observer::feeding::<AnyThread, N, F, A, T, _>(state));
        captured
    }

    /// Makes the current step a setter: a copy of the method's one argument goes into `property`.
    #[track_caller]
    pub fn store_in<T>(&mut self, property: &Property<T>) -> &mut Self
    where
        M: Signature<Args: OneArgument<Descriptor: Tests<Setter<T>>>>,
        T: Send + 'static,
    {
        let setter = Setter(property.clone());
        self.draft.set_setter(ArgTest::new::<<M::Args as OneArgument>::Descriptor, _>(setter));
        self
    }
}

// Outside `capture`, so that the closure's type does not mention the method's.
fn pusher<T: Send + 'static>(captured: Captured<T>) -> impl FnMut(T) + Send + 'static {
    move |value| captured.push(value)
}

#[diagnostic::on_unimplemented(
    message = "`store_in` needs a method with exactly one argument",
    label = "it is not clear what to store",
    note = "use `inspect` or `returning` with a closure that calls `Property::update`"
)]
pub trait OneArgument {
    type Descriptor;
}

#[diagnostic::do_not_recommend]
impl<D> OneArgument for (D,) {
    type Descriptor = D;
}

macro_rules! with {
    (2 $($rest:tt)*) => { with!(@impl #[doc = "There is a `with` like this for every number of arguments."] 2 $($rest)*); };
    (@impl #[$listing:meta] $count:tt $sugar:ident $(($D:ident $P:ident $predicate:ident))*) => {
        #[$listing]
        impl<M: Signature<Args = ($($D,)*)>, $($D,)* C> Expectation<M, Arity<$count>, C> {
            /// Matches the calls whose arguments each satisfy their predicate.
            #[track_caller]
            #[allow(clippy::too_many_arguments)]
            pub fn with<$($P),*>(&mut self, $($predicate: $P),*) -> &mut Self
            where
                $($D: Tests<$P>, $P: Send + 'static,)*
            {
                $(self.draft.add_predicate(ArgTest::new::<$D, $P>($predicate));)*
                self.draft.set_predicates();
                self
            }
        }

        #[$listing]
        impl<M: Signature<Args = ($($D,)*)>, $($D),*> Received<'_, M, Arity<$count>> {
            /// Keeps the calls whose arguments each satisfy their predicate. `always()` passes
            /// over an argument that could not be copied.
            #[track_caller]
            #[allow(clippy::too_many_arguments)]
            pub fn with<$($P),*>(mut self, $($predicate: $P),*) -> Self
            where
                $($D: Tests<$P>, $P: Send + 'static,)*
            {
                self.question.filter_with(&[$(ArgTest::new::<$D, $P>($predicate)),*]);
                self
            }
        }
    };
    ($($other:tt)*) => { with!(@impl #[doc(hidden)] $($other)*); };
}
for_each_arity!(with);
