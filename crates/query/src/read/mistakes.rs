//! Reports the syntax mistakes, and works out their fixes.

use std::ops::Range;

use querybox_messages::{Code, Severity, say};
use querybox_syntax::ast::Qualifier;
use querybox_syntax::lexical::is_quote;
use querybox_syntax::{Edit, Element, Kind};

use super::Reader;
use super::key::touches_value;
use crate::FieldId;

/// The side of an operator on which its term is missing.
#[derive(Clone, Copy, PartialEq)]
enum Side {
    Before,
    After,
}

impl Reader<'_, '_> {
    pub(super) fn operator_without_term_before(&mut self, operator: Element<'_>) {
        // At the end, it takes the operator before it along.
        let removal = match self.around.next {
            Some(_) => self.cut(self.item_with_its_space()),
            None => self.removal(operator.range()),
        };
        self.missing_operand(operator, Side::Before, removal);
    }

    pub(super) fn operator_without_term_after(
        &mut self,
        operator: Element<'_>,
        previous_end: usize,
    ) {
        let removal = self.cut(previous_end..operator.range().end);
        self.missing_operand(operator, Side::After, removal);
    }

    pub(super) fn negation_without_term(&mut self, operator: Element<'_>) {
        self.missing_operand(operator, Side::After, self.removal(self.around.item.clone()));
    }

    fn missing_operand(&mut self, operator: Element<'_>, side: Side, removal: Edit) {
        let (range, typed) = (operator.range(), self.source(operator));
        let unfinished = side == Side::After && self.is_at_end(range.end);
        let Some(error) =
            self.diagnostics.add(Code::MissingOperand, Severity::Error, range.clone())
        else {
            return;
        };
        error.said = match side {
            Side::Before => say::missing_term_before(typed),
            Side::After => say::missing_term_after(typed),
        };
        error.unfinished = unfinished;
        error.fix(say::remove(typed), vec![removal]);
        if typed.starts_with(char::is_alphabetic) {
            error.fix(say::search_word(typed), vec![escape(range.start)]);
        }
    }

    pub(super) fn missing_value(&mut self, parts: Qualifier<'_>, field: FieldId, removal: Edit) {
        let range = parts.key.range().start..parts.operator.range().end;
        let unfinished = self.is_at_end(range.end);
        let Some(error) = self.diagnostics.add(Code::MissingValue, Severity::Error, range.clone())
        else {
            return;
        };
        error.said = say::missing_value(self.config.label(field), &self.text[range]);
        error.unfinished = unfinished;
        error.fix(say::remove_key(), vec![removal]);
    }

    pub(super) fn stray(&mut self, stray: Element<'_>) {
        let range = stray.range();
        let removal = self.cut(if let Some(quotes) = self.run_of_quotes(stray) {
            quotes
        } else if range == self.around.item {
            self.item_with_its_space()
        } else {
            range.clone()
        });
        let word_follows = self
            .around
            .next
            .is_some_and(|element| matches!(element.kind(), Kind::Word | Kind::Qualifier));
        let in_text = self.around.after_word && (word_follows || range != self.around.item);
        let (code, severity, said) = match stray.kind() {
            Kind::StrayParen => (Code::UnopenedGroup, Severity::Error, say::unopened_group()),
            Kind::UnclosedQuote => (Code::UnclosedQuote, Severity::Error, say::unclosed_quote()),
            _ => (
                Code::StrayTilde,
                if in_text { Severity::Hint } else { Severity::Error },
                say::stray_tilde(),
            ),
        };
        let closer = (code == Code::UnclosedQuote && !self.diagnostics.is_full())
            .then(|| self.closing_quote(&range));
        let Some(diagnostic) = self.diagnostics.add(code, severity, range) else { return };
        diagnostic.said = said;
        diagnostic.unfinished = code == Code::UnclosedQuote;
        if let Some(Some(closer)) = closer {
            diagnostic.fix(say::close_quote(), vec![closer]);
        }
        diagnostic.fix(say::remove_it(), vec![removal]);
    }

    /// An unclosed quote and those right after it, which would be unclosed in their turn.
    fn run_of_quotes(&self, stray: Element<'_>) -> Option<Range<usize>> {
        let range = stray.range();
        let after = self.text[range.end..]
            .chars()
            .take(8)
            .take_while(|&c| is_quote(c))
            .map(char::len_utf8)
            .sum::<usize>();
        (stray.kind() == Kind::UnclosedQuote && after > 0).then_some(range.start..range.end + after)
    }

    /// The edit that closes the quote `open` at the end of its group, if words follow it there.
    fn closing_quote(&self, open: &Range<usize>) -> Option<Edit> {
        let end = self.trimmed_end(self.around.end);
        let quote = match &self.text[open.clone()] {
            "«" => "»",
            "„" => "“",
            "\"" => "\"",
            _ => "”",
        };
        (end > open.end).then(|| self.closer(end, quote))
    }

