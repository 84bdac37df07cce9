//! `moss or lichen`: an operator in lower case is a word, with a fix that makes it the operator.

use querybox_meaning::GroupKind;
use querybox_messages::{Code, Severity, say};
use querybox_syntax::{Edit, Kind};

use super::{Cursor, Review, is_term};
use crate::expr::{Expr, Value};

/// One fix turns at most this many words into operators.
const MOST: usize = 200;

impl Review<'_> {
    #[inline]
    pub(super) fn lower_case_operator(&mut self, cursor: &Cursor<'_, '_>) {
        let (word, syntax) = (self.source(cursor.item), &self.config.syntax);
        // `Or` and `Not` with a capital are words of a title.
        if word.len() > self.longest_operator || !word.starts_with(char::is_lowercase) {
            return;
        }
        for (kind, spellings) in
            [(Kind::Or, &syntax.or), (Kind::And, &syntax.and), (Kind::Not, &syntax.not)]
        {
            let Some(operator) = spellings.iter().find(|it| it.eq_ignore_ascii_case(word)) else {
                continue;
            };
            let has_operands =
                is_term(cursor.next) && (kind == Kind::Not || is_term(cursor.previous));
            if has_operands && self.lower_case.len() < MOST {
                self.lower_case.push((cursor.item.range(), kind, operator));
            }
        }
    }

    /// Titles are full of "and" and "not", so these count only beside other syntax.
    pub(super) fn report_lower_case(&mut self) {
        let mut words = std::mem::take(&mut self.lower_case);
        let has_key = || self.reading.keys.iter().any(|it| !it.is_ambiguous);
        if !words.is_empty() && !has_key() && !has_syntax(&self.reading.expr) {
            words.retain(|(_, kind, _)| *kind == Kind::Or);
        }
        let edits: Vec<Edit> =
            words.iter().map(|(range, _, operator)| Edit::new(range.clone(), *operator)).collect();
        for ((range, _, operator), edit) in words.into_iter().zip(&edits) {
            let all = (edits.len() > 1).then(|| (say::use_operators(), edits.clone()));
            let fixes = all
                .into_iter()
                .chain([(say::use_operator(operator), vec![edit.clone()])])
                .collect();
            let said = say::lower_case_operator(operator, &self.text[range.clone()]);
            self.report(Code::LowerCaseOperator, Severity::Hint, range, said, fixes);
        }
    }
}

fn has_syntax(expr: &Expr<'_>) -> bool {
    match expr {
        Expr::Term(term) => !matches!(term.value, Value::Word(_)),
        Expr::Group(group) if matches!(group.kind, GroupKind::Either | GroupKind::Identifier) => {
            false
        }
        Expr::List(_) | Expr::Group(_) => expr.children().iter().any(has_syntax),
        _ => true,
    }
}
