//! Time and peak memory of `querybox batch` for a whole answer to each hostile shape.

use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use querybox_tests::generate::{HOSTILE, Shape, every_part, run_of};
use querybox_tests::{project, read, shared_or};
use serde_json::json;

const LIMIT: usize = 1 << 20;
const ROUNDS: usize = 7;

pub fn run(command: &str) -> Result<()> {
    let prose = shared_or("data/boolean-queries.txt", || {
        "title:dune AND (frank OR herbert) \"art of war\" ".to_owned()
    });
    println!("| 1 MiB of | ms | times the ms for a quarter | peak MB |\n| --- | --- | --- | --- |");
    for (name, unit) in HOSTILE
        .iter()
        .map(|unit| (format!("`{unit}`"), *unit))
        .chain([("Boolean queries".to_owned(), prose.as_str())])
    {
        let (milliseconds, growth, memory) = measure(command, unit)?;
        println!("| {name} | {milliseconds:.0} | {growth:.1} | {memory:.0} |");
    }
    generated()
}

/// The slowest of some seeded shapes, when every part of the answer is asked for.
fn generated() -> Result<()> {
    const SHAPES: u64 = 300;
    let querybox = querybox::Querybox::from_toml(&read("test-data/typing/catalog.toml"))?;
    println!("\n| the slowest of {SHAPES} seeded shapes | ms for every part |\n| --- | --- |");
    for bytes in [400, 14_000, 400_000] {
        let time = |seed: u64| {
            let text = Shape::random(&mut fastrand::Rng::with_seed(seed)).of_size(bytes);
            let (request, start) = (every_part(&text, "handler"), Instant::now());
            querybox.answer(&request);
            start.elapsed().as_secs_f64() * 1e3
        };
        println!("| {bytes} bytes | {:.0} |", (0..SHAPES).map(time).fold(0.0, f64::max));
    }
    Ok(())
}

/// The median milliseconds of an answer at the limit, the median of its ratio to the answer for a
/// quarter of the text just after it, and the process's peak memory after its first answer.
fn measure(command: &str, unit: &str) -> Result<(f64, f64, f64)> {
    let mut batch = Command::new(command);
    batch.arg("--config").arg(project("test-data/stored/config.toml")).arg("batch");
    let mut batch = batch.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
    let (mut input, output) = batch.stdin.take().zip(batch.stdout.take()).context("no pipes")?;
    let mut output = BufReader::new(output);
    let mut time = |bytes: usize| -> Result<f64> {
        let request = json!({"query": run_of(unit, bytes), "offsets": "utf16", "cursor": 0});
        let request = request.to_string() + "\n";
        let (start, mut answer) = (Instant::now(), String::new());
        input.write_all(request.as_bytes())?;
        output.read_line(&mut answer)?;
        ensure!(
            answer.starts_with("{\"tree\":\"Query"),
            "{unit:?} was not answered: {answer:.200}"
        );
        Ok(start.elapsed().as_secs_f64() * 1e3)
    };
    let (mut times, mut ratios, mut peak) = ([0.0; ROUNDS], [0.0; ROUNDS], None);
    for (whole, ratio) in times.iter_mut().zip(&mut ratios) {
        *whole = time(LIMIT)?;
        peak.get_or_insert(crate::measure::megabytes(&batch, "VmHWM")?);
        *ratio = *whole / time(LIMIT / 4)?;
    }
    drop(input);
    batch.wait()?;
    Ok((median(times), median(ratios), peak.unwrap_or_default()))
}

fn median(mut values: [f64; ROUNDS]) -> f64 {
    values.sort_by(f64::total_cmp);
    values[ROUNDS / 2]
}
