//! Querysets: queries written as data, in the form that Islandora's PHP arrays take as JSON.
//!
//! This crate is internal to `querybox`, which re-exports the stable part of it.

mod build;
mod read;
mod settings;

pub use build::{Condition, Queryset, Relationships};
pub use read::read;
pub use settings::Settings;

/// Whether `key` is one that PHP gives a list's item.
fn is_index(key: &str) -> bool {
    !key.is_empty() && key.bytes().all(|b| b.is_ascii_digit())
}
