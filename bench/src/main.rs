//! Benchmarks, which `cargo xtask bench` builds and runs. Each prints Markdown tables.

mod fairness;
mod hostile;
mod load;
mod plot;
mod speed;
mod typing;

use anyhow::{Context, Result, bail};

fn main() -> Result<()> {
    let args: Vec<String> = std::env::args().skip(1).collect();
    match args.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["speed"] => speed::run(None),
        ["speed", peers] => speed::run(Some(peers)),
        ["hostile", command] => hostile::run(command),
        ["load", command] => load::run(command).and_then(|()| fairness::run(command)),
        ["sets", folder] => speed::write_sets(folder),
        _ => bail!("run this through `cargo xtask bench`"),
    }
}

/// A figure from a process's status on Linux, such as its peak memory `VmHWM`, in MB.
fn megabytes(process: &std::process::Child, figure: &str) -> Result<f64> {
    let status = std::fs::read_to_string(format!("/proc/{}/status", process.id()))
        .context("memory is measured on Linux only")?;
    let line = status
        .lines()
        .find(|line| line.starts_with(figure))
        .and_then(|line| line.split_whitespace().nth(1));
    Ok(line.context("the process has ended")?.parse::<f64>()? * 1024.0 / 1e6)
}
