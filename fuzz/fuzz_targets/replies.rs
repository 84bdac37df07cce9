//! Any reply of an engine gives findings, a draft, counts or a clear error.
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| querybox_tests::invariants::replies(text));
