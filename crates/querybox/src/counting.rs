//! Counts the alternatives to a search, or its conditions, in one further request to the engine.

use std::cell::LazyCell;

use querybox_data::Data;
use querybox_editor::Candidate;
use querybox_messages::{Diagnostics, Fix, say};
use querybox_query::expr::Expr;
use querybox_solr::{SolrRequest, Target};
use querybox_syntax::Edit;
use serde::{Deserialize, Serialize};

use crate::reading::Source;
use crate::{Reading, ReplyError};

/// The most other readings that are counted, and the longest text that has any.
const MOST_READINGS: usize = 8;
const LONGEST_REREAD: usize = 4 << 10;
pub(crate) const MOST_OFFERED: usize = 8;

/// The budget of work: the bytes of query text that one counting may read and lower in all.
const MOST_BYTES: usize = 16 << 10;

/// A search with more levels of operators and groups than this has nothing counted. Each of its
/// alternatives would have to be rebalanced for Solr, which costs more than its length.
const MOST_LEVELS: usize = 40;

/// A search beside the one that was typed, and its hits.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Alternative {
    /// What it is, for a button.
    pub label: String,
    /// A whole query, to search with no default field.
    pub query: String,
    /// How many hits it has.
    pub count: u64,
}

/// Some searches to count. It gives the request, and then reads the engine's reply.
///
/// ```
/// let querybox = querybox::Querybox::default();
/// let counting = querybox.read("dune year:1066").alternatives();
/// assert!(counting.solr().is_some_and(|request| request.param("json.facet").is_some()));
///
/// let reply = r#"{"facets": {"count": 230, "qb0": {"count": 0}, "qb1": {"count": 12}}}"#;
/// let offered = counting.results(reply)?;
/// assert_eq!((&*offered[0].label, &*offered[0].query, offered.len()), ("Without the condition: Year is 1066", "dune", 1));
/// # Ok::<(), querybox::ReplyError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Counting<'a> {
    origin: Reading<'a>,
    candidates: Vec<Candidate>,
    /// Whether these are conditions, which are given with no hits too.
    keeps_all: bool,
}

impl<'a> Reading<'a> {
    /// The searches to offer if this one finds nothing, those that change it least first.
    ///
    /// A search that is refused gets no request to count them.
    pub fn alternatives(&self) -> Counting<'a> {
        Counting::new(self, self.candidates(), false)
    }

    /// The close alternatives or the last resort, for a caller to whom a second request costs less
    /// than a needless count.
    pub(crate) fn round_of_alternatives(&self, is_last_resort: bool) -> Counting<'a> {
        let mut candidates = self.candidates();
        candidates.retain(|candidate| candidate.is_last_resort == is_last_resort);
        Counting::new(self, candidates, false)
    }

    /// Each condition that every hit must meet, as a search of its own.
    pub fn conditions(&self) -> Counting<'a> {
        let conditions =
            self.countable().map(|expr| querybox_editor::conditions(expr, self.wording()));
        Counting::new(self, conditions.unwrap_or_default(), true)
    }

    fn candidates(&self) -> Vec<Candidate> {
        let Some(expr) = self.countable() else { return Vec::new() };
        let mut candidates = Vec::from_iter(self.collated());
        candidates.extend(self.other_readings());
        candidates.extend(querybox_editor::alternatives(expr, self.text(), self.wording()));
        candidates
    }

    fn countable(&self) -> Option<&Expr<'_>> {
        self.expr().filter(|expr| expr.height() <= MOST_LEVELS && !has_raw_field(expr))
    }

    fn collated(&self) -> Option<Candidate> {
        let words = self.collation?;
        let query = self.as_whole_query(crate::collation::respelt(self, words)?)?;
        Some(Candidate {
            label: self.catalogue.word(&say::respelt(say::word(words))),
            query,
            is_last_resort: false,
        })
    }

    fn other_readings(&self) -> Vec<Candidate> {
        let diagnostics = self.found().finish(self.catalogue);
        let fixes = diagnostics
            .iter()
            .flat_map(|diagnostic| diagnostic.fixes.iter().map(|fix| (fix, diagnostic.box_index)));
        let candidate = |(fix, box_index): (&Fix, _)| {
            Some(Candidate {
                label: fix.label.clone(),
                query: self.with_fix(fix, box_index)?,
                is_last_resort: false,
            })
        };
        let own = LazyCell::new(|| self.canonical());
        fixes
            .take(4 * MOST_READINGS)
            .filter_map(candidate)
            .filter(|candidate| self.querybox.read(&candidate.query).canonical() != *own)
            .take(MOST_READINGS)
            .collect()
    }

    /// The whole query after `fix`.
    pub(crate) fn with_fix(&self, fix: &Fix, box_index: Option<usize>) -> Option<String> {
        let fixed = |text: &str| {
            Edit::apply(Some(text).filter(|text| text.len() <= LONGEST_REREAD)?, &fix.edits).ok()
        };
        if let Source::Form(boxes, join) = &self.source {
            let (text, mut boxes) = (fixed(boxes.get(box_index?)?.1)?, boxes.clone());
            boxes[box_index?].1 = &text;
            let is_short =
                boxes.iter().map(|(_, text)| text.len()).sum::<usize>() <= LONGEST_REREAD;
            return is_short.then(|| {
                Reading::new(self.querybox, Source::Form(boxes, *join), false).canonical()
            })?;
        }
        self.as_whole_query(fixed(self.typed()?.0)?)
    }

    /// `text`, which takes the place of this query's, to be read with no default field.
    fn as_whole_query(&self, text: String) -> Option<String> {
        let (.., field) = self.typed()?;
        match field.index() {
            0 => Some(text),
            _ => Reading::new(self.querybox, self.querybox.text(&text, field), false).canonical(),
        }
    }
}

