//! Arguments seen by reference, and the closures and predicates that look at them.

use super::stored::{erase, Erased, Reach};
use super::{borrow, Refusal};
use crate::info::first_borrowing;
use crate::typed::{for_each_arity, Arity, Tests};
use std::any::type_name;
use std::borrow::Borrow;
use std::fmt::{Debug, Display};
use std::marker::PhantomData;
use std::mem::transmute;

/// One argument of a call in progress.
#[derive(Clone, Copy)]
pub enum Arg<'a> {
    /// The object, here and below, must be a `&View`.
    Shown(&'a dyn Debug),
    Copyable(&'a dyn Debug, Copier),
    Opaque(Opaque<'a>),
}

#[derive(Clone, Copy)]
pub struct Opaque<'a> {
    view: *const (),
    type_name: fn() -> &'static str,
    copier: Option<Copier>,
    borrow: PhantomData<&'a ()>,
}

impl<'a> Arg<'a> {
    pub fn opaque<View: ?Sized>(view: &'a &View) -> Self {
        let (view, type_name) = (view as *const &View as *const (), type_name::<View>);
        Self::Opaque(Opaque { view, type_name, copier: None, borrow: PhantomData })
    }

    /// `copier` must be for this argument's view type.
    pub fn copied_by(self, copier: Option<Copier>) -> Self {
        match (self, copier) {
            (Self::Shown(view), Some(copier)) => Self::Copyable(view, copier),
            (Self::Opaque(opaque), _) => Self::Opaque(Opaque { copier, ..opaque }),
            _ => self,
        }
    }

    /// The address of a `&View` that lives for `'a`. The extra step makes the pointer thin.
    #[inline]
    fn view(&self) -> *const () {
        match *self {
            Self::Shown(view) | Self::Copyable(view, _) => view as *const dyn Debug as *const (),
            Self::Opaque(Opaque { view, .. }) => view,
        }
    }

    pub(crate) fn debug(&self) -> Option<&'a dyn Debug> {
        match *self {
            Self::Shown(view) | Self::Copyable(view, _) => Some(view),
            Self::Opaque(_) => None,
        }
    }

    /// Known only where `debug` is not.
    pub(crate) fn type_name(&self) -> &'static str {
        match self {
            Self::Opaque(opaque) => (opaque.type_name)(),
            _ => "",
        }
    }

    pub(crate) fn copy(&self) -> Option<Copied> {
        let (Self::Copyable(_, copier) | Self::Opaque(Opaque { copier: Some(copier), .. })) = self
        else {
            return None;
        };
        // SAFETY: the contract of `copied_by`.
        Some(unsafe { (copier.0)(self) })
    }
}

