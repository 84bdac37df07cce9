//! The operands of one AND or OR, among which terms wait for the neighbours that can share their leaf.

use querybox_query::expr::Term;
use smallvec::SmallVec;

use super::leaf::Item;
use crate::clause::{Clause, Slot};

#[derive(Default)]
pub(super) struct Operands<'e> {
    pub(super) clauses: Vec<Clause>,
    /// Exact values that may become one bundle.
    pub(super) values: Vec<&'e Term<'e>>,
    /// How many words of a list that may be cut have come.
    pub(super) listed_words: usize,
    items: SmallVec<[Item<'e>; 8]>,
    bags: SmallVec<[Bag; 4]>,
}

/// The waiting terms that have one slot.
struct Bag {
    slot: Slot,
    size: usize,
    clauses_before: usize,
}

impl<'e> Operands<'e> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn put(&mut self, item: Item<'e>) {
        match self.bags.iter_mut().find(|bag| bag.slot == item.slot) {
            Some(bag) => bag.size += 1,
            None => {
                self.bags.push(Bag { slot: item.slot, size: 1, clauses_before: self.clauses.len() })
            }
        }
        self.items.push(item);
    }

    /// The terms, if there is nothing else and they can share a leaf.
    #[inline]
    pub(super) fn only_bag(&mut self) -> Option<&mut [Item<'e>]> {
        let is_all = self.clauses.is_empty() && self.values.is_empty() && self.bags.len() == 1;
        is_all.then_some(&mut self.items)
    }

    /// The clauses, with each bag's in the place of its first term.
    pub(super) fn finish(
        &mut self,
        mut lower: impl FnMut(&mut [Item<'e>]) -> Clause,
    ) -> Vec<Clause> {
        let (bags, mut rest) = (&self.bags[..], &mut self.items[..]);
        if bags.len() > 1 {
            rest.sort_by_key(|item| bags.iter().position(|bag| bag.slot == item.slot));
        }
        for (earlier, bag) in bags.iter().enumerate() {
            let items;
            (items, rest) = rest.split_at_mut(bag.size);
            self.clauses.insert(bag.clauses_before + earlier, lower(items));
        }
        std::mem::take(&mut self.clauses)
    }
}
