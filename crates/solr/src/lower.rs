//! Turns a reading into clauses, within Solr's limit on their number.

mod absent;
mod depth;
mod exact;
mod inline;
mod leaf;
mod logic;
mod operands;
mod positions;
mod terms;
mod warnings;

use std::ops::Range;

use querybox_messages::{Code, Diagnostics, Message, Severity, say};
use querybox_query::expr::Expr;
use querybox_query::{Config, FieldId};

use crate::clause::{Clause, Slot};
use crate::survey::Survey;
use crate::target::Index;
use crate::{Search, Style};
use absent::Absent;
use depth::MOST_LEVELS;

/// A search as clauses that fit.
#[derive(Clone, Debug)]
pub(crate) struct Plan {
    pub(crate) clause: Clause,
    pub(crate) cost: usize,
    /// Whether it fits only without the handler's `pf2`, `pf3`, `bq` and `bf` in its leaves.
    pub(crate) is_lean: bool,
    /// Whether it fits twice. A `bq` that reads a blank `$q` searches `q.alt` once more.
    pub(crate) has_room_for_bq: bool,
    pub(crate) risks: Risks,
    /// What the spellchecker should see in place of our syntax, and after that the text of each leaf.
    pub(crate) text: String,
    pub(crate) words_end: usize,
}

/// Why Solr may refuse a request, which depends on its index or its clock.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Risks {
    spellings: bool,
    positions: bool,
    dates: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Caution {
    Usual,
    /// Takes none of the [`Risks`].
    Fallback,
}

impl Plan {
    pub(crate) fn of(clause: Clause) -> Plan {
        Plan {
            clause,
            cost: 1,
            is_lean: false,
            has_room_for_bq: true,
            risks: Risks::default(),
            text: String::new(),
            words_end: 0,
        }
    }

    /// What the spellchecker should see.
    pub(crate) fn into_words(mut self) -> String {
        self.text.truncate(self.words_end);
        self.text
    }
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

/// Lowers `search` within Solr's limits. Gives `None` if it cannot be made to fit.
#[inline]
pub(crate) fn within_budget(
    search: Search<'_>,
    index: &Index,
    caution: Caution,
    diagnostics: &mut Diagnostics,
) -> Option<Plan> {
    let Survey { words: text, may_lack_a_part, may_have_a_pattern, least_cost } =
        Survey::of(search.expr, index);
    let words_end = text.len();
    let Some(absent) = Absent::within(search.expr, may_lack_a_part, index) else {
        return Some(Plan { text, words_end, ..Plan::of(Clause::All) });
    };
    if !diagnostics.is_quiet() {
        absent.warn(search.expr, diagnostics);
    }
    if may_have_a_pattern && !diagnostics.is_quiet() {
        warnings::of_patterns(search, index, diagnostics);
    }
    let mut lowering = Lowering {
        index,
        config: &index.config,
        search,
        absent,
        caution,
        thrift: Thrift::None,
        limit: index.settings.clauses / search.times_parsed(),
        text,
        words_end,
        tally: Tally::default(),
        boosts: 0,
        box_index: None,
    };
    let clause = lowering.fit(search.expr, least_cost, diagnostics)?;
    Some(lowering.plan(clause, diagnostics))
}

impl Search<'_> {
    /// In the handler style, a `bq` that reads `$q` may make Solr parse the logic a second time.
    fn times_parsed(self) -> usize {
        if self.style == Style::Handler { 2 } else { 1 }
    }
}

/// What lowering gives up to use fewer clauses.
#[derive(Clone, Copy, PartialEq)]
enum Thrift {
    None,
    /// Repeated words count once, and alternatives on one field are bundled. Plain lists keep their
    /// first word, and as many more as fit in `room` clauses.
    Cut {
        room: usize,
    },
}

struct Lowering<'t> {
    index: &'t Index,
    config: &'t Config,
    search: Search<'t>,
    absent: Absent<'t>,
    caution: Caution,
    thrift: Thrift,
    limit: usize,
    /// As in a [`Plan`].
    text: String,
    words_end: usize,
    tally: Tally,
    /// How many boosts enclose what is being lowered.
    boosts: usize,
    box_index: Option<usize>,
}

/// What has been lowered so far.
#[derive(Default)]
struct Tally {
    /// The clauses that Solr is likely to make of it.
    cost: usize,
    /// Those that the handler's boosts may add.
    handler_cost: usize,
    /// Those that its fuzzy words may add, if the index has enough words like them.
    fuzzy_cost: usize,
    risks: Risks,
    /// The box and text of the words that did not fit.
    left_out: Option<(Option<usize>, Range<usize>)>,
}

/// Where an expression stands.
#[derive(Clone, Copy)]
struct Place {
    /// The field whose plain terms form a list here.
    scope: FieldId,
    /// Whether every hit must match it, so that to drop one of its words only widens the search.
    is_top: bool,
}