    pub(super) fn unclosed_group(&mut self, open: Element<'_>) {
        // The text past the nesting limit is reported once, and its parentheses with it.
        if self.ends_too_deep {
            return;
        }
        self.unclosed_groups += 1;
        let end = self.trimmed_end(self.text.len());
        let fix = if end == open.range().end {
            (say::remove_it(), self.cut(open.range()))
        } else {
            (say::close_group(), self.closer(end, &")".repeat(self.unclosed_groups)))
        };
        let Some(error) = self.diagnostics.add(Code::UnclosedGroup, Severity::Error, open.range())
        else {
            return;
        };
        error.said = say::unclosed_group();
        error.unfinished = true;
        error.fix(fix.0, vec![fix.1]);
    }

    pub(super) fn empty_group(&mut self, group: Element<'_>) {
        // `printf()` is a word of a title.
        let in_word = self.around.after_word && self.around.previous_end == group.range().start;
        let (severity, removal) = (
            if in_word { Severity::Hint } else { Severity::Error },
            self.removal(self.around.item.clone()),
        );
        let Some(diagnostic) = self.diagnostics.add(Code::EmptyGroup, severity, group.range())
        else {
            return;
        };
        diagnostic.said = say::empty_group();
        diagnostic.fix(say::remove_them(), vec![removal]);
    }

    pub(super) fn too_deep(&mut self, excess: Element<'_>) {
        self.ends_too_deep = excess.range().end == self.text.len();
        if let Some(error) = self.diagnostics.add(Code::TooDeep, Severity::Error, excess.range()) {
            error.said = say::too_deep(self.config.limits.depth);
        }
    }

    pub(super) fn ignored_tilde(&mut self, tilde: Element<'_>, too_far: bool) {
        let severity = if too_far { Severity::Hint } else { Severity::Warning };
        let Some(diagnostic) = self.diagnostics.add(Code::IgnoredSuffix, severity, tilde.range())
        else {
            return;
        };
        if too_far {
            diagnostic.said = say::tilde_too_far();
            diagnostic.fix(say::change_to("~2"), vec![Edit::new(tilde.range(), "~2")]);
            diagnostic.fix(say::search_as_text(), vec![escape(tilde.range().start)]);
        } else {
            diagnostic.said = say::tilde_misplaced();
            diagnostic.fix(say::remove_it(), vec![Edit::new(tilde.range(), "")]);
        }
    }

    /// Reports a negation that looks like part of a title.
    pub(super) fn check_negation(&mut self, operator: Element<'_>, operand: Element<'_>) {
        if self.diagnostics.is_quiet() || operator.kind() != Kind::Not {
            return;
        }
        let (typed, start) = (self.source(operator), operator.range().start);
        let word = self.source(operand);
        let after_and =
            self.around.operator.is_some_and(|(element, _)| element.kind() == Kind::And);
        let (code, severity) = if typed == "!" && operand.range().start == start + 1 {
            (Code::BangInText, Severity::Hint)
        } else if !after_and
            && typed.starts_with(char::is_uppercase)
            && word.contains(char::is_uppercase)
            && self.is_in_capitals()
        {
            (Code::NotInCapitals, Severity::Warning)
        } else {
            return;
        };
        if !self.is_among_words(typed, operand) {
            return;
        }
        if let Some(diagnostic) = self.diagnostics.add(code, severity, operator.range()) {
            diagnostic.said = say::leaves_out(typed, word);
            let label = if code == Code::BangInText {
                say::keep_sign_as_text(typed)
            } else {
                say::search_word(typed)
            };
            diagnostic.fix(label, vec![escape(start)]);
        }
    }

    /// Whether `operand` is a word with another beside it. An unknown key counts as a word.
    fn is_among_words(&self, negation: &str, operand: Element<'_>) -> bool {
        let unknown_key =
            |element| Qualifier::cast(element).filter(|parts| !self.names_a_field(*parts));
        let as_words = unknown_key(operand);
        let is_word = operand.kind() == Kind::Word
            || as_words.is_some()
            || (operand.kind() == Kind::Qualifier && negation != "!");
        let has_subtitle =
            as_words.is_some_and(|parts| parts.value.is_some() && !touches_value(parts));
        let word_follows = self
            .around
            .next
            .is_some_and(|element| element.kind() == Kind::Word || unknown_key(element).is_some());
        is_word && (self.around.after_word || has_subtitle || word_follows)
    }
}

fn escape(offset: usize) -> Edit {
    Edit::new(offset..offset, "\\")
}
