//! Each kind of function can be mocked in place, and runs its body when it is not.

use mockgen::{args, mockable};
use std::collections::HashMap;
use std::fmt::{self, Debug};
use std::pin::Pin;
use std::rc::Rc;
use std::sync::Arc;

#[derive(Debug, Default, PartialEq, Clone)]
struct Shelf {
    name: String,
    items: HashMap<u8, String>,
}

struct Label<'a>(&'a str);

#[mockable]
impl Shelf {
    fn new(name: &str) -> Self {
        Self { name: name.to_owned(), items: HashMap::new() }
    }

    fn name(&self) -> &str {
        &self.name
    }

    fn label(&self, _prefix: &str) -> Label<'_> {
        Label(&self.name)
    }

    fn slot(&mut self, key: u8) -> Option<&mut String> {
        self.items.get_mut(&key)
    }

    fn renamed(mut self, name: impl Into<String>) -> Self {
        self.name = name.into();
        self
    }

    fn clear(&mut self) -> &mut Self {
        self.items.clear();
        self
    }

    fn shared(self: Arc<Self>) -> usize {
        Arc::strong_count(&self)
    }

    fn pinned(self: Pin<&mut Self>) -> usize {
        self.items.len()
    }

    fn each(&self, mut visit: impl FnMut(&str)) {
        self.items.values().for_each(|item| visit(item));
    }

    async fn fetch(&self, key: u8) -> Option<&str> {
        self.items.get(&key).map(String::as_str)
    }
}

#[test]
fn a_constructor() {
    let new = Shelf::new_context();
    new.expect().once().return_const(Shelf::default());
    assert_eq!(Shelf::new("top").name, "");
}

#[test]
fn a_result_may_borrow_from_the_receiver() {
    let (name, label, slot) =
        (Shelf::name_context(), Shelf::label_context(), Shelf::slot_context());
    name.expect().returning(|shelf| &shelf.name[1..]);
    label.expect().returning(|shelf, _| Label(&shelf.name[2..]));
    slot.expect().returning(|shelf, _| Some(&mut shelf.name));
    let mut shelf = Shelf::new("top");
    shelf.slot(1).unwrap().push('s');
    assert_eq!((shelf.name(), shelf.label("x").0), ("ops", "ps"));
}

#[test]
fn a_borrowed_result_may_be_a_constant() {
    let name = Shelf::name_context();
    name.expect().return_const("fixed");
    assert_eq!(Shelf::new("top").name(), "fixed");
}

#[test]
fn a_consumed_receiver_reaches_the_answer() {
    let renamed = Shelf::renamed_context();
    renamed.expect().when(args!(_, "a")).returning(|shelf, name| Shelf::new(&(shelf.name + &name)));
    renamed.expect().when(args!(_, "b")).return_self();
    renamed.expect().call_real();
    let names = ["a", "b", "c"].map(|name| Shelf::new("top").renamed(name).name);
    assert_eq!(names, ["topa", "top", "c"]);
}

#[test]
fn a_builder_may_return_its_receiver() {
    let clear = Shelf::clear_context();
    clear.expect().times(2).return_self();
    let mut shelf = Shelf { items: [(1, String::new())].into(), ..Shelf::default() };
    assert_eq!(shelf.clear().clear().items.len(), 1);
}

#[test]
fn a_receiver_behind_a_pointer() {
    let (shared, pinned) = (Shelf::shared_context(), Shelf::pinned_context());
    shared.expect().returning(|shelf| shelf.name.len());
    pinned.expect().returning(|shelf| shelf.name.len() + 1);
    assert_eq!(Arc::new(Shelf::new("top")).shared(), 3);
    assert_eq!(Pin::new(&mut Shelf::new("top")).pinned(), 4);
}

#[test]
fn a_closure_argument_reaches_the_answer_or_the_body() {
    let each = Shelf::each_context();
    each.expect().once().returning(|_, mut visit| visit("fake"));
    each.expect().call_real();
    let (shelf, mut seen) =
        (Shelf { items: [(1, "real".into())].into(), ..Shelf::default() }, Vec::new());
    shelf.each(|item| seen.push(item.to_owned()));
    shelf.each(|item| seen.push(item.to_owned()));
    assert_eq!(seen, ["fake", "real"]);
}

#[tokio::test]
async fn an_async_function_looks_for_a_context_when_it_is_first_polled() {
    let shelf = Shelf::new("top");
    let future = shelf.fetch(1);
    let fetch = Shelf::fetch_context();
    fetch.expect().once().returning(|shelf, _| Some(&shelf.name));
    assert_eq!(future.await, Some("top"));
}

#[test]
fn a_generic_function_is_mocked_only_for_the_types_that_are_expected() {
    #[mockable]
    fn describe<T: Debug>(value: T) -> String {
        format!("{value:?}")
    }
    let described = describe_context();
    described.expect::<u8>().return_const("a byte");
    let text = String::from("a");
    assert_eq!([describe(1u8), describe(1u16), describe(&text)], ["a byte", "1", "\"a\""]);
}

