//! Any text is a configuration, a file of messages, or a clear error.
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| querybox_tests::invariants::configuration(text));
