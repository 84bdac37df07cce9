//! Warns of the terms that Solr is sent in a simpler form than they were typed in.

use querybox_meaning::GroupKind;
use querybox_meaning::words::{self, LONGEST_PATTERN};
use querybox_messages::{Code, Diagnostics, Severity, say};
use querybox_query::expr::{Expr, Term, Value};
use querybox_query::text::{write_phrase, write_word};
use querybox_syntax::Edit;

use super::positions;
use crate::Search;
use crate::target::Index;

/// Whether Lucene would refuse to expand `value`, so that it is searched as typed.
#[inline]
pub(super) fn is_too_complex(value: &Value<'_>) -> bool {
    match value {
        Value::Wildcard(found) => words::is_too_complex(found),
        Value::WildPhrase(found, _) => found.split(' ').any(words::is_too_complex),
        Value::Fuzzy(word, _) => word.chars().count() > LONGEST_PATTERN,
        _ => false,
    }
}

pub(super) fn of_patterns(search: Search<'_>, index: &Index, diagnostics: &mut Diagnostics) {
    Warner { search, index, diagnostics }.expr(search.expr, false);
    diagnostics.box_index = None;
}

struct Warner<'w> {
    search: Search<'w>,
    index: &'w Index,
    diagnostics: &'w mut Diagnostics,
}

impl Warner<'_> {
    fn expr(&mut self, expr: &Expr<'_>, is_near: bool) {
        match expr {
            Expr::Term(Term { value: Value::Word(_), .. }) => {}
            Expr::Term(term) => self.term(term, is_near),
            Expr::Group(group) if group.kind == GroupKind::Either => {
                group.inner.children().iter().take(1).for_each(|it| self.expr(it, false))
            }
            Expr::Group(group) if let GroupKind::Box(index) = group.kind => {
                self.diagnostics.box_index = index;
                self.expr(&group.inner, false);
            }
            _ => expr
                .children()
                .iter()
                .for_each(|it| self.expr(it, is_near || matches!(expr, Expr::Near(..)))),
        }
    }

    fn term(&mut self, term: &Term<'_>, is_near: bool) {
        let needs_positions = match &term.value {
            Value::Wildcard(_) => is_near,
            Value::WildPhrase(found, _) => words::tokens(found).len() > 1,
            _ => false,
        };
        if is_too_complex(&term.value) {
            let as_typed = self.as_typed(term);
            let Some(warning) =
                self.diagnostics.add(Code::PatternTooComplex, Severity::Warning, term.range())
            else {
                return;
            };
            warning.said = say::pattern_too_complex();
            as_typed.into_iter().for_each(|edit| warning.fix(say::search_as_typed(), vec![edit]));
        } else if needs_positions
            && positions::fields(self.index, self.search, term.field, !is_near).is_empty()
            && let Some(warning) =
                self.diagnostics.add(Code::PositionsUnknown, Severity::Warning, term.range())
        {
            warning.said = say::positions_unknown();
        }
    }

    /// The edit that makes the wildcards or the `~` of `term` text, if it was typed.
    fn as_typed(&self, term: &Term<'_>) -> Option<Edit> {
        let (mut text, range) = (String::new(), Some(term.range()).filter(|it| !it.is_empty())?);
        match &term.value {
            Value::Wildcard(found) => {
                write_word(&words::as_typed(found), &self.index.config.dialect, &mut text)
            }
            Value::WildPhrase(found, _) => write_phrase(&words::as_typed(found), &mut text),
            _ => return Some(Edit::new(range.end..range.end, "\\")),
        }
        Some(Edit::new(range, text))
    }
}