impl<'a> Counting<'a> {
    fn new(origin: &Reading<'a>, mut candidates: Vec<Candidate>, keeps_all: bool) -> Self {
        let config = origin.querybox.config();
        let filters =
            |reading: &Reading<'_>| reading.expr().map(|expr| config.filters_in_force(expr));
        let mut seen = Vec::from_iter(origin.canonical().filter(|_| !keeps_all));
        let mut room = MOST_BYTES;
        candidates.retain(|candidate| {
            room.checked_sub(candidate.query.len()).map(|left| room = left).is_some()
        });
        // A condition alone is counted under the filters of its whole search. An alternative must have the same.
        candidates.retain(|candidate| {
            let reading = origin.querybox.read(&candidate.query);
            let is_fit = keeps_all || filters(&reading) == filters(origin);
            let canonical = reading
                .canonical()
                .filter(|printed| is_fit && printed != "*" && !seen.contains(printed));
            canonical.map(|printed| seen.push(printed)).is_some()
        });
        Counting { origin: origin.clone(), candidates, keeps_all }
    }

    /// Each search by its name in the request.
    pub(crate) fn named(&self) -> impl Iterator<Item = (String, &Candidate)> {
        self.candidates.iter().enumerate().map(|(index, search)| (format!("qb{index}"), search))
    }

    /// The request that counts them all on Solr, unless there is nothing to count.
    ///
    /// Send it to the same handler as the search, with the same filters of your own.
    pub fn solr(&self) -> Option<SolrRequest> {
        self.solr_request(true)
    }

    /// What to send if Solr refuses that request. It leaves out the searches that Solr may refuse.
    pub fn solr_fallback(&self) -> Option<SolrRequest> {
        self.solr_request(false).filter(|request| Some(request) != self.solr().as_ref())
    }

    /// The request that counts them all on OpenSearch, unless there is nothing to count.
    #[cfg(feature = "opensearch")]
    pub fn opensearch(&self) -> Option<crate::OpenSearchRequest> {
        self.opensearch_request(true)
    }

    /// What to send if OpenSearch refuses that request.
    #[cfg(feature = "opensearch")]
    pub fn opensearch_fallback(&self) -> Option<crate::OpenSearchRequest> {
        self.opensearch_request(false).filter(|request| Some(request) != self.opensearch().as_ref())
    }

