//! Reads the values of number, date and boolean fields, and their ranges.

use std::ops::Range;

use querybox_syntax::lexical::{RangeScan, is_quote, is_space, scan_range};
use querybox_syntax::{Edit, Element, ast};

use super::{Reader, Scope};
use crate::expr::{Expr, Value};
use crate::text::{quoted, unescape};
use crate::value::{Interval, Point, boolean, is_prefix};
use crate::{Code, FieldType, Severity};

impl<'a> Reader<'a, '_> {
    /// Reads a word in a typed field. In a box or group, it may be the first of a range.
    pub(super) fn typed_word(&mut self, range: Range<usize>, scope: Scope) -> Expr<'a> {
        let scan = scan_range(self.text, range.start);
        if scan.found > 0
            && self.type_of(scope).is_ordered()
            && let Some(expr) = self.loose_range(&scan, scope)
        {
            return expr;
        }
        self.typed_value(&unescape(&self.text[range.clone()]), range.clone(), scope).unwrap_or_else(
            || {
                self.wrong_type(range.clone(), scope);
                self.word(range, scope.as_text())
            },
        )
    }

    pub(super) fn typed_value(
        &mut self,
        text: &str,
        range: Range<usize>,
        scope: Scope,
    ) -> Option<Expr<'a>> {
        match self.type_of(scope) {
            FieldType::Boolean => {
                Some(Expr::term(scope.field, &range, Value::Word(boolean(text)?.into())))
            }
            field_type => Some(self.interval(Interval::parse(text, field_type)?, range, scope)),
        }
    }

    /// Reads `[low TO high]` as the parser found it after a key.
    #[inline(never)]
    pub(super) fn range(&mut self, element: Element<'_>, scope: Scope) -> Option<Expr<'a>> {
        let parts = ast::Range::cast(element)?;
        if !self.type_of(scope).is_ordered() {
            self.not_comparable(element.range(), None, scope);
            return Some(self.range_as_text(element.range(), scope));
        }
        let parts = [parts.open, parts.low, parts.high, parts.close].map(|part| self.source(part));
        Some(self.bracketed(parts, element.range(), scope))
    }

    pub(super) fn range_as_text(&self, range: Range<usize>, scope: Scope) -> Expr<'a> {
        self.plain_words(range, scope.text, &unescape)
    }

    /// Whether `text` would be read as a value of the scope's type.
    pub(super) fn fits(&self, text: &str, scope: Scope) -> bool {
        match self.type_of(scope) {
            FieldType::Text | FieldType::Keyword => true,
            _ if text == "*" => true,
            FieldType::Boolean => boolean(text).is_some(),
            field_type => {
                let in_range = text.strip_prefix(['[', '{']);
                in_range.is_some_and(|low| {
                    matches!(low, "" | "*") || Point::parse(low, field_type).is_some()
                }) || Interval::parse(text, field_type).is_some()
            }
        }
    }

    pub(super) fn interval(
        &mut self,
        interval: Interval,
        range: Range<usize>,
        scope: Scope,
    ) -> Expr<'a> {
        let unfinished = self.is_at_end(range.end)
            && self.text[range.clone()].ends_with(|c: char| c.is_ascii_digit());
        if let Some(swapped) = interval.unreversed()
            && let Some(warning) =
                self.diagnostics.add(Code::ReversedRange, Severity::Warning, range.clone())
        {
            warning.message = "This range ends before it starts, so nothing lies in it.".to_owned();
            warning.unfinished = unfinished;
            warning.fix(
                format!("Change it to {swapped}"),
                vec![Edit::new(range.clone(), swapped.to_string())],
            );
        }
        Expr::term(scope.field, &range, Value::Interval(Box::new(interval)))
    }

    /// Reads a range that the tree has as words: one with no key before it, or one half typed.
    fn loose_range(&mut self, scan: &RangeScan, scope: Scope) -> Option<Expr<'a>> {
        let [open, low, _, high, close] = scan.parts.clone().map(|part| &self.text[part]);
        let range = scan.parts[0].start..scan.parts[scan.found - 1].end;
        let is_end = |text: &str| text == "*" || Point::parse(text, self.type_of(scope)).is_some();
        let has_both = is_end(low) && is_end(high);
        let rest = self.text[range.end..].trim_start_matches(is_space);
        let starts_to = rest.starts_with(['T', 't']) && rest[1..].chars().all(is_space);
        let half_typed = (scan.found < 2 || is_end(low) || rest.is_empty())
            && scan.found < 5
            && (rest.is_empty() || starts_to);
        let next_to_it = self.text[range.end..].chars().next();
        let ends_item = next_to_it.is_none_or(|c| is_space(c) || "()（）".contains(c));
        if !(has_both && ends_item || half_typed) || self.text[range.clone()].contains(is_quote) {
            return None;
        }
        self.taken = if half_typed { self.text.len() } else { range.end };
        if scan.found < 5 {
            let removal = self.removal(self.around.item.start..self.taken);
            if let Some(error) =
                self.diagnostics.add(Code::UnclosedRange, Severity::Error, scan.parts[0].clone())
            {
                error.message =
                    "This range is not finished. A whole one looks like [1990 TO 2000].".to_owned();
                error.unfinished = half_typed;
                if has_both {
                    error.fix("Close the range", vec![Edit::new(range.end..range.end, "]")]);
                } else {
                    error.fix("Remove it", vec![removal]);
                }
            }
        }
        let close = if close.is_empty() { "]" } else { close };
        Some(if has_both {
            self.bracketed([open, low, high, close], range, scope)
        } else {
            Expr::NOTHING
        })
    }

    fn bracketed(&mut self, parts: [&str; 4], range: Range<usize>, scope: Scope) -> Expr<'a> {
        let field_type = self.type_of(scope);
        match Interval::bracketed(parts, &|text| Point::parse(text, field_type)) {
            Some(interval) => self.interval(interval, range, scope),
            None => {
                self.wrong_type(range.clone(), scope);
                self.range_as_text(range, scope)
            }
        }
    }

    pub(super) fn wrong_type(&mut self, range: Range<usize>, scope: Scope) {
        let (field, typed) = (self.config.field(scope.field), &self.text[range.clone()]);
        let at_end = range.end == self.text.len();
        let key =
            self.reading.keys.last().filter(|key| key.value.start == range.start && scope.in_text);
        let key = key.map(|key| key.key.start..range.start);
        let Some(error) = self.diagnostics.add(Code::WrongType, Severity::Error, range) else {
            return;
        };
        let expected = field.field_type.expected();
        error.message =
            format!("{} takes {expected}, so {} is searched as text.", field.label, quoted(typed));
        error.unfinished = at_end && is_prefix(typed, field.field_type);
        if let Some(key) = key {
            error.fix("Search it as text", vec![Edit::new(key, "")]);
        }
    }

    /// Reports a range, or the comparison `operator`, on a field that has no order.
    pub(super) fn not_comparable(
        &mut self,
        range: Range<usize>,
        operator: Option<Range<usize>>,
        scope: Scope,
    ) {
        let (label, typed) = (&self.config.field(scope.field).label, &self.text[range.clone()]);
        let Some(error) = self.diagnostics.add(Code::NotComparable, Severity::Error, range.clone())
        else {
            return;
        };
        error.message =
            format!("{label} has no order to compare by, so these words are searched as text.");
        let edit = operator.map_or_else(
            || {
                let mut phrase = String::new();
                crate::text::write_phrase(typed, &mut phrase);
                Edit::new(range, phrase)
            },
            |operator| Edit::new(operator, ":"),
        );
        error.fix(format!("Search {label} for it"), vec![edit]);
    }

    pub(super) fn type_of(&self, scope: Scope) -> FieldType {
        self.config.field(scope.field).field_type
    }
}
