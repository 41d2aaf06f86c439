//! A failure points into the user's file, and advises what would mend it.
use crate::failure;
use mockgen::{predicate::eq, *};
use std::{env, io, process::Command};

#[automock]
pub trait Repo {
    fn sync(&self) -> io::Result<()>;
    fn count(&self) -> u8;
    fn has(&self, id: u8) -> bool;
}

#[test]
fn a_missing_answer_gets_advice_that_compiles_for_its_type() {
    let report = failure(|| {
        let mut repo = MockRepo::new();
        repo.expect_sync().once();
        repo.sync().unwrap();
    });
    assert!(report.contains("return_default") && report.contains("return_ok"), "{report}");
    assert!(!report.contains("return_const"), "{report}");
}

#[test]
fn an_override_steps_aside_after_any_number_of_calls_even_zero() {
    for failures in 0..3usize {
        let mut repo = MockRepo::new();
        repo.expect_has().return_const(true);
        repo.expect_has().overriding().times(failures).return_const(false);
        for _ in 0..failures {
            assert!(!repo.has(1));
        }
        assert!(repo.has(1));
    }
}

#[test]
#[should_panic(expected = "should not have been called")]
fn an_override_with_never_forbids_the_call() {
    let mut repo = MockRepo::new();
    repo.expect_has().return_const(true);
    repo.expect_has().overriding().never();
    repo.has(1);
}

#[test]
fn a_second_call_of_return_once_is_advised_to_use_returning() {
    let report = failure(|| {
        let mut repo = MockRepo::new();
        repo.expect_count().times(2).return_once(|| 1);
        repo.count();
        repo.count();
    });
    assert!(report.contains("returning") && !report.contains("raise `times`"), "{report}");
}

#[test]
fn a_shadowed_expectation_names_the_one_that_took_its_call() {
    let mut repo = MockRepo::new();
    let taker = format!("{}:{}", file!(), line!() + 1);
    repo.expect_count().return_const(1);
    repo.expect_count().once().return_const(2);
    repo.count();
    let report = failure(|| drop(repo));
    assert!(report.contains(&taker) && report.contains("overriding()"), "{report}");
}

#[test]
fn a_shadowed_matcher_names_the_wider_one_that_took_its_call() {
    let mut repo = MockRepo::new();
    repo.expect_has().with(eq(1)).return_const(false);
    let taker = format!("{}:{}", file!(), line!() + 1);
    repo.expect_has().return_const(false);
    repo.expect_has().with(eq(2)).once().return_const(true);
    repo.has(2);
    let report = failure(|| repo.checkpoint());
    repo.control().reset();
    assert!(report.contains(&taker) && report.contains("overriding()"), "{report}");
}

/// Runs the test called `name` again in a child process, where it runs `fail`. Only a panic hook
/// sees a panic's location, and a hook set in this process would be shared by every test.
fn assert_panics_in_this_file(name: &str, fail: fn()) {
    const IS_CHILD: &str = "MOCKGEN_TEST_LOCATION";
    if env::var_os(IS_CHILD).is_some() {
        return fail();
    }
    let output = Command::new(env::current_exe().unwrap())
        .args(["--exact", &format!("reports::advice::{name}"), "--nocapture"])
        .env(IS_CHILD, "1")
        .output()
        .unwrap();
    let printed = String::from_utf8_lossy(&output.stderr);
    assert!(!output.status.success() && printed.contains("MockRepo::count"), "{printed}");
    assert!(printed.contains(&format!("panicked at {}:", file!())), "{printed}");
}

#[test]
fn an_unmet_count_at_a_drop_panics_in_the_users_file() {
    assert_panics_in_this_file("an_unmet_count_at_a_drop_panics_in_the_users_file", || {
        let mut repo = MockRepo::new();
        repo.expect_count().once();
    });
}

#[test]
fn a_call_through_dyn_panics_in_the_users_file() {
    assert_panics_in_this_file("a_call_through_dyn_panics_in_the_users_file", || {
        let repo: Box<dyn Repo> = Box::new(MockRepo::new());
        repo.count();
    });
}

#[test]
fn a_stub_that_replacing_dropped_is_named_if_it_would_have_matched() {
    let mut repo = MockRepo::new();
    let dropped = format!("{}:{} would have matched, but `replacing()`", file!(), line!() + 1);
    repo.expect_has().when(args!(2)).return_const(true);
    repo.expect_has().when(args!(1)).replacing().return_const(true);
    assert!(failure(|| _ = repo.has(2)).contains(&dropped));
    assert!(!failure(|| _ = repo.has(3)).contains("replacing"));
    repo.control().take_failures();
}

#[automock(wrap)]
trait Dice {
    fn roll(&self) -> u8;
}

impl Dice for u8 {
    fn roll(&self) -> u8 {
        *self
    }
}

#[test]
fn a_used_up_stub_on_a_spy_is_advised_to_step_aside() {
    let rolls_twice = |mut dice: MockDice| {
        dice.expect_roll().once().return_const(1);
        failure(move || _ = [dice.roll(), dice.roll()])
    };
    let report = rolls_twice(MockDice::wrapping(6));
    assert!(
        report.contains("`overriding()`") && report.contains("`then().call_real()`"),
        "{report}"
    );
    assert!(!rolls_twice(MockDice::new()).contains("call_real"));
}

#[automock]
mod disk {
    pub fn tidy(text: &str) -> String {
        text.trim().into()
    }
}

#[test]
fn a_modules_function_is_run_for_real_as_the_report_says() {
    let tidy = mock_disk::tidy_context();
    tidy.expect().call_real().then().returning(disk::tidy);
    assert!(failure(|| _ = mock_disk::tidy("a")).contains("`returning(disk::tidy)`"));
    assert_eq!(mock_disk::tidy(" a "), "a");
    tidy.control().take_failures();
}

#[allow(dead_code, reason = "the set-up fails before any call")]
#[automock]
trait Shell {
    fn show<T: std::fmt::Display>(&self, value: T);
    fn echo<T>(&self, value: T) -> T;
    fn run<I: IntoIterator<Item = S>, S: AsRef<str>>(&self, args: I);
    #[concretize]
    fn spawn<I: IntoIterator<Item = S>, S: AsRef<str>>(&self, args: I);
}

#[test]
fn concretize_is_suggested_only_in_a_form_that_helps() {
    let show = failure(|| _ = MockShell::new().expect_show::<&str>().returning(|_| ()));
    let echo = failure(|| _ = MockShell::new().expect_echo::<&str>().returning(|it| it));
    let run = failure(|| _ = MockShell::new().expect_run::<Vec<&str>, &str>().returning(|_| ()));
    let spawn = failure(|| _ = MockShell::new().expect_spawn::<&str>().returning(|_| ()));
    assert!(show.contains("put `#[concretize]` on"), "{show}");
    assert!(echo.contains("cannot erase it, so add `'static`"), "{echo}");
    assert!(run.contains("put `#[concretize(I, S)]` on"), "{run}");
    assert!(spawn.contains("the list `(I, S)`") && !spawn.contains("concretize"), "{spawn}");
}

mod payment_methods {
    pub struct Cash;
}

#[automock]
trait Till {
    fn pay<T: 'static>(&self);
}

#[test]
#[should_panic(expected = "expect_pay::<Cash>()")]
fn the_turbofish_is_shown_whatever_the_types_module_is_called() {
    MockTill::new().pay::<payment_methods::Cash>();
}
