//! What holding a configuration against an index, or drafting one, needs for any engine.
//!
//! This crate is internal to `querybox`, which re-exports the stable part of it.

pub mod draft;
pub mod wanted;

use std::fmt;

use querybox_messages::Severity;

/// An engine will not list an analyzer's stop words, so these are tried on it.
pub use querybox_meaning::words::COMMON_WORDS;

/// No stop list has these. A field that drops them keeps only identifiers or the like.
pub const RARE_WORDS: [&str; 2] = ["zebra", "lichen"];

/// Why the engine could not be asked, or could not be understood.
pub type Error = Box<dyn std::error::Error + Send + Sync>;

/// A fault of a configuration that the engine would hide.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    /// An error changes the hits, and a warning may change them or their order.
    pub severity: Severity,
    /// The setting that it is about, such as `fields.title.qf`.
    pub place: String,
    /// What is wrong, and what to do about it.
    pub message: String,
}

impl Finding {
    /// A finding about the setting `place`.
    pub fn new(severity: Severity, place: &str, message: String) -> Self {
        Finding { severity, place: place.to_owned(), message }
    }

    /// The warning that no record has any of the fields `names`, which the key at `place` searches.
    #[doc(hidden)]
    pub fn of_empty_fields(place: &str, names: &[String]) -> Self {
        let message =
            format!("`{}` is empty in every record, so this key finds nothing", names.join("`, `"));
        Finding::new(Severity::Warning, place, message)
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}: {}", self.severity.name(), self.place, self.message)
    }
}
