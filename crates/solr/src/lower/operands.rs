//! The operands of one AND or OR, among which terms wait for the neighbours that can share their leaf.

use querybox_query::expr::Term;
use smallvec::SmallVec;

use super::leaf::Item;
use crate::clause::{Clause, Slot};

type Items<'e> = SmallVec<[Item<'e>; 8]>;

#[derive(Default)]
pub(super) struct Operands<'e> {
    pub(super) clauses: Vec<Clause>,
    /// Exact values that may become one bundle.
    pub(super) values: Vec<&'e Term<'e>>,
    /// How many words of a list that may be cut have come.
    pub(super) listed_words: usize,
    items: Items<'e>,
    /// Each slot that they have, with how many clauses come before its first term.
    bags: SmallVec<[(Slot, usize); 4]>,
}

impl<'e> Operands<'e> {
    #[cfg_attr(not(any(debug_assertions, target_family = "wasm")), inline(always))]
    pub(super) fn put(&mut self, item: Item<'e>) {
        if !self.bags.iter().any(|(slot, _)| *slot == item.slot) {
            self.bags.push((item.slot, self.clauses.len()));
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
        for (earlier, &(slot, before)) in self.bags.iter().enumerate() {
            let clause = match self.bags.len() {
                1 => lower(&mut self.items),
                _ => lower(
                    &mut self
                        .items
                        .iter()
                        .filter(|it| it.slot == slot)
                        .copied()
                        .collect::<Items<'e>>(),
                ),
            };
            self.clauses.insert(before + earlier, clause);
        }
        std::mem::take(&mut self.clauses)
    }
}
