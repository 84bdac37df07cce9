//! Lowers the terms of keyword, number, date and raw fields, which need no dismax.

use std::fmt::Write;
use std::ops::Bound;

use querybox_meaning::words::as_typed;
use querybox_meaning::{FieldType, Point, pattern};
use querybox_query::expr::{Expr, Term, Value};
use querybox_query::value::Interval;

use super::leaf::{FUZZY_TERMS, Sign};
use super::warnings::is_too_complex;
use super::{Caution, Lowering, Thrift};
use crate::clause::{Clause, Needs, Slot};
use crate::escape;

/// A value on a field with both an index and docValues is a clause for each.
const CLAUSES_A_NUMBER: usize = 2;

impl Lowering<'_> {
    /// A term that is no leaf's, in each of its spellings.
    #[inline]
    pub(super) fn exact_term(&mut self, term: &Term<'_>) -> Clause {
        let name = &self.index.mapping(term.field).field;
        let Some(spellings) = self.spellings(term) else { return self.exact(name, &term.value) };
        let values = spellings.into_iter().map(|it| Value::Phrase(it.into(), 0));
        match self.config.field(term.field).field_type {
            FieldType::Text => self.leaf_of(
                Slot { field: term.field, phrase_qf: false },
                values.collect(),
                Sign::Plain,
                Needs::Any,
            ),
            _ => Clause::join(Clause::Or, values.map(|value| self.exact(name, &value)).collect()),
        }
    }

    /// The spellings of an identifier, or of a value with soft hyphens or loose accents.
    #[inline]
    fn spellings(&self, term: &Term<'_>) -> Option<Vec<String>> {
        let (Value::Word(text) | Value::Phrase(text, _)) = &term.value else { return None };
        match self.config.field(term.field).identifier {
            Some(scheme) => Some(scheme.forms(text)),
            None => self.config.clean_spelling(text).map(|clean| vec![text.to_string(), clean]),
        }
    }

    pub(super) fn exact(&mut self, field: &str, value: &Value<'_>) -> Clause {
        let mut out = String::with_capacity(field.len() + 32);
        escape::word(field, &mut out);
        out.push(':');
        self.tally.cost += if value.text().is_some() { 1 } else { CLAUSES_A_NUMBER };
        match value {
            Value::Wildcard(found) if is_too_complex(value) => {
                escape::quoted(&as_typed(found), &mut out)
            }
            Value::Wildcard(found) => escape::chars(pattern(found), &mut out),
            Value::Fuzzy(word, edits)
                if self.caution == Caution::Usual && !is_too_complex(value) =>
            {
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
            [low, high].iter().any(|it| {
                matches!(
                    it,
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
            _ if is_relative && !is_one_point && self.caution == Caution::Fallback => {
                Clause::And(vec![
                    written(&low, &Bound::Unbounded),
                    written(&Bound::Unbounded, &high),
                ])
            }
            _ => {
                self.tally.risks.dates |= is_relative && !is_one_point;
                written(&low, &high)
            }
        }
    }

    /// `expr` as one value of a bundle, if clauses must be saved and it can be one.
    #[inline]
    pub(super) fn mergeable<'e>(&self, expr: &'e Expr<'e>) -> Option<&'e Term<'e>> {
        let Expr::Term(term) = expr else { return None };
        let is_exact = || self.config.field(term.field).field_type != FieldType::Text;
        (self.thrift != Thrift::None && is_exact() && literal(&term.value).is_some())
            .then_some(term)
    }

    /// Clauses that together match any value of `terms`.
    ///
    /// Each is a function of an ordinary query, whose clauses Solr counts apart. `{!terms}` would be
    /// cheaper, but matches nothing on a field that is lower-cased or has only docValues.
    #[inline]
    pub(super) fn bundles(&mut self, terms: &[&Term<'_>]) -> Vec<Clause> {
        if terms.is_empty() { Vec::new() } else { self.bundles_of(terms) }
    }

    fn bundles_of(&mut self, terms: &[&Term<'_>]) -> Vec<Clause> {
        let (size, mut clauses) =
            ((self.index.settings.clauses / (2 * CLAUSES_A_NUMBER)).max(1), Vec::new());
        for (id, _) in self.config.keyed_fields() {
            let spellings = |term: &&Term<'_>| {
                self.spellings(term).unwrap_or_else(|| {
                    literal(&term.value).map(str::to_owned).into_iter().collect()
                })
            };
            let values: Vec<String> =
                terms.iter().filter(|term| term.field == id).flat_map(spellings).collect();
            clauses.extend(
                values.chunks(size).map(|values| bundle(&self.index.mapping(id).field, values)),
            );
        }
        self.tally.cost += clauses.len();
        clauses
    }
}

fn bundle(field: &str, values: &[String]) -> Clause {
    let mut query = String::new();
    escape::word(field, &mut query);
    for (index, value) in values.iter().enumerate() {
        query.push_str(if index == 0 { ":(" } else { " OR " });
        escape::quoted(value, &mut query);
    }
    let query = escape::single_quoted(&format!("({query}))^=1"));
    Clause::Lucene(escape::nested(&format!("{{!frange l=1}}query({{!lucene v={query}}})")))
}

fn literal<'v>(value: &'v Value<'_>) -> Option<&'v str> {
    match value {
        Value::Word(text) | Value::Phrase(text, _) => Some(text),
        Value::Interval(interval) if let Interval::Exactly(Point::Number(number)) = &**interval => {
            Some(number)
        }
        _ => None,
    }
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
