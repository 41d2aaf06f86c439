// An invariant result is not shortened from `'static`, even if it also holds the mock's lifetime.

use std::sync::Mutex;

static CURRENT: Mutex<&'static str> = Mutex::new("");

pub struct Scope<'s, 'm> {
    pub names: &'s [&'m str],
    pub current: &'s Mutex<&'s str>,
}

#[mockgen::automock]
pub trait Interner<'m> {
    fn scope(&'m self, name: &'m str) -> Scope<'_, 'm>;
}

fn main() {
    let mut interner = MockInterner::new();
    interner.expect_scope().returning(|_| Scope { names: &[], current: &CURRENT });
    interner.scope("a");
}
