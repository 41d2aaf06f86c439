//! The part that builds the tests of a published crate, on mockall and with the word replaced.

use crate::comparison::Comparison;
use crate::framework::Framework;
use crate::project::{scratch_folder, write_manifest, Project, TEST_BUILD};
use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

const NAME: &str = "open-feature";
const VERSION: &str = "0.3.0";
const TIME: Duration = Duration::from_secs(30);
/// As its published manifest spells it.
const MOCKALL_DEPENDENCY: &str = "[dependencies.mockall]\nversion = \"0.14.0\"";

/// Its tests are labelled with an attribute from a crate that is not published.
const SPEC_STAND_IN: &str = "use proc_macro::TokenStream;

#[proc_macro_attribute]
pub fn spec(_: TokenStream, item: TokenStream) -> TokenStream {
    item
}
";

pub fn project() {
    let projects = Framework::TWINS.map(ported);
    let [ours, theirs] = projects.each_ref().map(passing_tests);
    assert!(ours > 0 && ours == theirs, "{ours} tests pass on mockgen, and {theirs} on mockall");
    Comparison::of_rebuilds(&projects, TIME, &TEST_BUILD)
        .print(&format!("Whole test build of {NAME} {VERSION}, whose {ours} tests pass on both"));
}

fn passing_tests(project: &Project) -> usize {
    let count =
        |line: &str| line.strip_prefix("test result: ok. ")?.split(' ').next()?.parse().ok();
    project.output(&["test"]).lines().filter_map::<usize, _>(count).sum()
}

/// It keeps its published lock file, so both frameworks get the same other dependencies.
fn ported(framework: Framework) -> Project {
    let (name, root) = (framework.name(), fetched(framework));
    replace_in_sources(&root, "mockall", name);

    let manifest = fs::read_to_string(root.join("Cargo.toml")).unwrap();
    assert!(manifest.contains(MOCKALL_DEPENDENCY), "{NAME} names mockall in another way");
    let source = framework.source().expect("a framework is a dependency");
    let manifest = manifest
        .replace("dep:mockall", &format!("dep:{name}"))
        .replace(MOCKALL_DEPENDENCY, &format!("[dependencies.{name}]\n{source}"));
    let additions = "[dev-dependencies.spec]\npath = \"spec\"\n\n[workspace]";
    fs::write(root.join("Cargo.toml"), format!("{manifest}\n{additions}\n")).unwrap();

    write_manifest(&root.join("spec"), "spec", "[lib]\nproc-macro = true");
    fs::write(root.join("spec/src/lib.rs"), SPEC_STAND_IN).unwrap();
    Project::at(framework, root, "lib.rs")
}

/// A fresh copy of the crate, which `cargo vendor` makes for a crate that depends on it.
fn fetched(framework: Framework) -> PathBuf {
    let fetcher = scratch_folder("fetcher");
    let dependency = format!("{NAME} = {{ version = \"={VERSION}\", default-features = false }}");
    write_manifest(&fetcher, "fetcher", &format!("[workspace]\n[dependencies]\n{dependency}"));
    let project = Project::at(framework, fetcher.clone(), "lib.rs");
    project.write("");
    project.cargo(&["vendor", "--respect-source-config"]);

    let root = scratch_folder(&format!("{}-{NAME}", framework.name()));
    let _ = fs::remove_dir_all(&root);
    fs::rename(fetcher.join("vendor").join(NAME), &root).unwrap();
    root
}

fn replace_in_sources(folder: &Path, word: &str, replacement: &str) {
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() {
            replace_in_sources(&path, word, replacement);
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            fs::write(&path, fs::read_to_string(&path).unwrap().replace(word, replacement))
                .unwrap();
        }
    }
}
