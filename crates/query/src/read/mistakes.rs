//! Words the syntax mistakes for a searcher, and works out their fixes.

use std::ops::Range;

use querybox_syntax::ast::Qualifier;
use querybox_syntax::{Edit, Element, Kind};

use super::Reader;
use super::key::touches_value;
use crate::text::quoted;
use crate::{Code, FieldId, Severity};

impl Reader<'_, '_> {
    pub(super) fn operator_without_term_before(&mut self, operator: Element<'_>) {
        // At the end, it takes the operator before it along.
        let removal = match self.around.next {
            Some(_) => self.cut(self.item_with_its_space()),
            None => self.removal(operator.range()),
        };
        self.missing_operand(operator, "before", removal);
    }

    pub(super) fn operator_without_term_after(
        &mut self,
        operator: Element<'_>,
        previous_end: usize,
    ) {
        let removal = self.cut(previous_end..operator.range().end);
        self.missing_operand(operator, "after", removal);
    }

    pub(super) fn negation_without_term(&mut self, operator: Element<'_>) {
        self.missing_operand(operator, "after", self.removal(self.around.item.clone()));
    }

    fn missing_operand(&mut self, operator: Element<'_>, side: &str, removal: Edit) {
        let (range, typed) = (operator.range(), self.source(operator));
        let unfinished = side == "after" && self.is_at_end(range.end);
        let Some(error) =
            self.diagnostics.add(Code::MissingOperand, Severity::Error, range.clone())
        else {
            return;
        };
        error.message = format!("{} needs a search term {side} it.", quoted(typed));
        error.unfinished = unfinished;
        error.fix(format!("Remove {typed}"), vec![removal]);
        if typed.starts_with(char::is_alphabetic) {
            error.fix(format!("Search for the word {typed}"), vec![escape(range.start)]);
        }
    }

    pub(super) fn missing_value(&mut self, parts: Qualifier<'_>, field: FieldId, removal: Edit) {
        let range = parts.key.range().start..parts.operator.range().end;
        let unfinished = self.is_at_end(range.end);
        let Some(error) = self.diagnostics.add(Code::MissingValue, Severity::Error, range.clone())
        else {
            return;
        };
        let typed = quoted(&self.text[range]);
        error.message =
            format!("{typed} needs a value to look for in {}.", self.config.field(field).label);
        error.unfinished = unfinished;
        error.fix("Remove the key", vec![removal]);
    }

