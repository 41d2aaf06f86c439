//! The parts that compile the generated workload.
//!
//! One build of mockall's takes over ten seconds, so only the main figure gets the time for many.

use crate::comparison::Comparison;
use crate::framework::Framework;
use crate::project::{Project, TEST_BUILD};
use crate::table::Table;
use crate::usage::Usage;
use crate::workload::{self, Size, Tests};
use std::sync::OnceLock;
use std::time::Duration;

const SMALL: Size = Size { traits: 1, methods: 3 };
const STANDARD: Size = Size { traits: 20, methods: 10 };
const CHECK: [&str; 2] = ["check", "--tests"];
const BRIEFLY: Duration = Duration::from_secs(5);

/// mockgen's test build of the standard size, which two parts show.
static STANDARD_BUILD: OnceLock<Usage> = OnceLock::new();

pub fn cold() {
    let projects = [Framework::Mockgen, Framework::Mockall, Framework::Unimock].map(small);
    for project in &projects {
        project.cargo(&["fetch"]);
        project.cargo(&["clean"]);
    }
    Comparison::measure(&projects, 1, |project, _| project.cargo(&TEST_BUILD))
        .print("Cold build of the dependencies and one small mock");
}

pub fn build() {
    let direct = test_builds(&Framework::ALL, STANDARD, Tests::Direct, Duration::from_secs(60));
    direct.print("Test build of 200 methods");
    STANDARD_BUILD.get_or_init(|| direct.ours());
    test_builds(&Framework::ALL, STANDARD, Tests::ThroughDyn, Duration::from_secs(20))
        .print("The same, with every mock used as `dyn Trait`");
}

pub fn check() {
    let projects = prepared(&Framework::ALL, STANDARD, Tests::Direct, &CHECK);
    Comparison::of_rebuilds(&projects, BRIEFLY, &CHECK).print("`cargo check` of 200 methods");
}

pub fn incremental() {
    let projects = prepared(&Framework::ALL, STANDARD, Tests::Direct, &TEST_BUILD);
    projects.iter().for_each(|project| _ = project.cargo_incrementally(&TEST_BUILD));
    let rebuild = |project: &Project, turn: usize| {
        project.write(&workload::source(project.framework, STANDARD, Tests::Direct, turn + 1));
        project.cargo_incrementally(&TEST_BUILD)
    };
    Comparison::measure(&projects, 3, rebuild).print("Incremental rebuild after editing one test");
}

pub fn scale() {
    let mut table = Table::new(
        "mockgen's test build as it grows",
        ["traits × methods", "CPU s", "peak MB", "CPU ms a method", "MB a method"],
    );
    let measure = |size| test_builds(&[Framework::Mockgen], size, Tests::Direct, BRIEFLY).ours();
    let standard = (STANDARD, *STANDARD_BUILD.get_or_init(|| measure(STANDARD)));
    let others = [(200, 10), (1, 50), (1, 500)]
        .map(|(traits, methods)| Size { traits, methods })
        .map(|size| (size, measure(size)));
    for (Size { traits, methods }, usage) in [standard].into_iter().chain(others) {
        let count = (traits * methods) as f64;
        table.row([
            format!("{traits} × {methods}"),
            format!("{:.2}", usage.cpu),
            format!("{:.0}", usage.megabytes),
            format!("{:.2}", usage.cpu * 1000.0 / count),
            format!("{:.2}", usage.megabytes / count),
        ]);
    }
    table.print();
}

/// The tests are run from the last build measured, which spares a build to see them pass.
fn test_builds(frameworks: &[Framework], size: Size, tests: Tests, time: Duration) -> Comparison {
    let projects = prepared(frameworks, size, tests, &TEST_BUILD);
    let comparison = Comparison::of_rebuilds(&projects, time, &TEST_BUILD);
    projects.iter().for_each(|project| _ = project.output(&["test", "--lib"]));
    comparison
}

/// Projects whose dependencies are built for the command `arguments`, by running it on a small mock.
fn prepared(
    frameworks: &[Framework],
    size: Size,
    tests: Tests,
    arguments: &[&str],
) -> Vec<Project> {
    let prepare = |&framework: &Framework| {
        let project = small(framework);
        project.cargo(arguments);
        project.write(&workload::source(framework, size, tests, 0));
        project
    };
    frameworks.iter().map(prepare).collect()
}

fn small(framework: Framework) -> Project {
    Project::generated(framework, "lib.rs", &workload::source(framework, SMALL, Tests::Direct, 0))
}
