//! Writes the values of keyword, number, date and raw fields.

use std::ops::Bound;

use querybox_data::Data;
use querybox_meaning::{End, Point, Relative, Step, Unit};
use querybox_plan::tree::{Exact, ExactField, Slot};
use querybox_query::expr::Value;
use querybox_query::value::Interval;

use crate::escape;
use crate::query::{Query, number, on_field, texts};
use crate::writer::Writer;

/// `index.max_terms_count`, as it comes.
const MOST_TERMS: usize = 65_536;
/// A number or date is a clause for its points, and one for its doc values.
const CLAUSES_A_VALUE: usize = 2;

impl Writer<'_> {
    /// One `terms` query for each field of `values`.
    pub(crate) fn any_value(&mut self, values: &[&Exact<'_>]) -> Vec<Query> {
        let mut queries = Vec::new();
        for (id, _) in self.rules.config.keyed_fields().take_while(|_| !values.is_empty()) {
            let of_field = values.iter().filter(|exact| exact.field == ExactField::Typed(id));
            let literals: Vec<&str> = of_field.flat_map(|exact| exact.literals()).collect();
            let name = &self.settings.mappings[id.index()].qf[0];
            queries.extend(
                literals
                    .chunks(MOST_TERMS)
                    .map(|chunk| Query::Leaf(on_field("terms", name, texts(chunk)))),
            );
        }
        self.tally.cost += CLAUSES_A_VALUE * queries.len();
        queries
    }

    pub(crate) fn exact(&mut self, exact: &Exact<'_>) -> Query {
        let name = match exact.field {
            ExactField::Typed(_) if exact.listable_in().is_some() => {
                return Query::any(self.any_value(&[exact]));
            }
            ExactField::Typed(field) => self.settings.mappings[field.index()].qf[0].as_str(),
            ExactField::Raw(name) => name,
            ExactField::Text(field) => {
                let slot = Slot { field, is_for_phrases: false };
                let phrases: Vec<String> = exact.literals().map(escape::quoted).collect();
                self.tally.cost += phrases.len() * self.fields(slot).len();
                return self.query_string(phrases.join(" OR "), slot, None);
            }
        };
        self.tally.cost += CLAUSES_A_VALUE;
        let text = Data::from(exact.value.text().unwrap_or_default());
        match exact.value {
            Value::Wildcard(_) => {
                Query::Leaf(on_field("wildcard", name, Data::of([("value", text)])))
            }
            Value::Fuzzy(_, edits) => {
                let settings = [
                    ("value", text),
                    ("fuzziness", number((*edits).into())),
                    ("rewrite", "constant_score".into()),
                ];
                Query::Leaf(on_field("fuzzy", name, Data::of(settings)))
            }
            Value::Interval(interval) => range(name, interval),
            Value::Exists => Query::leaf("exists", [("field", name.into())]),
            // The type of a raw field is not known, so a value that does not suit it matches nothing.
            Value::Word(_) | Value::Phrase(..) | Value::WildPhrase(..) => Query::leaf(
                "multi_match",
                [
                    ("query", text),
                    ("fields", texts(&[name])),
                    ("type", "phrase".into()),
                    ("lenient", Data::Flag(true)),
                ],
            ),
        }
    }
}

fn range(field: &str, interval: &Interval) -> Query {
    let bounds = match interval {
        Interval::Between(Bound::Unbounded, Bound::Unbounded) => {
            return Query::leaf("exists", [("field", field.into())]);
        }
        Interval::Between(low, high) => [low.as_ref(), high.as_ref()],
        Interval::Exactly(point) => [Bound::Included(point); 2],
    };
    let ends = bounds.map(|bound| match bound {
        Bound::Included(point) => Some(End::new(point.clone(), true)),
        Bound::Excluded(point) => Some(End::new(point.clone(), false)),
        Bound::Unbounded => None,
    });
    let is_date = ends.iter().flatten().any(|end| matches!(end.point, Point::Period(_)));
    let edges = ends
        .iter()
        .zip([true, false])
        .filter_map(|(end, is_low)| Some(edge(end.as_ref()?, is_low)));
    let edges = edges
        .map(|(name, value)| (name, Data::Text(value)))
        .chain(is_date.then(|| ("format", "strict_date_optional_time".into())));
    Query::Leaf(on_field("range", field, Data::of(edges)))
}

/// An end as the engine names it. A period is given by where it, or the next one, starts.
fn edge(end: &End, is_low: bool) -> (&'static str, String) {
    let (from_start, takes_next) = (if is_low { "gte" } else { "lt" }, end.included != is_low);
    match &end.point {
        Point::Period(period) => {
            match if takes_next { period.next() } else { *period }.first_instant() {
                // The format has four digits for a year.
                instant if instant.starts_with('+') => {
                    (if is_low { "gt" } else { "lte" }, "9999-12-31T23:59:59.999Z".to_owned())
                }
                instant => (from_start, instant),
            }
        }
        Point::Relative(time) => match time.next() {
            Some(next) if takes_next => (from_start, date_math(&next)),
            // `gt` and `lte` would round up. A second is the least that can be added.
            None if takes_next => (from_start, date_math(time) + "+1s"),
            _ => (from_start, date_math(time)),
        },
        point => (
            [["lt", "lte"], ["gt", "gte"]][usize::from(is_low)][usize::from(end.included)],
            point.to_string(),
        ),
    }
}

fn date_math(time: &Relative) -> String {
    let letter = |unit| match unit {
        Unit::Year => 'y',
        Unit::Month => 'M',
        Unit::Day => 'd',
        Unit::Hour => 'h',
        Unit::Minute => 'm',
        _ => 's',
    };
    let step = |step: &Step| match *step {
        Step::Add(amount, unit) => format!("{amount:+}{}", letter(unit)),
        Step::Round(unit) => format!("/{}", letter(unit)),
        _ => String::new(),
    };
    ["now".to_owned()].into_iter().chain(time.steps().iter().map(step)).collect()
}
