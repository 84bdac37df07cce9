//! Any request gets an answer.
#![no_main]

use querybox_tests::{ENGINES, invariants};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let querybox = &ENGINES[text.len() % ENGINES.len()];
    invariants::protocol(querybox, text);
});
