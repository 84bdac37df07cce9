//! What a term looks for.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::{Period, Relative, Scheme};

/// What a term looks for. Its text has no escapes, but for a pattern's.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
#[non_exhaustive]
pub enum Value {
    /// A word. On a keyword field it is the exact value.
    Word(String),
    /// Words in order. On a keyword field it is the exact value.
    Phrase {
        /// The words.
        text: String,
        /// How many moves of its words are allowed.
        #[serde(default)]
        slop: u16,
    },
    /// A word with `*` or `?`, where a backslash makes the next character text. The word as typed matches too.
    Wildcard(String),
    /// A phrase in which some words have wildcards. The phrase as typed matches too.
    WildcardPhrase {
        /// The words, written like a wildcard word.
        pattern: String,
        /// How many words may stand between them.
        #[serde(default)]
        slop: u16,
    },
    /// A word, give or take some edits.
    Fuzzy {
        /// The word.
        text: String,
        /// One or two.
        edits: u8,
    },
    /// An ISBN, ISSN or DOI, which the index may hold in any of its forms.
    Identifier {
        /// Its kind.
        scheme: Scheme,
        /// As it was typed.
        text: String,
    },
    /// True or false.
    Boolean(bool),
    /// Any value at all.
    Exists,
    /// That number, or all of that period.
    Exactly(Point),
    /// From one value to another. An absent end is open.
    Range {
        /// Where it starts.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        low: Option<End>,
        /// Where it ends.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        high: Option<End>,
    },
}

/// One end of a range. A period counts whole, in or out.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct End {
    /// The value there.
    pub point: Point,
    /// Whether that value lies in the range.
    pub included: bool,
}

/// One typed value.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
#[non_exhaustive]
pub enum Point {
    /// A decimal number, as text so that no digit is lost.
    Number(String),
    /// A year, month, day, minute, second or millisecond.
    Period(#[cfg_attr(feature = "schema", schemars(with = "String"))] Period),
    /// A time that is counted from the moment of the search.
    Relative(#[cfg_attr(feature = "schema", schemars(with = "String"))] Relative),
    /// An end of a range on an ordered keyword field, or on a field of unknown type.
    Text(String),
}

impl End {
    /// An end at `point`.
    pub fn new(point: Point, included: bool) -> Self {
        End { point, included }
    }
}

impl fmt::Display for Point {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Point::Number(text) | Point::Text(text) => f.write_str(text),
            Point::Period(period) => period.fmt(f),
            Point::Relative(relative) => relative.fmt(f),
        }
    }
}

/// The characters of a pattern, each with whether it is a wildcard.
pub fn pattern(pattern: &str) -> impl Iterator<Item = (char, bool)> + Clone {
    let mut chars = pattern.chars();
    std::iter::from_fn(move || match chars.next()? {
        '\\' => Some((chars.next().unwrap_or('\\'), false)),
        c => Some((c, matches!(c, '*' | '?'))),
    })
}
