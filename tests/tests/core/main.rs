//! The tests that need no search engine.

mod config;
mod corpus;
mod diagnostics;
mod editor;
mod imports;
mod lowering;
mod manual;
mod nested;
mod properties;
mod protocol;
mod reading;
mod release;
mod sql;
mod summary;

use querybox::Querybox;

/// The configuration that uses every table and key.
fn full() -> &'static Querybox {
    &querybox_tests::ENGINES[0]
}
