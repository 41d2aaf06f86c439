//! Filling a constructor's parameters with mocks and provided values.

use super::mock::{self, Mock};
use crate::engine::lock;
use crate::report::raise;
use crate::types::{short_type_name, MockObject, Siblings};
use std::any::{type_name, Any, TypeId};
use std::fmt;
use std::rc::Rc;
use std::sync::{Arc, Mutex};

/// Implemented for `dyn Trait`, with and without `Send` and `Sync`, by the `inject` option.
pub trait Inject {
    /// The trait's mock.
    type Mock: Mock;

    /// The unsizing, which generic code cannot write.
    fn boxed(mock: Self::Mock) -> Box<Self>;
}

impl<T: Inject + ?Sized> MockObject for T {
    fn made_up(_: &Siblings) -> Box<Self> {
        T::boxed(mock::loose())
    }
}

/// Tells fixtures how to make the pointers to one trait object. A constructor's parameter types
/// are generic in `build`, so this is looked up by type id, from a registry filled before `main`.
#[derive(Clone)]
pub struct Injectable {
    make: fn(&mut Fixture, TypeId) -> Option<Box<dyn Any>>,
    clone: fn(&dyn Any) -> Option<Box<dyn Any>>,
}

static REGISTRY: Mutex<Vec<Injectable>> = Mutex::new(Vec::new());

fn registered() -> impl Iterator<Item = Injectable> {
    lock(&REGISTRY).clone().into_iter()
}

impl Injectable {
    /// Adds `T` to the registry.
    pub fn register<T: Inject + ?Sized + 'static>() {
        let make = |fixture: &mut Fixture, wanted| {
            let makers: [(TypeId, Handover<T::Mock>); 7] = [
                (TypeId::of::<T::Mock>(), |mock| Box::new(mock)),
                (TypeId::of::<Box<T>>(), |mock| Box::new(T::boxed(mock))),
                (TypeId::of::<Arc<T>>(), |mock| Box::new(Arc::<T>::from(T::boxed(mock)))),
                (TypeId::of::<Rc<T>>(), |mock| Box::new(Rc::<T>::from(T::boxed(mock)))),
                (TypeId::of::<Box<T::Mock>>(), |mock| Box::new(Box::new(mock))),
                (TypeId::of::<Arc<T::Mock>>(), |mock| Box::new(Arc::new(mock))),
                (TypeId::of::<Rc<T::Mock>>(), |mock| Box::new(Rc::new(mock))),
            ];
            let (_, make) = makers.into_iter().find(|(made, _)| *made == wanted)?;
            Some(make(mock::share(fixture.mock::<T::Mock>())))
        };
        let clone =
            |value: &dyn Any| clone_as::<Arc<T>>(value).or_else(|| clone_as::<Rc<T>>(value));
        lock(&REGISTRY).push(Self { make, clone });
    }
}

type Handover<M> = fn(M) -> Box<dyn Any>;

fn clone_as<T: Clone + 'static>(value: &dyn Any) -> Option<Box<dyn Any>> {
    Some(Box::new(value.downcast_ref::<T>()?.clone()))
}

/// `provide` must take values that are not `Clone`, so it can only recognise those that are.
fn clone_if_known(value: &dyn Any) -> Option<Box<dyn Any>> {
    macro_rules! first_of {
        ($($known:ty),*) => { None$(.or_else(|| clone_as::<$known>(value)))* };
    }
    first_of!(u8, u16, u32, u64, usize, i8, i16, i32, i64, isize, f32, f64, bool, char)
        .or_else(|| first_of!(String, &str, std::path::PathBuf, std::time::Duration))
        .or_else(|| registered().find_map(|injectable| (injectable.clone)(value)))
}

/// Owns one loose mock for each `inject` trait, and fills a constructor's parameters with them.
///
/// The mocks are verified when the fixture is dropped.
#[derive(Default)]
pub struct Fixture {
    provided: Vec<Supply>,
    mocks: Vec<Owned>,
}

struct Supply {
    of: TypeId,
    type_name: &'static str,
    /// `None` once a value that cannot be cloned has been used.
    make: Box<dyn FnMut() -> Option<Box<dyn Any>>>,
}

struct Owned {
    mock: Box<dyn Any>,
    share: fn(&dyn Any) -> Option<Box<dyn Any>>,
}

impl Fixture {
    /// A fixture with nothing provided.
    #[must_use]
    pub fn new() -> Self {
        Self::default()
    }

