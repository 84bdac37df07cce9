//! Lowers a reading to a Solr request that finds exactly the documents it means. No I/O.
//!
//! This crate is internal to `querybox`, which re-exports the stable part of it.

pub mod audit;
mod clause;
mod counting;
mod escape;
mod fields;
mod index;
mod lower;
mod request;
mod settings;
mod spellcheck;
mod style;
mod target;
mod writer;

pub use index::Search;
pub use request::SolrRequest;
pub use settings::Style;
pub use target::{Lowered, Target};
