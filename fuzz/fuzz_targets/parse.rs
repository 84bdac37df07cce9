//! Any text parses without loss, and the editor services cope with it.
#![no_main]

use querybox_tests::{ENGINES, invariants};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let querybox = &ENGINES[text.len() % ENGINES.len()];
    invariants::parsing(querybox, text);
});