    /// The fixture's own mock of this type, to arrange or question, before or after `build`.
    pub fn mock<M: Mock + 'static>(&mut self) -> &mut M {
        if !self.mocks.iter().any(|owned| owned.mock.is::<M>()) {
            self.mocks.push(Owned {
                mock: Box::new(mock::loose::<M>()),
                share: |mock| Some(Box::new(mock::share(mock.downcast_ref::<M>()?))),
            });
        }
        let mock = self.mocks.iter_mut().find_map(|owned| owned.mock.downcast_mut());
        mock.unwrap_or_else(|| unreachable!("it was found or pushed above"))
    }

    /// Gives `value` to a parameter of exactly its type, in place of any mock or earlier value.
    ///
    /// It may be a `Box<dyn Trait>` or a `Vec` of them. Numbers, text, paths, durations, and `Arc`
    /// or `Rc` of an `inject` trait serve any number of parameters; anything else is moved into
    /// the first, unless it is given to [`provide_cloned`](Self::provide_cloned).
    pub fn provide<T: 'static>(&mut self, value: T) -> &mut Self {
        let mut value = Some(value);
        self.supply(move || match value.as_ref().and_then(|value| clone_if_known(value)) {
            Some(clone) => clone.downcast().ok().map(|clone| *clone),
            None => value.take(),
        })
    }

    /// Gives a clone of `value` to every parameter of exactly its type, in every `build`.
    pub fn provide_cloned<T: Clone + 'static>(&mut self, value: T) -> &mut Self {
        self.supply(move || Some(value.clone()))
    }

    fn supply<T: 'static>(&mut self, mut make: impl FnMut() -> Option<T> + 'static) -> &mut Self {
        let make = Box::new(move || make().map(|value| Box::new(value) as Box<dyn Any>));
        self.provided.retain(|supply| supply.of != TypeId::of::<T>());
        self.provided.push(Supply { of: TypeId::of::<T>(), type_name: type_name::<T>(), make });
        self
    }

    /// Calls `constructor` with provided values, and with shares of the fixture's mocks for `Box`,
    /// `Arc` and `Rc` of `dyn Trait` and for mock types.
    ///
    /// # Panics
    /// If a parameter is neither.
    #[track_caller]
    pub fn build<Params, C: Constructor<Params>>(&mut self, constructor: C) -> C::Output {
        constructor.__construct(self)
    }

    #[track_caller]
    fn fill<T: 'static>(&mut self) -> T {
        match self.find(TypeId::of::<T>()).map(<Box<dyn Any>>::downcast) {
            Some(Ok(value)) => *value,
            _ => raise(self.report_missing(TypeId::of::<T>(), type_name::<T>())),
        }
    }

    fn find(&mut self, wanted: TypeId) -> Option<Box<dyn Any>> {
        if let Some(supply) = self.provided.iter_mut().find(|supply| supply.of == wanted) {
            // A used-up value is an error: a mock in its place would go unnoticed.
            return (supply.make)();
        }
        let owned = self.mocks.iter().find(|owned| (*owned.mock).type_id() == wanted);
        owned
            .and_then(|owned| (owned.share)(&*owned.mock))
            .or_else(|| registered().find_map(|injectable| (injectable.make)(self, wanted)))
    }

    fn report_missing(&self, wanted: TypeId, name: &str) -> String {
        let name = short_type_name(name);
        let mend = if self.provided.iter().any(|supply| supply.of == wanted) {
            "the provided value was used already; provide it again, or use `provide_cloned`"
        } else {
            "write `fixture.provide(value)` with a value of exactly this type, \
             or put `#[automock(inject)]` on its trait"
        };
        let provided = self.provided.iter().map(|supply| short_type_name(supply.type_name));
        let provided = provided.collect::<Vec<_>>().join(", ");
        format!("Fixture: nothing fills a parameter of type `{name}`\n  {mend}\n  provided: [{provided}]")
    }
}

impl fmt::Debug for Fixture {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Fixture").finish_non_exhaustive()
    }
}

/// A function or closure of up to 32 owned parameters, which a [`Fixture`] can call.
#[diagnostic::on_unimplemented(
    message = "a fixture cannot call `{Self}`",
    note = "`build` takes a function or closure whose parameters are owned values"
)]
pub trait Constructor<Params> {
    /// What it builds.
    type Output;

    #[doc(hidden)]
    #[track_caller]
    fn __construct(self, fixture: &mut Fixture) -> Self::Output;
}

macro_rules! constructor {
    ($count:tt $sugar:ident $(($A:ident $P:ident $a:ident))*) => {
        #[doc(hidden)]
        impl<F: FnOnce($($A),*) -> T, $($A: 'static,)* T> Constructor<($($A,)*)> for F {
            type Output = T;

            fn __construct(self, _fixture: &mut Fixture) -> T {
                self($(_fixture.fill::<$A>()),*)
            }
        }
    };
}
crate::erased::for_each_arity!(constructor);
