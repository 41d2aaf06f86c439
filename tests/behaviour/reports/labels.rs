//! A report uses an expectation's label, and what a predicate says of its own mismatch.
use mockgen::{automock, predicate};

#[automock]
trait Post {
    fn deliver(&self, street: &str);
}

#[test]
#[should_panic(expected = "Mill Lane")]
fn a_label_says_which_expectation_was_unmet() {
    let mut post = MockPost::new();
    for street in ["High Road", "Mill Lane"] {
        post.expect_deliver().withf(move |to| to == street).once().named(street);
    }
    post.deliver("High Road");
}

#[test]
#[should_panic(expected = "the morning round")]
fn a_label_says_which_expectation_was_used_up() {
    let mut post = MockPost::new();
    post.expect_deliver().named("the morning round").once();
    post.deliver("High Road");
    post.deliver("Mill Lane");
}

#[test]
#[should_panic(expected = "only lanes")]
fn a_label_says_which_expectation_rejected_a_call() {
    let mut post = MockPost::new();
    post.expect_deliver().withf(|to| to.ends_with("Lane")).named("only lanes");
    post.deliver("High Road");
}

#[test]
#[should_panic(expected = "harbour")]
fn a_diff_predicate_shows_the_text_that_was_wanted() {
    let mut post = MockPost::new();
    post.expect_deliver().with(predicate::str::diff("harbour")).return_const(());
    post.deliver("meadow");
}
