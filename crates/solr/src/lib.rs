//! Lowers a reading to a Solr request that finds exactly the documents it means. No I/O.
//!
//! This crate is internal to `querybox`, which re-exports the stable part of it.

mod clause;
mod escape;
mod lower;
mod request;
mod style;
mod target;
mod tokens;

pub use request::SolrRequest;
pub use target::Target;
