//! A provided body of any shape runs through `extends`, with the names of its own module.

use futures::executor::block_on;
use mockgen::automock;
use std::pin::Pin;

mod home {
    use mockgen::automock;
    use std::{fmt::Display, future::Future, pin::Pin, str::Chars};

    const STEP: u8 = 2;

    #[automock(type Unit = u8;)]
    pub trait Ruler<'a, T: Display, const N: usize = 3>: Sized {
        type Unit: From<u8>;

        fn name(&self) -> &str;
        fn unit(&self) -> Self::Unit {
            STEP.into()
        }
        fn letters(&self, _other: &str) -> Chars<'_> {
            self.name().chars()
        }
        fn pick<'b>(&self, _: &'a str, (text, _): (&'b str, u8)) -> &'b str {
            &text[STEP.into()..]
        }
        fn show<U: Display + 'static>(&mut self, t: T, u: U, end: impl Into<String>) -> String {
            format!("{t}{u}{}{N}", end.into())
        }
        fn marks(&self, text: &str) -> impl Iterator<Item = u8> {
            text.bytes().take(STEP.into())
        }
        fn later(&self, text: &str) -> impl Future<Output = usize> {
            async move { text.len() + usize::from(STEP) }
        }
        fn pinned(self: Pin<&mut Self>) -> u8 {
            STEP
        }
        fn boxed(self: Box<Self>, text: &str) -> &str {
            text
        }
        fn made() -> u8 {
            STEP
        }
        #[allow(async_fn_in_trait)]
        async fn slowly(&self) -> u8 {
            STEP
        }
        /// # Safety
        /// There is nothing to uphold.
        unsafe fn raw(&self) -> u8 {
            STEP
        }
    }

    #[automock]
    #[async_trait::async_trait]
    pub trait Remote {
        async fn fetch(&self, key: &str, keep: Box<dyn for<'k> Fn(&'k str) -> bool + Send>) -> u8 {
            if keep(key) {
                STEP
            } else {
                0
            }
        }
        async fn visit(&mut self, visitor: &(dyn Fn(&str) -> u8 + Sync)) -> u8 {
            visitor("a") + STEP
        }
    }

    #[automock(target = SendLink)]
    #[trait_variant::make(SendLink: Send)]
    pub trait Link {
        fn ping(&self) -> u8 {
            STEP
        }
    }
}

use home::{Remote, Ruler, SendLink};

const STEP: u8 = 9;

mod imports_for_the_signatures {
    pub use std::{fmt::Display, future::Future, str::Chars};
}
use imports_for_the_signatures::*;

#[automock(extends(Ruler<'static, char>, Remote, SendLink))]
trait Tape: Ruler<'static, char> + Remote + SendLink {}

#[test]
fn methods() {
    let mut tape = MockTape::partial();
    tape.expect_name().return_const("ab".into());
    assert_eq!((tape.unit(), tape.letters(&String::from("z")).count(), tape.ping()), (2, 2, 2));
    assert_eq!((tape.pick("", ("abc", 0)), tape.show('a', 1, "!")), ("c", "a1!3".into()));
    assert_eq!(tape.marks(&String::from("abc")).collect::<Vec<_>>(), b"ab");
    // SAFETY: the method asks for nothing.
    assert_eq!((unsafe { tape.raw() }, Pin::new(&mut tape).pinned()), (2, 2));
    assert_eq!(Box::new(tape).boxed("x"), "x");
}

#[test]
fn a_static_method() {
    let made = MockTape::made_context();
    made.expect().call_real();
    assert_eq!(MockTape::made(), 2);
}

#[test]
fn futures_stay_send() {
    fn sent<F: Future + Send>(future: F) -> F::Output {
        block_on(future)
    }
    let mut tape = MockTape::partial();
    assert_eq!((sent(tape.slowly()), block_on(tape.later("a"))), (2, 3));
    assert_eq!(sent(tape.fetch("a", Box::new(|_| true))), 2);
    assert_eq!(sent(tape.visit(&|_| 1)), 3);
}

#[test]
fn a_const_parameter_may_default_to_another() {
    #[automock]
    trait Grid<const WIDTH: usize, const HEIGHT: usize = WIDTH> {
        fn cells(&self) -> usize {
            WIDTH * HEIGHT
        }
    }
    #[automock(extends(Grid<3>))]
    trait Board: Grid<3> {}

    assert_eq!(MockBoard::partial().cells(), 9);
}
