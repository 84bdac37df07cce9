//! The tests that need only Rust.

mod config;
mod corpus;
mod diagnostics;
mod editor;
mod lowering;
mod properties;
mod protocol;
mod reading;
mod release;

use querybox::Querybox;

/// The configuration that uses every table and key.
fn full() -> &'static Querybox {
    &querybox_tests::ENGINES[0]
}
