//! mockgen beside mockall, unimock and stubs by hand. `docs/performance.md` explains each table.
//!
//! `cargo bench` runs every part but `project`; `cargo bench -- build project` runs only those.

mod builds;
mod calls;
mod comparison;
mod framework;
mod load;
mod project;
mod published;
mod table;
mod usage;
mod workload;

type Part = (&'static str, fn());

/// `cold` is first, because it leaves the dependencies built for the others.
const PLAIN_RUN: &[Part] = &[
    ("cold", builds::cold),
    ("build", builds::build),
    ("check", builds::check),
    ("incremental", builds::incremental),
    ("scale", builds::scale),
    ("calls", calls::calls),
    ("load", load::load),
];

/// These would take a plain run past ten minutes.
const ON_REQUEST: &[Part] = &[("project", published::project)];

fn main() {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    // `cargo test --all-targets` runs this too, without `--bench`.
    if !arguments.iter().any(|argument| argument == "--bench") {
        return;
    }
    let wanted: Vec<_> =
        arguments.iter().map(String::as_str).filter(|name| !name.starts_with("--")).collect();
    let mut parts = PLAIN_RUN.to_vec();
    if !wanted.is_empty() {
        parts.extend(ON_REQUEST);
        let names: Vec<_> = parts.iter().map(|(name, _)| *name).collect();
        if let Some(unknown) = wanted.iter().find(|name| !names.contains(name)) {
            panic!("no part `{unknown}`; the parts are {names:?}");
        }
        parts.retain(|(name, _)| wanted.contains(name));
    }
    parts.into_iter().for_each(|(_, run)| run());
}
