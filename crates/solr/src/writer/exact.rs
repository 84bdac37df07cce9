//! Writes the values of keyword, number, date and raw fields, which need no dismax.

use std::fmt::Write;
use std::ops::Bound;

use querybox_meaning::{Point, pattern};
use querybox_plan::tree::{Exact, ExactField, Slot};
use querybox_query::expr::Value;
use querybox_query::value::Interval;

use super::operands::Sign;
use super::{FUZZY_TERMS, Writer};
use crate::clause::{Clause, Mm};
use crate::escape;

/// A value on a field with both an index and docValues is a clause for each.
const CLAUSES_A_NUMBER: usize = 2;

impl Writer<'_> {
    #[inline]
    pub(super) fn exact(&mut self, exact: &Exact<'_>) -> Clause {
        let spellings = exact.spellings.iter().map(|&spelling| Value::Phrase(spelling.into(), 0));
        let name = match exact.field {
            ExactField::Typed(field) => &self.index.mapping(field).field,
            ExactField::Raw(name) => name,
            ExactField::Text(field) => {
                return self.leaf_of(
                    Slot { field, is_for_phrases: false },
                    spellings.collect(),
                    Sign::None,
                    Mm::One,
                );
            }
        };
        match exact.spellings.len() {
            0 => self.value(name, exact.value),
            _ => {
                Clause::join(Clause::Or, spellings.map(|value| self.value(name, &value)).collect())
            }
        }
    }

    fn value(&mut self, field: &str, value: &Value<'_>) -> Clause {
        let mut out = String::with_capacity(field.len() + 32);
        escape::word(field, &mut out);
        out.push(':');
        self.tally.cost += if value.text().is_some() { 1 } else { CLAUSES_A_NUMBER };
        match value {
            Value::Wildcard(found) => escape::chars(pattern(found), &mut out),
            Value::Fuzzy(word, edits) if !self.is_fallback => {
                self.tally.fuzzy_cost += FUZZY_TERMS;
                escape::word(word, &mut out);
                let _ = write!(out, "~{edits}");
            }
            Value::Exists => out.push_str("[* TO *]"),
            Value::Interval(interval) => match &**interval {
                Interval::Exactly(Point::Number(number)) => escape::word(number, &mut out),
                Interval::Exactly(point) => {
                    return self.range(out, Bound::Included(point), Bound::Included(point));
                }
                Interval::Between(low, high) => {
                    return self.range(out, low.as_ref(), high.as_ref());
                }
            },
            _ => escape::quoted(value.text().unwrap_or_default(), &mut out),
        }
        Clause::Lucene(out)
    }

    /// A `DateRangeField` fails on a range with nothing in it, so none is sent if that can be seen.
    fn range(&mut self, field: String, low: Bound<&Point>, high: Bound<&Point>) -> Clause {
        let (is_relative, is_one_point) = (
            [low, high].iter().any(|bound| {
                matches!(
                    bound,
                    Bound::Included(Point::Relative(_)) | Bound::Excluded(Point::Relative(_))
                )
            }),
            low == high,
        );
        let (low, high) = (edge(low, true), edge(high, false));
        let written = |low: &Bound<Point>, high: &Bound<Point>| {
            let (open, close) = (
                if matches!(low, Bound::Excluded(_)) { '{' } else { '[' },
                if matches!(high, Bound::Excluded(_)) { '}' } else { ']' },
            );
            Clause::Lucene(format!("{field}{open}{} TO {}{close}", end(low), end(high)))
        };
        match (&low, &high) {
            (Bound::Included(Point::Period(from)), Bound::Excluded(Point::Period(to)))
                if !from.starts_before(to) =>
            {
                Clause::nothing()
            }
            (Bound::Unbounded, _) | (_, Bound::Unbounded) => written(&low, &high),
            _ if is_relative && !is_one_point && self.is_fallback => Clause::And(vec![
                written(&low, &Bound::Unbounded),
                written(&Bound::Unbounded, &high),
            ]),
            _ => {
                self.tally.risks.dates |= is_relative && !is_one_point;
                written(&low, &high)
            }
        }
    }

    /// Clauses that together match any of `values`.
    ///
    /// Each is a function of an ordinary query, whose clauses Solr counts apart. `{!terms}` would be
    /// cheaper, but matches nothing on a field that is lower-cased or has only docValues.
    pub(super) fn bundles(&mut self, values: &[&Exact<'_>]) -> Vec<Clause> {
        let (size, mut clauses) =
            ((self.index.settings.clauses / (2 * CLAUSES_A_NUMBER)).max(1), Vec::new());
        for (id, _) in self.rules.config.keyed_fields().take_while(|_| !values.is_empty()) {
            let of_field = values.iter().filter(|exact| exact.field == ExactField::Typed(id));
            let literals: Vec<&str> = of_field.flat_map(|exact| exact.literals()).collect();
            clauses.extend(
                literals.chunks(size).map(|chunk| bundle(&self.index.mapping(id).field, chunk)),
            );
        }
        self.tally.cost += clauses.len();
        clauses
    }
}

fn bundle(field: &str, values: &[&str]) -> Clause {
    let mut query = String::new();
    escape::word(field, &mut query);
    for (index, value) in values.iter().enumerate() {
        query.push_str(if index == 0 { ":(" } else { " OR " });
        escape::quoted(value, &mut query);
    }
    let query = escape::single_quoted(&format!("({query}))^=1"));
    Clause::Lucene(escape::nested(&format!("{{!frange l=1}}query({{!lucene v={query}}})")))
}

/// An end at an instant. A period there counts whole, in or out.
fn edge(bound: Bound<&Point>, is_low: bool) -> Bound<Point> {
    let next = |point: &Point| match point {
        Point::Period(period) => Some(Point::Period(period.next())),
        Point::Relative(relative) => relative.next().map(Point::Relative),
        _ => None,
    };
    match bound {
        Bound::Excluded(point) if is_low && let Some(next) = next(point) => Bound::Included(next),
        Bound::Included(point) if !is_low && let Some(next) = next(point) => Bound::Excluded(next),
        _ => bound.cloned(),
    }
}

fn end(bound: &Bound<Point>) -> String {
    let (Bound::Included(point) | Bound::Excluded(point)) = bound else { return "*".to_owned() };
    match point {
        Point::Period(period) => period.first_instant(),
        Point::Text(text) => {
            let mut out = String::new();
            escape::quoted(text, &mut out);
            out
        }
        _ => point.to_string(),
    }
}
