//! The lines of a search strategy from Ovid, PubMed, Embase or EBSCO. They are named, not translated.

use std::ops::Range;

use querybox_messages::{Severity, say};
use querybox_syntax::lexical::is_space;
use querybox_syntax::{Edit, Kind};

use super::{Cursor, Review};
use crate::text::is_among;

/// What Embase puts after the slash of `'asthma'/exp`.
const EMBASE: &str = "exp de mj syn br lim";
/// What EBSCO puts before a heading, as in `(MH "Asthma+")`.
const EBSCO: &str = "MH MM DE SU TI AB TX";
/// A line of numbers alone is no longer than this, which bounds the look at a long text.
const LONGEST_LINE: usize = 2000;

impl Review<'_> {
    /// Reports a text that only combines earlier lines: `#1 AND #2`, `S1 OR S2`, `3 not 4` or `limit 5 to humans`.
    pub(super) fn numbered_line(&mut self) {
        let mut words = self
            .text
            .split(|c| is_space(c) || matches!(c, '(' | ')'))
            .filter(|word| !word.is_empty());
        let is_operator = |word: &str| {
            is_among(word, "and or not") || self.config.dialect.keyword(word).is_some()
        };
        let mut first_words = words.clone();
        let start: [Option<&str>; 4] = std::array::from_fn(|_| first_words.next());
        let severity = match start {
            [Some("limit" | "Limit"), Some(line), Some("to"), Some(_)]
            | [Some("remove"), Some("duplicates"), Some("from"), Some(line)]
                if is_line(line) =>
            {
                Severity::Warning
            }
            [Some(first), Some(second), Some(_), _]
                if self.text.len() <= LONGEST_LINE && is_line(first) && is_operator(second) =>
            {
                if !words.all(|word| is_line(word) || is_operator(word)) {
                    return;
                }
                // `911 OR 112` may be a search for those numbers.
                if first.starts_with(['#', 'S']) { Severity::Warning } else { Severity::Hint }
            }
            _ => return,
        };
        let line = self.text.trim_matches(is_space);
        let start = self.text.len() - self.text.trim_start_matches(is_space).len();
        self.foreign(severity, start..start + line.len(), Vec::new());
    }

    /// Reports `or/1-5`, `#1` beside an operator, and a heading such as `exp Hand/` or `'hand'/exp`.
    pub(super) fn strategy_word(&mut self, cursor: &Cursor<'_, '_>) {
        let (typed, range) = (self.source(cursor.item), cursor.item.range());
        if range.start < self.covered || !self.is_text(cursor.field) {
            return;
        }
        let is_operator = |item: Option<querybox_syntax::Element<'_>>| {
            item.is_some_and(|item| matches!(item.kind(), Kind::And | Kind::Or))
        };
        let is_marked_line = typed.starts_with('#')
            && is_line(typed)
            && (is_operator(cursor.previous) || is_operator(cursor.next));
        match typed.rsplit_once('/') {
            _ if is_marked_line => self.foreign(Severity::Warning, range, Vec::new()),
            Some((operator, lines))
                if is_among(operator, "or and") && lines.split(['-', ',']).all(is_line) =>
            {
                self.foreign(Severity::Warning, range, Vec::new())
            }
            Some((heading, after)) if self.ends_heading(cursor, heading, after) => {
                self.removable(range.clone(), range.start + heading.len())
            }
            _ => {}
        }
    }

    /// Reports the `MH` of `MH "Hand"`.
    #[inline]
    pub(super) fn field_code(&mut self, cursor: &Cursor<'_, '_>) {
        let (typed, range) = (self.source(cursor.item), cursor.item.range());
        let has_value =
            || cursor.next.is_some_and(|next| matches!(next.kind(), Kind::Phrase | Kind::Group));
        if matches!(typed.as_bytes(), [b'A'..=b'Z', b'A'..=b'Z'])
            && is_among(typed, EBSCO)
            && has_value()
        {
            self.removable(range.clone(), range.start);
        }
    }

    /// Whether the slash between `heading` and `after` ends a subject heading, or starts its subheadings.
    fn ends_heading(&self, cursor: &Cursor<'_, '_>, heading: &str, after: &str) -> bool {
        let start = cursor.item.range().start;
        let touches_phrase = heading.is_empty() && self.text[..start].ends_with(['"', '”', ')']);
        if !touches_phrase && !heading.ends_with(|c: char| c.is_alphanumeric() || "'’".contains(c))
            || heading.starts_with('/')
        {
            return false;
        }
        let next = cursor.next.map(|next| self.source(next));
        let ends_operand = next.is_none_or(|next| {
            next.starts_with('[')
                || is_among(next.split(' ').next().unwrap_or(next), "or and not exp")
        });
        let are_subheadings = after
            .trim_end_matches(',')
            .split(',')
            .all(|code| SUBHEADINGS.split(' ').any(|known| known == code));
        match after {
            "" => ends_operand,
            _ if heading.ends_with(['\'', '’']) => is_among(after, EMBASE),
            _ => {
                are_subheadings
                    && (ends_operand || after.ends_with(','))
                    && (touches_phrase || heading.len() > 3)
            }
        }
    }

    /// Reports the word at `range`, with a fix that removes its part from `mark` on.
    fn removable(&mut self, range: Range<usize>, mark: usize) {
        let fix = (say::remove(&self.text[mark..range.end]), vec![Edit::new(mark..range.end, "")]);
        self.foreign(Severity::Warning, range, vec![fix]);
    }
}

/// The codes of the subheadings in Medical Subject Headings, as in `Saliva/an, ch`.
const SUBHEADINGS: &str = "aa ab ad ae ag ah ai an bi bl bs cf ch ci cl cn co ct cy de df dg dh di dt du ec ed eh em en ep es \
    et gd ge hi ic im in ip ir is lj ma me mi mo mt nu og pa pc pd ph pk po pp ps px py ra re rh ri rt sc sd se sn st su td th \
    tm to tr tu ul ur us ut ve vi";

/// Whether `word` is the number of a line: `3`, `#3` or `S3`.
fn is_line(word: &str) -> bool {
    let number = word.strip_prefix(['#', 'S']).unwrap_or(word);
    (1..=3).contains(&number.len()) && number.bytes().all(|b| b.is_ascii_digit())
}
