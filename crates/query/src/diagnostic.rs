//! Diagnostics, their codes, and the bounded list that collects them.

use std::ops::Range;

use querybox_syntax::Edit;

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
    /// A key is unknown, where the configuration makes that an error.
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
    /// A wildcard or fuzzy word is more than Solr can expand.
    PatternTooComplex = "pattern-too-complex",
    /// Stop words take a whole key, box or operand with them.
    OnlyStopWords = "only-stop-words",
    /// The end of a long list of words is not searched.
    WordsLeftOut = "words-left-out",
    /// The query needs more clauses than Solr allows.
    TooManyClauses = "too-many-clauses",
    /// The query is longer than the limit.
    TooLong = "too-long",
    /// The query nests deeper than the limit.
    TooDeep = "too-deep",
    /// There are more diagnostics than one answer holds.
    TooManyDiagnostics = "too-many-diagnostics",
    /// A queryset is malformed.
    BadQueryset = "bad-queryset",
}

/// How much a diagnostic matters, in rising order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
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

/// Something to tell the searcher about the query.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// What kind of thing it is.
    pub code: Code,
    /// How much it matters.
    pub severity: Severity,
    /// Whether more typing at the end could mend it.
    pub unfinished: bool,
    /// The text that it is about, in UTF-8 bytes.
    pub range: Range<usize>,
    /// A sentence in a searcher's words. It quotes the query, so escape it like any user's text.
    pub message: String,
    /// Ways to mend it, the likeliest first.
    pub fixes: Vec<Fix>,
    /// In a form, the index of the box that `range` refers to.
    pub box_index: Option<usize>,
    /// In a queryset, the JSON Pointer of the bad element.
    pub path: Option<String>,
}

/// A way to mend a diagnostic.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fix {
    /// What it does, for a button.
    pub label: String,
    /// Edits that do not overlap, in order. All their ranges refer to the unchanged text.
    pub edits: Vec<Edit>,
}

impl Diagnostic {
    pub(crate) fn fix(&mut self, label: impl Into<String>, edits: Vec<Edit>) {
        self.fixes.push(Fix { label: label.into(), edits });
    }
}

/// Collects diagnostics up to a limit, and only counts the rest.
#[derive(Clone, Debug)]
pub struct Diagnostics {
    list: Vec<Diagnostic>,
    limit: usize,
    left_out: usize,
    worst_left_out: Severity,
    errors: usize,
    /// The box that new diagnostics belong to.
    pub box_index: Option<usize>,
}

impl Diagnostics {
    /// A list that keeps `limit` diagnostics. With 0 it never builds a message.
    pub fn new(limit: usize) -> Self {
        let worst_left_out = Severity::Hint;
        Diagnostics {
            list: Vec::new(),
            limit,
            left_out: 0,
            worst_left_out,
            errors: 0,
            box_index: None,
        }
    }

    /// Counts a diagnostic. If there is room, gives it for its message and fixes to be written.
    pub fn add(
        &mut self,
        code: Code,
        severity: Severity,
        range: Range<usize>,
    ) -> Option<&mut Diagnostic> {
        self.errors += usize::from(severity == Severity::Error);
        if self.is_full() {
            self.leave_out(severity);
            return None;
        }
        let (message, fixes, box_index) = (String::new(), Vec::new(), self.box_index);
        let new = Diagnostic {
            code,
            severity,
            unfinished: false,
            range,
            message,
            fixes,
            box_index,
            path: None,
        };
        let place = |it: &Diagnostic| (it.box_index, it.range.start);
        let index = self.list.partition_point(|it| place(it) <= place(&new));
        self.list.insert(index, new);
        self.list.get_mut(index)
    }

    /// Adds the error that says why there is no request. It is kept even when the list is full.
    pub fn refuse(&mut self, code: Code, range: Range<usize>) -> Option<&mut Diagnostic> {
        if self.is_full() {
            self.drop_last();
        }
        self.add(code, Severity::Error, range)
    }

    /// How many errors were added, kept or not.
    pub fn errors(&self) -> usize {
        self.errors
    }

    /// Whether nothing is kept, so that looking for warnings and hints is wasted.
    pub fn is_quiet(&self) -> bool {
        self.limit == 0
    }

    /// Whether the next diagnostic would only be counted.
    pub fn is_full(&self) -> bool {
        self.list.len() >= self.limit
    }

    /// The diagnostics by position. Past the limit, the last says how many more there are.
    pub fn finish(mut self) -> Vec<Diagnostic> {
        if self.left_out == 0 || self.is_quiet() {
            return self.list;
        }
        self.drop_last();
        let (end, box_index) =
            self.list.last().map_or((0, self.box_index), |it| (it.range.end, it.box_index));
        self.list.push(Diagnostic {
            code: Code::TooManyDiagnostics,
            severity: self.worst_left_out,
            unfinished: false,
            range: end..end,
            message: format!("There are {} more problems, which are not shown.", self.left_out),
            fixes: Vec::new(),
            box_index,
            path: None,
        });
        self.list
    }

    /// Makes room, but never at the cost of the reason for a refusal.
    fn drop_last(&mut self) {
        let spare = |it: &Diagnostic| !matches!(it.code, Code::TooManyClauses | Code::TooLong);
        if let Some(last) = self.list.iter().rposition(spare) {
            let last = self.list.remove(last);
            self.leave_out(last.severity);
        }
    }

    fn leave_out(&mut self, severity: Severity) {
        self.left_out += 1;
        self.worst_left_out = self.worst_left_out.max(severity);
    }
}
