//! The settings of the language, and the reading of text and forms. It knows no engine.
//!
//! This crate is internal to `querybox`, which re-exports the stable part of it.

pub mod config;
pub mod expr;
mod items;
pub mod meaning;
pub mod print;
mod read;
mod review;
pub mod text;
pub mod value;

pub use config::{Config, FieldId};
pub use read::{Join, KeyUse, Reading};
