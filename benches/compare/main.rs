//! mockgen beside mockall, unimock and stubs by hand. `docs/performance.md` explains each table.
//!
//! `cargo bench` runs everything; `cargo bench -- build calls` runs only those parts.

mod project;
mod table;
mod workload;

use project::{Framework, Project, Usage};
use std::time::{Duration, Instant};
use table::{median, Table};
use workload::{Size, Tests};

const PARTS: [(&str, fn()); 6] = [
    ("build", build),
    ("check", check),
    ("incremental", incremental),
    ("scale", scale),
    ("cold", cold),
    ("calls", calls),
];

const STANDARD: Size = Size { traits: 20, methods: 10 };
const RUNS: usize = 5;
const SLOW_RUNS: usize = 3;
const CALL_RUNS: usize = 9;
const TURN: Duration = Duration::from_secs(6);
const TEST_BUILD: [&str; 2] = ["test", "--no-run"];

fn main() {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    // `cargo test --all-targets` runs this too, without `--bench`.
    if !arguments.iter().any(|argument| argument == "--bench") {
        return;
    }
    let wanted: Vec<_> = arguments.iter().filter(|argument| !argument.starts_with("--")).collect();
    if let Some(unknown) = wanted.iter().find(|name| PARTS.iter().all(|(known, _)| known != *name))
    {
        panic!("no part `{unknown}`; the parts are {:?}", PARTS.map(|(name, _)| name));
    }
    for (name, run) in PARTS {
        if wanted.is_empty() || wanted.iter().any(|wanted| *wanted == name) {
            run();
        }
    }
}

/// Takes turns between the projects, so that a slow spell of the machine hits them alike.
fn compare(
    title: &str,
    projects: &[Project],
    runs: usize,
    measure: impl Fn(&Project, usize) -> Usage,
) {
    let mut samples = vec![Vec::new(); projects.len()];
    for run in 0..runs {
        for (project, samples) in projects.iter().zip(&mut samples) {
            samples.push(measure(project, run));
        }
    }
    let medians: Vec<_> = samples.iter().map(|samples| Usage::median(samples)).collect();
    let ours = medians[0];
    let mut table = Table::new(
        title,
        ["", "CPU s", "wall s", "peak MB", "CPU / mockgen's", "memory / mockgen's"],
    );
    for (project, usage) in projects.iter().zip(medians) {
        table.row([
            project.framework.name().to_owned(),
            format!("{:.2}", usage.cpu),
            format!("{:.2}", usage.wall),
            format!("{:.0}", usage.megabytes),
            format!("{:.2}", usage.cpu / ours.cpu),
            format!("{:.2}", usage.megabytes / ours.megabytes),
        ]);
    }
    table.print();
}

/// Projects whose tests have been seen to pass, with their dependencies built.
fn prepared(frameworks: &[Framework], tests: Tests) -> Vec<Project> {
    let prepare = |&framework: &Framework| {
        let project =
            Project::new(framework, "lib.rs", &workload::source(framework, STANDARD, tests, 0));
        project.cargo(&["test"]);
        project
    };
    frameworks.iter().map(prepare).collect()
}

fn build() {
    let cases = [
        (Tests::Direct, "Test build of 200 methods"),
        (Tests::ThroughDyn, "The same, with every mock used as `dyn Trait`"),
    ];
    for (tests, title) in cases {
        compare(title, &prepared(&Framework::ALL, tests), RUNS, |project, _| {
            mean_over(TURN, || project.touched().cargo(&TEST_BUILD))
        });
    }
}

/// A long build averages the machine's fast and slow spells, so a short one is repeated to match.
fn mean_over(turn: Duration, measure: impl Fn() -> Usage) -> Usage {
    let (started, mut samples) = (Instant::now(), Vec::new());
    while started.elapsed() < turn {
        samples.push(measure());
    }
    Usage::mean(&samples)
}

fn check() {
    let projects = prepared(&Framework::ALL, Tests::Direct);
    let check = |project: &Project, _| project.touched().cargo(&["check", "--tests"]);
    projects.iter().for_each(|project| _ = check(project, 0));
    compare("`cargo check` of 200 methods", &projects, RUNS, check);
}

fn incremental() {
    let projects = prepared(&Framework::ALL, Tests::Direct);
    let rebuild = |project: &Project, edit: usize| {
        project.write(&workload::source(project.framework, STANDARD, Tests::Direct, edit));
        project.cargo_incrementally(&TEST_BUILD)
    };
    projects.iter().for_each(|project| _ = rebuild(project, 0));
    compare("Incremental rebuild after editing one test", &projects, RUNS, |project, run| {
        rebuild(project, run + 1)
    });
}

fn scale() {
    let project = &prepared(&[Framework::Mockgen], Tests::Direct)[0];
    let mut table = Table::new(
        "mockgen's test build as it grows",
        ["traits × methods", "CPU s", "peak MB", "CPU ms a method", "MB a method"],
    );
    for (traits, methods) in [(20, 10), (200, 10), (1, 50), (1, 500)] {
        project.write(&workload::source(
            Framework::Mockgen,
            Size { traits, methods },
            Tests::Direct,
            0,
        ));
        let samples: Vec<_> =
            (0..SLOW_RUNS).map(|_| project.touched().cargo(&TEST_BUILD)).collect();
        let (usage, count) = (Usage::median(&samples), (traits * methods) as f64);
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

fn cold() {
    let small = |framework| {
        let project = Project::new(
            framework,
            "lib.rs",
            &workload::source(framework, Size { traits: 1, methods: 3 }, Tests::Direct, 0),
        );
        project.cargo(&["fetch"]);
        project
    };
    let projects = [Framework::Mockgen, Framework::Mockall, Framework::Unimock].map(small);
    compare("Cold build of the dependencies and one small mock", &projects, RUNS, |project, _| {
        project.cargo(&["clean"]);
        project.cargo(&TEST_BUILD)
    });
}

/// `calls.rs` prints one `name<tab>number` line for each thing that it measures.
fn calls() {
    let projects = [Framework::Mockgen, Framework::Mockall].map(|framework| {
        Project::new(
            framework,
            "main.rs",
            &include_str!("calls.rs").replace("framework::", &format!("{}::", framework.name())),
        )
    });
    for (profile, title) in [("dev", "Calls, debug"), ("release", "Calls, release")] {
        let mut outputs = [Vec::new(), Vec::new()];
        for _ in 0..CALL_RUNS {
            for (project, outputs) in projects.iter().zip(&mut outputs) {
                outputs.push(project.output(&["run", "--profile", profile]));
            }
        }
        let figures = |outputs: &[String], row: usize| {
            let number =
                |output: &String| output.lines().nth(row)?.split_once('\t')?.1.parse().ok();
            let numbers =
                outputs.iter().map(|output| number(output).expect("a line of `calls.rs`"));
            format!("{:.1} ({:.1})", median(numbers.clone()), numbers.fold(f64::MAX, f64::min))
        };
        let mut table = Table::new(title, ["median (best)", "mockgen", "mockall"]);
        for (row, (name, _)) in
            outputs[0][0].lines().filter_map(|line| line.split_once('\t')).enumerate()
        {
            table.row([name.to_owned(), figures(&outputs[0], row), figures(&outputs[1], row)]);
        }
        table.print();
    }
}
