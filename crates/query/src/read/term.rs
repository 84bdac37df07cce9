//! Reads one term: a word, phrase, alias, group or negation, with its suffixes.

use std::borrow::Cow;
use std::ops::Range;

use querybox_meaning::words::has_content;
use querybox_meaning::{FieldType, GroupKind};
use querybox_syntax::lexical::ends_in_escape;
use querybox_syntax::{Element, Kind, ast};

use super::{Found, Reader, Scope};
use crate::FieldId;
use crate::expr::{Expr, Term, Value};
use crate::text::{has_mark, inside_quotes, unescape_word, unquote, wildcard};
use crate::value::decimal;

impl<'a, 'r> Reader<'a, 'r> {
    /// A term that is several words, such as `Sweden--History`, gives a bare list.
    #[inline(always)]
    pub(super) fn term(&mut self, element: Element<'r>, scope: Scope) -> Found<'a> {
        match element.kind() {
            Kind::Word => self.word(element.range(), scope),
            _ => self.other_term(element, scope),
        }
    }

    fn other_term(&mut self, element: Element<'r>, scope: Scope) -> Found<'a> {
        if let Some(found) = self.habit_at_item(element, scope) {
            return found;
        }
        let found = match element.kind() {
            Kind::Phrase => Some(self.phrase(element.range(), scope).of(element)),
            Kind::Alias => {
                let name = self.source(element);
                let index = self.config.aliases.iter().position(|alias| alias.name == name);
                index.map(|index| Expr::Alias(index).of(element))
            }
            Kind::Group => self.group(element, scope),
            Kind::UTerm => self.unary(element, scope),
            Kind::Qualifier => self.qualifier(element, scope),
            Kind::Range => self.range(element, scope).map(|range| range.of(element)),
            Kind::Suffixed => ast::Suffixed::cast(element).map(|parts| {
                self.term(parts.term, scope).map(|term| self.with_suffixes(term, parts, scope))
            }),
            Kind::TooDeep => {
                self.too_deep(element);
                None
            }
            _ => None,
        };
        let mut found = found.unwrap_or(Expr::NOTHING.of(element));
        found.end = found.end.max(element.range().end);
        found
    }

    #[cfg_attr(not(any(debug_assertions, target_family = "wasm")), inline(always))]
    pub(super) fn word(&mut self, range: Range<usize>, scope: Scope) -> Found<'a> {
        match &self.text[range.clone()] {
            typed if self.is_plain_word(typed, scope) => Found {
                expr: Expr::term(scope.field, &range, Value::Word(typed.into())),
                end: range.end,
            },
            _ => self.other_word(range, scope),
        }
    }

    /// Whether `typed` means just itself, so that no habit need see it.
    #[inline]
    pub(super) fn is_plain_word(&self, typed: &str, scope: Scope) -> bool {
        scope.field == scope.text
            && (self.is_unmarked || self.config.identifiers.is_empty() && !has_mark(typed))
    }

    /// A word that may be no plain text: it has a mark, is the value of a typed field, or may be an identifier.
    fn other_word(&mut self, range: Range<usize>, scope: Scope) -> Found<'a> {
        let (typed, end) = (&self.text[range.clone()], range.end);
        let expr = match self.config.field(scope.field).field_type {
            _ if let Some(found) = self.habit_at_word(range.clone(), scope) => return found,
            FieldType::Text => self.split_at_dashes(range, scope.field),
            _ if typed == "*" => Expr::term(scope.field, &range, Value::Exists),
            FieldType::Keyword => self.whole_word(range, scope.field),
            _ => return self.typed_word(range, scope),
        };
        Found { expr, end }
    }

