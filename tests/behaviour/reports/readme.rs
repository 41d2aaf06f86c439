//! The README shows the report that its example would really give.

#[mockgen::automock]
trait Mailer {
    fn send(&self, to: &str, body: &str) -> Result<(), String>;
}

#[test]
fn the_readme_quotes_a_real_report() {
    let mut mailer = MockMailer::new();
    let set_up_line = line!() + 1;
    mailer.expect_send().when(mockgen::args!("ann@example.com", _)).return_ok(());
    let call_line = line!() + 1;
    let report = crate::failure(|| _ = mailer.send("ann@example.org", "Welcome!"));
    mailer.control().take_failures();

    let report = report
        .replace(&format!("{}:{set_up_line}", file!()), "src/lib.rs:13")
        .replace(&format!("{}:{call_line}", file!()), "src/lib.rs:7");
    let readme = include_str!("../../../README.md").replace("\r\n", "\n");
    assert!(readme.contains(&format!("```text\n{report}\n```")), "{report}");
}
