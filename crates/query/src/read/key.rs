//! Reads a qualifier: as a key with its value, as words of a title, or as either.

use querybox_syntax::ast::{Qualifier, Suffixed, Unary};
use querybox_syntax::lexical::is_space;
use querybox_syntax::{Edit, Element, Kind};

use super::precedence::list;
use super::term::signed;
use super::{KeyUse, Reader, Scope};
use crate::expr::{Expr, Origin, Value};
use crate::text::{quoted, unescape, unquote};
use crate::value::Interval;
use crate::{Code, Diagnostics, FieldId, FieldType, Severity};

impl<'a, 'r> Reader<'a, 'r> {
    pub(super) fn qualifier(&mut self, element: Element<'r>, outer: Scope) -> Option<Expr<'a>> {
        let parts = Qualifier::cast(element)?;
        let after_word = std::mem::replace(&mut self.around.after_word, true);
        parts.stray.into_iter().for_each(|stray| self.stray(stray));
        let key = self.literal(parts.key);
        let Some(field) = self.config.key(&key) else {
            self.unknown_key(&key, parts);
            return Some(self.key_as_text(parts, outer));
        };
        self.around.after_word = false;
        let scope = outer.enter(field, self.config);
        let Some(value) = parts.value else {
            return Some(self.key_without_value(parts, scope, outer));
        };

        if Qualifier::cast(value).is_some_and(|next| self.is_plainly_a_key(next)) {
            let (start, end) = (parts.key.range().start, parts.operator.range().end);
            self.note_key(parts, end..end, field);
            self.missing_value(parts, field, Edit::new(start..value.range().start, ""));
            return Some(self.term(value, scope));
        }
        let (core, _) = without_suffixes(value);
        let is_spaced =
            self.text[parts.operator.range().end..].starts_with(is_space) && !self.compares(parts);
        let is_literal = matches!(core.kind(), Kind::Word | Kind::Phrase | Kind::Qualifier);
        let literal = (is_spaced && is_literal).then(|| self.literal(core));
        if literal.as_ref().is_some_and(|it| !self.fits(it, scope)) {
            self.ambiguous_key(parts, field, false);
            return Some(self.key_as_text(parts, outer));
        }
        let values = self.config.field(field);
        let is_unlisted = !values.values.is_empty()
            && literal.is_some_and(|it| values.listed_value(&it).is_none());
        let stands_out = key.starts_with(char::is_uppercase)
            || parts.key.range().end < parts.operator.range().start;
        if !(is_unlisted || is_spaced && after_word && stands_out) {
            return Some(self.key_with_value(parts, value, scope, outer));
        }
        self.ambiguous_key(parts, field, true);
        Some(match self.assume_key {
            // Both readings of every nested key would double the work at each level.
            Some(true) => self.key_with_value(parts, value, scope, outer),
            Some(false) => self.key_as_text(parts, outer),
            None => self.either_reading(parts, value, scope, outer),
        })
    }

    #[inline(never)]
    fn either_reading(
        &mut self,
        parts: Qualifier<'r>,
        value: Element<'r>,
        scope: Scope,
        outer: Scope,
    ) -> Expr<'a> {
        let (around, first_key) = (self.around.clone(), self.reading.keys.len());
        let (taken, unclosed) = (self.taken, self.unclosed_groups);
        self.assume_key = Some(true);
        let keyed = self.key_with_value(parts, value, scope, outer);
        self.reading.keys[first_key].is_ambiguous = true;

        // The second reading of the same text has nothing new to report.
        let seen = (self.reading.keys.len(), self.reading.signs_as_text.len());
        let reported = std::mem::replace(self.diagnostics, Diagnostics::new(0));
        let taken = std::mem::replace(&mut self.taken, taken);
        let unclosed = std::mem::replace(&mut self.unclosed_groups, unclosed);
        (self.around, self.assume_key) = (around, Some(false));
        let words = self.key_as_text(parts, outer);
        self.reading.keys.truncate(seen.0);
        self.reading.signs_as_text.truncate(seen.1);
        (*self.diagnostics, self.taken, self.unclosed_groups, self.assume_key) =
            (reported, taken, unclosed, None);

        let readings = vec![outer.operand(keyed), outer.operand(words)];
        outer.group(Expr::join(Expr::Or, readings), Origin::Either)
    }

