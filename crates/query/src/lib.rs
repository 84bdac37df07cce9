//! The settings of the language, and the reading of text and forms. It knows no engine.
//!
//! This crate is internal to `querybox`, which re-exports the stable part of it.

pub mod config;
mod english;
pub mod expr;
mod field_id;
mod items;
pub mod list;
pub mod meaning;
mod min_match;
pub mod print;
mod read;
mod reading;
mod review;
pub mod text;
pub mod value;

pub use config::Config;
pub use field_id::FieldId;
pub use min_match::MinMatch;
pub use reading::{Join, KeyUse, Reading};
