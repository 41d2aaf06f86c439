//! Lists of calls.

use super::text::Report;
use crate::engine::{CallRecord, Core, Queue};
use crate::info::MethodInfo;
use crate::lists::{sorted_by, Gather};

const MOST_LISTED: usize = 8;

/// Some recorded calls in the order they were made, and how many more were only counted.
#[derive(Default)]
pub(super) struct CallList {
    calls: Vec<(u64, &'static MethodInfo, String)>,
    pub unrecorded: usize,
}

impl CallList {
    pub fn of(core: &Core, keep: &dyn Fn(usize, &CallRecord) -> bool) -> Self {
        let mut list = Self::default();
        list.extend(core, keep);
        list
    }

    pub fn of_all(core: &Core) -> Self {
        let mut list = Self::of(core, &|_, _| true);
        list.unrecorded = core.state.lock().queues.iter().map(unrecorded).sum();
        list
    }

    fn extend(&mut self, core: &Core, keep: &dyn Fn(usize, &CallRecord) -> bool) {
        for (index, queue) in core.state.lock().queues.iter().enumerate() {
            let kept = queue.history.records.iter().filter(|record| keep(index, record));
            for record in kept {
                self.calls.push((record.moment, queue.method, record.arguments.clone()));
            }
        }
        self.calls = sorted_by(std::mem::take(&mut self.calls), |(moment, ..)| i128::from(*moment));
        self.calls.dedup_by_key(|(moment, ..)| *moment);
    }

    pub fn is_empty(&self) -> bool {
        self.calls.is_empty()
    }

    /// The latest `most` calls, a line each.
    pub fn lines(&self, most: usize) -> String {
        let skipped = self.calls.len().saturating_sub(most);
        let mut lines = Vec::new();
        if skipped > 0 {
            lines.push(format!("  … {skipped} before these (cut)"));
        }
        for (_, method, args) in &self.calls[skipped..] {
            lines.push(format!("  {}({})", method.name, args.replace('\n', " ")));
        }
        if self.unrecorded > 0 {
            lines.push(format!("  … and {} more, whose arguments were not kept", self.unrecorded));
        }
        lines.join("\n")
    }

    pub fn append_to(&self, report: &mut Report, title: &str) {
        if !self.is_empty() {
            report.paragraph(title).line(self.lines(MOST_LISTED));
        }
    }
}

fn unrecorded(queue: &Queue) -> usize {
    queue.history.calls.saturating_sub(queue.history.records.len())
}

pub(crate) fn all_calls(core: &Core) -> Vec<String> {
    let recorded = CallList::of_all(core).calls.into_iter();
    let mut lines: Vec<_> =
        recorded.map(|(_, method, args)| format!("{}({args})", method.path())).gather();
    for queue in core.state.lock().queues.iter() {
        lines
            .extend(std::iter::repeat_n(format!("{}(..)", queue.method.path()), unrecorded(queue)));
    }
    lines
}

pub(crate) fn unaccounted_calls(core: &Core) -> Option<String> {
    let (count, method) = {
        let state = core.state.lock();
        let guilty = || state.queues.iter().filter(|queue| queue.history.unaccounted > 0);
        let method = guilty().next()?.method;
        (guilty().map(|queue| queue.history.unaccounted).sum::<usize>(), method)
    };
    let mut list = CallList::of(core, &|_, record| !record.is_accounted);
    list.unrecorded = count.saturating_sub(list.calls.len());
    let mock = method.origin.mock;
    let mut report =
        Report::new(format!("{mock}: {count} call(s) that the test did not ask about"));
    list.append_to(&mut report, "unexpected calls:");
    report.paragraph(
        "expect each with `expect_*`, or assert on it with `received_*` (option `record`)",
    );
    Some(report.finish())
}

/// `headline`, and the calls of these queues; or of the first mock, if they have none.
pub(crate) fn with_calls(headline: String, queues: &[(&Core, usize)]) -> String {
    let mut list = CallList::default();
    for &(core, queue) in queues {
        list.extend(core, &|index, _| index == queue);
    }
    let mut report = Report::new(headline);
    list.append_to(&mut report, "calls, in order:");
    if let (true, Some((core, _))) = (list.is_empty(), queues.first()) {
        report.line("it was not called at all");
        CallList::of_all(core).append_to(&mut report, "other calls:");
    }
    report.finish()
}
