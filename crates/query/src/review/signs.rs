//! `at -40 degrees` excludes by accident, and `cats –dogs` and `love -😀` exclude nothing.

use querybox_meaning::words::has_content;
use querybox_messages::{Code, Severity, say};

use querybox_syntax::lexical::is_space;
use querybox_syntax::{Edit, Element, Kind};

use super::{Cursor, Review, insertion};
use crate::FieldId;

const DASHES: [char; 7] = ['‐', '‑', '‒', '–', '—', '−', '－'];

impl Review<'_> {
    pub(super) fn negation_by_accident(
        &mut self,
        cursor: &Cursor<'_, '_>,
        operator: Element<'_>,
        operand: Element<'_>,
    ) {
        let (sign, word) = (self.source(operator), self.source(operand));
        let is_literal =
            matches!(operand.kind(), Kind::Word | Kind::Phrase) && self.is_text(cursor.field);
        let is_read = self.reading.signs_as_text.binary_search(&operator.range().start).is_err();
        if !is_literal || !is_read {
            return;
        }
        if !has_content(word) {
            self.ignored_exclusion(cursor.item);
        } else if sign == "-" && word.starts_with(|c: char| c.is_ascii_digit()) {
            let fix = (say::keep_sign_as_text(sign), vec![insertion(operator.range().start, "\\")]);
            self.report(
                Code::SignInText,
                Severity::Hint,
                cursor.item.range(),
                say::leaves_out(sign, word),
                vec![fix],
            );
        }
    }

    pub(super) fn dash_before_word(&mut self, word: Element<'_>, field: FieldId) {
        let (typed, start) = (self.source(word), word.range().start);
        let is_symbol = |c| matches!(c, '\u{2100}'..='\u{2BFF}' | '\u{1F000}'..='\u{1FAFF}');
        if !self.is_text(field)
            || !self.text[..start].chars().next_back().is_none_or(|c| is_space(c) || c == '(')
        {
            return;
        }
        if typed.strip_prefix('-').is_some_and(|rest| rest.starts_with(is_symbol))
            && !has_content(typed)
        {
            return self.ignored_exclusion(word);
        }
        let rest = typed.strip_prefix(DASHES).filter(|rest| rest.starts_with(char::is_alphabetic));
        if let Some(rest) = rest.filter(|rest| !rest.ends_with(DASHES) && !rest.ends_with('-')) {
            let fix =
                (say::exclude(rest), vec![Edit::new(start..word.range().end - rest.len(), "-")]);
            self.report(
                Code::DashAsText,
                Severity::Hint,
                word.range(),
                say::dash_as_text(rest),
                vec![fix],
            );
        }
    }

    fn ignored_exclusion(&mut self, item: Element<'_>) {
        let said = say::ignored_exclusion(self.source(item));
        self.report(Code::IgnoredExclusion, Severity::Warning, item.range(), said, Vec::new());
    }
}
