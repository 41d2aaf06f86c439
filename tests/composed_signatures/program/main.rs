//! The generated crate's root. It runs the cases from the seed in its argument on.

#![allow(warnings)]

mod cases;
mod poison;
mod support;

fn main() {
    let first: u64 = std::env::args().nth(1).map_or(0, |seed| seed.parse().unwrap());
    for (seed, run) in cases::ALL.iter().filter(|(seed, _)| *seed >= first) {
        // On the stream that panics and a runner write to, so that their lines fall in between.
        eprintln!("begin case {seed}");
        let _ = std::panic::catch_unwind(run);
        eprintln!("end case");
    }
}
