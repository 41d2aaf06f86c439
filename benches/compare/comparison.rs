//! One piece of work, measured on several frameworks side by side.

use crate::framework::Framework;
use crate::project::Project;
use crate::table::Table;
use crate::usage::Usage;
use std::time::Duration;

/// Each framework's figures. The first is mockgen's.
pub struct Comparison(Vec<(Framework, Usage)>);

impl Comparison {
    /// The median of turns that go round the projects, so that a slow spell of the machine hits
    /// them alike.
    pub fn measure(
        projects: &[Project],
        turns: usize,
        measure: impl Fn(&Project, usize) -> Usage,
    ) -> Self {
        let mut samples = vec![Vec::new(); projects.len()];
        for turn in 0..turns {
            for (project, samples) in projects.iter().zip(&mut samples) {
                samples.push(measure(project, turn));
            }
        }
        let medians = samples.iter().map(|samples| Usage::median(samples));
        Self(projects.iter().map(|project| project.framework).zip(medians).collect())
    }

    /// The mean of the same cargo command, compiling each crate anew for at least `time`.
    ///
    /// The project that has had the least time goes next. So a slow spell of the machine, which
    /// lasts for several short builds, falls on each project for about as long.
    pub fn of_rebuilds(projects: &[Project], time: Duration, arguments: &[&str]) -> Self {
        let mut runs: Vec<_> = projects.iter().map(|it| (Duration::ZERO, it, Vec::new())).collect();
        while let Some((spent, project, samples)) =
            runs.iter_mut().filter(|(spent, ..)| *spent < time).min_by_key(|(spent, ..)| *spent)
        {
            let usage = project.rebuild(arguments);
            *spent += Duration::from_secs_f64(usage.wall);
            samples.push(usage);
        }
        Self(runs.iter().map(|(_, it, samples)| (it.framework, Usage::mean(samples))).collect())
    }

    pub fn ours(&self) -> Usage {
        self.0[0].1
    }

    pub fn print(&self, title: &str) {
        let mut table = Table::new(
            title,
            ["", "CPU s", "wall s", "peak MB", "CPU / mockgen's", "memory / mockgen's"],
        );
        for (framework, usage) in &self.0 {
            table.row([
                framework.name().to_owned(),
                format!("{:.2}", usage.cpu),
                format!("{:.2}", usage.wall),
                format!("{:.0}", usage.megabytes),
                format!("{:.2}", usage.cpu / self.ours().cpu),
                format!("{:.2}", usage.megabytes / self.ours().megabytes),
            ]);
        }
        table.print();
    }
}
