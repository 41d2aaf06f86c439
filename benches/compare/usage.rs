//! What a command costs.

use crate::table::median;
use std::process::{Command, Stdio};
use std::time::Instant;
use wait4::Wait4;

/// Of a whole cargo command: cargo, the compiler and the linker. The memory is the largest one's.
#[derive(Clone, Copy)]
pub struct Usage {
    pub cpu: f64,
    pub wall: f64,
    pub megabytes: f64,
}

impl Usage {
    pub fn of(command: &mut Command) -> Self {
        let started = Instant::now();
        let finished = command.stdout(Stdio::null()).spawn().unwrap().wait4().unwrap();
        assert!(finished.status.success(), "{command:?} failed");
        Self {
            cpu: (finished.rusage.utime + finished.rusage.stime).as_secs_f64(),
            wall: started.elapsed().as_secs_f64(),
            megabytes: finished.rusage.maxrss as f64 / 1e6,
        }
    }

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
