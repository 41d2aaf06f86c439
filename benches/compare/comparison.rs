//! One piece of work, measured on several frameworks side by side.

use crate::framework::Framework;
use crate::project::Project;
use crate::table::Table;
use crate::usage::Usage;

/// Each framework's median. The first is mockgen's.
pub struct Comparison(Vec<(Framework, Usage)>);

impl Comparison {
    /// Takes turns between the projects, so that a slow spell of the machine hits them alike.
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

    /// The same cargo command, compiling each crate anew.
    pub fn of_rebuilds(projects: &[Project], turns: usize, arguments: &[&str]) -> Self {
        Self::measure(projects, turns, |project, _| {
            Usage::over_a_turn(|| project.rebuild(arguments))
        })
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
