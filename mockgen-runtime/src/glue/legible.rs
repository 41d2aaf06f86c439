//! Showing an argument that has no `Debug`, through its `Display` or its `AsRef`.

use crate::erased::Invariance;
use std::fmt::{self, Debug, Display};
use std::marker::PhantomData;

/// Implements `Debug` if the argument can be shown in the way that `How` names.
pub struct Legibly<'a, View: ?Sized, How>(&'a View, Invariance<How>);

pub struct ByDisplay;
pub struct ByAsRef<Target: ?Sized>(Invariance<Box<Target>>);
/// The view is an `Option` or a slice of references, each of which is shown as `How` says.
pub struct Inside<How>(Invariance<How>);

impl<'a, View: ?Sized, How> Legibly<'a, View, How> {
    pub fn new(view: &'a View) -> Self {
        Self(view, PhantomData)
    }
}

impl<View: Display + ?Sized> Debug for Legibly<'_, View, ByDisplay> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\"{}\"", self.0)
    }
}

impl<View: AsRef<Target> + ?Sized, Target: Debug + ?Sized> Debug
    for Legibly<'_, View, ByAsRef<Target>>
{
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.as_ref().fmt(f)
    }
}

impl<'a, Item: ?Sized, How> Debug for Legibly<'a, Option<&Item>, Inside<How>>
where
    Legibly<'a, Item, How>: Debug,
{
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.map(Legibly::<Item, How>::new).fmt(f)
    }
}

impl<'a, Item: ?Sized, How> Debug for Legibly<'a, [&Item], Inside<How>>
where
    Legibly<'a, Item, How>: Debug,
{
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.0.iter().map(|item| Legibly::<Item, How>::new(item))).finish()
    }
}
