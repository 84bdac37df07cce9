//! The tests that need only Rust.

mod properties;
