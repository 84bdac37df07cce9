//! What a query means: configuration, the reading, its diagnostics, querysets and printing.
//!
//! This crate is internal to `querybox`, which re-exports the stable part of it.

pub mod config;
pub mod data;
mod diagnostic;
pub mod expr;
pub mod print;
mod queryset;
mod read;
pub mod suggest;
pub mod text;
pub mod value;

pub use config::{Config, ConfigError, Field, FieldId, FieldType, Style};
pub use diagnostic::{Code, Diagnostic, Diagnostics, Fix, Severity};
pub use queryset::{Condition, Queryset, Relationships};
pub use read::{Join, KeyUse, Reading};
