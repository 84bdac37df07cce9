//! What holding a configuration against an index, or drafting one, needs for any engine.
//!
//! This crate is internal to `querybox`, which re-exports the stable part of it.

pub mod draft;
pub mod wanted;

use std::fmt;

use querybox_messages::Severity;

/// An engine will not list an analyzer's stop words, so these are tried on it.
pub const COMMON_WORDS: &str = "a about after all an and any are as at be been but by can do for from had has have he her his \
    how i if in into is it its me my no not of on one or our she so such than that the their them then there these they this \
    to was we were what when which who why will with you your av att de dem den der des det die das du ein eine el en ett est \
    et för het il la las le les los med och om på som und un una une van von y";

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
