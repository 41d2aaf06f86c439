//! Arguments seen by reference, and the closures and predicates that look at them.

use super::stored::Erased;
use super::{Refusal, Stored};
use crate::info::first_borrowing;
use crate::typed::{for_each_arity, CallMut, Tests};
use std::any::type_name;
use std::borrow::Borrow;
use std::fmt::{Debug, Display};
use std::marker::PhantomData;

/// One argument of a call in progress.
#[derive(Clone, Copy)]
pub struct Arg<'a> {
    /// The address of a `&View`. The extra step makes the pointer thin for any `View`.
    view: *const (),
    pub(crate) debug: Option<&'a dyn Debug>,
    pub(crate) type_name: &'static str,
    copier: Option<Copier>,
}

impl<'a> Arg<'a> {
    /// `view` must be a `&View`.
    pub fn shown(view: &'a dyn Debug) -> Self {
        Self {
            view: view as *const dyn Debug as *const (),
            debug: Some(view),
            type_name: "",
            copier: None,
        }
    }

    pub fn opaque<View: ?Sized>(view: &'a &View) -> Self {
        let view = view as *const &View as *const ();
        Self { view, debug: None, type_name: type_name::<View>(), copier: None }
    }

    /// `copier` must be for this argument's view type.
    pub fn copied_by(self, copier: Option<Copier>) -> Self {
        Self { copier, ..self }
    }

    /// # Safety
    /// `Ref` is a reference to this argument's view type, and is not kept beyond `'a`.
    unsafe fn read<Ref: Copy>(&self) -> Ref {
        // SAFETY: both constructors store the address of a reference that lives for `'a`.
        unsafe { *(self.view as *const Ref) }
    }

    pub(crate) fn copy(&self) -> Option<Copied> {
        // SAFETY: the contract of `copied_by`.
        self.copier.map(|copier| unsafe { (copier.0)(self) })
    }
}

