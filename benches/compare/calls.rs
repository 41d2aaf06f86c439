//! The part that runs `program/calls.rs` on mockgen and on mockall.

use crate::framework::Framework;
use crate::project::Project;
use crate::table::Table;

/// A slow spell of the machine can last for most of them, so the fastest counts.
const TURNS: usize = 10;

pub fn calls() {
    let projects = Framework::TWINS.map(|framework| {
        let import = format!("{}::", framework.name());
        let source = include_str!("program/calls.rs").replace("framework::", &import);
        Project::generated(framework, "main.rs", &source)
    });
    for (profile, title) in [("dev", "Calls, debug"), ("release", "Calls, release")] {
        let mut outputs = [String::new(), String::new()];
        for turn in 0..TURNS {
            // The slow rows differ by orders of magnitude or not at all, so one turn tells.
            let rows: &[&str] = if turn == 0 { &["--", "--all"] } else { &[] };
            for (project, output) in projects.iter().zip(&mut outputs) {
                *output += &project.output(&[&["run", "--profile", profile], rows].concat());
            }
        }
        print(title, &outputs);
    }
}

fn print(title: &str, outputs: &[String; 2]) {
    let mut names = Vec::new();
    for (name, _) in figures(&outputs[0]) {
        if !names.contains(&name) {
            names.push(name);
        }
    }
    let mut table = Table::new(title, ["", "mockgen", "mockall", "mockall / mockgen"]);
    for name in names {
        let [ours, theirs] = outputs.each_ref().map(|output| {
            let numbers = figures(output).filter(|(row, _)| *row == name).map(|(_, number)| number);
            numbers.fold(f64::INFINITY, f64::min)
        });
        let ratio = if ours > 0.0 { format!("{:.2}", theirs / ours) } else { String::new() };
        table.row([name.to_owned(), format!("{ours:.1}"), format!("{theirs:.1}"), ratio]);
    }
    table.print();
}

fn figures(output: &str) -> impl Iterator<Item = (&str, f64)> {
    let rows = output.lines().filter_map(|line| line.split_once('\t'));
    rows.map(|(name, number)| (name, number.parse().expect("a number follows the tab")))
}
