//! Modules with consts and foreign functions, and their contexts. Each test has functions of its
//! own, since a thread without a context sees those of every test.
use mockgen::*;

#[automock]
pub mod env {
    pub fn user() -> String {
        String::new()
    }
    pub fn uid() -> u32 {
        0
    }
}

#[allow(dyn_drop)]
fn log_in() -> Vec<Box<dyn Drop>> {
    let (user, uid) = (mock_env::user_context(), mock_env::uid_context());
    user.expect().return_const("ann");
    uid.expect().return_const(7u32);
    vec![Box::new(user), Box::new(uid)]
}

#[test]
fn a_helper_returns_its_contexts_as_boxes_of_drop() {
    let _contexts = log_in();
    assert_eq!((mock_env::user().as_str(), mock_env::uid()), ("ann", 7));
}

#[automock]
mod sizes {
    pub const fn page() -> usize {
        4096
    }
    pub const BLOCK: usize = page() * 2;
}

#[test]
fn a_const_keeps_the_value_of_the_real_const_fn() {
    let page = mock_sizes::page_context();
    page.expect().return_const(1usize);
    assert_eq!((mock_sizes::page(), mock_sizes::BLOCK), (1, 8192));
}

#[automock]
mod limits {
    pub const fn retries() -> u8 {
        3
    }
    pub static ATTEMPTS: u8 = retries() + 1;
}

#[test]
fn a_static_keeps_the_value_of_the_real_const_fn() {
    let retries = mock_limits::retries_context();
    retries.expect().return_const(0);
    assert_eq!((mock_limits::retries(), mock_limits::ATTEMPTS), (0, 4));
}

#[automock(no_export)]
pub mod clib {
    extern "C" {
        pub fn toupper(c: i32) -> i32;
    }
}

#[test]
fn no_export_leaves_the_real_function_callable() {
    let context = mock_clib::toupper_context();
    context.expect().return_const(0);
    // SAFETY: the mock only runs its expectation.
    assert_eq!(unsafe { mock_clib::toupper(97) }, 0);
    // SAFETY: `toupper` takes any value of an `unsigned char`.
    assert_eq!(unsafe { clib::toupper(std::hint::black_box(97)) }, 65);
}