#[test]
fn a_generic_type_has_contexts_for_each_of_its_instances() {
    struct Stack<T, const N: usize>([T; N]);
    #[mockable]
    impl<T: 'static, const N: usize> Stack<T, N> {
        fn top(&self) -> Option<&T> {
            self.0.last()
        }
    }
    let top = Stack::<u8, 2>::top_context();
    top.expect().returning(|stack| stack.0.first());
    assert_eq!((Stack([1u8, 2]).top(), Stack([1u8, 2, 3]).top()), (Some(&1), Some(&3)));
}

#[test]
fn a_type_that_borrows() {
    struct Label<'a>(&'a str);
    #[mockable]
    impl<'a> Label<'a> {
        fn of(text: &'a str) -> Self {
            Self(text)
        }

        fn text(&self) -> &'a str {
            self.0
        }
    }
    #[mockable]
    impl Label<'_> {
        fn width(&self) -> usize {
            self.0.len()
        }
    }
    let (of, text, width) = (Label::of_context(), Label::text_context(), Label::width_context());
    of.expect().returning(|text| Label(&text[1..]));
    text.expect().returning(|label| &label.0[1..]);
    width.expect().returning(|label| label.0.len() * 10);
    let local = String::from("abc");
    let label = Label::of(&local);
    assert_eq!((label.text(), label.width()), ("c", 20));
}

#[test]
fn unsafe_and_extern_functions() {
    #[mockable]
    unsafe fn read(at: *const u8) -> u8 {
        // SAFETY: the one call below that runs this body passes a pointer to a live `u8`.
        unsafe { *at }
    }
    #[mockable]
    extern "C" fn double(n: i32) -> i32 {
        n * 2
    }
    let (reads, doubles) = (read_context(), double_context());
    reads.expect().withf(|at| at.is_null()).return_const(9);
    reads.expect().call_real();
    doubles.expect().return_const(0);
    let callback: extern "C" fn(i32) -> i32 = double;
    // SAFETY: the null pointer is answered by the context, and the other is to a live `u8`.
    assert_eq!(unsafe { (read(std::ptr::null()), read(&4), callback(2)) }, (9, 4, 0));
}

#[test]
fn a_pattern_is_one_argument() {
    #[mockable]
    fn area((width, height): (u8, u8), &scale: &u8, _: char, ref unit @ [..]: [char; 2]) -> String {
        format!("{}{}", width * height * scale, unit[0])
    }
    let areas = area_context();
    areas.expect().when(args!((0, _), _, _, _)).returning(|size, _, _, _| format!("{size:?}"));
    areas.expect().call_real();
    assert_eq!([0, 1].map(|width| area((width, 2), &3, ' ', ['m', '2'])), ["(0, 2)", "6m"]);
}

#[test]
fn a_function_that_never_returns() {
    #[mockable]
    fn quit(code: i32) -> ! {
        std::process::exit(code)
    }
    let quits = quit_context();
    quits.expect().once().returning(|code| std::panic::panic_any(format!("quit with {code}")));
    assert_eq!(crate::failure(|| quit(3)), "quit with 3");
}

#[tokio::test]
async fn a_method_under_async_trait() {
    #[async_trait::async_trait]
    trait Count {
        async fn count(&self, word: &str) -> usize;
    }
    struct Letters;
    #[mockable]
    #[async_trait::async_trait]
    impl Count for Letters {
        async fn count(&self, word: &str) -> usize {
            word.len()
        }
    }
    let (count, letters): (_, Box<dyn Count>) = (Letters::count_context(), Box::new(Letters));
    count.expect().when(args!(_, "a")).return_const(7);
    count.expect().call_real();
    assert_eq!((letters.count("a").await, letters.count("ab").await), (7, 2));
}

#[test]
fn arguments_need_be_neither_send_nor_debug() {
    trait Shape {}
    impl Shape for u8 {}
    impl Debug for dyn Shape {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("a shape")
        }
    }
    #[mockable]
    fn draw(_shape: &dyn Shape, _canvas: Rc<Label<'_>>) -> bool {
        false
    }
    let draws = draw_context();
    draws.expect().return_const(true);
    assert!(draw(&1, Rc::new(Label("canvas"))));
}

#[test]
fn an_opaque_argument_needs_no_turbofish_and_still_reaches_the_body() {
    trait Executor: Sized {
        fn run(self) -> u8;
    }
    impl Executor for &mut u8 {
        fn run(self) -> u8 {
            *self
        }
    }
    #[mockable(opaque(Executor))]
    fn query<E: Executor>(executor: E, id: u8) -> u8 {
        executor.run() + id
    }
    let queries = query_context();
    queries.expect().when(args!(_, 1)).returning(|(), id| id * 100);
    queries.expect().call_real();
    assert_eq!([query(&mut 5, 1), query(&mut 5, 2)], [100, 7]);
}

#[test]
fn a_value_answers_for_a_type_argument_that_borrows() {
    #[mockgen::mockable]
    fn width<T: std::fmt::Display>(value: T) -> usize {
        value.to_string().len()
    }

    let (context, text) = (width_context(), String::from("short-lived"));
    context.expect::<&str>().return_const(4);
    assert_eq!((width(&*text), width(7)), (4, 1));
}
