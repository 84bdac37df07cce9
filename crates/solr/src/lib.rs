//! Lowers a reading to a Solr request that finds exactly the documents it means. No I/O.
//!
//! This crate is internal to `querybox`, which re-exports the stable part of it.

pub mod audit;
mod clause;
mod counting;
mod escape;
mod fields;
mod lower;
mod request;
mod settings;
mod style;
mod survey;
mod target;

pub use request::SolrRequest;
pub use settings::{FIELD_KEYS, Style, TEXT_KEYS};
pub use target::{Lowered, Search, Target};
