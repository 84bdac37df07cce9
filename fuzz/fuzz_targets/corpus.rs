//! Any text is a corpus file or a clear error.
#![no_main]

use querybox_tests::{ENGINES, invariants};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let querybox = &ENGINES[text.len() % ENGINES.len()];
    invariants::corpus(querybox, text);
});
