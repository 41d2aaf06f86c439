//! `when(args!(..))` takes the values as a caller would write them.
use mockgen::{args, automock};
use std::cell::Cell;
use std::path::Path;

#[derive(Debug, Clone, PartialEq)]
pub struct User {
    id: u64,
    name: String,
}

#[automock(record)]
trait Shell {
    fn run(&self, program: &str, arguments: &[&str]) -> i32;
    fn list(&self, folder: &Path, tag: Option<&str>) -> u8;
    fn say(&self, text: String, to: &User, urgency: u64);
}

#[test]
fn borrowed_arguments_are_compared_with_literals() {
    let mut shell = MockShell::new();
    shell.expect_run().when(args!("tar", ["-x", "a.tar"])).return_const(0);
    shell.expect_list().when(args!("docs", Some("red"))).return_const(1);
    shell.expect_list().when(args!(_, None)).return_const(2);

    let (file, tag) = (String::from("a.tar"), String::from("red"));
    assert_eq!(shell.run("tar", &["-x", &file]), 0);
    assert_eq!(
        [shell.list(Path::new("docs"), Some(&tag)), shell.list(Path::new("x"), None)],
        [1, 2]
    );
}

#[test]
fn closures_need_no_types_and_questions_take_it_too() {
    let (mut shell, ann) = (MockShell::new(), User { id: 1, name: "Ann".into() });
    shell.expect_say().when(args!("hello", |to| to.id == 1, 3)).once();
    shell.say("hello".into(), &ann, 3);
    shell.received_say().when(args!(_, ann.clone(), _)).once();
}

#[test]
fn a_mismatch_names_the_argument_and_shows_the_difference() {
    let report = std::panic::catch_unwind(|| {
        let mut shell = MockShell::new();
        shell.expect_say().when(args!(_, User { id: 1, name: "Bea".into() }, 3));
        shell.say("hello".into(), &User { id: 1, name: "Ann".into() }, 3);
    });
    let report = report.unwrap_err().downcast::<String>().unwrap();
    assert!(report.contains("`to`") && report.contains("\"Bea\""), "{report}");
}

#[test]
fn a_value_is_evaluated_once() {
    let (mut shell, evaluations) = (MockShell::new(), Cell::new(0));
    let program = || {
        evaluations.set(evaluations.get() + 1);
        "tar"
    };
    shell.expect_run().when(args!(program(), _)).times(2).return_const(0);
    assert_eq!([shell.run("tar", &[]), shell.run("tar", &["-x"])], [0, 0]);
    assert_eq!(evaluations.get(), 1);
}

#[automock]
trait Depot {
    fn store<T: PartialEq + std::fmt::Debug + 'static>(&self, item: T) -> u8;
    fn open(city: &str) -> u8;
    async fn send(&self, bytes: Vec<u8>) -> u8;
    fn label(&self, shelf: u8) -> &str;
}

#[test]
fn a_generic_method_takes_values() {
    let mut depot = MockDepot::new();
    depot.expect_store::<u16>().when(args!(7)).return_const(1);
    depot.expect_store::<u16>().return_const(2);
    assert_eq!([depot.store(7u16), depot.store(8u16)], [1, 2]);
}

#[test]
fn a_static_method_takes_values() {
    let open = MockDepot::open_context();
    open.expect().when(args!("Bern")).return_const(1);
    open.expect().return_const(2);
    assert_eq!([MockDepot::open("Bern"), MockDepot::open("Oslo")], [1, 2]);
}

#[tokio::test]
async fn an_async_method_takes_values() {
    let mut depot = MockDepot::new();
    depot.expect_send().when(args!(vec![1, 2])).return_const(1);
    depot.expect_send().return_const(2);
    assert_eq!([depot.send(vec![1, 2]).await, depot.send(vec![3]).await], [1, 2]);
}

#[test]
fn a_method_that_returns_a_reference_takes_values() {
    let mut depot = MockDepot::new();
    depot.expect_label().when(args!(1)).return_const("top".to_owned());
    depot.expect_label().return_const("other".to_owned());
    assert_eq!([depot.label(1), depot.label(2)], ["top", "other"]);
}
