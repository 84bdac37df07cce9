//! Writes dismax and edismax leaves, each of one or more words that search the same Solr fields.

use querybox_meaning::words::count;
use querybox_plan::tree::{Occur, Slot, Word};
use querybox_query::expr::Value;

use super::operands::{Item, Sign};
use super::{FUZZY_TERMS, Writer, words};
use crate::clause::{Clause, Leaf, Mm};

impl Writer<'_> {
    /// The clause that the signs of a conjunction's words ask for.
    pub(super) fn every(&mut self, items: &mut [Item<'_>]) -> Clause {
        if items.iter().all(|item| item.sign == Sign::Minus) {
            items.iter_mut().for_each(|item| item.sign = Sign::None);
            self.tally.cost += 1;
            return self.any(items).negated();
        }
        if let [only] = items {
            only.sign = Sign::None;
        }
        let (slot, mm) = (items[0].word.slot, self.list_mm(items[0].word.slot));
        let signed = |sign| items.iter().filter(|item| item.sign == sign).count();
        // Beside a required word, Solr lets `mm` come to 0. A list still needs one of its own.
        if mm == Mm::Configured
            && signed(Sign::Plus) > 0
            && signed(Sign::None) > 0
            && self.rules.config.min_match(slot.field).of(signed(Sign::None)) == Some(0)
        {
            let (mut listed, mut others): (Vec<_>, Vec<_>) =
                items.iter().partition(|item| item.sign == Sign::None);
            return Clause::And(vec![self.every(&mut listed), self.every(&mut others)]);
        }
        self.leaf(items, mm)
    }

    /// The clause that matches any of the words.
    pub(super) fn any(&mut self, items: &[Item<'_>]) -> Clause {
        let alone = self.list_mm(items[0].word.slot);
        if alone == Mm::All {
            return self.leaf(items, if items.len() > 1 { Mm::One } else { alone });
        }
        let (items, apart): (Vec<_>, Vec<_>) =
            items.iter().partition(|item| self.ignores_mm(item.word));
        let shared = (!items.is_empty())
            .then(|| self.leaf(&items, if items.len() > 1 { Mm::One } else { alone }));
        let apart = apart.iter().map(|item| self.leaf(std::slice::from_ref(item), alone));
        Clause::join(Clause::Or, shared.into_iter().chain(apart).collect())
    }

    /// Whether a word finds the same in a leaf with another `mm`. A word that the index splits
    /// takes `mm` for its parts, unless all of them are needed.
    pub(super) fn ignores_mm(&self, word: &Word<'_>) -> bool {
        self.rules.needs_all(word.slot.field)
            || !matches!(&word.value, Value::Word(text) if count(text) > 1)
    }

    pub(super) fn list_mm(&self, slot: Slot) -> Mm {
        if self.rules.needs_all(slot.field) { Mm::All } else { Mm::Configured }
    }

    pub(super) fn leaf(&mut self, items: &[Item<'_>], mm: Mm) -> Clause {
        let (first, start) = (items[0].word, self.text.len());
        let extended =
            !self.index.settings.dismax || !items.iter().all(|item| words::suits_dismax(item.word));
        // A list that is cut to one word must leave room for the phrase boosts of a longer one.
        let may_grow = self.is_compact && first.occur == Occur::Should;
        self.count_leaf(
            first.slot,
            items.len(),
            items.len() > 1 || may_grow || self.is_compound(first),
        );
        // Alone, a word's own alternatives would be what `mm` counts.
        let is_needed = mm != Mm::One && (items.len() == 1 || mm == Mm::All);
        let mut is_bare = true;
        for (index, item) in items.iter().enumerate() {
            match mm {
                _ if self.is_over() => break,
                _ if index == 0 => {}
                Mm::One if extended => self.text.push_str(" OR "),
                _ => self.text.push(' '),
            }
            is_bare &= self.signed_word(*item, is_needed);
        }
        Clause::Leaf(Leaf {
            slot: first.slot,
            extended,
            mm,
            has_exact_slop: false,
            text: start..self.text.len(),
            is_bare,
        })
    }

    /// A leaf of values that the plan does not have as words.
    pub(super) fn leaf_of(
        &mut self,
        slot: Slot,
        values: Vec<Value<'_>>,
        sign: Sign,
        mm: Mm,
    ) -> Clause {
        let words: Vec<Word<'_>> = values.iter().map(|value| Word::new(slot, value)).collect();
        self.leaf(&words.iter().map(|word| Item { word, sign }).collect::<Vec<_>>(), mm)
    }

    /// Writes a word after its sign, and says whether it had nothing to escape.
    #[inline]
    fn signed_word(&mut self, Item { word, sign }: Item<'_>, is_needed: bool) -> bool {
        let simple = words::simple(word);
        match sign {
            Sign::Minus => self.text.push('-'),
            Sign::Plus => self.text.push('+'),
            Sign::None if simple.is_none() && is_needed && self.is_compound(word) => {
                self.text.push('+')
            }
            Sign::None => {}
        }
        let Some((text, tokens)) = simple else {
            self.word(word);
            return false;
        };
        self.text.push_str(text);
        self.tally.cost += tokens * self.index.fields(word.slot).per_token;
        true
    }

    /// Writes any word, and counts its clauses.
    pub(super) fn word(&mut self, word: &Word<'_>) {
        let (per_token, is_fuzzy) = (self.index.fields(word.slot).per_token, self.is_fuzzy(word));
        self.tally.fuzzy_cost += if is_fuzzy { FUZZY_TERMS * per_token } else { 0 };
        self.tally.cost += words::write(word, is_fuzzy, &mut self.text) * per_token;
    }

    /// Whether the word is written as alternatives in parentheses.
    pub(super) fn is_compound(&self, word: &Word<'_>) -> bool {
        self.is_fuzzy(word) || words::has_alternatives(word)
    }

    fn is_fuzzy(&self, word: &Word<'_>) -> bool {
        matches!(word.value, Value::Fuzzy(..)) && !self.is_fallback
    }
}