    pub(super) fn stray(&mut self, stray: Element<'_>) {
        let range = stray.range();
        let removal = self.cut(if range == self.around.item {
            self.item_with_its_space()
        } else {
            range.clone()
        });
        let word_follows =
            self.around.next.is_some_and(|it| matches!(it.kind(), Kind::Word | Kind::Qualifier));
        let (code, severity, message) = match stray.kind() {
            Kind::StrayParen => {
                (Code::UnopenedGroup, Severity::Error, "This parenthesis closes nothing.")
            }
            Kind::UnclosedQuote => {
                (Code::UnclosedQuote, Severity::Error, "This quote is never closed.")
            }
            _ => {
                let in_text = self.around.after_word && (word_follows || range != self.around.item);
                let severity = if in_text { Severity::Hint } else { Severity::Error };
                (
                    Code::StrayTilde,
                    severity,
                    "A `~` on its own is ignored. For similar spellings, put it right after a word.",
                )
            }
        };
        let closer = (code == Code::UnclosedQuote && !self.diagnostics.is_full())
            .then(|| self.closing_quote(&range));
        let Some(diagnostic) = self.diagnostics.add(code, severity, range) else { return };
        diagnostic.message = message.to_owned();
        diagnostic.unfinished = code == Code::UnclosedQuote;
        if let Some(Some(closer)) = closer {
            diagnostic.fix("Close the quote", vec![closer]);
        }
        diagnostic.fix("Remove it", vec![removal]);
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
            ("Remove it", self.cut(open.range()))
        } else {
            ("Close the parenthesis", self.closer(end, &")".repeat(self.unclosed_groups)))
        };
        let Some(error) = self.diagnostics.add(Code::UnclosedGroup, Severity::Error, open.range())
        else {
            return;
        };
        error.message = "This parenthesis is never closed.".to_owned();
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
        diagnostic.message = "These parentheses hold nothing, so they are ignored.".to_owned();
        diagnostic.fix("Remove them", vec![removal]);
    }

    pub(super) fn too_deep(&mut self, excess: Element<'_>) {
        self.ends_too_deep = excess.range().end == self.text.len();
        if let Some(error) = self.diagnostics.add(Code::TooDeep, Severity::Error, excess.range()) {
            let limit = self.config.limits.depth;
            error.message =
                format!("This part is nested more than {limit} deep, so it is left out.");
        }
    }

    pub(super) fn pattern_too_complex(&mut self, range: Range<usize>) {
        let as_text = (!self.diagnostics.is_full())
            .then(|| self.escaping(range.clone(), &|c| "*?~".contains(c)));
        if let Some(warning) =
            self.diagnostics.add(Code::PatternTooComplex, Severity::Warning, range)
        {
            warning.message =
                "This word is too long or has too many wildcards, so it is searched as typed."
                    .to_owned();
            warning.fix("Search it as typed", as_text.into_iter().collect());
        }
    }

    pub(super) fn ignored_tilde(&mut self, tilde: Element<'_>, too_far: bool) {
        let severity = if too_far { Severity::Hint } else { Severity::Warning };
        let Some(diagnostic) = self.diagnostics.add(Code::IgnoredSuffix, severity, tilde.range())
        else {
            return;
        };
        if too_far {
            diagnostic.message =
                "A similar spelling differs by two letters at most, so this is read as `~2`."
                    .to_owned();
            diagnostic.fix("Change it to ~2", vec![Edit::new(tilde.range(), "~2")]);
            diagnostic.fix("Search it as text", vec![escape(tilde.range().start)]);
        } else {
            diagnostic.message =
                "`~` works only on one plain word or a phrase of text, so it is ignored here."
                    .to_owned();
            diagnostic.fix("Remove it", vec![Edit::new(tilde.range(), "")]);
        }
    }

    /// Reports a negation that looks like part of a title.
    pub(super) fn check_negation(&mut self, operator: Element<'_>, operand: Element<'_>) {
        if self.diagnostics.is_quiet() || operator.kind() != Kind::Not {
            return;
        }
        let (typed, start) = (self.source(operator), operator.range().start);
        let word = self.source(operand);
        let after_and = self.around.operator.is_some_and(|(it, _)| it.kind() == Kind::And);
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
            diagnostic.message =
                format!("{} leaves out everything that has {}.", quoted(typed), quoted(word));
            let label = match code {
                Code::BangInText => "Keep the ! as text".to_owned(),
                _ => format!("Search for the word {typed}"),
            };
            diagnostic.fix(label, vec![escape(start)]);
        }
    }

    /// Whether `operand` is a word with another beside it. An unknown key counts as a word.
    fn is_among_words(&self, negation: &str, operand: Element<'_>) -> bool {
        let unknown_key = |it| Qualifier::cast(it).filter(|parts| !self.names_a_field(*parts));
        let as_words = unknown_key(operand);
        let is_word = operand.kind() == Kind::Word
            || as_words.is_some()
            || (operand.kind() == Kind::Qualifier && negation != "!");
        let has_subtitle = as_words.is_some_and(|it| it.value.is_some() && !touches_value(it));
        let word_follows =
            self.around.next.is_some_and(|it| it.kind() == Kind::Word || unknown_key(it).is_some());
        is_word && (self.around.after_word || has_subtitle || word_follows)
    }

    fn is_in_capitals(&mut self) -> bool {
        *self.in_capitals.get_or_insert_with(|| !self.text.contains(char::is_lowercase))
    }
}

fn escape(offset: usize) -> Edit {
    Edit::new(offset..offset, "\\")
}
