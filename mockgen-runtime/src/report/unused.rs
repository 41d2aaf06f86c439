//! The report of `verify_all_used`.

use super::text::{set_up_at, subject, Report};
use crate::engine::{Unused, Waste};

const MOST_LISTED: usize = 20;

pub(crate) fn unused(all: &[Unused]) -> Option<String> {
    let mut parts: Vec<_> = all.iter().take(MOST_LISTED).map(one).collect();
    if all.len() > MOST_LISTED {
        parts.push(format!("… and {} more (cut)", all.len() - MOST_LISTED));
    }
    let mut report = Report::new(parts.join("\n"));
    report.paragraph("if the code is right, remove from the set-up what it does not need");
    (!all.is_empty()).then(|| report.finish())
}

fn one(unused: &Unused) -> String {
    let problem = match unused.waste {
        Waste::NeverCalled => String::from("was never used"),
        Waste::ValuesLeft { calls } => {
            format!("has values of `return_each` left after {calls} call(s)")
        }
    };
    let mut report = Report::new(format!("{} {problem}", subject(unused.method, &unused.subject)));
    report.line(set_up_at(&unused.subject.origin, unused.step, unused.steps));
    report.finish()
}
