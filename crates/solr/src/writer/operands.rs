//! The operands of one AND or OR, among which words wait for the neighbours that can share their leaf.

use querybox_plan::tree::{Exact, Slot, Word};
use smallvec::SmallVec;

use crate::clause::Clause;

/// A word of a leaf.
#[derive(Clone, Copy)]
pub(super) struct Item<'p> {
    pub(super) word: &'p Word<'p>,
    pub(super) sign: Sign,
}

/// What stands before a word in edismax's syntax.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sign {
    None,
    Plus,
    Minus,
}

type Items<'p> = SmallVec<[Item<'p>; 8]>;

#[derive(Default)]
pub(super) struct Operands<'p> {
    pub(super) clauses: Vec<Clause>,
    /// Exact values that may become one bundle.
    pub(super) values: Vec<&'p Exact<'p>>,
    items: Items<'p>,
    /// Each slot that the words have, with how many clauses come before its first word.
    slots: SmallVec<[(Slot, usize); 4]>,
}

impl<'p> Operands<'p> {
    #[cfg_attr(not(any(debug_assertions, target_family = "wasm")), inline(always))]
    pub(super) fn put(&mut self, word: &'p Word<'p>, sign: Sign) {
        if !self.slots.iter().any(|(slot, _)| *slot == word.slot) {
            self.slots.push((word.slot, self.clauses.len()));
        }
        self.items.push(Item { word, sign });
    }

    /// The words, if there is nothing else and they can share a leaf.
    #[inline]
    pub(super) fn only_leaf(&mut self) -> Option<&mut [Item<'p>]> {
        let is_all = self.clauses.is_empty() && self.values.is_empty() && self.slots.len() == 1;
        is_all.then_some(&mut self.items)
    }

    /// The clauses, with that for each slot's words in the place of its first word.
    pub(super) fn finish(
        &mut self,
        mut write: impl FnMut(&mut [Item<'p>]) -> Clause,
    ) -> Vec<Clause> {
        if let [(_, before)] = self.slots[..] {
            self.clauses.insert(before, write(&mut self.items));
            return std::mem::take(&mut self.clauses);
        }
        for (earlier, &(slot, before)) in self.slots.iter().enumerate() {
            let mut items: Items<'p> =
                self.items.iter().filter(|item| item.word.slot == slot).copied().collect();
            self.clauses.insert(before + earlier, write(&mut items));
        }
        std::mem::take(&mut self.clauses)
    }
}
