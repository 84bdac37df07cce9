//! Any text has a meaning that gives the same requests, and mending it loses no word.
#![no_main]

use querybox_tests::{ENGINES, invariants};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let querybox = &ENGINES[text.len() % ENGINES.len()];
    invariants::meaning(querybox, text);
    invariants::mending(querybox, text);
    if querybox.read(text).diagnostics().len() <= 8 {
        invariants::mending_ends(querybox, text);
    }
});
