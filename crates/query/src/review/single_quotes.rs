//! `'peat bog' OR 'moss garden'`: beside an operator, single quotes are meant as a phrase.

use querybox_messages::{Code, Severity, say};
use querybox_syntax::Kind;
use querybox_syntax::lexical::is_space;

use super::{Cursor, MOST_EDITS, Review};

impl Review<'_> {
    pub(super) fn single_quotes(&mut self, cursor: &Cursor<'_, '_>) {
        let start = cursor.item.range().start;
        let is_free = self.single_quotes.last().is_none_or(|last| last.range.end <= start)
            && self.single_quotes.len() < MOST_EDITS;
        let Some(edit) =
            self.single_quoted(start).filter(|edit| is_free && edit.text.contains(' '))
        else {
            return;
        };
        let next = cursor.following().find(|item| item.range().end > edit.range.end);
        let is_whole =
            self.text[edit.range.end..].chars().next().is_none_or(|c| is_space(c) || c == ')');
        let is_operator = |kind| matches!(kind, Kind::And | Kind::Or | Kind::Not);
        let starts_with_not = next.is_some_and(|item| item.kind() == Kind::UTerm);
        if is_whole
            && (starts_with_not
                || [cursor.previous, next].iter().flatten().any(|item| is_operator(item.kind())))
        {
            self.single_quotes.push(edit);
        }
    }

    pub(super) fn report_single_quotes(&mut self) {
        let edits = std::mem::take(&mut self.single_quotes);
        if let Some(first) = edits.first().cloned() {
            let fix = (say::change_to(first.text.as_str()), edits);
            self.report(
                Code::ForeignSyntax,
                Severity::Hint,
                first.range,
                say::single_quotes(),
                vec![fix],
            );
        }
    }
}
