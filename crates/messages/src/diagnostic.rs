//! Diagnostics, and the bounded list that collects them.

use std::ops::Range;

use querybox_syntax::Edit;
use serde::{Serialize, Serializer};

use crate::{Catalogue, Code, Message, Severity, say};

/// Something to tell the searcher about the query.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Diagnostic {
    /// What kind of thing it is.
    #[cfg_attr(feature = "schema", schemars(with = "String"))]
    pub code: Code,
    /// How much it matters.
    pub severity: Severity,
    /// Whether more typing at the end could mend it.
    pub unfinished: bool,
    /// The text that it is about, in UTF-8 bytes.
    #[serde(flatten)]
    pub range: Range<usize>,
    /// In a form, the index of the box that `range` refers to.
    #[serde(rename = "box", skip_serializing_if = "Option::is_none")]
    pub box_index: Option<usize>,
    /// In a queryset, the JSON Pointer of the bad element.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub path: Option<String>,
    /// A sentence in a searcher's words. It quotes the query, so escape it like any user's text.
    pub message: String,
    /// The same before it is worded: its kind and its arguments.
    #[serde(skip)]
    pub said: Message,
    /// Ways to mend it, the likeliest first.
    pub fixes: Vec<Fix>,
}

/// A way to mend a diagnostic.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Fix {
    /// What it does, for a button.
    pub label: String,
    /// The same before it is worded.
    #[serde(skip)]
    pub said: Message,
    /// Edits that do not overlap, in order. All their ranges refer to the unchanged text.
    #[serde(serialize_with = "serialize_edits")]
    #[cfg_attr(feature = "schema", schemars(with = "Vec<SerializedEdit>"))]
    pub edits: Vec<Edit>,
}

impl Diagnostic {
    /// Offers a fix. Not public.
    #[doc(hidden)]
    pub fn fix(&mut self, said: Message, edits: Vec<Edit>) {
        self.fixes.push(Fix { label: String::new(), said, edits });
    }

    fn new(code: Code, severity: Severity, range: Range<usize>, box_index: Option<usize>) -> Self {
        let (message, said, fixes) = Default::default();
        Diagnostic {
            code,
            severity,
            unfinished: false,
            range,
            message,
            said,
            fixes,
            box_index,
            path: None,
        }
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
        let new = Diagnostic::new(code, severity, range, self.box_index);
        let place = |diagnostic: &Diagnostic| (diagnostic.box_index, diagnostic.range.start);
        let index = self.list.partition_point(|earlier| place(earlier) <= place(&new));
        self.list.insert(index, new);
        self.list.get_mut(index)
    }

    /// Adds a warning about a box's text, unless it is there. A term of two readings is planned twice.
    pub fn warn_once(
        &mut self,
        code: Code,
        box_index: Option<usize>,
        range: Range<usize>,
    ) -> Option<&mut Diagnostic> {
        let is_same = |diagnostic: &Diagnostic| {
            (diagnostic.code, diagnostic.box_index, &diagnostic.range) == (code, box_index, &range)
        };
        if self.list.iter().any(is_same) {
            return None;
        }
        self.box_index = box_index;
        self.add(code, Severity::Warning, range)
    }

    /// Adds the error that says why there is no request. It is kept even when the list is full.
    pub fn refuse(&mut self, code: Code, range: Range<usize>) -> Option<&mut Diagnostic> {
        if self.is_full() {
            self.drop_last();
        }
        self.add(code, Severity::Error, range)
    }

    /// Adds those that a back end has found, whose errors are all refusals.
    pub fn extend(&mut self, later: &Diagnostics) {
        for found in &later.list {
            self.box_index = found.box_index;
            let place = match found.severity {
                Severity::Error => self.refuse(found.code, found.range.clone()),
                severity => self.add(found.code, severity, found.range.clone()),
            };
            place.into_iter().for_each(|place| *place = found.clone());
        }
        self.left_out += later.left_out;
        self.worst_left_out = self.worst_left_out.max(later.worst_left_out);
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

    /// Moves each range of the diagnostics in the present box, and of their fixes.
    pub fn relocate(&mut self, moved: &dyn Fn(Range<usize>) -> Range<usize>) {
        for diagnostic in
            self.list.iter_mut().filter(|diagnostic| diagnostic.box_index == self.box_index)
        {
            let edits = diagnostic.fixes.iter_mut().flat_map(|fix| &mut fix.edits);
            for range in edits.map(|edit| &mut edit.range).chain([&mut diagnostic.range]) {
                *range = moved(range.clone());
            }
        }
    }

    /// The diagnostics so far, by position and not yet worded.
    pub fn found(&self) -> &[Diagnostic] {
        &self.list
    }

    /// The diagnostics by position, worded. Past the limit, the last says how many more there are.
    pub fn finish(mut self, catalogue: &Catalogue) -> Vec<Diagnostic> {
        if self.left_out > 0 && !self.is_quiet() {
            self.drop_last();
            let (end, box_index) = self.list.last().map_or((0, self.box_index), |diagnostic| {
                (diagnostic.range.end, diagnostic.box_index)
            });
            let rest =
                Diagnostic::new(Code::TooManyDiagnostics, self.worst_left_out, end..end, box_index);
            self.list.push(Diagnostic { said: say::too_many_diagnostics(self.left_out), ..rest });
        }
        for diagnostic in &mut self.list {
            diagnostic.message = catalogue.word(&diagnostic.said);
            diagnostic.fixes.iter_mut().for_each(|fix| fix.label = catalogue.word(&fix.said));
        }
        self.list
    }

    /// Makes room, but never at the cost of the reason for a refusal.
    fn drop_last(&mut self) {
        let spare = |diagnostic: &Diagnostic| {
            !matches!(diagnostic.code, Code::TooManyClauses | Code::TooLong)
        };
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

/// The replacement of a range of text.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema), schemars(rename = "Edit"))]
pub struct SerializedEdit {
    #[serde(flatten)]
    range: Range<usize>,
    text: String,
}

impl From<&Edit> for SerializedEdit {
    fn from(edit: &Edit) -> Self {
        SerializedEdit { range: edit.range.clone(), text: edit.text.clone() }
    }
}

fn serialize_edits<S: Serializer>(edits: &[Edit], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(edits.iter().map(SerializedEdit::from))
}