    /// The searches with their counts, from either engine's reply. An alternative with no hits is left out.
    pub fn results(&self, reply: &str) -> Result<Vec<Alternative>, ReplyError> {
        self.results_in(
            &Data::from_json(reply)
                .map_err(|error| ReplyError(format!("the reply is not valid JSON: {error}")))?,
        )
    }

    pub(crate) fn results_in(&self, reply: &Data) -> Result<Vec<Alternative>, ReplyError> {
        if !self.candidates.is_empty()
            && ["facets", "aggregations", "hits"].iter().all(|key| reply.get(key).is_none())
        {
            return Err(ReplyError(
                "this is not the engine's reply to the request that counts".to_owned(),
            ));
        }
        if is_partial(reply) {
            return Ok(Vec::new());
        }
        let mut found: Vec<Alternative> = Vec::new();
        for (name, Candidate { label, query, is_last_resort }) in self.named() {
            let is_wanted = |&count: &u64| {
                self.keeps_all
                    || count > 0
                        && found.len() < MOST_OFFERED
                        && (!is_last_resort || found.is_empty())
            };
            if let Some(count) = count_in(reply, &name).filter(is_wanted) {
                found.push(Alternative { label: label.clone(), query: query.clone(), count });
            }
        }
        Ok(found)
    }

    fn solr_request(&self, includes_risky: bool) -> Option<SolrRequest> {
        if !self.keeps_all && self.origin.lower(&mut Diagnostics::new(0)).is_none() {
            return None;
        }
        let (origin, readings) = (self.origin.search()?, self.readings()?);
        let searches =
            readings.iter().filter_map(|(name, reading)| Some((name.as_str(), reading.search()?)));
        Some(self.origin.querybox.solr()?.counting(
            origin,
            &searches.collect::<Vec<_>>(),
            includes_risky,
        ))
    }

    #[cfg(feature = "opensearch")]
    fn opensearch_request(&self, includes_risky: bool) -> Option<crate::OpenSearchRequest> {
        if !self.keeps_all && self.origin.lower_to_opensearch(&mut Diagnostics::new(0)).is_none() {
            return None;
        }
        let (target, readings) = (self.origin.querybox.opensearch().ok()?, self.readings()?);
        let searches =
            readings.iter().filter_map(|(name, reading)| Some((name.as_str(), reading.expr()?)));
        Some(crate::OpenSearchRequest(target.counting(
            self.origin.expr()?,
            &searches.collect::<Vec<_>>(),
            self.origin.querybox.config(),
            includes_risky,
        )))
    }

    /// Each search by its name in the request, read as it will be when it is clicked.
    fn readings(&self) -> Option<Vec<(String, Reading<'_>)>> {
        let Reading { querybox, style, handler, .. } = self.origin;
        let read = |text| querybox.read(text).style(style).handler_params(handler);
        let readings =
            Vec::from_iter(self.named().map(|(name, search)| (name, read(&search.query))));
        (!readings.is_empty()).then_some(readings)
    }
}

/// A field of the index has no key, so a search with one cannot be written as query text.
pub(crate) fn has_raw_field(expr: &Expr<'_>) -> bool {
    matches!(expr, Expr::Raw(_)) || expr.children().iter().any(has_raw_field)
}

/// Whether the engine ran out of time or lost a shard, so that its counts may be too low.
fn is_partial(reply: &Data) -> bool {
    let inside = |table: &str, key: &str| reply.get(table)?.get(key);
    let flags = [reply.get("timed_out"), inside("responseHeader", "partialResults")];
    flags.contains(&Some(&Data::Flag(true)))
        || inside("_shards", "failed").is_some_and(|failed| *failed != Data::Number(0))
}

fn count_in(reply: &Data, name: &str) -> Option<u64> {
    #[cfg(feature = "opensearch")]
    if let Some(count) = querybox_opensearch::Target::count_in(reply, name) {
        return Some(count);
    }
    Target::count_in(reply, name)
}
