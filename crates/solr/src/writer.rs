//! Writes a plan as clauses, and counts what Solr will make of them.

mod exact;
mod inline;
mod leaf;
mod logic;
mod operands;
mod positions;
mod words;

use querybox_messages::{Message, say};
use querybox_plan::Rules;
use querybox_plan::tree::{Origin, Slot};

use crate::index::{Index, Search};
use crate::settings::Style;

/// Lucene rewrites a fuzzy word to at most this many terms: `FuzzyQuery.defaultMaxExpansions`.
const FUZZY_TERMS: usize = 50;

pub(crate) struct Writer<'w> {
    pub(crate) index: &'w Index,
    search: Search<'w>,
    rules: Rules<'w>,
    /// Whether to take none of the [`Risks`].
    pub(crate) is_fallback: bool,
    /// Whether clauses must be saved, so that alternatives on one field are bundled.
    is_compact: bool,
    limit: usize,
    /// The text of each leaf, one after another.
    pub(crate) text: String,
    pub(crate) tally: Tally,
}

/// What has been written so far.
#[derive(Default)]
pub(crate) struct Tally {
    /// The clauses that Solr is likely to make of it.
    cost: usize,
    /// Those that the handler's boosts may add.
    pub(crate) handler_cost: usize,
    /// Those that its fuzzy words may add, if the index has enough words like them.
    pub(crate) fuzzy_cost: usize,
    pub(crate) risks: Risks,
    /// The wildcards whose places cannot be compared, since only the handler knows their fields.
    pub(crate) unknown_positions: Vec<Origin>,
}

/// Why Solr may refuse a request, which depends on its index or its clock.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Risks {
    pub(crate) spellings: bool,
    pub(crate) positions: bool,
    pub(crate) dates: bool,
}

impl Risks {
    #[inline]
    pub(crate) fn any(self) -> bool {
        self.spellings || self.positions || self.dates
    }

    /// What the fallback gives up.
    pub(crate) fn messages(self) -> Vec<Message> {
        let all = [
            self.spellings.then(say::fallback_spellings),
            self.positions.then(say::fallback_positions),
            self.dates.then(say::fallback_dates),
        ];
        all.into_iter().flatten().collect()
    }
}

impl<'w> Writer<'w> {
    #[inline]
    pub(crate) fn new(index: &'w Index, search: Search<'w>, is_fallback: bool) -> Self {
        let (rules, text) = (index.rules(search), String::with_capacity(256));
        Writer {
            index,
            search,
            rules,
            is_fallback,
            is_compact: false,
            limit: 0,
            text,
            tally: Tally::default(),
        }
    }

    /// In the handler style, a `bq` that reads `$q` may make Solr parse the logic a second time.
    pub(crate) fn times_parsed(&self) -> usize {
        if self.search.style == Style::Handler { 2 } else { 1 }
    }

    /// Whether this attempt has failed, so that what is still to write does not matter.
    #[inline]
    fn is_over(&self) -> bool {
        self.tally.cost > self.limit
    }

    /// Whether each box goes in one leaf, with the parentheses that were typed.
    #[inline]
    fn is_inline(&self) -> bool {
        self.search.style == Style::Inline && !self.is_compact
    }

    /// Counts the phrase boosts of a leaf, and what the handler may add to it.
    #[inline]
    fn count_leaf(&mut self, slot: Slot, tokens: usize, is_list: bool) {
        let settings = &self.index.settings;
        // With nothing said of the handler, its `pf2` and `pf3` are taken to be as wide as a `qf`.
        let per_word = settings.handler_clauses_per_word.unwrap_or(2 * settings.assumed_fields);
        self.tally.handler_cost += if is_list { tokens * per_word } else { 0 };
        self.tally.handler_cost +=
            if self.search.style == Style::Handler { 0 } else { settings.handler_clauses };
        self.tally.cost += if is_list { self.index.fields(slot).per_list } else { 0 };
    }
}
