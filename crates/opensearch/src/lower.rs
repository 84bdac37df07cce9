//! Makes the body of a search, within the engine's limits on clauses and depth.

use std::ops::Range;

use querybox_data::{Data, Decoded};
use querybox_meaning::{Field, Meaning, Node, Term};
use querybox_messages::{Code, Diagnostics, Severity, say};

use crate::query::{Query, number, object};
use crate::settings::Settings;

/// All the searches of a count may cost this many times the limit of one.
const BUDGETS: usize = 4;
/// The default of `search.query.max_query_string_length`.
const LONGEST_TEXT: usize = 32_000;

/// A configuration, ready to lower meanings with.
#[derive(Clone, Debug)]
pub struct Target {
    pub(crate) settings: Settings,
}

/// The body of a search, and whether the engine may refuse it for what the index holds.
#[derive(Clone, Debug)]
pub struct Lowered {
    /// `{"query": …}`
    pub body: Data,
    /// Whether [`Target::fallback`] has one to send in its place.
    pub has_fallback: bool,
}

pub(crate) struct Lowering<'l> {
    pub(crate) settings: &'l Settings,
    pub(crate) meaning: &'l Meaning,
    /// Whether words that the index does not hold are left out. They stay if nothing else is left.
    pub(crate) drops_words: bool,
    /// Whether to ask for no place of a wildcard word, which fails if it fits too many.
    pub(crate) is_cautious: bool,
    /// Once plain lists must be cut, the clauses left for all but their first words.
    pub(crate) room: Option<usize>,
    pub(crate) cost: usize,
    pub(crate) boosts: usize,
    pub(crate) box_index: Option<usize>,
    pub(crate) is_risky: bool,
    /// The length of its longest `query_string`.
    pub(crate) longest_text: usize,
    pub(crate) warnings: Vec<(Code, Option<usize>, Range<usize>)>,
}

impl Target {
    /// Checks the `[opensearch]` table, which must be sound whichever engine is used.
    pub fn check_table(config: &Data) -> Decoded {
        Settings::check_table(config)
    }

    /// Decodes this engine's part of `config`. Fails on a setting that has no counterpart here.
    pub fn new(config: &Data, fields: &[Field]) -> Decoded<Target> {
        Settings::from_data(config, fields).map(|settings| Target { settings })
    }

    /// The body for `meaning`, or `None` with an error in `diagnostics`.
    pub fn lower(&self, meaning: &Meaning, diagnostics: &mut Diagnostics) -> Option<Lowered> {
        self.body(meaning, false, diagnostics)
    }

    /// The body to send if the engine refuses the first. `diagnostics` gets what it gives up.
    pub fn fallback(&self, meaning: &Meaning, diagnostics: &mut Diagnostics) -> Option<Data> {
        self.lower(meaning, &mut Diagnostics::new(0)).filter(|it| it.has_fallback)?;
        diagnostics
            .add(Code::Fallback, Severity::Warning, 0..0)
            .into_iter()
            .for_each(|it| it.said = say::fallback_positions());
        self.body(meaning, true, &mut Diagnostics::new(0)).map(|it| it.body)
    }

    /// The body that counts `searches` by their names, under the filters of `origin`.
    ///
    /// A search that is refused or past the budget is left out. So is one that may be refused, unless `dares`.
    pub fn counting(&self, origin: &Meaning, searches: &[(&str, Meaning)], dares: bool) -> Data {
        let (mut counted, mut room) = (Vec::new(), BUDGETS * self.settings.clauses);
        for (name, meaning) in searches {
            if let Some((query, lowering)) = self.fitted(meaning, false, &mut Diagnostics::new(0))
                && (dares || !lowering.is_risky)
                && let Some(left) = room.checked_sub(lowering.cost)
            {
                // An aggregation for each, because the clauses of one are counted together.
                counted.push((*name, Data::of([("filter", query.into_data())])));
                room = left;
            }
        }
        let filters = self.lowering(origin, true, false, None).filters();
        Data::of([
            ("size", number(0)),
            ("query", filtered(Query::everything(), filters)),
            ("aggs", Data::of(counted)),
        ])
    }

    /// The count named `name` in the reply to [`Target::counting`], if it was counted.
    pub fn count_in(reply: &Data, name: &str) -> Option<u64> {
        if let Data::Number(count) = reply.get("aggregations")?.get(name)?.get("doc_count")? {
            count.as_u64()
        } else {
            None
        }
    }

