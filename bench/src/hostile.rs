//! Time and peak memory of `querybox batch` for a whole answer to each hostile shape.

use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use querybox_tests::generate::{HOSTILE, run_of};
use querybox_tests::{project, shared};
use serde_json::json;

const LIMIT: usize = 1 << 20;

pub fn run(command: &str) -> Result<()> {
    let prose = shared("data/boolean-queries.txt")
        .unwrap_or_else(|| "title:dune AND (frank OR herbert) \"art of war\" ".to_owned());
    println!("| 1 MiB of | ms | times the ms for a quarter | peak MB |\n| --- | --- | --- | --- |");
    for (name, unit) in HOSTILE
        .iter()
        .map(|unit| (format!("`{unit}`"), *unit))
        .chain([("Boolean queries".to_owned(), prose.as_str())])
    {
        let ((quarter, _), (whole, memory)) =
            (measure(command, unit, LIMIT / 4)?, measure(command, unit, LIMIT)?);
        println!(
            "| {name} | {whole:.0} | {:.1} | {memory:.0} |",
            whole / quarter * (run_of(unit, LIMIT / 4).len() * 4) as f64
                / run_of(unit, LIMIT).len() as f64
        );
    }
    Ok(())
}

/// The best milliseconds of three answers, and the process's peak memory after the first.
fn measure(command: &str, unit: &str, bytes: usize) -> Result<(f64, f64)> {
    let request =
        json!({"query": run_of(unit, bytes), "offsets": "utf16", "cursor": 0}).to_string() + "\n";
    let mut batch = Command::new(command);
    batch.arg("--config").arg(project("test-data/stored/config.toml")).arg("batch");
    let mut batch = batch.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
    let (mut input, output) = batch.stdin.take().zip(batch.stdout.take()).context("no pipes")?;
    let (mut output, mut best, mut peak) = (BufReader::new(output), f64::INFINITY, None);
    for _ in 0..3 {
        let (start, mut answer) = (Instant::now(), String::new());
        input.write_all(request.as_bytes())?;
        output.read_line(&mut answer)?;
        best = best.min(start.elapsed().as_secs_f64() * 1e3);
        ensure!(
            answer.starts_with("{\"tree\":\"Query"),
            "{unit:?} was not answered: {answer:.200}"
        );
        peak.get_or_insert(crate::megabytes(&batch, "VmHWM")?);
    }
    drop(input);
    batch.wait()?;
    Ok((best, peak.unwrap_or_default()))
}
