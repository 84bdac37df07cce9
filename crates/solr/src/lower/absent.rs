//! Finds the parts of a reading of which the index holds nothing.
//!
//! Sent on its own, such a part matches no document and takes the whole search with it.

use std::ops::Range;

use querybox_meaning::words::{self, has_content};
use querybox_meaning::{FieldType, GroupKind};
use querybox_messages::{Code, Diagnostics, Severity, say};
use querybox_query::expr::{Expr, Term, Value};
use querybox_query::{Config, FieldId};

use crate::target::Index;

#[derive(Clone, Copy)]
pub(super) struct Absent<'c> {
    config: &'c Config,
    stop_words: &'c [String],
    /// False where nothing else would be left, so that the words must be sent as they are.
    drops_words: bool,
    /// False where no part is left out, as in most searches, so that none need be looked into.
    applies: bool,
}

impl<'c> Absent<'c> {
    /// The rule for the parts of `expr`, or `None` if it has no condition at all.
    pub(super) fn within(expr: &Expr<'_>, may_lack_a_part: bool, index: &'c Index) -> Option<Self> {
        let rule = Absent {
            config: &index.config,
            stop_words: &index.settings.stop_words,
            drops_words: true,
            applies: true,
        };
        if !may_lack_a_part {
            return Some(Absent { applies: false, ..rule });
        }
        [rule, Absent { drops_words: false, ..rule }].into_iter().find(|it| !it.is(expr))
    }

    /// Whether `expr` is left out of the request.
    #[inline]
    pub(super) fn is(&self, expr: &Expr<'_>) -> bool {
        self.applies && self.holds_nothing(expr)
    }

    /// Whether a word of a text field is left out.
    pub(super) fn is_word(&self, word: &str) -> bool {
        self.drops_words && self.is_unindexed(word)
    }

    fn holds_nothing(&self, expr: &Expr<'_>) -> bool {
        match expr {
            Expr::All | Expr::Raw(_) => false,
            Expr::Term(Term {
                field, value: Value::Word(text) | Value::Phrase(text, _), ..
            }) => {
                self.drops_words
                    && self.is_unindexed(text)
                    && self.config.field(*field).field_type == FieldType::Text
            }
            Expr::Term(_) => false,
            Expr::Alias(index) => {
                self.config.aliases[*index].expr.as_ref().is_none_or(|it| self.is(it))
            }
            _ => expr.children().iter().all(|child| self.is(child)),
        }
    }

    /// The parts that are not left out.
    pub(super) fn without<'e, 'a>(
        self,
        parts: &'e [Expr<'a>],
    ) -> impl Iterator<Item = &'e Expr<'a>> + Clone {
        parts.iter().filter(move |part| !self.is(part))
    }

    /// Warns of each key, box or operand that holds only stop words.
    pub(super) fn warn(&self, expr: &Expr<'_>, diagnostics: &mut Diagnostics) {
        let has_stop_words = self.applies && !self.stop_words.is_empty();
        if has_stop_words && self.drops_words {
            self.warn_within(expr, FieldId::DEFAULT, diagnostics);
        }
    }

    fn warn_within(&self, expr: &Expr<'_>, scope: FieldId, diagnostics: &mut Diagnostics) {
        let scope = match expr {
            Expr::Group(group) if group.kind == GroupKind::Either => return,
            Expr::Group(group) => group.field,
            _ => scope,
        };
        for child in expr.children() {
            let outer_box = diagnostics.box_index;
            let stands_apart = match child {
                Expr::Term(term) => term.field != scope,
                Expr::Group(group) if matches!(group.kind, GroupKind::Box(_)) => {
                    diagnostics.box_index =
                        if let GroupKind::Box(index) = group.kind { index } else { None };
                    true
                }
                Expr::Group(group) => group.field != scope,
                _ => true,
            };
            if !self.is(child) {
                self.warn_within(child, scope, diagnostics);
            } else if (stands_apart || !matches!(expr, Expr::List(_)))
                && let Some(range) = stop_words(child)
                && let Some(warning) =
                    diagnostics.add(Code::OnlyStopWords, Severity::Warning, range)
            {
                warning.said = say::only_stop_words();
            }
            diagnostics.box_index = outer_box;
        }
    }

    #[inline]
    fn is_unindexed(&self, text: &str) -> bool {
        words::is_unindexed(text, self.stop_words)
    }
}

/// The text from the first stop word of an absent expression to its last.
fn stop_words(expr: &Expr<'_>) -> Option<Range<usize>> {
    match expr {
        Expr::Term(term @ Term { value: Value::Word(text) | Value::Phrase(text, _), .. }) => {
            has_content(text).then(|| term.range())
        }
        _ => expr
            .children()
            .iter()
            .filter_map(stop_words)
            .reduce(|a, b| a.start.min(b.start)..a.end.max(b.end)),
    }
}
