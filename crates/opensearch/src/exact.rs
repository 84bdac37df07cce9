//! Lowers the terms of keyword, number, date and raw fields.

use querybox_data::Data;
use querybox_meaning::words::{self, LONGEST_PATTERN};
use querybox_meaning::{End, FieldType, Point, Relative, Step, Term, Unit, Value};
use querybox_messages::Code;

use crate::escape;
use crate::lower::Lowering;
use crate::query::{Query, number, on_field, texts};

/// `index.max_terms_count`, as it comes.
const MOST_TERMS: usize = 65_536;
/// A number or date is a clause for its points, and one for its doc values.
const CLAUSES_A_VALUE: usize = 2;

impl Lowering<'_> {
    /// Whether `term` can be one value of a `terms` query.
    pub(crate) fn is_listable(&self, term: &Term) -> bool {
        self.settings.mapping(&term.field).field.field_type != FieldType::Text
            && !spellings(term).is_empty()
    }

    /// One `terms` query for each field of `terms`.
    pub(crate) fn any_value(&mut self, terms: &[&Term]) -> Vec<Query> {
        let mut queries = Vec::new();
        for mapping in &self.settings.mappings {
            let values: Vec<String> = terms
                .iter()
                .filter(|it| it.field == mapping.field.key)
                .flat_map(|it| spellings(it))
                .collect();
            queries.extend(
                values
                    .chunks(MOST_TERMS)
                    .map(|values| Query::Leaf(on_field("terms", &mapping.qf[0], texts(values)))),
            );
        }
        self.cost += CLAUSES_A_VALUE * queries.len();
        queries
    }

    pub(crate) fn exact(&mut self, term: &Term) -> Option<Query> {
        let mapping = self.settings.mapping(&term.field);
        if mapping.field.field_type == FieldType::Text {
            let forms: Vec<String> = spellings(term).iter().map(|it| escape::quoted(it)).collect();
            self.cost += forms.len() * mapping.qf.len();
            return Some(self.query_string(forms.join(" OR "), mapping, &mapping.qf, None));
        }
        if self.is_listable(term) {
            return Query::any(self.any_value(&[term]));
        }
        self.cost += CLAUSES_A_VALUE;
        let name = mapping.qf[0].as_str();
        let on_field = |kind, settings: Vec<(&str, Data)>| {
            Query::Leaf(on_field(kind, name, Data::of(settings)))
        };
        Some(match &term.value {
            Value::Wildcard(found) if !words::is_too_complex(found) => {
                on_field("wildcard", vec![("value", found.as_str().into())])
            }
            Value::Fuzzy { text, edits } if text.chars().count() <= LONGEST_PATTERN => on_field(
                "fuzzy",
                vec![
                    ("value", text.as_str().into()),
                    ("fuzziness", number((*edits).into())),
                    ("rewrite", "constant_score".into()),
                ],
            ),
            Value::Wildcard(text) | Value::Fuzzy { text, .. } => {
                self.warn(Code::PatternTooComplex, term);
                on_field("term", vec![("value", Data::Text(words::as_typed(text)))])
            }
            value => range(name, value),
        })
    }

    /// A value in a field whose type is not known. One that does not suit it matches nothing.
    pub(crate) fn raw(&mut self, term: &Term) -> Query {
        self.cost += CLAUSES_A_VALUE;
        let Value::Phrase { text, .. } = &term.value else {
            return range(&term.field, &term.value);
        };
        let fields = texts(std::slice::from_ref(&term.field));
        Query::leaf(
            "multi_match",
            [
                ("query", text.as_str().into()),
                ("fields", fields),
                ("type", "phrase".into()),
                ("lenient", Data::Flag(true)),
            ],
        )
    }
}

/// The exact values that `term` stands for, if it stands for such.
fn spellings(term: &Term) -> Vec<String> {
    match &term.value {
        Value::Word(text) | Value::Phrase { text, .. } => {
            [text].into_iter().chain(&term.clean).cloned().collect()
        }
        Value::Identifier { scheme, text } => scheme.forms(text),
        Value::Boolean(flag) => vec![flag.to_string()],
        Value::Exactly(Point::Number(number)) => vec![number.clone()],
        _ => Vec::new(),
    }
}

fn range(field: &str, value: &Value) -> Query {
    let ends = match value {
        Value::Exactly(point) => {
            [Some(End::new(point.clone(), true)), Some(End::new(point.clone(), true))]
        }
        Value::Range { low, high } if low.is_some() || high.is_some() => {
            [low.clone(), high.clone()]
        }
        _ => return Query::leaf("exists", [("field", field.into())]),
    };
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
