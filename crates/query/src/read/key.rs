//! Reads a qualifier: as a key with its value, as words of a title, or as either.

use querybox_meaning::{FieldType, GroupKind};
use querybox_messages::{Code, Diagnostics, Severity, say};
use querybox_syntax::ast::{Qualifier, Suffixed, Unary};
use querybox_syntax::lexical::is_space;
use querybox_syntax::{Edit, Element, Kind};

use super::habits::ranges::spaced_value;
use super::precedence::list;
use super::{Found, KeyUse, Reader, Scope};
use crate::FieldId;
use crate::expr::{Expr, Value};
use crate::text::{unescape, unquote};
use crate::value::Interval;

/// What a known key with a value turns out to be.
enum Verdict {
    Key,
    Words,
    Either,
}

impl<'a, 'r> Reader<'a, 'r> {
    pub(super) fn qualifier(&mut self, element: Element<'r>, outer: Scope) -> Option<Found<'a>> {
        let parts = Qualifier::cast(element)?;
        let after_word = std::mem::replace(&mut self.around.after_word, true);
        parts.stray.into_iter().for_each(|stray| self.stray(stray));
        let key = self.literal(parts.key);
        let Some(field) = self.config.key_in(outer.nest, &key) else {
            self.unknown_key(&key, parts, outer);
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
        let verdict = self.verdict(parts, value, after_word, scope);
        if !matches!(verdict, Verdict::Key) {
            self.ambiguous_key(parts, field, matches!(verdict, Verdict::Either));
        }
        Some(match (verdict, scope.assumes_key) {
            (Verdict::Key, _) | (Verdict::Either, Some(true)) => {
                self.key_with_value(parts, value, scope, outer)
            }
            (Verdict::Words, _) | (Verdict::Either, Some(false)) => self.key_as_text(parts, outer),
            (Verdict::Either, None) => self.either_reading(parts, value, scope, outer),
        })
    }

    /// Only a space after its colon lets a known key be a word of a title.
    fn verdict(
        &self,
        parts: Qualifier<'_>,
        value: Element<'_>,
        after_word: bool,
        scope: Scope,
    ) -> Verdict {
        if !self.text[parts.operator.range().end..].starts_with(is_space)
            || self.compares(parts)
            || self.denies(parts)
        {
            return Verdict::Key;
        }
        let (core, _) = without_suffixes(value);
        let literal = matches!(core.kind(), Kind::Word | Kind::Phrase | Kind::Qualifier)
            .then(|| self.literal(core));
        let field = self.config.field(scope.field);
        let stands_out = self.literal(parts.key).starts_with(char::is_uppercase)
            || parts.key.range().end < parts.operator.range().start;
        match literal {
            Some(typed) if !self.fits(&typed, scope) => Verdict::Words,
            Some(typed) if !field.values.is_empty() && field.listed_value(&typed).is_none() => {
                Verdict::Either
            }
            _ if after_word && stands_out => Verdict::Either,
            _ => Verdict::Key,
        }
    }

    /// Whether the value of `parts` would be read as one of the scope's field.
    pub(super) fn value_suits(&self, parts: Qualifier<'_>, scope: Scope) -> bool {
        let Some((core, _)) = parts.value.map(without_suffixes) else { return true };
        let (is_ordered, is_text) = (
            self.config.field(scope.field).is_ordered(),
            matches!(self.type_of(scope), FieldType::Text | FieldType::Keyword),
        );
        let word_fits = |element: Element<'_>| {
            !matches!(element.kind(), Kind::Word | Kind::Phrase | Kind::RangeBound)
                || self.fits(&self.literal(element), scope)
        };
        (is_ordered || !self.compares(parts) && core.kind() != Kind::Range)
            && (is_text || core.descendants().take(100).all(word_fits))
    }

    #[inline(never)]
    fn either_reading(
        &mut self,
        parts: Qualifier<'r>,
        value: Element<'r>,
        scope: Scope,
        outer: Scope,
    ) -> Found<'a> {
        // Both readings of every nested key would double the work at each level.
        let assuming = |scope, is_key| Scope { assumes_key: Some(is_key), ..scope };
        let words = self.fork(&mut Diagnostics::new(0)).key_as_text(parts, assuming(outer, false));
        let index = self.keys.len();
        let keyed = self.key_with_value(parts, value, assuming(scope, true), assuming(outer, true));
        self.keys[index].is_ambiguous = true;
        if keyed.expr.is_nothing() {
            return Found { end: keyed.end, ..words };
        }
        keyed.map(|keyed| {
            let readings = vec![outer.operand(keyed), outer.operand(words.expr)];
            outer.group(Expr::join(Expr::Or, readings), GroupKind::Either)
        })
    }

