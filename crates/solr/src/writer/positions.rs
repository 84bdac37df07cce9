//! Writes what depends on the places of words: `NEAR/3`, and wildcards in a phrase.
//!
//! Plain words go as sloppy phrases, once in each order, which is exact under any analyzer. Only a
//! wildcard needs `{!complexphrase}`. That is always sent in order, for otherwise one token can
//! stand for both operands, and with no group, stop word or lone sign in it, on which it fails.

use querybox_meaning::words::Token;
use querybox_plan::tree::{Near, Operand, Slot, Tokens, WildPhrase, gaps};
use querybox_query::FieldId;
use querybox_query::expr::Value;

use super::Writer;
use super::operands::{Item, Sign};
use crate::clause::{Clause, Leaf, Mm};
use crate::escape;
use crate::settings::{first, listed_fields};

impl<'w> Writer<'w> {
    #[inline(never)]
    pub(super) fn wild_phrase(
        &mut self,
        WildPhrase { typed: word, tokens, slop }: &WildPhrase<'_>,
    ) -> Clause {
        let typed = self.leaf(&[Item { word, sign: Sign::None }], self.list_mm(word.slot));
        if tokens.is_empty() {
            return typed;
        }
        let fields = self.position_fields(word.slot.field, true);
        self.tally
            .unknown_positions
            .extend((fields.is_empty() && tokens.len() > 1).then_some(word.origin));
        Clause::Or(vec![typed, self.in_order(word.slot, &fields, tokens, *slop)])
    }

    #[inline(never)]
    pub(super) fn near(
        &mut self,
        Near { field, sides: [left, right], distance }: &Near<'_>,
    ) -> Clause {
        let (slot, fields) =
            (Slot { field: *field, is_for_phrases: false }, self.position_fields(*field, false));
        let wild =
            left.iter().chain(*right).filter(|operand| fields.is_empty() && operand.is_wild());
        self.tally.unknown_positions.extend(wild.map(|operand| operand.origin));
        let mut clauses = Vec::new();
        for (one, other) in left
            .iter()
            .flat_map(|one| right.iter().flat_map(move |other| [(one, other), (other, one)]))
        {
            if self.is_over() {
                break;
            }
            clauses.push(match one.is_wild() || other.is_wild() {
                true => {
                    self.in_order(slot, &fields, &[one.tokens, other.tokens].concat(), *distance)
                }
                false => self.sloppy_phrase(slot, [one, other], *distance),
            });
        }
        Clause::join(Clause::Or, clauses)
    }

    /// The Solr fields in which to compare places. There are none where only the handler knows them.
    fn position_fields(&self, field: FieldId, is_phrase: bool) -> Vec<&'w str> {
        let mapping = self.index.mapping(field);
        let phrase_qf = mapping.phrase_qf.as_deref().filter(|_| is_phrase);
        let list =
            mapping.near_qf.as_deref().or(phrase_qf).or(mapping.qf.as_deref()).unwrap_or("$qf");
        let held = |name| first(self.search.handler, name).or(self.index.settings.param(name));
        let list = list.strip_prefix('$').map_or(Some(list), held);
        listed_fields(list.unwrap_or_default())
            .filter(|name| querybox_data::is_plain_name(name))
            .collect()
    }

    fn sloppy_phrase(&mut self, slot: Slot, [one, other]: [&Operand<'_>; 2], slop: u16) -> Clause {
        let phrase = Value::Phrase(format!("{} {}", one.text, other.text).into(), slop);
        match self.leaf_of(slot, vec![phrase], Sign::None, Mm::All) {
            Clause::Leaf(leaf) => {
                Clause::Leaf(Leaf { has_exact_slop: true, extended: true, ..leaf })
            }
            clause => clause,
        }
    }

    /// `tokens` in their order, with at most `slop` words between them.
    fn in_order(&mut self, slot: Slot, fields: &[&str], tokens: Tokens<'_>, slop: u16) -> Clause {
        let kept: Vec<Token<&str>> = tokens.iter().flatten().copied().collect();
        if kept.len() == 1 || fields.is_empty() || self.is_fallback {
            let values = kept.iter().map(|token| {
                (if token.is_wild { Value::Wildcard } else { Value::Word })(token.text.into())
            });
            return self.leaf_of(slot, values.collect(), Sign::Plus, Mm::All);
        }
        let word = |&Token { text, .. }: &Token<&str>| {
            if escape::is_operator(text) { text.to_ascii_lowercase() } else { text.to_owned() }
        };
        let (phrase, slop) =
            (kept.iter().map(word).collect::<Vec<_>>().join(" "), usize::from(slop) + gaps(tokens));
        self.tally.cost += fields.len() * kept.len();
        self.tally.risks.positions = true;
        let query = |field| {
            format!("{{!complexphrase df={field} q.op=OR inOrder=true}}\"{phrase}\"~{slop}")
        };
        Clause::join(
            Clause::Or,
            fields.iter().map(|field| Clause::Lucene(escape::nested(&query(field)))).collect(),
        )
    }
}
