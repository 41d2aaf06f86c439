// The whole result is checked, also where the answer gives only a part of it.

use std::sync::Mutex;

static KEPT: Mutex<&'static str> = Mutex::new("");

pub struct Scope<'s, 'm>(pub &'s [&'m str]);

#[derive(Clone)]
pub struct Slot<'s>(pub &'s Mutex<&'s str>);

#[mockgen::automock]
pub trait Interner<'m> {
    fn scope(&'m self, name: &'m str) -> Result<Slot<'_>, Scope<'_, 'm>>;
}

fn main() {
    let mut interner = MockInterner::new();
    interner.expect_scope().return_ok(Slot(&KEPT));
    let _ = interner.scope("a");
}