    fn key_with_value(
        &mut self,
        parts: Qualifier<'r>,
        value: Element<'r>,
        scope: Scope,
        outer: Scope,
    ) -> Found<'a> {
        let index = self.note_key(parts, value.range(), scope.field);
        let found = if self.compares(parts) {
            self.comparison(parts, value, scope, outer)
        } else {
            self.term(value, scope).map(|expr| match expr {
                Expr::Group(mut group) if group.kind == GroupKind::Aside => {
                    group.kind = GroupKind::Parentheses;
                    Expr::Group(group)
                }
                _ if let Some(any) = self.any_value(value, scope) => any,
                expr => scope.operand(expr),
            })
        };
        self.keys[index].value.end = value.range().end.max(found.end);
        if self.denies(parts) { found.map(|expr| outer.operand(expr).negated()) } else { found }
    }

    /// Reads the `*` of `title:*` or `title:*^2`. Elsewhere in a text field, a star is a word.
    #[inline]
    fn any_value(&mut self, value: Element<'_>, scope: Scope) -> Option<Expr<'a>> {
        let (star, suffixes) = without_suffixes(value);
        (star.token_text() == Some("*")).then(|| {
            let any = Expr::term(scope.field, &star.range(), Value::Exists);
            let weight =
                suffixes.and_then(|parts| crate::value::decimal(&self.source(parts.boost?)[1..]));
            weight.into_iter().fold(any, |any, weight| Expr::Boost(Box::new(any), weight.into()))
        })
    }

    #[inline(never)]
    fn comparison(
        &mut self,
        parts: Qualifier<'r>,
        value: Element<'r>,
        scope: Scope,
        outer: Scope,
    ) -> Found<'a> {
        let (core, suffixes) = without_suffixes(value);
        let field_type = self.type_of(scope);
        let is_literal =
            matches!(core.kind(), Kind::Word | Kind::Phrase) && !self.literal(core).is_empty();
        if !(field_type.is_ordered() || self.config.field(scope.field).ordered && is_literal) {
            self.not_comparable(parts.operator.range(), Some(parts.operator.range()), scope);
        } else if let Some((interval, end)) = self.compared_value(parts.operator, core, field_type)
        {
            let expr = self.interval(interval, core.range().start..end, scope);
            let expr = suffixes
                .into_iter()
                .fold(expr, |term, parts| self.with_suffixes(term, parts, scope));
            return Found { expr, end };
        } else {
            self.wrong_type(core.range(), scope);
        }
        self.term(value, outer.as_text())
    }

    /// The value after a comparison, and where it ends: a time may follow its date after a space.
    fn compared_value(
        &self,
        operator: Element<'_>,
        value: Element<'_>,
        field_type: FieldType,
    ) -> Option<(Interval, usize)> {
        let read = |text: &str| Interval::compared(self.source(operator), text, field_type);
        if field_type == FieldType::Keyword {
            return Some((read(&self.literal(value))?, value.range().end));
        }
        spaced_value(self.text, value.range(), &read)
            .or_else(|| Some((read(&self.literal(value))?, value.range().end)))
    }

    /// Reads `title:`, or `title:-war` as `-title:war`.
    #[inline(never)]
    fn key_without_value(&mut self, parts: Qualifier<'r>, scope: Scope, outer: Scope) -> Found<'a> {
        let end = parts.operator.range().end;
        let unary = self
            .around
            .next
            .and_then(Unary::cast)
            .filter(|_| parts.stray.is_none() && !self.compares(parts));
        if let Some((unary, value)) = unary.and_then(|unary| Some((unary, unary.operand?))) {
            self.operator_in_value(parts, unary.operator, value);
            unary.stray.into_iter().for_each(|stray| self.stray(stray));
            self.around.next = None;
            self.around.item.end = value.range().end;
            let inner = self.key_with_value(parts, value, scope, outer);
            return Found {
                expr: outer.signed(unary.operator, inner.expr),
                end: inner.end.max(value.range().end),
            };
        }
        self.note_key(parts, end..end, scope.field);
        if parts.stray.is_none() {
            self.missing_value(parts, scope.field, self.removal(self.around.item.clone()));
        }
        Expr::NOTHING.of(parts.operator)
    }

    fn operator_in_value(
        &mut self,
        parts: Qualifier<'_>,
        operator: Element<'_>,
        value: Element<'_>,
    ) {
        let (key, typed) = (parts.key.range().start, self.source(operator));
        let value = std::iter::successors(Some(value), |element| Unary::cast(*element)?.operand)
            .last()
            .unwrap_or(value);
        let with_space = &self.text[operator.range().start..value.range().start];
        let Some(error) =
            self.diagnostics.add(Code::OperatorInValue, Severity::Error, operator.range())
        else {
            return;
        };
        error.said = say::operator_in_value(typed);
        let gap = if with_space.ends_with(char::is_alphanumeric) { " " } else { "" };
        let removal = Edit::new(parts.operator.range().end..value.range().start, "");
        error.fix(
            say::move_before_key(),
            vec![Edit::new(key..key, [with_space, gap].concat()), removal],
        );
    }

    /// A key and its value as one word, where nothing parts them: `E=mc2`, or `note:-y`.
    fn key_as_one_word(&mut self, parts: Qualifier<'r>, scope: Scope) -> Option<Found<'a>> {
        let (key, operator) = (parts.key.range(), parts.operator.range());
        let next = self
            .around
            .next
            .filter(|next| parts.value.is_none() && next.range().start == operator.end);
        let signed = next
            .and_then(Unary::cast)
            .and_then(|unary| unary.operand)
            .filter(|word| word.range().start == operator.end + 1);
        let (word, suffixes) = without_suffixes(parts.value.or(signed)?);
        let touches =
            key.end == operator.start && (signed.is_some() || word.range().start == operator.end);
        let is_typed = !matches!(self.type_of(scope), FieldType::Text | FieldType::Keyword);
        if word.kind() != Kind::Word
            || parts.key.kind() != Kind::Word
            || !(touches || is_typed && parts.stray.is_none())
        {
            return None;
        }
        self.signs_as_text.extend(signed.map(|_| operator.end));
        let end = signed.unwrap_or(word).range().end;
        let whole = key.start..word.range().end;
        if !touches {
            self.wrong_type(whole.clone(), scope);
            return Some(Found { expr: self.range_as_text(whole, scope), end });
        }
        let word = self.word(whole, scope);
        let expr = suffixes
            .into_iter()
            .fold(word.expr, |word, parts| self.with_suffixes(word, parts, scope));
        Some(Found { expr, end: end.max(word.end) })
    }

    /// The key and its value as the words typed.
    fn key_as_text(&mut self, parts: Qualifier<'r>, scope: Scope) -> Found<'a> {
        if let Some(word) = self.key_as_one_word(parts, scope) {
            return word;
        }
        let key = self.term(parts.key, scope);
        self.around.after_word = true;
        let Some(value) = parts.value else { return key };
        (self.around.follows_text_key, self.around.item) = (true, value.range());
        let rest = match without_suffixes(value).0.kind() {
            Kind::Range => self.range_as_text(value.range(), scope).of(value),
            _ if value.range().end > key.end => self.term(value, scope),
            _ => return key,
        };
        Found { expr: list(vec![key.expr, rest.expr]), end: key.end.max(rest.end) }
    }

    pub(super) fn note_key(
        &mut self,
        parts: Qualifier<'_>,
        value: std::ops::Range<usize>,
        field: FieldId,
    ) -> usize {
        let (key, operator) = (parts.key.range(), parts.operator.range());
        self.keys.push(KeyUse { field, key, operator, value, is_ambiguous: false });
        self.keys.len() - 1
    }

    /// Whether a known key touches its value, so that in `title: author:x` it is no title.
    fn is_plainly_a_key(&self, parts: Qualifier<'_>) -> bool {
        touches_value(parts) && self.names_a_field(parts)
    }

    pub(super) fn names_a_field(&self, parts: Qualifier<'_>) -> bool {
        self.config.is_key(&self.literal(parts.key))
    }

    fn compares(&self, parts: Qualifier<'_>) -> bool {
        self.source(parts.operator).starts_with(['<', '>'])
    }

    fn denies(&self, parts: Qualifier<'_>) -> bool {
        self.source(parts.operator).ends_with("!=")
    }

    /// The text that a word or phrase stands for.
    pub(super) fn literal(&self, element: Element<'_>) -> std::borrow::Cow<'a, str> {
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
    (suffixes.map_or(element, |parts| parts.term), suffixes)
}
