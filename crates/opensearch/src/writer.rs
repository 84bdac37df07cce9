//! Writes a plan as queries, and counts the clauses that the engine will make of them.

use querybox_plan::Rules;
use querybox_plan::tree::Slot;

use crate::settings::{Mapping, Settings};

pub(crate) struct Writer<'w> {
    pub(crate) settings: &'w Settings,
    pub(crate) rules: Rules<'w>,
    /// Whether to ask for no place of a wildcard word, which fails if it fits too many.
    pub(crate) is_fallback: bool,
    /// The clauses of the filters, which are part of the same query and share its limit.
    pub(crate) base_cost: usize,
    pub(crate) tally: Tally,
}

/// What has been written so far.
#[derive(Default)]
pub(crate) struct Tally {
    /// Whether clauses must be saved, so that no phrase is boosted.
    pub(crate) is_compact: bool,
    pub(crate) cost: usize,
    /// Whether the engine may refuse it for what the index holds.
    pub(crate) is_risky: bool,
    /// The length of its longest `query_string`.
    pub(crate) longest_text: usize,
}

impl<'w> Writer<'w> {
    /// Whether this attempt has failed, so that what is still to write does not matter.
    pub(crate) fn is_over(&self) -> bool {
        self.tally.cost > self.rules.config.limits.clauses
    }

    pub(crate) fn mapping(&self, slot: Slot) -> &'w Mapping {
        &self.settings.mappings[slot.field.index()]
    }

    /// The fields of the index that `slot` stands for.
    pub(crate) fn fields(&self, slot: Slot) -> &'w [String] {
        let mapping = self.mapping(slot);
        if slot.is_for_phrases { &mapping.phrase_qf } else { &mapping.qf }
    }
}
