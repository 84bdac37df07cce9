//! What the reader makes of a tree.

use std::ops::Range;

use crate::FieldId;
use crate::expr::Expr;

/// What a query means.
#[derive(Clone, Debug)]
pub struct Reading<'a> {
    /// The meaning.
    pub expr: Expr<'a>,
    /// The qualifiers that are read as keys, by position. All others are text.
    pub keys: Vec<KeyUse>,
    /// Where the signs and keywords start that the tree has as operators, but that are read as text.
    pub signs_as_text: Vec<usize>,
    /// Whether nothing valid was left, so that all the text is read as plain words.
    pub is_literal: bool,
}

/// A known key in a query.
#[derive(Clone, Debug)]
pub struct KeyUse {
    /// The field that it names.
    pub field: FieldId,
    /// The key.
    pub key: Range<usize>,
    /// The `:` or comparison.
    pub operator: Range<usize>,
    /// All that the key applies to. Empty if its value is missing.
    pub value: Range<usize>,
    /// Whether it may be a word of a title as well.
    pub is_ambiguous: bool,
}

/// How the boxes of a form are combined.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Join {
    /// Every box must match.
    #[default]
    And,
    /// Any box may match.
    Or,
}
