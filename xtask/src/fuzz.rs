//! Runs the cargo-fuzz targets, each from a few valid inputs.

use anyhow::Result;
use xshell::{Shell, cmd};

use crate::tools::require;

const TARGETS: [&str; 9] =
    ["parse", "reparse", "lower", "meaning", "corpus", "protocol", "config", "replies", "table"];

/// Each target that takes a whole file, with a file to start from.
const SEEDS: [(&str, &str); 6] = [
    ("corpus", "test-data/stored/corpus.txt"),
    ("config", "test-data/stored/config.toml"),
    ("config", "test-data/typing/catalog.toml"),
    ("config", "crates/messages/locales/sv.toml"),
    ("replies", "fuzz/replies.json"),
    ("table", "fuzz/log.csv"),
];

pub fn run(sh: &Shell, targets: &[String], seconds: u32) -> Result<()> {
    require(
        &["cargo-fuzz"],
        "run `cargo install cargo-fuzz` and `rustup toolchain install nightly`",
    )?;
    for (index, request) in sh.read_file("test-data/stored/requests.jsonl")?.lines().enumerate() {
        sh.write_file(format!("fuzz/corpus/protocol/seed-{index}"), request)?;
    }
    for (index, (target, file)) in SEEDS.iter().enumerate() {
        sh.write_file(format!("fuzz/corpus/{target}/seed-{index}"), sh.read_file(file)?)?;
    }
    let all = TARGETS.map(String::from);
    for target in if targets.is_empty() { &all[..] } else { targets } {
        let time = format!("-max_total_time={seconds}");
        let length = if SEEDS.iter().any(|(seeded, _)| seeded == target) {
            "-max_len=2048"
        } else {
            "-max_len=512"
        };
        // The code has no `unsafe`, so a sanitizer would only slow the search.
        cmd!(sh, "rustup run nightly cargo fuzz run --sanitizer none {target} --")
            .args([&time, length, "-timeout=10", "-dict=fuzz/words.dict"])
            .run()?;
    }
    Ok(())
}
