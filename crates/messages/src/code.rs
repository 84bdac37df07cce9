//! The kinds of diagnostic, and how much one matters.

use serde::{Serialize, Serializer};

macro_rules! codes {
    ($($(#[$doc:meta])* $code:ident = $name:literal,)*) => {
        /// The kind of a diagnostic. A code keeps its name and meaning in every release.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Code { $($(#[$doc])* $code,)* }

        impl Code {
            /// Every code.
            pub const ALL: &[Code] = &[$(Code::$code,)*];

            /// The name in JSON, such as `missing-operand`.
            pub fn name(self) -> &'static str {
                match self { $(Code::$code => $name,)* }
            }
        }
    };
}

codes! {
    /// AND, OR or NOT lacks a term.
    MissingOperand = "missing-operand",
    /// A key has no value.
    MissingValue = "missing-value",
    /// A `(` is never closed.
    UnclosedGroup = "unclosed-group",
    /// A `)` closes nothing.
    UnopenedGroup = "unopened-group",
    /// Parentheses hold nothing.
    EmptyGroup = "empty-group",
    /// A quote is never closed.
    UnclosedQuote = "unclosed-quote",
    /// A range is not finished.
    UnclosedRange = "unclosed-range",
    /// A `~` stands alone.
    StrayTilde = "stray-tilde",
    /// A `~` cannot do what it says.
    IgnoredSuffix = "ignored-suffix",
    /// A key is unknown, where the configuration makes that an error or the index has such a field.
    UnknownKey = "unknown-key",
    /// A key is nearly a known one.
    MisspeltKey = "misspelt-key",
    /// A known key may be a word of a title.
    AmbiguousKey = "ambiguous-key",
    /// A key's value starts with an operator.
    OperatorInValue = "operator-in-value",
    /// A value is not of its field's type.
    WrongType = "wrong-type",
    /// A comparison or range is used on a field that has no order.
    NotComparable = "not-comparable",
    /// A range ends before it starts.
    ReversedRange = "reversed-range",
    /// OR is mixed with AND or a run of words, without parentheses.
    MixedOperators = "mixed-operators",
    /// `a NOT b OR c` does not exclude `c`.
    NotBeforeOr = "not-before-or",
    /// A `!` inside a run of words excludes one.
    BangInText = "bang-in-text",
    /// NOT stands in what may be a title in capitals.
    NotInCapitals = "not-in-capitals",
    /// A wildcard or fuzzy word is more than the engine can expand.
    PatternTooComplex = "pattern-too-complex",
    /// Stop words take a whole key, box or operand with them.
    OnlyStopWords = "only-stop-words",
    /// The end of a long list of words is not searched.
    WordsLeftOut = "words-left-out",
    /// The query needs more clauses than the engine allows.
    TooManyClauses = "too-many-clauses",
    /// The query is longer than the limit.
    TooLong = "too-long",
    /// The query nests deeper than the limit.
    TooDeep = "too-deep",
    /// There are more diagnostics than one answer holds.
    TooManyDiagnostics = "too-many-diagnostics",
    /// A queryset is malformed.
    BadQueryset = "bad-queryset",
    /// An operand of `NEAR/3` is not a word or a choice of words in the same text field.
    NearOperand = "near-operand",
    /// A word in a phrase has too few letters before its wildcard.
    ShortWildcard = "short-wildcard",
    /// An ISBN or ISSN has a wrong check digit.
    CheckDigit = "check-digit",
    /// A date can be read in two ways.
    AmbiguousDate = "ambiguous-date",
    /// A word may be an operator in lower case.
    LowerCaseOperator = "lower-case-operator",
    /// A key or NOT may be meant for more than the one term after it.
    ShortReach = "short-reach",
    /// A minus sign excludes what may be a negative number.
    SignInText = "sign-in-text",
    /// A dash before a word may be meant to exclude it.
    DashAsText = "dash-as-text",
    /// The syntax is that of another search system.
    ForeignSyntax = "foreign-syntax",
    /// What is excluded has no letter or digit, so nothing is.
    IgnoredExclusion = "ignored-exclusion",
    /// The configuration does not name the fields in which to compare the places of words.
    PositionsUnknown = "positions-unknown",
    /// The engine may refuse the request, and the fallback gives something up.
    Fallback = "fallback",
    /// A meaning holds a term that no text is read as.
    Unprintable = "unprintable",
    /// A year and a month stand where only a year can.
    YearAndMonth = "year-and-month",
    /// A value is nearly one that its field lists.
    MisspeltValue = "misspelt-value",
    /// The key of a child stands outside the group of that child.
    KeyOutsideGroup = "key-outside-group",
}

/// How much a diagnostic matters, in rising order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Severity {
    /// The query is sound, and another reading is possible.
    Hint,
    /// The query is sound, and probably not what was meant.
    Warning,
    /// Part of the query cannot be searched as typed. Strict mode refuses it.
    Error,
}

impl Severity {
    /// The name in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Severity::Hint => "hint",
            Severity::Warning => "warning",
            Severity::Error => "error",
        }
    }
}

impl Serialize for Code {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name())
    }
}
