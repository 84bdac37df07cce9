//! ISBNs, ISSNs and DOIs, which the tree may have cut at their spaces, colons and parentheses.

use std::ops::Range;

use querybox_meaning::{GroupKind, Scheme};
use querybox_messages::{Code, Severity, say};
use querybox_syntax::Element;

use super::{chunk_end, further_ends};
use crate::FieldId;
use crate::expr::{Expr, Value};
use crate::read::{Reader, Scope};
use crate::text::{unescape, wildcard};

/// How an identifier starts if not with a digit: `ISBN`, `doi:`, `eISSN`, `https:`, `pISSN`, `urn:`, `www.`.
const LABEL_INITIALS: &str = "idehpuw";

impl<'a> Reader<'a, '_> {
    /// Reads the identifier that starts with `word`: in its own field, or in text with no key.
    #[inline]
    pub(in crate::read) fn identifier(
        &mut self,
        word: Element<'_>,
        scope: Scope,
    ) -> Option<Expr<'a>> {
        let Some(scheme) = self.config.field(scope.field).identifier else {
            return self.bare_identifier(word, scope);
        };
        let has_shape = |text: &str| scheme.bare(text).is_some();
        let range = self
            .longest(word, &|text| scheme.is_valid(text))
            .or_else(|| self.longest(word, &has_shape))?;
        let typed = unescape(&self.text[range.clone()]);
        self.check_digit(&typed, range.clone(), scope.field);
        self.taken = range.end;
        Some(Expr::term(scope.field, &range, Value::Word(typed)))
    }

    /// Reads a valid identifier with no key as one to look for in its field, or else as its words.
    #[inline]
    pub(in crate::read) fn bare_identifier(
        &mut self,
        first: Element<'_>,
        scope: Scope,
    ) -> Option<Expr<'a>> {
        if self.config.identifiers.is_empty() || scope.field != FieldId::DEFAULT {
            return None;
        }
        let may_start = self.source(first).starts_with(|c: char| {
            c.is_ascii_digit() || LABEL_INITIALS.contains(c.to_ascii_lowercase())
        });
        let (field, range) =
            self.config.identifiers.iter().filter(|_| may_start).find_map(|&field| {
                let scheme = self.config.field(field).identifier?;
                Some((field, self.longest(first, &|text| stands_alone(scheme, text))?))
            })?;
        self.taken = range.end;
        let whole = Expr::term(field, &range, Value::Word(unescape(&self.text[range.clone()])));
        let words = scope.operand(self.range_as_text(range, scope));
        Some(Expr::Or(vec![whole, words]).grouped(scope.field, GroupKind::Identifier))
    }

    /// Warns of an identifier whose check digit is wrong.
    #[inline]
    pub(in crate::read) fn check_digit(
        &mut self,
        typed: &str,
        range: Range<usize>,
        field: FieldId,
    ) {
        let Some(scheme) = self.config.field(field).identifier.filter(|it| !it.is_valid(typed))
        else {
            return;
        };
        let Some(bare) = scheme.bare(typed) else { return };
        let unfinished = self.is_at_end(range.end) && bare.len() == 10 && bare.starts_with("97");
        if let Some(warning) = self.diagnostics.add(Code::CheckDigit, Severity::Warning, range) {
            (warning.said, warning.unfinished) = (say::check_digit(typed), unfinished);
        }
    }

    /// The longest text that starts with `first`, goes on in groups of digits, and `fits`.
    fn longest(&self, first: Element<'_>, fits: &dyn Fn(&str) -> bool) -> Option<Range<usize>> {
        let start = first.range().start;
        let end = chunk_end(self.text, start);
        let may_follow = |rest: &str| {
            rest.starts_with(|c: char| c.is_ascii_digit() || "Xx".contains(c))
                || rest.starts_with("http")
        };
        let ends = further_ends(self.text, end, may_follow).into_iter().rev().chain([end]);
        ends.map(|end| start..end).find(|range| {
            let typed = &self.text[range.clone()];
            let is_balanced = typed.matches('(').count() == typed.matches(')').count();
            range.end >= first.range().end
                && fits(&unescape(typed))
                && is_balanced
                && wildcard(typed).is_none()
        })
    }
}

/// Whether `text` is plainly an identifier. Two numbers side by side need a label to be one.
fn stands_alone(scheme: Scheme, text: &str) -> bool {
    scheme.is_valid(text) && (text.split(' ').count() != 2 || scheme.without_label(text) != text)
}
