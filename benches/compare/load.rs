//! The part that runs `program/load.rs`, to see how the cost grows with threads and with size.

use crate::framework::Framework;
use crate::project::Project;
use crate::table::{median, Table};
use crate::usage::Usage;

const RUNS: usize = 5;
const THREADS: [usize; 2] = [1, 16];
const SIZES: [usize; 2] = [8_192, 65_536];

/// The row's title, the workload's name, and its small and large size.
const ROWS: [(&str, &str, [usize; 2]); 6] = [
    ("128,000 calls, from 1 thread and from 16", "threads", THREADS),
    ("a one-shot override and two calls, on a loose mock", "overrides", SIZES),
    ("`wait_for` a call that has been made", "waits", SIZES),
    ("a step of one expectation in a `Sequence`", "steps", SIZES),
    ("a short-lived mock, beside as many live ones", "mocks", SIZES),
    ("a call, and then `received_*().count()`", "counts", SIZES),
];

pub fn load() {
    let project =
        Project::generated(Framework::Mockgen, "main.rs", include_str!("program/load.rs"));
    project.cargo(&["build"]);
    let mut table =
        Table::new("Under load, debug, CPU ms", ["", "small", "large", "large / small"]);
    for (title, workload, sizes) in ROWS {
        let [small, large] = sizes.map(|size| {
            let run =
                |_| Usage::of(project.debug_program().args([workload, &size.to_string()])).cpu;
            median((0..RUNS).map(run)) * 1000.0
        });
        table.row([
            title.to_owned(),
            format!("{small:.0}"),
            format!("{large:.0}"),
            format!("{:.1}", large / small),
        ]);
    }
    table.print();
}
