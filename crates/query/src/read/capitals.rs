//! In a title that is typed all in capitals, a keyword may be a word: `DO NOT DISTURB`.

use std::ops::Range;

use querybox_messages::{Code, Message, Severity, say};
use querybox_syntax::ast::Unary;
use querybox_syntax::{Edit, Element, Kind};

use crate::english::{is_in_capitals, is_plain_not};
use crate::expr::{Expr, Value};
use crate::read::precedence::list;
use crate::read::{Found, Reader, Scope};

impl<'a, 'r> Reader<'a, 'r> {
    pub(super) fn is_in_capitals(&mut self) -> bool {
        *self.in_capitals.get_or_insert_with(|| is_in_capitals(self.text, self.config))
    }

    /// Reads an AND or OR that lacks an operand as a word.
    #[inline]
    pub(super) fn dangling_keyword(
        &mut self,
        operator: Element<'r>,
        next: Option<Element<'r>>,
        has_term_before: bool,
        scope: Scope,
    ) -> Option<Expr<'a>> {
        if has_term_before && next.is_some_and(is_operand) || !self.may_be_word(operator, scope) {
            return None;
        }
        let removal = self.keyword_removal(operator.range());
        Some(self.keyword_as_word(
            operator.range(),
            say::remove(self.source(operator)),
            removal,
            scope,
        ))
    }

    /// Reads a NOT that lacks an operand, or that English would have there, as a word.
    #[inline]
    pub(super) fn plain_not(&mut self, parts: Unary<'r>, scope: Scope) -> Option<Found<'a>> {
        if parts.operator.kind() != Kind::Not
            || parts.stray.is_some()
            || !self.may_be_word(parts.operator, scope)
        {
            return None;
        }
        let keyword = parts.operator.range();
        let (label, edit) = match parts.operand.filter(|operand| is_operand(*operand)) {
            None => {
                (say::remove(self.source(parts.operator)), self.keyword_removal(keyword.clone()))
            }
            Some(operand) if is_plain_not(self.text, keyword.clone(), self.config) => {
                let sign =
                    if self.source(operand).starts_with(char::is_numeric) { "!" } else { "-" };
                (
                    say::exclude(self.source(operand)),
                    Edit::new(keyword.start..operand.range().start, sign),
                )
            }
            Some(_) => return None,
        };
        let word = self.keyword_as_word(keyword, label, edit, scope);
        self.around.after_word = true;
        let rest = parts
            .operand
            .map_or(Expr::NOTHING.of(parts.operator), |operand| self.term(operand, scope));
        Some(rest.map(|rest| list(vec![word, rest])))
    }

    #[inline]
    fn may_be_word(&mut self, keyword: Element<'_>, scope: Scope) -> bool {
        let typed = self.source(keyword);
        typed.starts_with(char::is_uppercase)
            && scope.field == scope.text
            && self.is_in_capitals()
            && typed.chars().all(char::is_uppercase)
    }

    fn keyword_removal(&self, keyword: Range<usize>) -> Edit {
        self.cut(self.trimmed_end(keyword.start)..keyword.end)
    }

    fn keyword_as_word(
        &mut self,
        keyword: Range<usize>,
        label: Message,
        other_reading: Edit,
        scope: Scope,
    ) -> Expr<'a> {
        let (word, unfinished) = (&self.text[keyword.clone()], self.is_at_end(keyword.end));
        self.signs_as_text.push(keyword.start);
        if let Some(warning) =
            self.diagnostics.add(Code::NotInCapitals, Severity::Warning, keyword.clone())
        {
            (warning.said, warning.unfinished) = (say::keyword_as_word(word), unfinished);
            warning.fix(label, vec![other_reading]);
            warning
                .fix(say::search_word(word), vec![Edit::new(keyword.start..keyword.start, "\\")]);
        }
        Expr::term(scope.field, &keyword, Value::Word(word.into()))
    }
}

/// Whether `item` is a term, and no keyword that itself lacks one.
#[inline]
fn is_operand(item: Element<'_>) -> bool {
    match item.kind() {
        Kind::And | Kind::Or | Kind::Near | Kind::StrayOperator => false,
        Kind::UTerm => Unary::cast(item)
            .is_none_or(|unary| unary.stray.is_some() || unary.operand.is_some_and(is_operand)),
        _ => true,
    }
}
