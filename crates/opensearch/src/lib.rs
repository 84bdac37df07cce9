//! Lowers a reading to the Query DSL of OpenSearch and Elasticsearch. No I/O.
//!
//! This crate is internal to `querybox`, which re-exports the stable part of it.

pub mod audit;
mod escape;
mod exact;
mod logic;
mod positions;
mod query;
mod settings;
mod target;
mod text;
mod writer;

pub use target::{Lowered, Target};
