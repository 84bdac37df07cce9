//! How time and memory are measured.

use std::time::Instant;

use anyhow::{Context, Result};

/// Every contestant gets as many, here and in Node.
pub const ROUNDS: usize = 100;

/// The best nanoseconds an item for each contestant, over rounds that take them in turn.
pub fn race<const N: usize>(items: usize, mut contestants: [&mut dyn FnMut(); N]) -> [f64; N] {
    let mut best = [f64::INFINITY; N];
    for _ in 0..ROUNDS {
        for (run, best) in contestants.iter_mut().zip(&mut best) {
            let start = Instant::now();
            run();
            *best = best.min(start.elapsed().as_nanos() as f64 / items as f64);
        }
    }
    best
}

/// A figure from a process's status on Linux, such as its peak memory `VmHWM`, in MB.
pub fn megabytes(process: &std::process::Child, figure: &str) -> Result<f64> {
    let status = std::fs::read_to_string(format!("/proc/{}/status", process.id()))
        .context("memory is measured on Linux only")?;
    let line = status
        .lines()
        .find(|line| line.starts_with(figure))
        .and_then(|line| line.split_whitespace().nth(1));
    Ok(line.context("the process has ended")?.parse::<f64>()? * 1024.0 / 1e6)
}
