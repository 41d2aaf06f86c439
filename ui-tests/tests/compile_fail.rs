//! Every case under `cases/` must fail to compile, with the errors in its `.stderr` file.
//!
//! `TRYBUILD=overwrite` accepts new wording. Read each changed file as a user would.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

const PINNED: &str = "rustc 1.95.";

fn cases() -> Vec<PathBuf> {
    let entries = |folder: &Path| fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let files = entries(Path::new("cases")).flat_map(|topic| entries(&topic));
    files.filter(|file| file.extension().is_some_and(|extension| extension == "rs")).collect()
}

/// Wording changes between releases, and `rust-src` adds excerpts of std to the notes.
fn has_pinned_wording() -> bool {
    let ask = |arguments: &[&str]| {
        let rustc = std::env::var_os("RUSTC").unwrap_or_else(|| "rustc".into());
        String::from_utf8(Command::new(rustc).args(arguments).output().unwrap().stdout).unwrap()
    };
    let has_source =
        Path::new(ask(&["--print", "sysroot"]).trim()).join("lib/rustlib/src").exists();
    ask(&["--version"]).starts_with(PINNED) && !has_source
}

#[test]
fn each_case_fails_as_recorded() {
    if has_pinned_wording() {
        return trybuild::TestCases::new().compile_fail("cases/*/*.rs");
    }
    // On copies whose wording is simply accepted, only a case that compiles can fail the test.
    let copies = Path::new(env!("CARGO_TARGET_TMPDIR")).join("unpinned");
    let _ = fs::remove_dir_all(&copies);
    for case in cases() {
        fs::create_dir_all(copies.join(case.parent().unwrap())).unwrap();
        fs::copy(&case, copies.join(&case)).unwrap();
    }
    std::env::set_var("TRYBUILD", "overwrite");
    trybuild::TestCases::new().compile_fail(copies.join("cases/*/*.rs"));
}

#[test]
fn one_mistake_gives_one_error() {
    for case in cases() {
        let source = fs::read_to_string(&case).unwrap();
        // rustc reports a misread signature at each crossing that it reaches.
        if source.contains("// misread") {
            continue;
        }
        let mistakes = source.matches("// mistake").count().max(1)
            + source.matches("// rustc reports this too").count();
        let recorded = fs::read_to_string(case.with_extension("stderr")).unwrap();
        let errors = recorded.lines().filter(|line| line.starts_with("error")).count();
        assert_eq!(errors, mistakes, "{}", case.display());
    }
}
