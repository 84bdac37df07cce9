//! Reads the values of number, date and boolean fields, and their ranges.

use std::ops::Range;

use querybox_meaning::FieldType;
use querybox_messages::{Code, Message, Severity, say};
use querybox_syntax::lexical::is_quote;
use querybox_syntax::{Edit, Element, ast};

use super::{Found, Reader, Scope};
use crate::expr::{Expr, Value};
use crate::text::unescape;
use crate::value::{self, Interval, boolean, dates, is_prefix};

impl<'a> Reader<'a, '_> {
    /// Reads a word in a typed field that is no range.
    pub(super) fn typed_word(&mut self, range: Range<usize>, scope: Scope) -> Found<'a> {
        if let Some(expr) =
            self.typed_value(&unescape(&self.text[range.clone()]), range.clone(), scope)
        {
            return Found { expr, end: range.end };
        }
        self.wrong_type(range.clone(), scope);
        self.word(range, scope.as_text())
    }

    pub(super) fn typed_value(
        &mut self,
        text: &str,
        range: Range<usize>,
        scope: Scope,
    ) -> Option<Expr<'a>> {
        let listed = self.config.field(scope.field).listed_value(text);
        let text = listed.map_or(text, |listed| &listed.value);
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
        if [parts.low, parts.high].iter().all(|end| self.source(*end) == "*") {
            return Some(Expr::term(scope.field, &element.range(), Value::Exists));
        }
        if !self.config.field(scope.field).is_ordered() {
            self.not_comparable(element.range(), None, scope);
            return Some(self.range_as_text(element.range(), scope));
        }
        if self.config.field(scope.field).ordered
            && let Some(interval) = super::habits::text_range::parse(self.source(element))
        {
            return Some(self.interval(interval, element.range(), scope));
        }
        let parts = [parts.open, parts.low, parts.high, parts.close].map(|part| self.source(part));
        Some(self.bracketed(parts, element.range(), scope))
    }

    pub(super) fn range_as_text(&self, range: Range<usize>, scope: Scope) -> Expr<'a> {
        self.with_identifiers(self.plain_words(range, scope.text, &unescape))
    }

    /// Whether `text` would be read as a value of the scope's type.
    pub(super) fn fits(&self, text: &str, scope: Scope) -> bool {
        match self.type_of(scope) {
            FieldType::Text | FieldType::Keyword => true,
            _ if text == "*" || self.config.field(scope.field).listed_value(text).is_some() => true,
            FieldType::Date if dates::readings(text)[1].is_some() => true,
            FieldType::Boolean => boolean(text).is_some(),
            field_type => {
                let in_range = text.strip_prefix(['[', '{']);
                in_range.is_some_and(|low| {
                    matches!(low, "" | "*")
                        || value::end(low.trim_matches(is_quote), true, field_type).is_some()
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
            warning.said = say::reversed_range();
            warning.unfinished = unfinished;
            warning.fix(
                say::change_to(swapped.to_string()),
                vec![Edit::new(range.clone(), swapped.to_string())],
            );
        }
        Expr::term(scope.field, &range, Value::Interval(Box::new(interval)))
    }

    pub(super) fn bracketed(
        &mut self,
        parts: [&str; 4],
        range: Range<usize>,
        scope: Scope,
    ) -> Expr<'a> {
        let field_type = self.type_of(scope);
        match Interval::bracketed(parts, &|text, is_first| value::end(text, is_first, field_type)) {
            Some(interval) => self.interval(interval, range, scope),
            None => {
                self.wrong_type(range.clone(), scope);
                self.range_as_text(range, scope)
            }
        }
    }

    pub(super) fn wrong_type(&mut self, range: Range<usize>, scope: Scope) {
        if self.type_of(scope) == FieldType::Date && self.ambiguous_date(range.clone()) {
            return;
        }
        let (field, typed) = (self.config.field(scope.field), &self.text[range.clone()]);
        let at_end = range.end == self.text.len();
        let key = self.keys.last().filter(|key| key.value.start == range.start && scope.in_text);
        let key = key.map(|key| key.key.start..range.start);
        let Some(error) = self.diagnostics.add(Code::WrongType, Severity::Error, range) else {
            return;
        };
        error.said =
            say::wrong_type(expected(field.field_type), self.config.label(scope.field), typed);
        error.unfinished = at_end && is_prefix(typed, field.field_type);
        if let Some(key) = key {
            error.fix(say::search_as_text(), vec![Edit::new(key, "")]);
        }
    }

    /// Reports the dates in `range` that may have their day or their month first, if there are any.
    fn ambiguous_date(&mut self, range: Range<usize>) -> bool {
        let (mut fixes, mut start) = ([Vec::new(), Vec::new()], range.start);
        let typed = &self.text[range.clone()];
        let is_edge =
            |c: char| !c.is_ascii_digit() && c != '/' && (c != '-' || typed.contains('/'));
        for piece in typed.split_inclusive(is_edge).take(40) {
            let date = piece.trim_end_matches(is_edge);
            if let [Some(one), Some(other)] = dates::readings(date)
                && one != other
            {
                let edit = |period: querybox_meaning::Period| {
                    Edit::new(start..start + date.len(), period.to_string())
                };
                fixes[0].push(edit(one));
                fixes[1].push(edit(other));
            }
            start += piece.len();
        }
        let is_found = !fixes[0].is_empty();
        if is_found
            && let Some(error) = self.diagnostics.add(Code::AmbiguousDate, Severity::Error, range)
        {
            error.said = say::ambiguous_date(typed);
            fixes
                .into_iter()
                .for_each(|edits| error.fix(say::change_to(edits[0].text.clone()), edits));
        }
        is_found
    }

    /// Reports a range, or the comparison `operator`, on a field that has no order.
    pub(super) fn not_comparable(
        &mut self,
        range: Range<usize>,
        operator: Option<Range<usize>>,
        scope: Scope,
    ) {
        let (label, typed) = (self.config.label(scope.field), &self.text[range.clone()]);
        let Some(error) = self.diagnostics.add(Code::NotComparable, Severity::Error, range.clone())
        else {
            return;
        };
        error.said = say::not_comparable(label.clone());
        let edit = operator.map_or_else(
            || {
                let mut phrase = String::new();
                crate::text::write_phrase(typed, &mut phrase);
                Edit::new(range, phrase)
            },
            |operator| Edit::new(operator, ":"),
        );
        error.fix(say::search_field_for_it(label), vec![edit]);
    }

    pub(super) fn type_of(&self, scope: Scope) -> FieldType {
        self.config.field(scope.field).field_type
    }
}

fn expected(field_type: FieldType) -> Message {
    match field_type {
        FieldType::Integer => say::expected_integer(),
        FieldType::Long => say::expected_long(),
        FieldType::Date => say::expected_date(),
        FieldType::Boolean => say::expected_boolean(),
        _ => say::expected_float(),
    }
}
