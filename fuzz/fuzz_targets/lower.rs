//! Any text lowers in every style, and prints with the same reading.
#![no_main]

use querybox_tests::{ENGINES, invariants};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let querybox = &ENGINES[text.len() % ENGINES.len()];
    invariants::lowering(querybox, text);
    invariants::formatting(querybox, text);
});
