//! Plans a search and writes it as clauses, within Solr's limits on their number and depth.

use querybox_messages::{Code, Diagnostics, Severity, say};
use querybox_plan::budget::{self, Fitted};
use querybox_plan::depth;

use crate::clause::Clause;
use crate::index::{Index, Search};
use crate::writer::{Risks, Writer};

/// Solr's threads have 256 KB of stack, which about 100 nested Boolean queries overflow.
const MOST_LEVELS: usize = 60;

/// A search as clauses that fit.
#[derive(Clone, Debug)]
pub(crate) struct Logic {
    pub(crate) clause: Clause,
    pub(crate) cost: usize,
    /// Whether it fits only without the handler's `pf2`, `pf3`, `bq` and `bf` in its leaves.
    pub(crate) is_lean: bool,
    /// Whether it fits twice. A `bq` that reads a blank `$q` searches `q.alt` once more.
    pub(crate) has_room_for_bq: bool,
    pub(crate) risks: Risks,
    /// The text of each leaf, one after another.
    pub(crate) text: String,
}

impl Logic {
    /// Every record, with no boost.
    pub(crate) fn everything() -> Logic {
        Logic {
            clause: Clause::All,
            cost: 1,
            is_lean: false,
            has_room_for_bq: false,
            risks: Risks::default(),
            text: String::new(),
        }
    }

    /// `None` if `search` cannot be made to fit. A fallback takes none of the [`Risks`].
    #[inline]
    pub(crate) fn of(
        search: Search<'_>,
        index: &Index,
        is_fallback: bool,
        diagnostics: &mut Diagnostics,
    ) -> Option<Logic> {
        let arena = &querybox_plan::arena();
        let (plan, limit) =
            (index.rules(search).plan(search.expr, arena, diagnostics), index.settings.clauses);
        let mut writer = Writer::new(index, search, is_fallback);
        let fitted = plan.as_ref().and_then(|plan| budget::fit(plan, limit, &mut writer));
        let (Some(plan), Some(mut fitted)) = (&plan, fitted) else {
            budget::refuse(limit, diagnostics);
            return None;
        };
        // A level costs a clause and takes a few characters, so most searches need not be measured.
        let is_short = search.config.aliases.is_empty()
            && search.text.is_some_and(|text| text.len() <= 2 * MOST_LEVELS);
        if !is_short && fitted.cost > MOST_LEVELS / 4 && depth::levels(plan) > MOST_LEVELS {
            let balanced = depth::balanced(*plan, MOST_LEVELS, arena);
            let Some(shallow) = balanced.and_then(|plan| budget::fit(&plan, limit, &mut writer))
            else {
                diagnostics.refuse(Code::TooDeep, 0..0)?.said =
                    say::too_deep_for_engine(MOST_LEVELS);
                return None;
            };
            fitted = shallow;
        }
        Some(Logic::finish(fitted, writer, diagnostics))
    }

    /// Decides what the handler may add, and warns of what is given up.
    #[inline]
    fn finish(fitted: Fitted<Clause>, writer: Writer<'_>, diagnostics: &mut Diagnostics) -> Logic {
        let (settings, times) = (&writer.index.settings, writer.times_parsed());
        let (tally, cost, limit) = (writer.tally, fitted.cost, settings.clauses);
        let is_lean = writer.is_fallback || times * (cost + tally.handler_cost) > limit;
        let at_most =
            times * (cost + tally.fuzzy_cost + if is_lean { 0 } else { tally.handler_cost });
        let risks = Risks { spellings: tally.fuzzy_cost > 0 && at_most > limit, ..tally.risks };
        for origin in tally.unknown_positions {
            let box_index = origin.box_index.map(|index| index as usize);
            if let Some(warning) =
                diagnostics.warn_once(Code::PositionsUnknown, box_index, origin.range())
            {
                warning.said = say::positions_unknown();
            }
        }
        diagnostics.box_index = None;
        if risks.spellings
            && let Some(hint) = diagnostics.add(Code::Fallback, Severity::Hint, 0..0)
        {
            hint.said = say::fallback_spellings();
        }
        fitted.warn(diagnostics);
        let has_room_for_bq =
            !writer.is_fallback && times * cost + settings.handler_clauses <= limit;
        Logic { clause: fitted.output, cost, is_lean, has_room_for_bq, risks, text: writer.text }
    }
}
