//! Asking afterwards whether calls came in an order.

use super::question::{fail, Question};
use super::Received;
use crate::erased::for_each_arity;

/// A tuple of `received_*` questions.
#[diagnostic::on_unimplemented(
    message = "`in_order` takes a tuple of `received_*` questions",
    label = "write `(mock.received_a(), mock.received_b())`, with no `once` or `times` on them"
)]
pub trait Questions {
    #[doc(hidden)]
    fn all(&self) -> Vec<&Question<'_>>;
}

macro_rules! questions {
    (0 $($rest:tt)*) => {};
    ($count:tt $sugar:ident $(($M:ident $N:ident $question:ident))*) => {
        #[doc(hidden)]
        #[diagnostic::do_not_recommend]
        impl<$($M, $N),*> Questions for ($(Received<'_, $M, $N>,)*) {
            fn all(&self) -> Vec<&Question<'_>> {
                let ($($question,)*) = self;
                vec![$(&$question.question),*]
            }
        }
    };
}
for_each_arity!(questions);

/// Asserts that distinct calls match the questions, in this order. Other calls may come between
/// them, and the questions may be about different mocks.
///
/// ```
/// use mockgen::doubles::in_order;
/// # #[mockgen::automock(record)] trait Gate { fn open(&self); fn close(&self); }
///
/// let gate = MockGate::loose();
/// gate.open();
/// gate.close();
/// gate.open();
/// in_order((gate.received_open(), gate.received_close(), gate.received_open()));
/// ```
///
/// # Panics
/// With the first question that no call is left for, and the calls.
#[track_caller]
pub fn in_order(questions: impl Questions) {
    assert_in_order(&questions.all());
}

#[track_caller]
fn assert_in_order(questions: &[&Question<'_>]) {
    // The earliest call that will do leaves the most for the questions after it.
    let mut matched: Vec<u64> = Vec::new();
    for (index, question) in questions.iter().enumerate() {
        let is_later = |moment: &u64| matched.last().is_none_or(|last| moment > last);
        let Some(moment) = question.moments().filter(is_later).min() else {
            let fault = match index.checked_sub(1) {
                Some(previous) if question.count() > 0 => {
                    format!("was not called after {}", questions[previous].title())
                }
                _ => String::from("was never called"),
            };
            let (title, position, count) = (question.title(), index + 1, questions.len());
            fail(
                format!("{title} {fault}, as step {position} of {count} in order"),
                questions,
                Some(*question).filter(|it| it.count() == 0),
            )
        };
        matched.push(moment);
    }
    for (question, moment) in questions.iter().zip(matched) {
        question.account(|other| other == moment);
    }
}