    fn key_with_value(
        &mut self,
        parts: Qualifier<'r>,
        value: Element<'r>,
        scope: Scope,
        outer: Scope,
    ) -> Expr<'a> {
        let index = self.note_key(parts, value.range(), scope.field);
        let expr = if self.compares(parts) {
            self.comparison(parts, value, scope, outer)
        } else if self.source(value) == "*" {
            Expr::term(scope.field, &value.range(), Value::Exists)
        } else {
            let expr = self.term(value, scope);
            scope.operand(expr)
        };
        self.reading.keys[index].value.end = value.range().end.max(self.taken);
        expr
    }

    #[inline(never)]
    fn comparison(
        &mut self,
        parts: Qualifier<'r>,
        value: Element<'r>,
        scope: Scope,
        outer: Scope,
    ) -> Expr<'a> {
        let (core, suffixes) = without_suffixes(value);
        let field_type = self.type_of(scope);
        if !field_type.is_ordered() {
            self.not_comparable(parts.operator.range(), Some(parts.operator.range()), scope);
        } else if let Some(interval) =
            Interval::compared(self.source(parts.operator), &self.literal(core), field_type)
        {
            let term = self.interval(interval, core.range(), scope);
            return suffixes.into_iter().fold(term, |term, it| self.with_suffixes(term, it, scope));
        } else {
            self.wrong_type(core.range(), scope);
        }
        self.term(value, outer.as_text())
    }

    /// Reads `title:`, or `title:-war` as `-title:war`.
    #[inline(never)]
    fn key_without_value(&mut self, parts: Qualifier<'r>, scope: Scope, outer: Scope) -> Expr<'a> {
        let end = parts.operator.range().end;
        let unary = self
            .around
            .next
            .and_then(Unary::cast)
            .filter(|_| parts.stray.is_none() && !self.compares(parts));
        if let Some((unary, value)) = unary.and_then(|it| Some((it, it.operand?))) {
            let operator = &self.text[unary.operator.range().start..value.range().start];
            let (key, range) = (parts.key.range().start, unary.operator.range());
            if let Some(error) = self.diagnostics.add(Code::OperatorInValue, Severity::Error, range)
            {
                error.message = format!(
                    "{} belongs before the key, and is read there.",
                    quoted(&self.text[error.range.clone()])
                );
                let gap = if operator.ends_with(char::is_alphanumeric) { " " } else { "" };
                let moved = Edit::new(key..key, format!("{operator}{gap}"));
                error.fix(
                    "Move it before the key",
                    vec![moved, Edit::new(end..value.range().start, "")],
                );
            }
            unary.stray.into_iter().for_each(|stray| self.stray(stray));
            self.around.next = None;
            self.around.item.end = value.range().end;
            let inner = self.key_with_value(parts, value, scope, outer);
            self.taken = self.taken.max(value.range().end);
            return signed(unary.operator, inner, outer);
        }
        self.note_key(parts, end..end, scope.field);
        if parts.stray.is_none() {
            self.missing_value(parts, scope.field, self.removal(self.around.item.clone()));
        }
        Expr::NOTHING
    }

    /// The key and its value as the words typed.
    fn key_as_text(&mut self, parts: Qualifier<'r>, scope: Scope) -> Expr<'a> {
        let (key, operator) = (parts.key.range(), parts.operator.range());
        let signed = self
            .around
            .next
            .filter(|next| parts.value.is_none() && next.range().start == operator.end);
        let signed = signed
            .and_then(Unary::cast)
            .and_then(|it| it.operand.filter(|word| word.range().start == operator.end + 1));
        let (core, suffixes) = parts.value.or(signed).map(without_suffixes).unzip();
        let touches = |word: &Element<'_>| {
            key.end == operator.start && (signed.is_some() || word.range().start == operator.end)
        };
        let is_typed = !matches!(self.type_of(scope), FieldType::Text | FieldType::Keyword);
        if let Some(word) = core.filter(|it| {
            it.kind() == Kind::Word
                && parts.key.kind() == Kind::Word
                && (touches(it) || is_typed && parts.stray.is_none())
        }) {
            if let Some(signed) = signed {
                self.reading.signs_as_text.push(operator.end);
                self.taken = signed.range().end;
            }
            let whole = key.start..word.range().end;
            if !touches(&word) {
                self.wrong_type(whole.clone(), scope);
                return self.range_as_text(whole, scope);
            }
            let word = self.word(whole, scope);
            return suffixes
                .flatten()
                .into_iter()
                .fold(word, |word, it| self.with_suffixes(word, it, scope));
        }
        let key = self.term(parts.key, scope);
        self.around.after_word = true;
        if let Some(value) = parts.value {
            self.around.follows_text_key = true;
            self.around.item = value.range();
        }
        let value = match (parts.value, core) {
            (Some(value), Some(core)) if core.kind() == Kind::Range => {
                self.range_as_text(value.range(), scope)
            }
            (Some(value), _) if value.range().start >= self.taken => self.term(value, scope),
            _ => Expr::NOTHING,
        };
        list(vec![key, value])
    }

    fn note_key(
        &mut self,
        parts: Qualifier<'_>,
        value: std::ops::Range<usize>,
        field: FieldId,
    ) -> usize {
        let (key, operator) = (parts.key.range(), parts.operator.range());
        self.reading.keys.push(KeyUse { field, key, operator, value, is_ambiguous: false });
        self.reading.keys.len() - 1
    }

    /// Whether a known key touches its value, so that in `title: author:x` it is no title.
    fn is_plainly_a_key(&self, parts: Qualifier<'_>) -> bool {
        touches_value(parts) && self.names_a_field(parts)
    }

    pub(super) fn names_a_field(&self, parts: Qualifier<'_>) -> bool {
        self.config.key(&self.literal(parts.key)).is_some()
    }

    fn compares(&self, parts: Qualifier<'_>) -> bool {
        self.source(parts.operator).starts_with(['<', '>'])
    }

    /// The text that a word or phrase stands for.
    fn literal(&self, element: Element<'_>) -> std::borrow::Cow<'a, str> {
        match element.kind() {
            Kind::Phrase => unquote(self.source(element)),
            Kind::Word => unescape(self.source(element)),
            _ => self.source(element).into(),
        }
    }
}

pub(super) fn touches_value(parts: Qualifier<'_>) -> bool {
    parts.value.is_some_and(|value| value.range().start == parts.operator.range().end)
}

pub(super) fn without_suffixes(element: Element<'_>) -> (Element<'_>, Option<Suffixed<'_>>) {
    let suffixes = Suffixed::cast(element);
    (suffixes.map_or(element, |it| it.term), suffixes)
}
