//! Edits give the tree of a fresh parse. After each `|` come a place, a length and new text.
#![no_main]

use querybox_tests::{ENGINES, invariants};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let querybox = &ENGINES[text.len() % ENGINES.len()];
    let mut parts = text.split('|');
    let start = parts.next().unwrap_or_default();
    let edits = parts.take(16).filter_map(|part| {
        let mut chars = part.chars();
        Some((chars.next()? as usize, chars.next()? as usize % 8, chars.collect()))
    });
    invariants::editing(querybox, start, edits);
});
