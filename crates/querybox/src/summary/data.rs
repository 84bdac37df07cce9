//! A summary as data.

use querybox_editor::SummaryCondition;
use querybox_messages::{Code, Severity};
use serde::Serialize;

/// What a results page says of a search. Its texts quote the searcher, so escape them.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Summary {
    /// Whether the search is only words and phrases, so that a page need not list its conditions.
    pub plain: bool,
    /// The first twelve conditions. A query of more than 2 KB has none.
    pub conditions: Vec<SummaryCondition>,
    /// A phrase that says how many more there are, if there are any.
    pub more: Option<String>,
    /// What was repaired or doubted, the gravest first.
    pub notes: Vec<Note>,
    /// The sentence that says why nothing was found, if that is so.
    pub empty: Option<String>,
    /// The searches that do find something.
    pub alternatives: Vec<Offer>,
    #[serde(skip)]
    pub(super) words: Words,
}

/// Something that was repaired or doubted.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Note {
    /// The code of its diagnostic.
    #[cfg_attr(feature = "schema", schemars(with = "String"))]
    pub code: Code,
    /// How much it matters.
    pub severity: Severity,
    /// A sentence, with the searcher's own text between backticks.
    pub message: String,
    /// The text that it is about, if the sentence does not quote that.
    pub typed: Option<String>,
    /// The other ways to read the query.
    pub readings: Vec<OtherReading>,
}

/// Another way to read a query.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct OtherReading {
    /// What it does.
    pub label: String,
    /// A whole query, to search with no default field.
    pub query: String,
}

/// An alternative, with its count in words.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Offer {
    /// What it changes.
    pub label: String,
    /// A whole query, to search with no default field.
    pub query: String,
    /// How many hits it has.
    pub count: u64,
    /// The same as in `6 results`.
    pub results: String,
}

/// The words that only the fragment needs.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Words {
    pub(super) language: String,
    pub(super) title: String,
    /// The name of the link that removes each condition.
    pub(super) removals: Vec<String>,
    pub(super) try_instead: String,
}