    /// `Sweden--History` is two words.
    fn split_at_dashes(&mut self, range: Range<usize>, field: FieldId) -> Expr<'a> {
        let typed = &self.text[range.clone()];
        if !typed.contains("--") || typed.bytes().all(|b| b == b'-') {
            return self.whole_word(range, field);
        }
        let (mut words, mut start, mut at) = (Vec::new(), 0, 0);
        while let Some(found) = typed[at..].find("--") {
            let dashes = at + found;
            if ends_in_escape(&typed[start..dashes]) {
                at = dashes + 1;
                continue;
            }
            words.push(range.start + start..range.start + dashes);
            start = typed.len() - typed[dashes..].trim_start_matches('-').len();
            at = start;
        }
        words.push(range.start + start..range.end);
        let words = words.into_iter().filter(|word| !word.is_empty());
        let words =
            Expr::join(Expr::List, words.map(|word| self.whole_word(word, field)).collect());
        self.with_identifiers(words)
    }

    pub(super) fn whole_word(&mut self, range: Range<usize>, field: FieldId) -> Expr<'a> {
        let typed = &self.text[range.clone()];
        if let Some(found) = wildcard(typed) {
            return Expr::term(field, &range, Value::Wildcard(found.into()));
        }
        let word = self.as_listed(unescape_word(typed, &self.config.dialect), field);
        Expr::term(field, &range, Value::Word(word))
    }

    #[inline(never)]
    pub(super) fn phrase(&mut self, range: Range<usize>, scope: Scope) -> Expr<'a> {
        let typed = &self.text[range.clone()];
        if self.is_unmarked && scope.field == FieldId::DEFAULT {
            return Expr::term(scope.field, &range, Value::Phrase(inside_quotes(typed).into(), 0));
        }
        let phrase = unquote(typed);
        match self.config.field(scope.field).field_type {
            FieldType::Text if let Some(found) = self.phrase_pattern(range.clone()) => {
                Expr::term(scope.field, &range, Value::WildPhrase(found.into(), 0))
            }
            FieldType::Text | FieldType::Keyword => {
                self.check_digit(&phrase, range.clone(), scope.field);
                Expr::term(
                    scope.field,
                    &range,
                    Value::Phrase(self.as_listed(phrase, scope.field), 0),
                )
            }
            _ => self.typed_value(&phrase, range.clone(), scope).unwrap_or_else(|| {
                self.wrong_type(range.clone(), scope);
                self.phrase(range, scope.as_text())
            }),
        }
    }

    /// A keyword as the field's `values` have it, whether it or its label was typed.
    fn as_listed(&self, typed: Cow<'a, str>, field: FieldId) -> Cow<'a, str> {
        let field = self.config.field(field);
        match field.listed_value(&typed) {
            Some(listed) if field.field_type == FieldType::Keyword && listed.value != typed => {
                listed.value.clone().into()
            }
            _ => typed,
        }
    }

    #[inline(never)]
    fn group(&mut self, element: Element<'r>, scope: Scope) -> Option<Found<'a>> {
        let parts = ast::Group::cast(element)?;
        if parts.is_empty {
            self.empty_group(element);
            return None;
        }
        let end = parts.close.map_or(element.range().end, |close| close.range().start);

        let keys = self.keys.len();
        let inner = self.sequence(element, end, scope);
        if parts.close.is_none() {
            self.unclosed_group(parts.open);
        }
        let is_aside = scope.field == scope.text
            && self.keys.len() == keys
            && inner.expr.is_plain(scope.field);
        let kind = if is_aside { GroupKind::Aside } else { GroupKind::Parentheses };
        Some(inner.map(|inner| scope.group(inner, kind)))
    }

    #[inline(never)]
    fn unary(&mut self, element: Element<'r>, scope: Scope) -> Option<Found<'a>> {
        let parts = ast::Unary::cast(element)?;
        if let Some(words) = self.plain_not(parts, scope) {
            return Some(words);
        }
        parts.stray.into_iter().for_each(|stray| self.stray(stray));
        let Some(operand) = parts.operand else {
            if parts.stray.is_none() {
                self.negation_without_term(parts.operator);
            }
            return None;
        };
        self.check_negation(parts.operator, operand);
        self.around.after_word = false;
        Some(self.term(operand, scope).map(|inner| scope.signed(parts.operator, inner)))
    }

    #[inline(never)]
    pub(super) fn with_suffixes(
        &mut self,
        mut expr: Expr<'a>,
        parts: ast::Suffixed<'_>,
        scope: Scope,
    ) -> Expr<'a> {
        if let Some(tilde) = parts.tilde.filter(|_| !expr.is_nothing()) {
            self.apply_tilde(&mut expr, tilde);
        }
        match parts.boost.and_then(|boost| decimal(&self.source(boost)[1..])) {
            Some(weight) if is_searchable(&expr) => {
                Expr::Boost(Box::new(scope.operand(expr)), weight.into())
            }
            _ => expr,
        }
    }

    fn apply_tilde(&mut self, expr: &mut Expr<'a>, tilde: Element<'_>) {
        let number = &self.source(tilde)[1..];
        let amount = (!number.is_empty() && !number.contains('.'))
            .then(|| number.parse().unwrap_or(u16::MAX));
        let Expr::Term(Term { field, value, .. }) = expr else {
            return self.ignored_tilde(tilde, false);
        };
        match (&mut *value, self.config.field(*field).field_type) {
            (Value::Phrase(_, slop) | Value::WildPhrase(_, slop), FieldType::Text) => {
                *slop = amount.unwrap_or(0)
            }
            (Value::Word(word), FieldType::Text | FieldType::Keyword) if has_content(word) => {
                let edits = amount.unwrap_or(2);
                if edits > 2 {
                    self.ignored_tilde(tilde, true);
                }
                if edits > 0 {
                    *value = Value::Fuzzy(std::mem::take(word), edits.min(2) as u8);
                }
            }
            _ => self.ignored_tilde(tilde, false),
        }
    }
}

impl Scope {
    /// `inner` under a `+` or a negation.
    pub(super) fn signed<'a>(self, operator: Element<'_>, inner: Expr<'a>) -> Expr<'a> {
        let inner = self.operand(inner);
        match inner {
            _ if operator.kind() == Kind::Not => inner.negated(),
            Expr::Not(_) | Expr::Required(_) => inner,
            _ if is_searchable(&inner) && !inner.is_everything() => Expr::Required(Box::new(inner)),
            _ => inner,
        }
    }
}

/// Whether a `+` or `^` on `expr` means anything.
fn is_searchable(expr: &Expr<'_>) -> bool {
    !expr.is_nothing()
        && !matches!(expr, Expr::Term(Term { value: Value::Word(word), .. }) if !has_content(word))
}
