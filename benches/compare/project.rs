//! A generated crate, and what it costs to run cargo in it.

use crate::table::median;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Instant, SystemTime};
use wait4::Wait4;

#[derive(Clone, Copy, PartialEq)]
pub enum Framework {
    Mockgen,
    Mockall,
    Unimock,
    Stubs,
}

impl Framework {
    pub const ALL: [Self; 4] = [Self::Mockgen, Self::Mockall, Self::Unimock, Self::Stubs];

    pub fn name(self) -> &'static str {
        match self {
            Self::Mockgen => "mockgen",
            Self::Mockall => "mockall",
            Self::Unimock => "unimock",
            Self::Stubs => "stubs",
        }
    }

    fn dependency(self) -> String {
        match self {
            Self::Mockgen => format!("mockgen = {{ path = {:?} }}", env!("CARGO_MANIFEST_DIR")),
            Self::Mockall => String::from("mockall = \"0.15\""),
            Self::Unimock => String::from("unimock = \"0.6\""),
            Self::Stubs => String::new(),
        }
    }
}

/// Of a whole cargo command: cargo, the compiler and the linker. The memory is the largest one's.
#[derive(Clone, Copy)]
pub struct Usage {
    pub cpu: f64,
    pub wall: f64,
    pub megabytes: f64,
}

impl Usage {
    pub fn median(samples: &[Self]) -> Self {
        Self::by_field(|field| median(samples.iter().map(field)))
    }

    pub fn mean(samples: &[Self]) -> Self {
        Self::by_field(|field| samples.iter().map(field).sum::<f64>() / samples.len() as f64)
    }

    fn by_field(of: impl Fn(fn(&Self) -> f64) -> f64) -> Self {
        Self {
            cpu: of(|usage| usage.cpu),
            wall: of(|usage| usage.wall),
            megabytes: of(|usage| usage.megabytes),
        }
    }
}

pub struct Project {
    pub framework: Framework,
    root: PathBuf,
    source: PathBuf,
}

impl Project {
    /// `file` is `lib.rs` or `main.rs`.
    pub fn new(framework: Framework, file: &str, source: &str) -> Self {
        let root = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!(
            "{}-{}",
            framework.name(),
            file.trim_end_matches(".rs")
        ));
        fs::create_dir_all(root.join("src")).unwrap();
        let package =
            "[package]\nname = \"subject\"\nversion = \"0.0.0\"\nedition = \"2021\"\n[workspace]";
        fs::write(
            root.join("Cargo.toml"),
            format!("{package}\n[dependencies]\n{}\n", framework.dependency()),
        )
        .unwrap();
        let project = Self { framework, source: root.join("src").join(file), root };
        project.write(source);
        project
    }

    pub fn write(&self, source: &str) {
        fs::write(&self.source, source).unwrap();
    }

    pub fn touched(&self) -> &Self {
        let file = fs::File::options().append(true).open(&self.source).unwrap();
        file.set_modified(SystemTime::now()).unwrap();
        self
    }

    fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO"));
        command.args(arguments).arg("--quiet").current_dir(&self.root);
        command.env("CARGO_TARGET_DIR", self.root.join("target")).env("CARGO_INCREMENTAL", "0");
        command
    }

    pub fn cargo(&self, arguments: &[&str]) -> Usage {
        measure(&mut self.command(arguments))
    }

    pub fn cargo_incrementally(&self, arguments: &[&str]) -> Usage {
        let mut command = self.command(arguments);
        measure(
            command
                .env("CARGO_TARGET_DIR", self.root.join("target/incremental"))
                .env("CARGO_INCREMENTAL", "1"),
        )
    }

    pub fn output(&self, arguments: &[&str]) -> String {
        let output = self.command(arguments).stderr(Stdio::inherit()).output().unwrap();
        assert!(output.status.success(), "cargo {arguments:?} failed in {}", self.root.display());
        String::from_utf8(output.stdout).unwrap()
    }
}

fn measure(command: &mut Command) -> Usage {
    let started = Instant::now();
    let finished = command.stdout(Stdio::null()).spawn().unwrap().wait4().unwrap();
    assert!(finished.status.success(), "{command:?} failed");
    Usage {
        cpu: (finished.rusage.utime + finished.rusage.stime).as_secs_f64(),
        wall: started.elapsed().as_secs_f64(),
        megabytes: finished.rusage.maxrss as f64 / 1e6,
    }
}
