//! `#[mockable]` does not change what real code does, or what it may do.

#![deny(warnings)]
use mockgen::mockable;
use std::{cell::RefCell, fmt, panic::Location, sync::Mutex};

#[derive(Default)]
pub struct Cache {}
pub struct Visit<'a>(pub RefCell<&'a Cache>);

#[mockable(invariant(Visit))]
impl Cache {
    pub fn ids(&self) -> impl Iterator<Item = u8> + use<> {
        0..3
    }
    pub fn width(&self, name: impl Into<String>) -> usize {
        name.into().len()
    }
    pub fn line(&self) -> (u32, u32) {
        (Location::caller().line(), line!())
    }
    pub fn visit(&self) -> Visit<'_> {
        Visit(RefCell::new(self))
    }
}

#[test]
fn a_returned_impl_stays_send() {
    let ids = Cache::default().ids();
    assert_eq!(std::thread::spawn(move || ids.count()).join().unwrap(), 3);
}

#[test]
fn an_invariant_result_comes_from_the_body_or_a_closure() {
    let (cache, visit) = (Cache::default(), Cache::visit_context());
    visit.expect().once().call_real();
    visit.expect().once().returning(|cache| Visit(RefCell::new(cache)));
    assert!([cache.visit(), cache.visit()].iter().all(|it| std::ptr::eq(*it.0.borrow(), &cache)));
}

#[test]
fn the_body_gets_a_converted_argument() {
    let width = Cache::width_context();
    width.expect().withf(|_, name| name == "abc").call_real();
    assert_eq!(Cache::default().width("abc"), 3);
}

#[test]
fn the_body_does_not_track_its_caller() {
    let (seen, own) = Cache::default().line();
    assert_eq!(seen, own);
}

#[test]
fn the_receiver_is_not_formatted() {
    pub struct Loud;
    static FORMATTED: Mutex<bool> = Mutex::new(false);
    impl fmt::Debug for Loud {
        fn fmt(&self, _: &mut fmt::Formatter<'_>) -> fmt::Result {
            *FORMATTED.lock().unwrap() = true;
            Ok(())
        }
    }
    #[mockable]
    impl Loud {
        pub fn level(&self) -> u8 {
            0
        }
    }
    let level = Loud::level_context();
    level.expect().return_const(1u8);
    assert_eq!((Loud.level(), *FORMATTED.lock().unwrap()), (1, false));
}

/// Notes its name when it is dropped.
struct Noisy<'a>(&'static str, &'a RefCell<Vec<&'static str>>);

impl Drop for Noisy<'_> {
    fn drop(&mut self) {
        self.1.borrow_mut().push(self.0);
    }
}

macro_rules! drops_of {
    ($(#[$attr:meta])* $($asyncness:ident)?; $run:expr) => {{
        $(#[$attr])*
        $($asyncness)? fn take(a: Noisy<'_>, _: Noisy<'_>, (_c, _): (Noisy<'_>, Noisy<'_>), _e: Noisy<'_>) -> usize {
            let _local = Noisy("local", a.1);
            Noisy("temporary", a.1).0.len()
        }
        let log = RefCell::new(Vec::new());
        let noisy = |name| Noisy(name, &log);
        $run(take(noisy("a"), noisy("b"), (noisy("c"), noisy("d")), noisy("e")));
        log.take()
    }};
}

#[test]
fn values_are_dropped_in_the_same_order() {
    use futures::executor::block_on;
    use std::convert::identity;
    assert_eq!(drops_of!(#[mockable]; identity), drops_of!(; identity));
    assert_eq!(drops_of!(#[mockable] async; block_on), drops_of!(async; block_on));
}

#[test]
fn a_function_that_tracks_its_caller_still_does() {
    #[mockable]
    #[track_caller]
    fn callers_line() -> u32 {
        Location::caller().line()
    }
    assert_eq!(callers_line(), line!());
    let context = callers_line_context();
    context.expect().call_real();
    assert_eq!(callers_line(), line!());
}

#[test]
fn the_body_has_one_copy_of_its_statics() {
    #[mockable]
    fn next(step: u8) -> u8 {
        static COUNT: Mutex<u8> = Mutex::new(0);
        let mut count = COUNT.lock().unwrap();
        *count += step;
        *count
    }
    assert_eq!(next(1), 1);
    let context = next_context();
    context.expect().call_real();
    assert_eq!(next(1), 2);
}

#[test]
fn a_future_keeps_its_auto_traits() {
    #[mockable]
    async fn length(
        text: &str,
        _extra: impl Into<String>,
        then: impl FnOnce(usize) -> usize,
    ) -> usize {
        std::future::ready(()).await;
        then(text.len())
    }
    fn needs<T: Send + Sync>(future: T) -> T {
        future
    }
    assert_eq!(futures::executor::block_on(needs(length("ab", "", |n| n + 1))), 3);
}

#[test]
fn a_const_fn_is_left_alone() {
    struct Size;
    #[mockable]
    impl Size {
        const fn bytes() -> usize {
            2
        }
    }
    assert_eq!([0u8; Size::bytes()].len(), 2);
}

#[test]
fn a_thread_locals_destructor_may_call_it() {
    static SEEN: Mutex<Vec<u8>> = Mutex::new(Vec::new());
    #[mockable]
    fn level() -> u8 {
        1
    }
    struct Last;
    impl Drop for Last {
        fn drop(&mut self) {
            SEEN.lock().unwrap().push(level());
        }
    }
    thread_local!(static FIRST: Last = const { Last }; static SECOND: Last = const { Last });

    // This thread's context makes the worker look for one, between two of its own thread-locals.
    let context = level_context();
    context.expect().never();
    let worker = || {
        FIRST.with(|_| ());
        level();
        SECOND.with(|_| ());
    };
    std::thread::spawn(worker).join().unwrap();
    assert_eq!(*SEEN.lock().unwrap(), [1, 1]);
}

#[test]
fn a_unit_struct_as_a_pattern_is_dropped_once() {
    use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
    static DROPS: AtomicUsize = AtomicUsize::new(0);
    struct Token;
    impl Drop for Token {
        fn drop(&mut self) {
            DROPS.fetch_add(1, SeqCst);
        }
    }
    #[mockgen::mockable]
    fn spend(Token: Token) {}

    spend(Token);
    assert_eq!(DROPS.load(SeqCst), 1);
}

#[tokio::test]
async fn a_future_stays_send_though_its_argument_converts_to_a_type_that_is_not() {
    #[mockgen::mockable]
    async fn length(text: impl Into<std::rc::Rc<str>>) -> usize {
        tokio::task::yield_now().await;
        text.into().len()
    }

    assert_eq!(tokio::spawn(length("abc")).await.unwrap(), 3);
}

#[test]
fn a_static_that_a_macro_declares_is_never_copied() {
    macro_rules! next_id {
        () => {{
            static NEXT: std::sync::atomic::AtomicU8 = std::sync::atomic::AtomicU8::new(0);
            NEXT.fetch_add(1, std::sync::atomic::Ordering::SeqCst)
        }};
    }
    #[mockgen::mockable]
    fn register(_name: impl Into<String>) -> u8 {
        next_id!()
    }

    assert_eq!([register("a"), register("b")], [0, 1]);
    let context = register_context();
    context.expect().call_real();
    assert!(crate::failure(|| _ = register("c")).contains("has nothing real to call"));
    assert_eq!(context.control().take_failures().len(), 1);
}
