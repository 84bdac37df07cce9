//! Runs the cargo-fuzz targets, each from a few valid inputs.

use anyhow::Result;
use xshell::{Shell, cmd};

use crate::tools::require;

const TARGETS: [&str; 5] = ["parse", "reparse", "lower", "corpus", "protocol"];

pub fn run(sh: &Shell, targets: &[String], seconds: u32) -> Result<()> {
    require(
        &["cargo-fuzz"],
        "run `cargo install cargo-fuzz` and `rustup toolchain install nightly`",
    )?;
    for (index, request) in sh.read_file("test-data/stored/requests.jsonl")?.lines().enumerate() {
        sh.write_file(format!("fuzz/corpus/protocol/seed-{index}"), request)?;
    }
    sh.write_file("fuzz/corpus/corpus/seed", sh.read_file("test-data/stored/corpus.txt")?)?;
    let all = TARGETS.map(String::from);
    for target in if targets.is_empty() { &all[..] } else { targets } {
        let time = format!("-max_total_time={seconds}");
        // The code has no `unsafe`, so a sanitizer would only slow the search.
        cmd!(sh, "rustup run nightly cargo fuzz run --sanitizer none {target} --")
            .args([&time, "-max_len=512", "-timeout=10", "-dict=fuzz/words.dict"])
            .run()?;
    }
    Ok(())
}
