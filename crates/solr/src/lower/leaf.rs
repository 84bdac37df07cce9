//! Makes dismax and edismax leaves of terms that search the same Solr fields.

use std::collections::BTreeSet;

use querybox_query::expr::{Term, Value};

use super::{Lowering, Thrift, words};
use crate::clause::{Clause, Leaf, Needs, Slot};
use crate::tokens;

/// Terms with one slot. It is never empty.
pub(super) type Bag<'e> = Vec<Item<'e>>;

/// One term of a leaf.
#[derive(Clone, Copy)]
pub(super) struct Item<'e> {
    pub(super) term: &'e Term<'e>,
    pub(super) boost: Option<&'e str>,
    pub(super) slot: Slot,
    pub(super) sign: Sign,
    /// Whether it is of a plain list, whose end may be left out.
    pub(super) may_be_cut: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sign {
    Plain,
    Required,
    Excluded,
}

impl Lowering<'_> {
    /// The clause that the signs of a conjunction's terms ask for.
    pub(super) fn every(&mut self, mut bag: Bag<'_>) -> Clause {
        if bag.iter().all(|item| item.sign == Sign::Excluded) {
            bag.iter_mut().for_each(|item| item.sign = Sign::Plain);
            self.cost += 1;
            return self.any(bag).negated();
        }
        if let [only] = bag.as_mut_slice() {
            only.sign = Sign::Plain;
        }
        self.leaf(&bag, self.list_needs(bag[0].slot))
    }

    /// The clause that matches any of the terms.
    pub(super) fn any(&mut self, mut bag: Bag<'_>) -> Clause {
        let alone = self.list_needs(bag[0].slot);
        if alone == Needs::All {
            return self.leaf(&bag, if bag.len() > 1 { Needs::Any } else { alone });
        }
        let apart: Vec<_> = bag.extract_if(.., |item| !self.ignores_mm(item)).collect();
        let shared = (!bag.is_empty())
            .then(|| self.leaf(&bag, if bag.len() > 1 { Needs::Any } else { alone }));
        let apart = apart.iter().map(|item| self.leaf(std::slice::from_ref(item), alone));
        Clause::join(Clause::Or, shared.into_iter().chain(apart).collect())
    }

    /// Whether a term finds the same in a leaf with another `mm`. A word that the index splits
    /// takes `mm` for its parts, unless all of them are needed.
    pub(super) fn ignores_mm(&self, item: &Item<'_>) -> bool {
        self.needs_all(item.slot.field)
            || !matches!(&item.term.value, Value::Word(word) if tokens::count(word) > 1)
    }

    pub(super) fn leaf(&mut self, bag: &[Item<'_>], needs: Needs) -> Clause {
        let slot = bag[0].slot;
        let fields = self.target.fields(slot);
        let extended = !self.config.solr.dismax || !bag.iter().all(words::suits_dismax);
        let separator = if needs == Needs::Any && extended { " OR " } else { " " };
        let (mut text, mut seen, mut has_plain) =
            (String::with_capacity(64), BTreeSet::new(), false);
        self.cost += if bag.len() > 1 || words::is_compound(&bag[0].term.value) {
            fields.per_list
        } else {
            0
        };

        for item in bag {
            if self.is_over() {
                break;
            }
            let start = text.len();
            text.push_str(if start > 0 { separator } else { "" });
            let written = text.len();
            text.push_str(match item.sign {
                Sign::Excluded => "-",
                Sign::Required => "+",
                // Alone, a term's own alternatives would be what `mm` counts.
                Sign::Plain
                    if needs != Needs::Any
                        && (bag.len() == 1 || needs == Needs::All)
                        && words::is_compound(&item.term.value) =>
                {
                    "+"
                }
                Sign::Plain => "",
            });
            let signed = text.len();
            let mut cost = words::write(item, &mut text) * fields.per_token;
            if self.thrift != Thrift::None && seen.contains(&text[written..]) {
                text.truncate(start);
                continue;
            }
            if let (Thrift::Cut { .. }, true, Value::Word(word)) =
                (self.thrift, item.may_be_cut, &item.term.value)
            {
                text.truncate(signed);
                cost = self.write_what_fits(item, word, !has_plain, &mut text);
                has_plain = true;
            }
            if cost == 0 {
                text.truncate(start);
            } else if self.thrift != Thrift::None {
                seen.insert(text[written..].to_owned());
            }
            self.cost += cost;
        }
        Clause::Leaf(Leaf { slot, extended, needs, text })
    }

    /// Writes as many of a word's tokens as there is room for, and gives their cost.
    fn write_what_fits(
        &mut self,
        item: &Item<'_>,
        word: &str,
        is_first: bool,
        text: &mut String,
    ) -> usize {
        let Thrift::Cut { room } = &mut self.thrift else { return 0 };
        let per_token = self.target.fields(item.slot).per_token;
        // A list always keeps one token, so the room is what is left beside that.
        let free = usize::from(is_first);
        let affordable = *room / per_token + free;
        let start = text.len();
        let mut count = words::write(item, text);
        if count > affordable {
            text.truncate(start);
            let end = tokens::starts(word).nth(affordable).unwrap_or(word.len());
            count = if end > 0 && affordable > 0 { tokens::count(&word[..end]) } else { 0 };
            crate::escape::word(if count > 0 { &word[..end] } else { "" }, text);
            *room = 0;
            let (box_index, range) =
                self.left_out.get_or_insert((self.box_index, item.term.range()));
            if *box_index == self.box_index {
                range.end = range.end.max(item.term.range().end);
            }
        }
        *room = room.saturating_sub(count.saturating_sub(free) * per_token);
        count * per_token
    }

    pub(super) fn list_needs(&self, slot: Slot) -> Needs {
        if self.needs_all(slot.field) { Needs::All } else { Needs::Configured }
    }
}