/// A tuple of references, one for each argument.
pub trait ViewTuple {
    /// # Safety
    /// As for [`Arg::read`], element by element.
    unsafe fn read(args: &[Arg<'_>]) -> Self;
}

macro_rules! view_tuple {
    ($count:tt $sugar:ident $(($A:ident $P:ident $a:ident))*) => {
        impl<$($A: Copy),*> ViewTuple for ($($A,)*) {
            #[allow(unused_unsafe, clippy::unused_unit)]
            unsafe fn read(args: &[Arg<'_>]) -> Self {
                let [$($a),*] = args else { miscounted() };
                // SAFETY: passed on to the caller.
                unsafe { ($($a.read(),)*) }
            }
        }
    };
}
for_each_arity!(view_tuple);

fn miscounted() -> ! {
    unreachable!("a call has as many arguments as its method")
}

/// A closure over references to all the arguments: `withf`, `inspect`, `capture`.
pub(crate) struct Observer {
    state: Erased,
    run: unsafe fn(*mut (), &[Arg<'_>]) -> bool,
}

// In each constructor the builder has checked `F` with `Views`, so by *same method* `A` is the
// tuple of the call's views, and by *any lifetime* `F` cannot keep them.
impl Observer {
    pub fn testing<N: CallMut<F, A, bool>, F, A: ViewTuple>(f: Stored<F>) -> Self {
        unsafe fn run<N: CallMut<F, A, bool>, F, A: ViewTuple>(
            f: *mut (),
            args: &[Arg<'_>],
        ) -> bool {
            // SAFETY: `Observer::run` lends the `F` uniquely; for `A` see above.
            unsafe { N::call(&mut *(f as *mut F), A::read(args)) }
        }
        Self { state: f.erased, run: run::<N, F, A> }
    }

    /// For a closure that is used at once, and so need not be stored.
    pub fn borrowing<N: CallMut<F, A, bool>, F, A: ViewTuple>(
        mut f: F,
    ) -> impl FnMut(&[Arg<'_>]) -> bool {
        // SAFETY: see above.
        move |args| N::call(&mut f, unsafe { A::read(args) })
    }

    /// Hands what `F` returns to `Sink`.
    pub fn feeding<N: CallMut<F, A, T>, F, A: ViewTuple, T, Sink: FnMut(T)>(
        state: Stored<(F, Sink)>,
    ) -> Self {
        unsafe fn run<N: CallMut<F, A, T>, F, A: ViewTuple, T, Sink: FnMut(T)>(
            state: *mut (),
            args: &[Arg<'_>],
        ) -> bool {
            // SAFETY: `Observer::run` lends the state uniquely; for `A` see above.
            let ((f, sink), views) = unsafe { (&mut *state.cast::<(F, Sink)>(), A::read(args)) };
            sink(N::call(f, views));
            true
        }
        Self { state: state.erased, run: run::<N, F, A, T, Sink> }
    }

    #[inline(always)]
    pub fn run(&mut self, args: &[Arg<'_>]) -> Result<bool, Refusal> {
        match self.state.get() {
            // SAFETY: `run` was made for this state, `self` is borrowed uniquely, and `get`
            // checked the thread.
            Ok(state) => Ok(unsafe { (self.run)(state, args) }),
            Err(refusal) => Err(refusal),
        }
    }
}

/// A predicate for one argument.
pub(crate) struct ArgTest {
    predicate: *const (),
    _owner: Erased,
    eval: unsafe fn(*const (), &Arg<'_>) -> bool,
    describe: unsafe fn(*const (), PhantomData<&()>) -> &dyn Display,
}

// SAFETY: `predicate` points into `_owner`, which holds a value that is `Send`.
unsafe impl Send for ArgTest {}

impl ArgTest {
    /// `D` is the descriptor of the argument that this will be given.
    pub fn new<D: Tests<P>, P: Send + 'static>(predicate: P) -> Self {
        unsafe fn eval<D: Tests<P>, P>(predicate: *const (), arg: &Arg<'_>) -> bool {
            // SAFETY: the pointer is to a live `P`. By *same method* the view is `D`'s, and by
            // *any lifetime* the predicate cannot keep it.
            unsafe { D::eval(&*(predicate as *const P), arg.read()) }
        }
        unsafe fn describe<D: Tests<P>, P: 'static>(
            predicate: *const (),
            _: PhantomData<&()>,
        ) -> &dyn Display {
            // SAFETY: the pointer is to a `P` that lives as long as the borrow of the `ArgTest`.
            D::describe(unsafe { &*(predicate as *const P) })
        }
        let owner = Stored::sendable(predicate).erased;
        Self {
            predicate: owner.address(),
            _owner: owner,
            eval: eval::<D, P>,
            describe: describe::<D, P>,
        }
    }

    #[inline(always)]
    pub fn eval(&self, arg: &Arg<'_>) -> bool {
        // SAFETY: `eval` was made for this predicate.
        unsafe { (self.eval)(self.predicate, arg) }
    }

    pub fn describe(&self) -> &dyn Display {
        // SAFETY: `describe` was made for this predicate, and the result borrows `self`.
        unsafe { (self.describe)(self.predicate, PhantomData) }
    }
}

/// Copies an argument so that it can be looked at after the call.
#[derive(Clone, Copy)]
pub struct Copier(unsafe fn(&Arg<'_>) -> Copied);

/// Calls back with the copy in the guise of an argument.
type Revisit = unsafe fn(*const (), &mut dyn FnMut(Arg<'_>));

pub(crate) struct Copied {
    owned: Erased,
    revisit: Revisit,
}

impl Copier {
    pub(crate) fn sendable<View: ToOwned<Owned: Send> + ?Sized>() -> Option<Self> {
        Self::of::<View, true>()
    }

    pub(crate) fn confined<View: ToOwned + ?Sized>() -> Option<Self> {
        Self::of::<View, false>()
    }

    /// `None` if a copy could hold a borrow.
    fn of<View: ToOwned + ?Sized, const IS_SEND: bool>() -> Option<Self> {
        unsafe fn copy<View: ToOwned + ?Sized, const IS_SEND: bool>(arg: &Arg<'_>) -> Copied {
            // SAFETY: the caller passes an argument of this view, `of` found no place for a
            // borrow in the owned type, and only `sendable` says that it is `Send`.
            let owned = unsafe { Erased::unbounded(arg.read::<&View>().to_owned(), IS_SEND) };
            Copied { owned, revisit: revisit::<View> }
        }
        unsafe fn revisit<View: ToOwned + ?Sized>(
            owned: *const (),
            visit: &mut dyn FnMut(Arg<'_>),
        ) {
            // SAFETY: `Copied::with_arg` passes the live value that `copy` made.
            let view: &View = unsafe { &*owned.cast::<View::Owned>() }.borrow();
            visit(Arg::opaque(&view));
        }
        first_borrowing(&[type_name::<View::Owned>()])
            .is_none()
            .then_some(Self(copy::<View, IS_SEND>))
    }
}

impl Copied {
    /// Whether this thread may look at it.
    pub fn is_at_hand(&self) -> bool {
        self.owned.get().is_ok()
    }

    pub fn with_arg(&self, visit: &mut dyn FnMut(Arg<'_>)) {
        if let Ok(owned) = self.owned.get() {
            // SAFETY: `revisit` was made for this value, which is borrowed through `self` on a
            // thread that may touch it.
            unsafe { (self.revisit)(owned, visit) }
        }
    }
}
