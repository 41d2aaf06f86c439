//! A crate on disk, and running cargo in it.

use crate::framework::Framework;
use crate::usage::Usage;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::SystemTime;

pub const TEST_BUILD: [&str; 2] = ["test", "--no-run"];

pub fn scratch_folder(name: &str) -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join("compare").join(name)
}

/// `rest` follows the `[package]` table.
pub fn write_manifest(root: &Path, name: &str, rest: &str) {
    fs::create_dir_all(root.join("src")).unwrap();
    let package = format!("[package]\nname = \"{name}\"\nversion = \"0.0.0\"\nedition = \"2021\"");
    fs::write(root.join("Cargo.toml"), format!("{package}\n{rest}\n")).unwrap();
}

pub struct Project {
    pub framework: Framework,
    root: PathBuf,
    source: PathBuf,
}

impl Project {
    /// `file` is `lib.rs` or `main.rs`.
    pub fn at(framework: Framework, root: PathBuf, file: &str) -> Self {
        Self { framework, source: root.join("src").join(file), root }
    }

    /// A crate of one file that depends on the framework alone.
    pub fn generated(framework: Framework, file: &str, source: &str) -> Self {
        let name = framework.name();
        let root = scratch_folder(&format!("{name}-{}", file.trim_end_matches(".rs")));
        let dependency = framework.source().map(|key| format!("[dependencies.{name}]\n{key}"));
        write_manifest(
            &root,
            "subject",
            &format!("[workspace]\n{}", dependency.unwrap_or_default()),
        );
        let project = Self::at(framework, root, file);
        project.write(source);
        project
    }

    pub fn write(&self, source: &str) {
        fs::write(&self.source, source).unwrap();
    }

    pub fn cargo(&self, arguments: &[&str]) -> Usage {
        Usage::of(&mut self.command(arguments))
    }

    /// Compiles the crate anew, whatever was built before.
    pub fn rebuild(&self, arguments: &[&str]) -> Usage {
        let file = fs::File::options().append(true).open(&self.source).unwrap();
        file.set_modified(SystemTime::now()).unwrap();
        self.cargo(arguments)
    }

    /// Only a generated crate itself is incremental, so the dependencies stay as they were built.
    pub fn cargo_incrementally(&self, arguments: &[&str]) -> Usage {
        let setting = ["--config", "profile.dev.package.subject.incremental=true"];
        self.cargo(&[arguments, &setting].concat())
    }

    pub fn output(&self, arguments: &[&str]) -> String {
        let output = self.command(arguments).stderr(Stdio::inherit()).output().unwrap();
        let stdout = String::from_utf8(output.stdout).unwrap();
        let root = self.root.display();
        assert!(output.status.success(), "cargo {arguments:?} failed in {root}:\n{stdout}");
        stdout
    }

    /// The program that `cargo build` has made, without cargo around it.
    pub fn debug_program(&self) -> Command {
        Command::new(self.target().join("debug/subject"))
    }

    /// All of a framework's projects share a target folder, and so its built dependencies.
    fn target(&self) -> PathBuf {
        scratch_folder(&format!("{}-target", self.framework.name()))
    }

    fn command(&self, arguments: &[&str]) -> Command {
        let target = self.target();
        let mut command = Command::new(env!("CARGO"));
        command.arg("--quiet").args(arguments).current_dir(&self.root);
        command.env("CARGO_TARGET_DIR", target).env("CARGO_PROFILE_DEV_INCREMENTAL", "false");
        // Either would override the profile.
        command.env_remove("CARGO_INCREMENTAL").env_remove("CARGO_BUILD_INCREMENTAL");
        command
    }
}
