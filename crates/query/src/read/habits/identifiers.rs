//! ISBNs, ISSNs and DOIs, which the tree may have cut at their spaces, colons and parentheses.

use std::ops::Range;

use querybox_meaning::{GroupKind, Scheme};
use querybox_messages::{Code, Severity, say};
use querybox_syntax::ast::Qualifier;
use querybox_syntax::lexical::is_space;
use querybox_syntax::{Element, Kind};

use crate::FieldId;
use crate::expr::{Expr, Term, Value};
use crate::read::chunks::{chunk_end, further_ends};
use crate::read::{Found, Reader, Scope};
use crate::text::{unescape, unquote, wildcard};

/// Reads the identifier that starts with `word`: in its own field, or in text with no key.
pub(super) fn word<'a>(
    reader: &mut Reader<'a, '_>,
    word: Range<usize>,
    scope: Scope,
) -> Option<Found<'a>> {
    let Some(scheme) = reader.config.field(scope.field).identifier else {
        return reader.bare_identifier(word, scope);
    };
    let text = reader.text;
    let range = longest(text, &word, &|typed| scheme.is_valid(typed))
        .or_else(|| longest(text, &word, &|typed| scheme.bare(typed).is_some()))?;
    let typed = unescape(&text[range.clone()]);
    reader.check_digit(&typed, range.clone(), scope.field);
    Some(Found { expr: Expr::term(scope.field, &range, Value::Word(typed)), end: range.end })
}

/// Reads `ISBN-13: 978-0-306-40615-7`, whose label the tree has as a key.
pub(super) fn labelled<'a>(
    reader: &mut Reader<'a, '_>,
    item: Element<'_>,
    scope: Scope,
) -> Option<Found<'a>> {
    if reader.config.identifiers.is_empty() {
        return None;
    }
    let parts = Qualifier::cast(item)
        .filter(|parts| !reader.names_a_field(*parts) && parts.stray.is_none())?;
    let has_suffix = parts.value.is_some_and(|value| value.kind() == Kind::Suffixed);
    reader.bare_identifier(Some(item.range()).filter(|_| !has_suffix)?, scope)
}

/// Reads an identifier in quotes, with no key.
pub(super) fn phrase<'a>(
    reader: &mut Reader<'a, '_>,
    item: Element<'_>,
    scope: Scope,
) -> Option<Found<'a>> {
    let (range, typed) = (item.range(), reader.source(item));
    if scope.field != FieldId::DEFAULT
        || reader.config.identifiers.is_empty()
        || reader.text[range.end..].starts_with('~')
        || has_wildcard(typed)
    {
        return None;
    }
    let text = unquote(typed);
    let whole = Expr::term(reader.field_for(&text)?, &range, Value::Word(text));
    Some(Found { expr: either(whole, reader.phrase(range.clone(), scope)), end: range.end })
}

impl<'a> Reader<'a, '_> {
    /// Reads a valid identifier with no key as one to look for in its field, or else as its words.
    fn bare_identifier(&self, first: Range<usize>, scope: Scope) -> Option<Found<'a>> {
        if scope.field != FieldId::DEFAULT || self.text[first.end..].starts_with('~') {
            return None;
        }
        let (field, range) = self.schemes().find_map(|(field, scheme)| {
            let chunk = &self.text[first.start..chunk_end(self.text, first.start)];
            let may_start = chunk.contains(|c: char| c.is_ascii_digit())
                || scheme.without_label(chunk).is_empty();
            Some((
                field,
                longest(self.text, may_start.then_some(&first)?, &|text| {
                    stands_alone(scheme, text)
                })?,
            ))
        })?;
        let typed = unescape(&self.text[range.clone()]);
        let spaced =
            typed.split(is_space).filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ");
        let whole = Expr::term(field, &range, Value::Word(spaced.into()));
        let words = scope.operand(self.plain_words(range.clone(), scope.field, &unescape));
        Some(Found { expr: either(whole, words), end: range.end })
    }

    /// `words`, which no habit has seen, with each that is an identifier by itself read as one.
    pub(in crate::read) fn with_identifiers(&self, words: Expr<'a>) -> Expr<'a> {
        match words {
            _ if self.config.identifiers.is_empty() => words,
            Expr::List(words) => {
                Expr::List(words.into_iter().map(|word| self.with_identifiers(word)).collect())
            }
            Expr::Term(
                ref term @ Term { field: FieldId::DEFAULT, value: Value::Word(ref text), .. },
            ) if let Some(field) = self.field_for(text) => {
                either(Expr::term(field, &term.range(), Value::Word(text.clone())), words)
            }
            _ => words,
        }
    }

    fn schemes(&self) -> impl Iterator<Item = (FieldId, Scheme)> {
        self.config
            .identifiers
            .iter()
            .filter_map(|&field| Some((field, self.config.field(field).identifier?)))
    }

    fn field_for(&self, text: &str) -> Option<FieldId> {
        self.schemes().find(|(_, scheme)| stands_alone(*scheme, text)).map(|(field, _)| field)
    }

    /// Warns of an identifier whose check digit is wrong.
    #[inline]
    pub(in crate::read) fn check_digit(
        &mut self,
        typed: &str,
        range: Range<usize>,
        field: FieldId,
    ) {
        let Some(scheme) =
            self.config.field(field).identifier.filter(|scheme| !scheme.is_valid(typed))
        else {
            return;
        };
        let Some(bare) = scheme.bare(typed) else { return };
        let unfinished = self.is_at_end(range.end) && bare.len() == 10 && bare.starts_with("97");
        if let Some(warning) = self.diagnostics.add(Code::CheckDigit, Severity::Warning, range) {
            (warning.said, warning.unfinished) = (say::check_digit(typed), unfinished);
        }
    }
}

fn either<'a>(whole: Expr<'a>, words: Expr<'a>) -> Expr<'a> {
    Expr::Or(vec![whole, words]).grouped(FieldId::DEFAULT, GroupKind::Identifier)
}

/// The longest text that starts with `first`, goes on in groups of digits, and `fits`. A suffix ends it.
fn longest(text: &str, first: &Range<usize>, fits: &dyn Fn(&str) -> bool) -> Option<Range<usize>> {
    let may_follow = |rest: &str| {
        rest.starts_with(|c: char| c.is_ascii_digit() || "Xx".contains(c))
            || rest.starts_with("http")
    };
    let has_suffix = text[first.end..].starts_with(['^', '~']);
    let end = if has_suffix { first.end } else { chunk_end(text, first.start) };
    let ends = further_ends(text, end, may_follow).into_iter().rev().chain([end, first.end]);
    ends.map(|end| first.start..end).find(|range| {
        let typed = &text[range.clone()];
        let is_balanced = typed.matches('(').count() == typed.matches(')').count();
        range.end >= first.end && fits(&unescape(typed)) && is_balanced && !has_wildcard(typed)
    })
}

/// Whether `typed` has a wildcard. The `?` in a proxy's `login?url=` is not one.
fn has_wildcard(typed: &str) -> bool {
    wildcard(Scheme::Doi.without_label(typed)).is_some()
}

/// Whether `text` is plainly an identifier. Two numbers side by side need a label to be one.
fn stands_alone(scheme: Scheme, text: &str) -> bool {
    scheme.is_valid(text) && (text.split(' ').count() != 2 || scheme.without_label(text) != text)
}