impl Place {
    const TOP: Place = Place { scope: FieldId::DEFAULT, is_top: true };
}

impl Lowering<'_> {
    /// Nested weights multiply, and Solr refuses a product that overflows.
    const MOST_BOOSTS: usize = 4;

    /// Lowers `expr` within the limits on clauses and on depth, or says which it passes.
    #[inline]
    fn fit(
        &mut self,
        expr: &Expr<'_>,
        least_cost: usize,
        diagnostics: &mut Diagnostics,
    ) -> Option<Clause> {
        let may_fit = least_cost <= self.limit;
        let fitted = if may_fit { self.fit_clauses(expr) } else { self.fit_thriftily(expr) };
        let Some(clause) = fitted else {
            diagnostics.refuse(Code::TooManyClauses, 0..0)?.said =
                say::too_many_clauses(self.index.settings.clauses);
            return None;
        };
        // Each level takes a few characters and has a clause, so most searches need not be measured.
        let is_deep = self.tally.cost > MOST_LEVELS / 4
            && self.search.text.is_none_or(|it| it.len() > 3 * MOST_LEVELS)
            && depth::levels(expr, self.absent) > MOST_LEVELS;
        if is_deep { self.fit_balanced(expr, diagnostics) } else { Some(clause) }
    }

    #[cold]
    fn fit_balanced(&mut self, expr: &Expr<'_>, diagnostics: &mut Diagnostics) -> Option<Clause> {
        self.restart(Thrift::None);
        let clause = depth::balanced(expr, self.absent).and_then(|it| self.fit_clauses(&it));
        if clause.is_none() {
            diagnostics.refuse(Code::TooDeep, 0..0)?.said = say::too_deep_for_engine(MOST_LEVELS);
        }
        clause
    }

    #[inline]
    fn fit_clauses(&mut self, expr: &Expr<'_>) -> Option<Clause> {
        let clause = self.clause(expr, Place::TOP);
        if self.is_over() { self.fit_thriftily(expr) } else { Some(clause) }
    }

    /// Finds the least that `expr` can cost, and gives the rest of the limit to the words that were cut.
    #[cold]
    fn fit_thriftily(&mut self, expr: &Expr<'_>) -> Option<Clause> {
        self.restart(Thrift::Cut { room: 0 });
        let mut clause = self.clause(expr, Place::TOP);
        if !self.is_over() && self.tally.left_out.is_some() {
            self.restart(Thrift::Cut { room: self.limit - self.tally.cost });
            clause = self.clause(expr, Place::TOP);
        }
        (!self.is_over()).then_some(clause)
    }

    fn restart(&mut self, thrift: Thrift) {
        let times = if thrift == Thrift::None { self.search.times_parsed() } else { 1 };
        (self.thrift, self.limit) = (thrift, self.index.settings.clauses / times);
        (self.tally, self.box_index) = (Tally::default(), None);
        self.text.truncate(self.words_end);
    }

    /// Decides what the handler may add to `clause`, and warns of what is given up.
    #[inline]
    fn plan(self, clause: Clause, diagnostics: &mut Diagnostics) -> Plan {
        let Lowering { index, tally, caution, text, words_end, .. } = self;
        let (limit, times, cost) = (index.settings.clauses, self.search.times_parsed(), tally.cost);
        let is_lean = caution == Caution::Fallback || times * (cost + tally.handler_cost) > limit;
        let at_most =
            times * (cost + tally.fuzzy_cost + if is_lean { 0 } else { tally.handler_cost });
        let risks = Risks { spellings: tally.fuzzy_cost > 0 && at_most > limit, ..tally.risks };
        if risks.spellings
            && let Some(hint) = diagnostics.add(Code::Fallback, Severity::Hint, 0..0)
        {
            hint.said = say::fallback_spellings();
        }
        if let Some((box_index, range)) = tally.left_out {
            diagnostics.box_index = box_index;
            diagnostics
                .add(Code::WordsLeftOut, Severity::Warning, range)
                .into_iter()
                .for_each(|it| it.said = say::words_left_out());
        }
        let has_room_for_bq =
            caution == Caution::Usual && times * cost + index.settings.handler_clauses <= limit;
        Plan { clause, cost, is_lean, has_room_for_bq, risks, text, words_end }
    }

    /// Whether this attempt has failed, so that what is still to lower does not matter.
    #[inline]
    fn is_over(&self) -> bool {
        self.tally.cost > self.limit
    }

    #[inline]
    fn is_inline(&self) -> bool {
        self.search.style == Style::Inline
    }

    /// Whether a list in `field` needs all its words.
    #[inline]
    fn needs_all(&self, field: FieldId) -> bool {
        self.config.field(field).mm.as_deref().map_or(self.is_inline(), |mm| mm == "100%")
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