    fn body(
        &self,
        meaning: &Meaning,
        is_cautious: bool,
        diagnostics: &mut Diagnostics,
    ) -> Option<Lowered> {
        let (query, lowering) = self.fitted(meaning, is_cautious, diagnostics)?;
        for (code, box_index, range) in lowering.warnings {
            diagnostics.box_index = box_index;
            let Some(warning) = diagnostics.add(code, Severity::Warning, range) else { break };
            warning.said = match code {
                Code::WordsLeftOut => say::words_left_out(),
                Code::OnlyStopWords => say::only_stop_words(),
                _ => say::pattern_too_complex(),
            };
        }
        let filters = self.lowering(meaning, true, is_cautious, None).filters();
        Some(Lowered {
            body: Data::of_fixed([("query", filtered(query, filters))]),
            has_fallback: lowering.is_risky,
        })
    }

    fn fitted<'l>(
        &'l self,
        meaning: &'l Meaning,
        is_cautious: bool,
        diagnostics: &mut Diagnostics,
    ) -> Option<(Query, Lowering<'l>)> {
        let limit = self.settings.clauses;
        let attempt = |room| {
            let lowered = [true, false].into_iter().find_map(|drops_words| {
                let mut lowering = self.lowering(meaning, drops_words, is_cautious, room);
                // The filters are part of the same query, and share its limit.
                lowering.filters();
                lowering.warnings.clear();
                Some((lowering.top(&meaning.root)?, lowering))
            });
            let nothing_to_search =
                || (Query::everything(), self.lowering(meaning, true, is_cautious, room));
            Some(lowered.unwrap_or_else(nothing_to_search))
                .filter(|(_, lowering)| lowering.cost <= limit)
        };
        let Some((query, lowering)) =
            attempt(None).or_else(|| attempt(Some(limit - attempt(Some(0))?.1.cost)))
        else {
            diagnostics.refuse(Code::TooManyClauses, 0..0)?.said = say::too_many_clauses(limit);
            return None;
        };
        if lowering.longest_text > LONGEST_TEXT {
            diagnostics.refuse(Code::TooLong, 0..0)?.said = say::too_long(LONGEST_TEXT);
            return None;
        }
        if query.depth() + usize::from(!meaning.filters.is_empty()) > self.settings.depth {
            diagnostics.refuse(Code::TooDeep, 0..0)?.said =
                say::too_deep_for_engine(self.settings.depth);
            return None;
        }
        Some((query, lowering))
    }

    fn lowering<'l>(
        &'l self,
        meaning: &'l Meaning,
        drops_words: bool,
        is_cautious: bool,
        room: Option<usize>,
    ) -> Lowering<'l> {
        let settings = &self.settings;
        Lowering {
            settings,
            meaning,
            drops_words,
            is_cautious,
            room,
            cost: 0,
            boosts: 0,
            box_index: None,
            is_risky: false,
            longest_text: 0,
            warnings: Vec::new(),
        }
    }
}

impl<'m> Lowering<'m> {
    /// Whether this attempt has failed, so that what is still to lower does not matter.
    pub(crate) fn is_over(&self) -> bool {
        self.cost > self.settings.clauses
    }

    /// Notes a warning about `term`. Those in a row about left-out words become one.
    pub(crate) fn warn(&mut self, code: Code, term: &Term) {
        let range = term.range.map_or(0..0, |it| it.start as usize..it.end as usize);
        let has_room = self.warnings.len() < 100;
        match self
            .warnings
            .iter_mut()
            .rfind(|it| code == Code::WordsLeftOut && (it.0, it.1) == (code, self.box_index))
        {
            Some((_, _, earlier)) => earlier.end = earlier.end.max(range.end),
            None if has_room => self.warnings.push((code, self.box_index, range)),
            None => {}
        }
    }

    /// A filter that loses all its words must still filter.
    fn filters(&mut self) -> Vec<Query> {
        let (meaning, drops_words) = (self.meaning, self.drops_words);
        let mut lowered = |filter: &'m Node, drops_words| {
            self.drops_words = drops_words;
            self.apart(filter)
        };
        let filters = meaning
            .filters
            .iter()
            .filter_map(|it| lowered(it, true).or_else(|| lowered(it, false)))
            .collect();
        self.drops_words = drops_words;
        filters
    }
}

fn filtered(query: Query, filters: Vec<Query>) -> Data {
    match filters.is_empty() {
        true => query.into_data(),
        false => object(
            "bool",
            [
                ("must", query.into_data()),
                ("filter", Data::List(filters.into_iter().map(Query::into_data).collect())),
            ],
        ),
    }
}
