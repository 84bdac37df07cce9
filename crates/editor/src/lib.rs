//! What an editor needs of a query, as pure functions with plain data out.
//!
//! This crate is internal to `querybox`, which re-exports the stable part of it.

mod alternatives;
mod brackets;
mod complete;
mod conditions;
mod explain;
mod facet;
mod form;
mod guide;
mod highlight;
mod mend;
pub mod offsets;
mod removable;
pub mod render;
mod wording;

pub use alternatives::{Candidate, alternatives, conditions};
pub use brackets::matching_bracket;
pub use complete::{Completion, CompletionKind, Completions, TypedValue, complete};
pub use explain::explain;
pub use facet::{Facet, facet_edits};
pub use form::{Form, FormBox, split};
pub use guide::{Guide, GuideField, GuideLine, GuideWords, guide};
pub use highlight::{Highlight, highlight};
pub use mend::mend;
pub use removable::{Removable, SummaryCondition, removable};
pub use wording::{ValueLabel, Wording};

use querybox_query::{Config, FieldId, Reading};
use querybox_syntax::Tree;

/// A query with all that has been worked out about it.
#[derive(Clone, Copy)]
pub struct Query<'q> {
    /// The text.
    pub text: &'q str,
    /// Its tree.
    pub tree: &'q Tree,
    /// Its reading.
    pub reading: &'q Reading<'q>,
    /// The field of the terms that name none.
    pub field: FieldId,
    /// The configuration that it was read with.
    pub config: &'q Config,
}
