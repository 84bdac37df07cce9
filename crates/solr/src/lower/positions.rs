//! Lowers what depends on the places of words: `NEAR/3`, and wildcards in a phrase.
//!
//! Plain words go as sloppy phrases, once in each order, which is exact under any analyzer. Only a
//! wildcard needs `{!complexphrase}`. That is always sent in order, for otherwise one token can
//! stand for both operands, and with no group, stop word or lone sign in it, on which it fails.

use querybox_meaning::words::{self, Token};
use querybox_query::FieldId;
use querybox_query::expr::{Expr, Term, Value};

use super::leaf::Sign;
use super::warnings::is_too_complex;
use super::{Caution, Lowering, Place};
use crate::clause::{Clause, Needs, Slot};
use crate::settings::{first, listed_fields};
use crate::target::Index;
use crate::{Search, escape};

/// The Solr fields in which to compare places. There are none where only the handler knows them.
pub(super) fn fields<'i>(
    index: &'i Index,
    search: Search<'i>,
    field: FieldId,
    is_phrase: bool,
) -> Vec<&'i str> {
    let mapping = index.mapping(field);
    let list = mapping
        .near_qf
        .as_ref()
        .or(mapping.phrase_qf.as_ref().filter(|_| is_phrase))
        .or(mapping.qf.as_ref());
    let list = list.map_or("$qf", String::as_str);
    let list = list
        .strip_prefix('$')
        .map_or(Some(list), |name| first(search.handler, name).or(index.settings.param(name)));
    listed_fields(list.unwrap_or_default()).filter(|it| querybox_data::is_plain_name(it)).collect()
}

impl<'t> Lowering<'t> {
    /// `"peat bog*"`: the phrase as typed, or else its pattern.
    #[inline(never)]
    pub(super) fn wild_phrase(&mut self, term: &Term<'_>, found: &str, slop: u16) -> Clause {
        let slot = self.index.slot(term.field, &term.value);
        let typed = self.leaf_of(
            slot,
            vec![Value::Phrase(words::as_typed(found).into(), slop)],
            Sign::Plain,
            self.list_needs(slot),
        );
        let tokens =
            words::tokens(&self.config.clean_spelling(found).unwrap_or_else(|| found.to_owned()));
        if is_too_complex(&term.value) || !tokens.iter().any(|it| it.is_wild) {
            return typed;
        }
        Clause::Or(vec![typed, self.in_order(slot, &tokens, slop, true)])
    }

    #[inline(never)]
    pub(super) fn near<'e>(
        &mut self,
        operands: &'e [Expr<'e>; 2],
        distance: u16,
        place: Place,
    ) -> Clause
    where
        't: 'e,
    {
        let [(field, left), (_, right)] = operands.each_ref().map(|it| self.alternatives(it));
        // The index holds nothing of one side, so there is no place to compare the other's with.
        if left.is_empty() || right.is_empty() {
            return self.clause(&operands[usize::from(left.is_empty())], place);
        }
        let (slot, mut clauses) = (Slot { field, phrase_qf: false }, Vec::new());
        let pairs = left
            .iter()
            .flat_map(|one| right.iter().flat_map(move |other| [(one, other), (other, one)]));
        for (one, other) in pairs {
            if self.is_over() {
                break;
            }
            let found = format!("{one} {other}");
            clauses.push(match words::tokens(&found) {
                tokens if tokens.iter().any(|it| it.is_wild) => {
                    self.in_order(slot, &tokens, distance, false)
                }
                _ => self.sloppy_phrase(slot, words::as_typed(&found), distance),
            });
        }
        Clause::join(Clause::Or, clauses)
    }

    /// The field of an operand, and its words as patterns.
    fn alternatives(&self, operand: &Expr<'_>) -> (FieldId, Vec<String>) {
        let (mut field, mut patterns) = (FieldId::DEFAULT, Vec::new());
        operand.each_term(&mut |term| {
            field = term.field;
            let found = match &term.value {
                Value::Wildcard(found) if is_too_complex(&term.value) => {
                    words::as_pattern(&words::as_typed(found))
                }
                Value::Wildcard(found) => found.to_string(),
                Value::Word(word) if !self.absent.is_word(word) => words::as_pattern(word),
                _ => return,
            };
            patterns.extend(self.config.clean_spelling(&found));
            patterns.push(found);
        });
        (field, patterns)
    }

    fn sloppy_phrase(&mut self, slot: Slot, text: String, slop: u16) -> Clause {
        match self.leaf_of(slot, vec![Value::Phrase(text.into(), slop)], Sign::Plain, Needs::All) {
            Clause::Leaf(leaf) => {
                Clause::Leaf(crate::clause::Leaf { has_exact_slop: true, extended: true, ..leaf })
            }
            clause => clause,
        }
    }

    /// `tokens` in their order, with at most `slop` words between them.
    fn in_order(&mut self, slot: Slot, tokens: &[Token], slop: u16, is_phrase: bool) -> Clause {
        let is_kept = |it: &Token| {
            it.is_wild || !words::is_unindexed(&it.text, &self.index.settings.stop_words)
        };
        let kept: Vec<&Token> = tokens.iter().filter(|it| is_kept(it)).collect();
        let fields = fields(self.index, self.search, slot.field, is_phrase);
        if kept.len() == 1 || fields.is_empty() || self.caution == Caution::Fallback {
            let value = |it: &&Token| {
                if it.is_wild {
                    Value::Wildcard(it.text.clone().into())
                } else {
                    Value::Word(it.text.clone().into())
                }
            };
            return self.leaf_of(
                slot,
                kept.iter().map(value).collect(),
                Sign::Required,
                Needs::All,
            );
        }
        // A stop word inside leaves a gap in the index, which the parser does not allow for.
        let inside = tokens.iter().rposition(is_kept).unwrap_or(0) + 1
            - tokens.iter().position(is_kept).unwrap_or(0);
        let slop = usize::from(slop) + inside - kept.len();
        let word = |it: &&Token| {
            if escape::is_operator(&it.text) { it.text.to_lowercase() } else { it.text.clone() }
        };
        let phrase = kept.iter().map(word).collect::<Vec<_>>().join(" ");
        self.tally.cost += fields.len() * kept.len();
        self.tally.risks.positions = true;
        let query = |field: &str| {
            escape::nested(&format!(
                "{{!complexphrase df={field} q.op=OR inOrder=true}}\"{phrase}\"~{slop}"
            ))
        };
        Clause::join(
            Clause::Or,
            fields.into_iter().map(|field| Clause::Lucene(query(field))).collect(),
        )
    }
}
