//! Writes the cases as one crate, builds and runs it, and lays each fault at its seed.
//!
//! A case that does not compile is left out of the next build, and a crash ends only its own case,
//! so one run finds them all.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

/// For each seed that failed, what the compiler, the program or its runner said.
pub type Faults = BTreeMap<u64, Vec<String>>;

const WORKSPACE: &str = env!("CARGO_MANIFEST_DIR");
const PROGRAM: [(&str, &str); 3] = [
    ("main.rs", include_str!("program/main.rs")),
    ("poison.rs", include_str!("program/poison.rs")),
    ("support.rs", include_str!("program/support.rs")),
];

pub struct GeneratedCrate {
    root: PathBuf,
    seeds: Vec<u64>,
}

impl GeneratedCrate {
    pub fn write(cases: impl Iterator<Item = (u64, String)>) -> Self {
        let root = Path::new(env!("CARGO_TARGET_TMPDIR")).join("composed-signatures");
        let _ = fs::remove_dir_all(root.join("src"));
        fs::create_dir_all(root.join("src/cases")).unwrap();
        fs::write(root.join("Cargo.toml"), manifest()).unwrap();
        // Its versions have been downloaded for this test, so the build needs no network.
        fs::copy(Path::new(WORKSPACE).join("Cargo.lock"), root.join("Cargo.lock")).unwrap();
        for (name, source) in PROGRAM {
            fs::write(root.join("src").join(name), source).unwrap();
        }
        let mut generated = Self { root, seeds: Vec::new() };
        for (seed, source) in cases {
            fs::write(generated.case_file(seed), source).unwrap();
            generated.seeds.push(seed);
        }
        generated
    }

    pub fn case_file(&self, seed: u64) -> PathBuf {
        self.root.join(format!("src/cases/seed_{seed}.rs"))
    }

    pub fn faults(&self) -> Faults {
        let mut faults = Faults::new();
        while let Err(errors) = self.build_without(&faults) {
            faults.extend(errors);
        }
        let mut first = 0;
        while let Some(crashed) = self.run_from(first, &mut faults) {
            first = crashed + 1;
        }
        faults
    }

    fn build_without(&self, faults: &Faults) -> Result<(), Faults> {
        let (mut modules, mut table) = (String::new(), String::new());
        for seed in self.seeds.iter().filter(|seed| !faults.contains_key(seed)) {
            modules += &format!("mod seed_{seed};\n");
            table += &format!("    ({seed}, seed_{seed}::run),\n");
        }
        let index = format!("{modules}\npub const ALL: &[(u64, fn())] = &[\n{table}];\n");
        fs::write(self.root.join("src/cases/mod.rs"), index).unwrap();

        let output = Command::new(env::var_os("CARGO").unwrap_or_else(|| env!("CARGO").into()))
            .args(["build", "--offline", "--quiet", "--color=never", "--message-format=short"])
            .args(["--target-dir", "target"])
            .current_dir(&self.root)
            .output()
            .unwrap();
        if output.status.success() {
            return Ok(());
        }
        let (stderr, mut errors) = (String::from_utf8_lossy(&output.stderr), Faults::new());
        for line in stderr.lines() {
            if let Some(seed) = seed_of_error(line) {
                errors.entry(seed).or_default().push(line.to_owned());
            }
        }
        assert!(!errors.is_empty(), "{} fails in no one case:\n{stderr}", self.root.display());
        Err(errors)
    }

    /// Returns the seed at which the program died, if it did.
    fn run_from(&self, first: u64, faults: &mut Faults) -> Option<u64> {
        let mut command = self.program();
        let output = command.arg(first.to_string()).env("RUST_BACKTRACE", "0").output();
        let output = output.unwrap_or_else(|error| panic!("{command:?} does not start: {error}"));
        let stderr = String::from_utf8_lossy(&output.stderr);

        // A case that passes is silent, so any line inside one is a panic or the runner's complaint.
        let (mut running, mut has_complaint) = (None, false);
        for line in stderr.lines().filter(|line| !line.is_empty()) {
            if let Some(seed) = line.strip_prefix("begin case ") {
                running = seed.parse().ok();
            } else if line == "end case" {
                running = None;
            } else if let Some(seed) = running {
                faults.entry(seed).or_default().push(line.to_owned());
                has_complaint = true;
            }
        }
        match running {
            Some(seed) => faults.entry(seed).or_default().insert(0, output.status.to_string()),
            None => assert!(
                output.status.success() || has_complaint,
                "{command:?} fails in no one case, with {}:\n{stderr}",
                output.status
            ),
        }
        running
    }

    fn program(&self) -> Command {
        let program = self.root.join(format!("target/debug/composed{}", env::consts::EXE_SUFFIX));
        let runner = env::var("MOCKGEN_RUNNER").unwrap_or_default();
        let mut words = runner.split_whitespace();
        let Some(runner) = words.next() else { return Command::new(program) };
        let mut command = Command::new(runner);
        command.args(words).arg(program);
        command
    }
}

/// From a line such as `src/cases/seed_7.rs:3:1: error: ..`.
fn seed_of_error(line: &str) -> Option<u64> {
    let (location, _) = line.split_once(": error")?;
    location.split_once("seed_")?.1.split_once(".rs")?.0.parse().ok()
}

fn manifest() -> String {
    format!(
        r#"[package]
name = "composed"
edition = "2021"

[workspace]

[dependencies]
async-trait = "0.1"
mockgen = {{ path = {WORKSPACE:?} }}

[profile.dev]
debug = "line-tables-only"
incremental = false
"#
    )
}
