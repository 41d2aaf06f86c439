//! A report shows the value that matters, in a form that can be read.

use crate::failure;
use anyhow::anyhow;
use mockgen::{args, automock, predicate, Sequence};
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::{fmt, fmt::Display, path::Path};

#[derive(Debug, Clone, PartialEq)]
pub struct Frame {
    payload: Vec<u8>,
    scores: Vec<u32>,
}

#[derive(PartialEq, PartialOrd)]
pub struct Blob(usize);

static PRINTED: AtomicUsize = AtomicUsize::new(0);

impl fmt::Debug for Blob {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (0..self.0)
            .try_for_each(|_| f.write_str("0123456789").map(|()| _ = PRINTED.fetch_add(10, SeqCst)))
    }
}

#[automock(record)]
trait Host {
    fn send(&self, data: &[u8]);
    fn relay(&self, frame: &Frame);
    fn write(&self, text: &str);
    fn remove(&self, path: impl AsRef<Path>, backups: Option<impl AsRef<str>>);
    fn warn(&self, message: impl Display + Send);
    fn open<P: AsRef<Path> + 'static>(&self, path: P);
    fn report(&self, error: anyhow::Error);
    fn put(&self, blob: Blob);
    fn set(&self, register: &str, value: u8);
}

/// The report of the call, on a mock that has been set up so.
fn report(set_up: impl FnOnce(&mut MockHost), call: impl FnOnce(&MockHost)) -> String {
    let mut host = MockHost::new();
    set_up(&mut host);
    let report = failure(|| call(&host));
    host.control().reset();
    host.control().take_failures();
    report
}

#[track_caller]
fn assert_has(report: &str, lines: &[&str]) {
    assert!(report.contains(&lines.join("\n      ")), "{report}");
}

#[test]
fn bytes_are_text_with_the_first_difference_marked() {
    let report = report(
        |host| _ = host.expect_send().when(args!(b"GET\r\n1.1")),
        |host| host.send(b"GET\r\n1.0"),
    );
    assert_has(&report, &[r#"- b"GET\r\n1.1""#, r#"+ b"GET\r\n1.0""#, "             ^ byte 7"]);
}

#[test]
fn other_bytes_are_hex() {
    let report = report(
        |host| _ = host.expect_send().when(args!([0xde, 0xad, 1])),
        |host| host.send(&[0xde, 0xaf]),
    );
    assert_has(&report, &["- hex[de ad 01]", "+ hex[de af]", "         ^ byte 1"]);
}

#[test]
fn bytes_are_shown_where_nothing_is_compared() {
    assert_has(&report(|_| (), |host| host.send(b"hello")), &[r#"`data` is b"hello""#]);
    let unmet = failure(|| _ = MockHost::new().expect_send().when(args!(b"hello")).once());
    assert_has(&unmet, &[r#"it waits for a call with data == b"hello""#]);
}

#[test]
fn inside_a_struct_only_words_are_taken_for_bytes() {
    let frame = |text: &str, score| Frame {
        payload: text.into(),
        scores: vec![70, 80, 90, 65, 75, 85, 95, score],
    };
    let report = report(
        |host| _ = host.expect_relay().when(args!(frame("hello world", 66))),
        |host| host.relay(&frame("hello there", 67)),
    );
    assert_has(&report, &[r#"payload: b"hello there","#]);
    assert_has(&report, &["-         66,", "+         67,"]);
}

#[test]
fn a_difference_far_into_a_value_is_found() {
    let text = |end| format!("{}{end}", "x".repeat(3 << 20));
    let report = report(
        |host| _ = host.expect_write().when(args!(text("left"))),
        |host| host.write(&text("right")),
    );
    assert!(report.contains("xleft") && report.contains("xright"), "{report}");
}

#[test]
fn an_argument_without_debug_is_shown_through_its_bounds() {
    let removal = report(|_| (), |host| host.remove("a.txt", Some("b")));
    assert!(removal.starts_with("MockHost::remove(?, ?): No matching"), "{removal}");
    assert!(removal.contains("`path` is \"a.txt\"\n  `backups` is Some(\"b\")"), "{removal}");
    assert_has(&report(|_| (), |host| host.warn("disk full")), &["`message` is \"disk full\""]);
    assert_has(&report(|_| (), |host| host.open("c.txt")), &["`path` is \"c.txt\""]);
    let compared = report(
        |host| _ = host.expect_remove().when(args!("b.txt", _)),
        |host| host.remove("a.txt", None::<&str>),
    );
    assert_has(&compared, &["- \"b.txt\"", "+ \"a.txt\""]);
}

#[test]
fn a_failed_question_shows_how_the_nearest_call_differs() {
    let (host, head) = (MockHost::loose(), "# a line of the file's header\n".repeat(5));
    ["other", &format!("{head}port = 81\n"), "third"].into_iter().for_each(|text| host.write(text));
    let report = failure(|| host.received_write().when(args!(format!("{head}port = 80\n"))).once());
    assert!(
        report.contains("the nearest call differs in `text`") && report.contains("port = 81"),
        "{report}"
    );
}

#[test]
fn a_broken_sequence_leads_with_the_step_that_was_due() {
    let script = |host: &mut MockHost| {
        let mut sequence = Sequence::new();
        for (register, value) in
            [("reset", 0), ("format", 5), ("invert", 0), ("mode", 0), ("on", 0), ("draw", 0)]
        {
            host.expect_set().when(args!(register, value)).once().in_sequence(&mut sequence);
        }
    };
    let wrong_calls: [fn(&MockHost); 3] =
        [|it| it.set("gamma", 0), |it| it.set("invert", 0), |it| it.write("")];
    for wrong_call in wrong_calls {
        let report = report(script, |host| {
            host.set("reset", 0);
            wrong_call(host);
        });
        let lead = report.split("\n\n").nth(1).unwrap();
        assert!(
            lead.contains("MockHost::set(register == \"format\", value == 5), step 2 at"),
            "{report}"
        );
    }
}

#[test]
fn a_bounded_part_of_an_argument_is_read() {
    let set_up = |host: &mut MockHost| {
        for size in 0..25 {
            host.expect_put().with(predicate::eq(Blob(size)));
            host.expect_put().with(predicate::lt(Blob(size)));
        }
    };
    report(set_up, |host| host.put(Blob(usize::MAX)));
    assert!(PRINTED.load(SeqCst) < 4_000_000, "{PRINTED:?} bytes");
}

#[test]
fn a_debug_with_newlines_leaves_one_line_for_each_call_and_failure() {
    let host = MockHost::new();
    for cause in ["disk", "network", "quota"] {
        failure(|| host.report(anyhow!(cause).context("saving")));
    }
    assert_eq!(host.control().calls()[0].lines().count(), 1);
    let report = host.control().try_verify().unwrap_err();
    assert!(report.contains("network") && report.contains("quota"), "{report}");
}

#[test]
fn a_coloured_diff_loses_its_colour_codes() {
    let report = report(
        |host| _ = host.expect_write().with(predicate::str::diff("a\nb\n")),
        |host| host.write("a\nc\n"),
    );
    assert!(report.contains("+c") && !report.contains('\u{1b}'), "{report:?}");
}
