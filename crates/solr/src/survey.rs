//! One walk over a search, which finds the words for Solr's spellchecker, and spares later walks where it can.

use querybox_meaning::{FieldType, GroupKind, words};
use querybox_query::expr::{Expr, Term, Value};

use crate::target::Index;

/// A spellchecker takes a millisecond a word, and no one reads a suggestion longer than this.
const LONGEST: usize = 300;

pub(crate) struct Survey {
    /// The words and phrases of text fields that are looked for, with spaces between.
    pub(crate) words: String,
    /// Whether the index may hold nothing of some part.
    pub(crate) may_lack_a_part: bool,
    /// Whether it may have a wildcard or a fuzzy word.
    pub(crate) may_have_a_pattern: bool,
    /// Lowered as it stands, it needs at least this many clauses.
    pub(crate) least_cost: usize,
}

impl Survey {
    #[inline]
    pub(crate) fn of(expr: &Expr<'_>, index: &Index) -> Survey {
        let mut survey = Survey {
            words: String::with_capacity(LONGEST),
            may_lack_a_part: false,
            may_have_a_pattern: false,
            least_cost: 0,
        };
        survey.visit(expr, true, index);
        // Solr expands a macro in any parameter.
        if survey.words.bytes().fold(false, |found, byte| found | (byte == b'{')) {
            survey.words = survey.words.replace('{', " ");
        }
        survey
    }

    #[inline(always)]
    fn visit(&mut self, expr: &Expr<'_>, is_sought: bool, index: &Index) {
        let Expr::Term(term @ Term { field, value, .. }) = expr else {
            return self.visit_inside(expr, is_sought, index);
        };
        let (Value::Word(text) | Value::Phrase(text, _)) = value else {
            return self.may_have_a_pattern |= value.text().is_some();
        };
        let is_unindexed = words::is_unindexed(text, &index.settings.stop_words);
        self.may_lack_a_part |= is_unindexed;
        if !is_unindexed && index.suits_a_leaf(term) {
            self.least_cost += index.fields(index.slot(*field, value)).per_token;
        }
        let fits = self.words.len() + text.len() <= LONGEST;
        if is_sought && fits && index.config.field(*field).field_type == FieldType::Text {
            if !self.words.is_empty() {
                self.words.push(' ');
            }
            self.words.push_str(text);
        }
    }

    fn visit_inside(&mut self, expr: &Expr<'_>, is_sought: bool, index: &Index) {
        match expr {
            Expr::List(parts) | Expr::And(parts) | Expr::Or(parts) => {
                self.may_lack_a_part |= parts.is_empty();
                parts.iter().for_each(|part| self.visit(part, is_sought, index));
            }
            // Its last alternative has all the words that were typed.
            Expr::Group(group)
                if matches!(group.kind, GroupKind::Either | GroupKind::Identifier) =>
            {
                (self.may_lack_a_part, self.may_have_a_pattern) = (true, true);
                group
                    .inner
                    .children()
                    .last()
                    .into_iter()
                    .for_each(|it| self.visit(it, is_sought, index));
            }
            Expr::Group(group) => self.visit(&group.inner, is_sought, index),
            Expr::Not(inner) => self.visit(inner, false, index),
            // Its words may be sent to fewer fields than others are.
            Expr::Near(operands, _) => {
                let least_cost = self.least_cost;
                operands.iter().for_each(|it| self.visit(it, is_sought, index));
                self.least_cost = least_cost;
            }
            Expr::Alias(_) => self.may_lack_a_part = true,
            _ => expr.children().iter().for_each(|child| self.visit(child, is_sought, index)),
        }
    }
}
