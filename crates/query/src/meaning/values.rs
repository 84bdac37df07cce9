//! Values in their public form, and the check that one suits its field.

use std::ops::Bound;

use querybox_data::{Decoded, Problem, quoted};
use querybox_meaning::words::has_content;
use querybox_meaning::{End, Field, FieldType, Point, Value as Public, pattern};

use crate::expr::Value;
use crate::value::{self, Interval};

pub(super) fn export(value: &Value<'_>, field: &Field) -> Public {
    let text = || value.text().unwrap_or_default().to_owned();
    let end = |bound: &Bound<Point>| match bound {
        Bound::Included(point) => Some(End::new(point.clone(), true)),
        Bound::Excluded(point) => Some(End::new(point.clone(), false)),
        Bound::Unbounded => None,
    };
    match value {
        Value::Word(word) if field.field_type == FieldType::Boolean => {
            Public::Boolean(word == "true")
        }
        Value::Word(_) | Value::Phrase(_, 0) if let Some(scheme) = field.identifier => {
            Public::Identifier { scheme, text: text() }
        }
        Value::Word(_) => Public::Word(text()),
        Value::Phrase(_, slop) => Public::Phrase { text: text(), slop: *slop },
        Value::Wildcard(_) => Public::Wildcard(text()),
        Value::WildPhrase(_, slop) => Public::WildcardPhrase { pattern: text(), slop: *slop },
        Value::Fuzzy(_, edits) => Public::Fuzzy { text: text(), edits: *edits },
        Value::Exists => Public::Exists,
        Value::Interval(interval) => match &**interval {
            Interval::Exactly(point) => Public::Exactly(point.clone()),
            Interval::Between(low, high) => Public::Range { low: end(low), high: end(high) },
        },
    }
}

/// A value of a search field.
pub(super) fn check<'m>(value: &'m Public, field: &Field) -> Decoded<Value<'m>> {
    use FieldType::{Boolean, Keyword, Text};
    let is_pattern = |text: &str| {
        (has_content(text) || text.contains(char::is_alphanumeric))
            && pattern(text).any(|(_, wild)| wild)
    };
    let typed = |point: &Point| value::point(&point.to_string(), field.field_type);
    let checked = match (value, field.field_type) {
        (Public::Word(text), Text | Keyword) if !text.is_empty() => Some(Value::Word(text.into())),
        (Public::Identifier { text, .. }, Text | Keyword) => Some(Value::Phrase(text.into(), 0)),
        (Public::Phrase { text, slop }, Text)
        | (Public::Phrase { text, slop: slop @ 0 }, Keyword) => {
            Some(Value::Phrase(text.into(), *slop))
        }
        (Public::Wildcard(text), Text | Keyword) if is_pattern(text) => {
            Some(Value::Wildcard(text.into()))
        }
        (Public::WildcardPhrase { pattern, slop }, Text) if is_pattern(pattern) => {
            Some(Value::WildPhrase(pattern.into(), *slop))
        }
        (Public::Fuzzy { text, edits: edits @ (1 | 2) }, Text | Keyword) if has_content(text) => {
            Some(Value::Fuzzy(text.into(), *edits))
        }
        (Public::Boolean(flag), Boolean) => {
            Some(Value::Word(if *flag { "true" } else { "false" }.into()))
        }
        (Public::Exists, _) if !field.key.is_empty() => Some(Value::Exists),
        (Public::Range { .. }, Keyword) if field.ordered => interval(value, &typed),
        (_, field_type) if field_type.is_ordered() => interval(value, &typed),
        _ => None,
    };
    let wrong = || {
        format!("this is no value of the {} field {}", field.field_type.name(), quoted(&field.key))
    };
    checked.ok_or_else(|| Problem::new(wrong()).within("value"))
}

/// A value of a field of the index, whose type is not known.
pub(super) fn check_raw(value: &Public) -> Decoded<Value<'static>> {
    let checked = match value {
        Public::Word(text) | Public::Phrase { text, slop: 0 } => {
            Some(Value::Phrase(text.clone().into(), 0))
        }
        _ => interval(value, &|point| {
            Some(point.to_string()).filter(|text| !text.is_empty()).map(Point::Text)
        }),
    };
    checked.ok_or_else(|| Problem::new("a raw field takes a phrase or a range").within("value"))
}

fn interval(value: &Public, typed: &dyn Fn(&Point) -> Option<Point>) -> Option<Value<'static>> {
    let bound = |end: &Option<End>| match end {
        Some(end) => {
            typed(&end.point).map(if end.included { Bound::Included } else { Bound::Excluded })
        }
        None => Some(Bound::Unbounded),
    };
    Some(Value::Interval(Box::new(match value {
        Public::Exactly(point) => Interval::Exactly(typed(point)?),
        Public::Range { low, high } => Interval::Between(bound(low)?, bound(high)?),
        _ => return None,
    })))
}