/// Calls a closure with a reference to each argument. `A` is the tuple of those references.
///
/// Like `CallMut`, it must come after the bound that gives the closure its signature.
pub trait CallViewing<F, A, R> {
    /// # Safety
    /// `args` are of the types that `A` refers to, and `f` cannot keep them.
    unsafe fn call(f: &mut F, args: &[Arg<'_>]) -> R;
}

macro_rules! call_viewing {
    ($count:tt $sugar:ident $(($A:ident $P:ident $a:ident))*) => {
        impl<F: FnMut($($A),*) -> R, $($A: Copy,)* R> CallViewing<F, ($($A,)*), R> for Arity<$count> {
            #[allow(unused_unsafe)]
            unsafe fn call(f: &mut F, args: &[Arg<'_>]) -> R {
                let [$($a),*] = args else { miscounted() };
                // SAFETY: passed on to the caller.
                unsafe { f($(*borrow!($a.view() => &$A)),*) }
            }
        }
    };
}
for_each_arity!(call_viewing);

fn miscounted() -> ! {
    unreachable!("a call has as many arguments as its method")
}

/// A closure over references to all the arguments: `withf`, `inspect`, `capture`.
pub(crate) struct Observer {
    state: Erased,
    run: Observe<*mut ()>,
}

type Observe<State> = unsafe fn(State, &[Arg<'_>]) -> bool;

// In each constructor the builder has checked `F` with `Views`, so by *same method* `A` is the
// tuple of the call's views, and by *any lifetime* `F` cannot keep them.
impl Observer {
    #[inline(always)]
    pub fn testing<R: Reach<F>, N: CallViewing<F, A, bool>, F, A>(f: F) -> Self {
        // SAFETY: thin pointers and references are passed alike; `Reach` covers `erase!`.
        unsafe {
            let run = transmute::<Observe<&mut F>, Observe<*mut ()>>(N::call);
            Self { state: erase!(f: F, R::IS_SEND), run }
        }
    }

    /// For a closure that is used at once, and so need not be stored.
    pub fn borrowing<N: CallViewing<F, A, bool>, F, A>(mut f: F) -> impl FnMut(&[Arg<'_>]) -> bool {
        // SAFETY: see above.
        move |args| unsafe { N::call(&mut f, args) }
    }

    /// Hands what `F` returns to `Sink`.
    pub fn feeding<R: Reach<(F, Sink)>, N: CallViewing<F, A, T>, F, A, T, Sink: FnMut(T)>(
        state: (F, Sink),
    ) -> Self {
        unsafe fn run<N: CallViewing<F, A, T>, F, A, T, Sink: FnMut(T)>(
            (f, sink): &mut (F, Sink),
            args: &[Arg<'_>],
        ) -> bool {
            // SAFETY: see above.
            sink(unsafe { N::call(f, args) });
            true
        }
        // SAFETY: as in `testing`.
        unsafe {
            let run =
                transmute::<Observe<&mut (F, Sink)>, Observe<*mut ()>>(run::<N, F, A, T, Sink>);
            Self { state: erase!(state: (F, Sink), R::IS_SEND), run }
        }
    }

    #[inline(always)]
    pub fn run(&mut self, args: &[Arg<'_>]) -> Result<bool, Refusal> {
        if !self.state.is_at_hand() {
            return Err(Refusal::WrongThread);
        }
        // SAFETY: `run` was made for this state, which is borrowed uniquely on a thread that may
        // touch it.
        Ok(unsafe { (self.run)(self.state.address, args) })
    }
}

/// A predicate for one argument.
pub(crate) struct ArgTest {
    predicate: Erased,
    eval: unsafe fn(*const (), &Arg<'_>) -> bool,
    describe: unsafe fn(*const (), PhantomData<&()>) -> &dyn Display,
}

impl ArgTest {
    /// `D` is the descriptor of the argument that this will be given.
    pub fn new<D: Tests<P>, P: Send + 'static>(predicate: P) -> Self {
        unsafe fn eval<D: Tests<P>, P>(predicate: *const (), arg: &Arg<'_>) -> bool {
            // SAFETY: the pointer is to a live `P`. By *same method* the view is `D`'s, and by
            // *any lifetime* the predicate cannot keep it.
            unsafe { D::eval(borrow!(predicate => &P), *borrow!(arg.view() => &&D::View)) }
        }
        unsafe fn describe<D: Tests<P>, P: 'static>(
            predicate: *const (),
            _: PhantomData<&()>,
        ) -> &dyn Display {
            // SAFETY: the pointer is to a `P` that lives as long as the borrow of the `ArgTest`.
            D::describe(unsafe { borrow!(predicate => &P) })
        }
        // SAFETY: `P` is `Send + 'static`.
        let predicate = unsafe { erase!(predicate: P, true) };
        Self { predicate, eval: eval::<D, P>, describe: describe::<D, P> }
    }

    #[inline(always)]
    pub fn eval(&self, arg: &Arg<'_>) -> bool {
        // SAFETY: `eval` was made for this predicate.
        unsafe { (self.eval)(self.predicate.address, arg) }
    }

    pub fn describe(&self) -> &dyn Display {
        // SAFETY: `describe` was made for this predicate, and the result borrows `self`.
        unsafe { (self.describe)(self.predicate.address, PhantomData) }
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
            let owned = unsafe {
                let owned = (*arg.view().cast::<&View>()).to_owned();
                erase!(owned: View::Owned, IS_SEND)
            };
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
        self.owned.is_at_hand()
    }

    pub fn with_arg(&self, visit: &mut dyn FnMut(Arg<'_>)) {
        if let Ok(owned) = self.owned.get() {
            // SAFETY: `revisit` was made for this value, which is borrowed through `self` on a
            // thread that may touch it.
            unsafe { (self.revisit)(owned, visit) }
        }
    }
}
