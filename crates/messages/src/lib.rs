//! What querybox says to a searcher. A message is a kind with arguments, and a catalogue words it.
//!
//! This crate is internal to `querybox`, which re-exports the stable part of it.

mod catalogue;
mod code;
mod diagnostic;
mod message;
mod tables;

pub use catalogue::{Catalogue, Locales};
pub use code::{Code, Severity};
pub use diagnostic::{Diagnostic, Diagnostics, Fix, SerializedEdit};
pub use message::{Argument, Message};
pub use tables::TRANSLATIONS;

/// One function for each message of `locales/en.toml`. Its arguments are in alphabetical order.
pub mod say {
    use crate::{Argument, Message};

    include!(concat!(env!("OUT_DIR"), "/say.rs"));
}
