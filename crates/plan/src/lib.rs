//! The plan: what a search asks of any engine. A back end only writes it, escapes it and prices it.
//!
//! This crate is internal to `querybox`, which re-exports the stable part of it.

mod arena;
pub mod budget;
pub mod depth;
mod nested;
mod planner;
pub mod tree;
mod warnings;

pub use arena::{Arena, arena};
pub use planner::Rules;

#[cfg(test)]
mod tests;
