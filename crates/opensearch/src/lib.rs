//! Lowers the public meaning of a search to the Query DSL of OpenSearch and Elasticsearch. No I/O.
//!
//! This crate is internal to `querybox`, which re-exports the stable part of it.

pub mod audit;
mod escape;
mod exact;
mod logic;
mod lower;
mod positions;
mod query;
mod settings;
mod text;

pub use lower::{Lowered, Target};
