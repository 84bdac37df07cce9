//! Lowers the terms of keyword, number, date and raw fields, which need no dismax.

use std::fmt::Write;
use std::ops::Bound;

use querybox_query::FieldType;
use querybox_query::expr::{Expr, Term, Value};
use querybox_query::text::pattern;
use querybox_query::value::{Interval, Point};

use super::words::FUZZY_TERMS;
use super::{Lowering, Thrift};
use crate::clause::Clause;
use crate::escape;

/// `{!terms}` has no escapes, so it needs a separator that no value holds.
const SEPARATORS: [char; 4] = [',', '|', ';', '¦'];

impl Lowering<'_> {
    pub(super) fn exact(&mut self, field: &str, value: &Value<'_>) -> Clause {
        let mut out = String::with_capacity(field.len() + 32);
        escape::word(field, &mut out);
        out.push(':');
        self.cost += 1;
        match value {
            Value::Word(text) | Value::Phrase(text, _) => escape::quoted(text, &mut out),
            Value::Wildcard(found) => escape::chars(pattern(found), &mut out),
            Value::Fuzzy(word, edits) => {
                self.cost += FUZZY_TERMS;
                escape::word(word, &mut out);
                let _ = write!(out, "~{edits}");
            }
            Value::Exists => out.push_str("[* TO *]"),
            Value::Interval(interval) => match &**interval {
                Interval::Exactly(Point::Number(number)) => escape::word(number, &mut out),
                Interval::Exactly(point) => {
                    range(Bound::Included(point), Bound::Included(point), &mut out)
                }
                Interval::Between(low, high) => range(low.as_ref(), high.as_ref(), &mut out),
            },
        }
        Clause::Lucene(out)
    }

    /// `expr` as one value of a `{!terms}`, if clauses must be saved and it can be one.
    pub(super) fn mergeable<'e>(&self, expr: &'e Expr<'e>) -> Option<&'e Term<'e>> {
        let Expr::Term(term) = expr else { return None };
        let is_exact = !matches!(
            self.config.field(term.field).field_type,
            FieldType::Text | FieldType::Boolean
        );
        let is_listable =
            |it: &str| !it.is_empty() && !it.contains(SEPARATORS[SEPARATORS.len() - 1]);
        (self.thrift != Thrift::None && is_exact && literal(&term.value).is_some_and(is_listable))
            .then_some(term)
    }

    /// One `{!terms}` for each field of `terms`, which matches any of its values.
    pub(super) fn terms(&mut self, terms: &[&Term<'_>]) -> Vec<Clause> {
        if terms.is_empty() {
            return Vec::new();
        }
        let merge = |(id, field): (_, &querybox_query::Field)| {
            let values = terms
                .iter()
                .filter(|term| term.field == id)
                .filter_map(|term| literal(&term.value));
            let values: Vec<&str> = values.collect();
            let separator =
                SEPARATORS.into_iter().find(|&c| !values.iter().any(|it| it.contains(c)))?;
            let mut out =
                format!("_query_:\"{{!terms f={} separator='{separator}'}}", field.solr_field);
            escape::within_quotes(&values.join(separator.encode_utf8(&mut [0; 4])), &mut out);
            (!values.is_empty()).then(|| Clause::Lucene(out + "\""))
        };
        let clauses: Vec<Clause> = self.config.keyed_fields().filter_map(merge).collect();
        self.cost += clauses.len();
        clauses
    }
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

/// A period at either end counts whole, in or out.
fn range(low: Bound<&Point>, high: Bound<&Point>, out: &mut String) {
    let (open, low) = match low {
        Bound::Excluded(Point::Period(period)) => ('[', period.next().first_instant()),
        Bound::Excluded(point) => ('{', end(point)),
        Bound::Included(point) => ('[', end(point)),
        Bound::Unbounded => ('[', "*".to_owned()),
    };
    let (high, close) = match high {
        Bound::Included(Point::Period(period)) => (period.next().first_instant(), '}'),
        Bound::Included(point) => (end(point), ']'),
        Bound::Excluded(point) => (end(point), '}'),
        Bound::Unbounded => ("*".to_owned(), ']'),
    };
    let _ = write!(out, "{open}{low} TO {high}{close}");
}

fn end(point: &Point) -> String {
    match point {
        Point::Number(number) => number.clone(),
        Point::Period(period) => period.first_instant(),
        Point::Text(text) => {
            let mut out = String::new();
            escape::quoted(text, &mut out);
            out
        }
    }
}
