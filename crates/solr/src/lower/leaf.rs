//! Makes dismax and edismax leaves, each of a bag: one or more terms that search the same Solr fields.

use std::borrow::Cow;
use std::collections::HashSet;

use querybox_meaning::words;
use querybox_query::expr::{Term, Value};

use super::terms::Examined;
pub(super) use super::terms::{Item, Sign};
use super::warnings::is_too_complex;
use super::{Caution, Lowering, Thrift, terms};
use crate::clause::{Clause, Leaf, Needs, Slot};

/// Lucene rewrites a fuzzy word to at most this many terms.
pub(super) const FUZZY_TERMS: usize = 50;

impl Lowering<'_> {
    /// The clause that the signs of a conjunction's terms ask for.
    pub(super) fn every(&mut self, bag: &mut [Item<'_>]) -> Clause {
        if bag.iter().all(|item| item.sign == Sign::Excluded) {
            bag.iter_mut().for_each(|item| item.sign = Sign::Plain);
            self.tally.cost += 1;
            return self.any(bag).negated();
        }
        if let [only] = bag {
            only.sign = Sign::Plain;
        }
        self.leaf(bag, self.list_needs(bag[0].slot))
    }

    /// The clause that matches any of the terms.
    pub(super) fn any(&mut self, bag: &[Item<'_>]) -> Clause {
        let alone = self.list_needs(bag[0].slot);
        if alone == Needs::All {
            return self.leaf(bag, if bag.len() > 1 { Needs::Any } else { alone });
        }
        let (bag, apart): (Vec<_>, Vec<_>) = bag.iter().partition(|item| self.ignores_mm(item));
        let shared = (!bag.is_empty())
            .then(|| self.leaf(&bag, if bag.len() > 1 { Needs::Any } else { alone }));
        let apart = apart.iter().map(|item| self.leaf(std::slice::from_ref(item), alone));
        Clause::join(Clause::Or, shared.into_iter().chain(apart).collect())
    }

    /// Whether a term finds the same in a leaf with another `mm`. A word that the index splits
    /// takes `mm` for its parts, unless all of them are needed.
    pub(super) fn ignores_mm(&self, item: &Item<'_>) -> bool {
        self.needs_all(item.slot.field)
            || !matches!(&item.term.value, Value::Word(word) if words::count(word) > 1)
    }

    pub(super) fn leaf(&mut self, bag: &[Item<'_>], needs: Needs) -> Clause {
        let slot = bag[0].slot;
        let extended = !self.index.settings.dismax
            || !bag.iter().all(|it| terms::suits_dismax(self.examine(it)));
        let start = self.text.len();
        let mut leaf = Leaf {
            slot,
            extended,
            needs,
            has_exact_slop: false,
            text: start..start,
            is_bare: self.thrift == Thrift::None,
        };
        let is_list = bag.len() > 1 || terms::is_compound(self.examine(&bag[0]));
        self.count_leaf(slot, bag.len(), is_list);
        if self.thrift != Thrift::None {
            self.write_thriftily(bag, &leaf);
        } else {
            for item in bag {
                if self.is_over() {
                    break;
                }
                let it = self.examine(item);
                leaf.is_bare &= it.simple_tokens.is_some();
                start_term(it, bag.len(), &leaf, &mut self.text);
                self.tally.cost += self.write(it);
            }
        }
        self.ended(leaf)
    }

    /// `leaf` with all that has been written since it began.
    #[inline]
    pub(super) fn ended(&self, leaf: Leaf) -> Clause {
        Clause::Leaf(Leaf { text: leaf.text.start..self.text.len(), ..leaf })
    }

    /// A leaf of values that no term of the reading has as they are.
    pub(super) fn leaf_of(
        &mut self,
        slot: Slot,
        values: Vec<Value<'_>>,
        sign: Sign,
        needs: Needs,
    ) -> Clause {
        let terms: Vec<Term<'_>> = values
            .into_iter()
            .map(|value| Term { field: slot.field, span: (0, 0), value })
            .collect();
        let bag: Vec<Item<'_>> =
            terms.iter().map(|term| Item { slot, ..self.item_of(term, None, sign) }).collect();
        self.leaf(&bag, needs)
    }

    #[inline]
    pub(super) fn item_of<'e>(
        &self,
        term: &'e Term<'e>,
        boost: Option<&'e str>,
        sign: Sign,
    ) -> Item<'e> {
        let slot = self.index.slot(term.field, &term.value);
        Item { term, boost, slot, sign, may_be_cut: false }
    }

    #[cfg_attr(not(any(debug_assertions, target_family = "wasm")), inline(always))]
    pub(super) fn examine<'i>(&self, item: &'i Item<'i>) -> Examined<'i> {
        match &item.term.value {
            Value::Word(word) if let simple_tokens @ Some(_) = words::simple_tokens(word) => {
                Examined { item, simple_tokens, is_unclean: false, is_fuzzy: false }
            }
            value => Examined {
                item,
                simple_tokens: None,
                is_unclean: value.text().is_some_and(|it| self.config.clean_spelling(it).is_some()),
                is_fuzzy: matches!(value, Value::Fuzzy(..))
                    && self.caution == Caution::Usual
                    && !is_too_complex(value),
            },
        }
    }

    /// Writes a term, and gives its cost.
    #[cfg_attr(not(any(debug_assertions, target_family = "wasm")), inline(always))]
    pub(super) fn write(&mut self, it: Examined<'_>) -> usize {
        let per_token = self.index.fields(it.item.slot).per_token;
        self.tally.fuzzy_cost += if it.is_fuzzy { FUZZY_TERMS * per_token } else { 0 };
        terms::write(it, self.config, &mut self.text) * per_token
    }

    /// Writes each term once, and of a list that may be cut only what fits.
    #[inline(never)]
    fn write_thriftily(&mut self, bag: &[Item<'_>], leaf: &Leaf) {
        let (mut seen, mut has_plain) = (HashSet::with_capacity(bag.len().min(self.limit)), false);
        for item in bag {
            if self.is_over() {
                break;
            }
            let word = if let Value::Word(word) = &item.term.value { Some(&**word) } else { None };
            if item.may_be_cut
                && word.is_some()
                && has_plain
                && self.thrift == (Thrift::Cut { room: 0 })
                && self.tally.left_out.is_some()
            {
                self.leave_out(item.term);
                continue;
            }
            let (start, it) = (self.text.len(), self.examine(item));
            let signed = start_term(it, bag.len(), leaf, &mut self.text);
            let written = self.text.len();
            let mut cost = self.write(it);
            let key = match word {
                Some(word)
                    if it.simple_tokens.is_some() && self.text.len() - signed == word.len() =>
                {
                    Cow::Borrowed(word)
                }
                _ => Cow::Owned(self.text[signed..].to_owned()),
            };
            if !seen.insert(key) {
                cost = 0;
            } else if let Some(word) = word.filter(|_| item.may_be_cut) {
                cost = self.keep_what_fits(
                    item,
                    word,
                    written,
                    cost,
                    !std::mem::replace(&mut has_plain, true),
                );
            }
            if cost == 0 {
                self.text.truncate(start);
            }
            self.tally.cost += cost;
        }
    }

    pub(super) fn leave_out(&mut self, term: &Term<'_>) {
        let (box_index, range) = self.tally.left_out.get_or_insert((self.box_index, term.range()));
        if *box_index == self.box_index {
            *range = range.start.min(term.range().start)..range.end.max(term.range().end);
        }
    }

    /// Cuts the word that was written at `start` to the tokens that there is room for, and gives their cost.
    fn keep_what_fits(
        &mut self,
        item: &Item<'_>,
        word: &str,
        start: usize,
        cost: usize,
        is_first: bool,
    ) -> usize {
        let Thrift::Cut { mut room } = self.thrift else { return 0 };
        let per_token = self.index.fields(item.slot).per_token;
        // A list always keeps one token, so the room is what is left beside that.
        let free = usize::from(is_first);
        let (mut count, affordable) = (cost / per_token, room / per_token + free);
        if count > affordable {
            self.text.truncate(start);
            let end = words::starts(word).nth(affordable).unwrap_or(word.len());
            count = if end > 0 && affordable > 0 { words::count(&word[..end]) } else { 0 };
            crate::escape::word(if count > 0 { &word[..end] } else { "" }, &mut self.text);
            room = 0;
            self.leave_out(item.term);
        }
        self.thrift =
            Thrift::Cut { room: room.saturating_sub(count.saturating_sub(free) * per_token) };
        count * per_token
    }

    pub(super) fn list_needs(&self, slot: Slot) -> Needs {
        if self.needs_all(slot.field) { Needs::All } else { Needs::Configured }
    }
}

/// Writes what comes before one of a leaf's `count` terms, and gives where its sign starts.
#[cfg_attr(not(any(debug_assertions, target_family = "wasm")), inline(always))]
fn start_term(it: Examined<'_>, count: usize, leaf: &Leaf, text: &mut String) -> usize {
    match leaf.needs {
        _ if text.len() == leaf.text.start => {}
        Needs::Any if leaf.extended => text.push_str(" OR "),
        _ => text.push(' '),
    }
    let start = text.len();
    // Alone, a term's own alternatives would be what `mm` counts.
    let is_needed = leaf.needs != Needs::Any && (count == 1 || leaf.needs == Needs::All);
    match it.item.sign {
        Sign::Excluded => text.push('-'),
        Sign::Required => text.push('+'),
        Sign::Plain if is_needed && terms::is_compound(it) => text.push('+'),
        Sign::Plain => {}
    }
    start
}
