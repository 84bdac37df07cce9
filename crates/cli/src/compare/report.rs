//! The result of a replay. It serializes as the JSON report.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use serde::Serialize;

use super::change::{Change, Compared, Route, keep_worst};
use super::log::Summary;
use super::shape::Shape;

/// So that a huge log takes bounded memory, a report has at most this many changes and shapes.
const MOST_CHANGES: usize = 10_000;
const MOST_SHAPES: usize = 200;

#[derive(Serialize)]
pub(super) struct Report {
    /// The reasons to doubt this report.
    pub(super) warnings: Vec<String>,
    log: Summary,
    /// How many different queries were compared.
    pub(super) queries: usize,
    /// How many requests those stand for, with their repeats.
    requests: usize,
    /// How many of the requests never reach querybox.
    bypassed: usize,
    counts: BTreeMap<Change, usize>,
    /// With `--plugin`, the shapes of the requests, those that lose most first.
    pub(super) shapes: Vec<Shape>,
    /// The queries that are not identical, the worst first.
    changes: Vec<Compared>,
    #[serde(skip)]
    examples: usize,
    #[serde(skip)]
    untested: Untested,
}

/// How many different queries show nothing about querybox, by the reason.
#[derive(Default)]
struct Untested {
    empty: usize,
    failing: usize,
    switched: usize,
    reached: usize,
}

impl Report {
    pub(super) fn new(log: Summary, examples: usize) -> Report {
        Report {
            warnings: Vec::new(),
            log,
            queries: 0,
            requests: 0,
            bypassed: 0,
            counts: Change::ALL.map(|change| (change, 0)).into(),
            shapes: Vec::new(),
            changes: Vec::new(),
            examples,
            untested: Untested::default(),
        }
    }

    pub(super) fn add(&mut self, compared: Compared, shape: Option<Shape>) {
        self.queries += 1;
        self.requests += compared.times;
        self.bypassed += if compared.route == Route::Bypassed { compared.times } else { 0 };
        *self.counts.entry(compared.change).or_default() += 1;
        let counts = (compared.before.count(), compared.after.count());
        self.untested.empty += usize::from(matches!(counts, (Some(0), Some(0))));
        self.untested.failing += usize::from(counts == (None, None));
        self.untested.switched += usize::from(compared.was_switched);
        self.untested.reached += usize::from(compared.route == Route::Reached);
        if let Some(shape) = shape {
            let examples = self.examples;
            self.place_of(shape).add(&compared, examples);
        }
        self.changes.extend(Some(compared).filter(|search| search.change != Change::Identical));
        if self.changes.len() >= 2 * MOST_CHANGES {
            keep_worst(&mut self.changes, MOST_CHANGES);
        }
    }

    fn place_of(&mut self, mut shape: Shape) -> &mut Shape {
        let find =
            |shapes: &[Shape], name: &str| shapes.iter().position(|known| known.name == name);
        if self.shapes.len() >= MOST_SHAPES && find(&self.shapes, &shape.name).is_none() {
            shape = Shape::default();
            shape.name = "All other shapes".to_owned();
        }
        let place = find(&self.shapes, &shape.name).unwrap_or(self.shapes.len());
        self.shapes.extend((place == self.shapes.len()).then_some(shape));
        &mut self.shapes[place]
    }

    pub(super) fn finish(&mut self) {
        keep_worst(&mut self.changes, MOST_CHANGES);
        self.shapes.sort_by_key(|shape| Reverse((shape.lost, shape.requests)));
        let (Untested { empty, failing, switched, reached }, all) = (&self.untested, self.queries);
        let doubts = [
            (2 * (empty + failing) > all && empty >= failing).then(|| format!(
                "{empty} of {all} searches find nothing on both sides, so they test nothing. Check that the log was read rightly and is of this core. If the application sends parameters of its own, replay Solr's log with --plugin."
            )),
            (2 * (empty + failing) > all && empty < failing).then(|| format!(
                "{failing} of {all} searches fail on both sides, so they test nothing."
            )),
            (*switched > 0).then(|| format!(
                "The handler or the application is already switched: for {switched} of {all} searches, both sides are querybox."
            )),
            (*reached == 0).then(|| "querybox reads none of these requests, so a switch of the handler would not change what searchers get.".to_owned()),
        ];
        self.warnings.extend(doubts.into_iter().flatten());
    }

    /// What was read, as a sentence.
    pub(super) fn source(&self) -> String {
        let (searches, format) = (self.log.searches, self.log.format.name());
        format!("Read {searches} searches as {format}{}.", self.log.skipped_in_words())
    }

    /// Each kind of change with its count and its share in percent. A rare kind is left out at 0.
    pub(super) fn shares(&self) -> impl Iterator<Item = (Change, usize, f64)> {
        let share = |change| {
            (
                change,
                self.counts[&change],
                100.0 * self.counts[&change] as f64 / self.queries as f64,
            )
        };
        Change::ALL
            .into_iter()
            .map(share)
            .filter(|(change, count, _)| *count > 0 || *change != Change::Unelevated)
    }

    /// The worst examples of each kind. With shapes, those of damage stand under their shape.
    pub(super) fn worst(&self) -> impl Iterator<Item = (&'static str, &[Compared])> {
        let is_wanted = |kind: &&[Compared]| {
            self.examples > 0 && (self.shapes.is_empty() || !kind[0].change.is_damage())
        };
        let kinds = self.changes.chunk_by(|a, b| a.change == b.change).filter(is_wanted);
        kinds.map(|kind| (kind[0].change.words().0, &kind[..kind.len().min(self.examples)]))
    }
}

pub(super) fn hits(side: &super::change::Side) -> String {
    side.count().map_or("an error".to_owned(), |count| count.to_string())
}

/// Where the requests of a shape go, as a sentence.
pub(super) fn routes(shape: &Shape) -> String {
    let Shape { requests, reached, passed_on, bypassed, lost, .. } = shape;
    format!(
        "Requests: {requests}. Reach querybox: {reached}. Passed on: {passed_on}. Bypass it: {bypassed}. Lose their right hits: {lost}."
    )
}
