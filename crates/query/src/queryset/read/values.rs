//! Resolves a queryset's field names, and reads each value as one literal or range.

use querybox_syntax::lexical::scan_range;

use super::{Reader, Target, exact};
use crate::config::is_solr_field;
use crate::data::{Decoded, Problem};
use crate::expr::{Expr, Raw, Value};
use crate::text::{has_content, quoted};
use crate::value::{Interval, Point, boolean};
use crate::{Code, FieldType, Severity};

impl Reader<'_> {
    pub(super) fn named<'d>(&self, name: &'d str, outer: Target<'_>) -> Decoded<Target<'d>> {
        if let Target::Cmodel = outer {
            return Err(Problem::new("content models take no field names"));
        }
        let allowed = || {
            is_solr_field(name)
                && self.config.queryset.raw_fields.iter().any(|it| matches(it, name))
        };
        match self.config.key(name) {
            None if allowed() => Ok(Target::Raw(name)),
            _ => self.config.known_key(name).map(Target::Field),
        }
    }

    pub(super) fn value(&mut self, text: &str, target: Target<'_>) -> Decoded<Expr<'static>> {
        let name_length = if let Target::Raw(name) = target { name.len() } else { 0 };
        self.spend(text.len() + name_length)?;
        let scan = scan_range(text, 0);
        let [open, low, _, high, close] = scan.parts.clone().map(|part| &text[part]);
        let range = (scan.found == 5 && scan.parts[4].end == text.len())
            .then_some([open, low, high, close]);
        let id = match target {
            Target::Cmodel => {
                return Ok(exact(self.config.queryset.cmodel_field.clone(), self.uri(text)?));
            }
            Target::Unnamed => return Err(Problem::new("this value lies under no field's name")),
            Target::Raw(name) => {
                return Ok(match range.and_then(text_range) {
                    Some(interval) => Expr::Raw(Box::new(Raw {
                        field: name.to_owned(),
                        value: Value::Interval(Box::new(interval)),
                    })),
                    None => exact(name.to_owned(), text.to_owned()),
                });
            }
            Target::Field(id) => id,
        };
        let field = self.config.field(id);
        let value = match (field.field_type, range) {
            (FieldType::Text, None) if !has_content(text) => {
                self.warn(
                    Code::OnlyStopWords,
                    text,
                    "has no letter or digit, so the index holds nothing of it",
                );
                Some(Value::Phrase(text.to_owned().into(), 0))
            }
            (FieldType::Text | FieldType::Keyword, None) => {
                Some(Value::Phrase(text.to_owned().into(), 0))
            }
            (FieldType::Boolean, None) => boolean(text).map(|it| Value::Word(it.into())),
            (field_type, Some(_)) if !field_type.is_ordered() => {
                return Err(Problem::new(format!(
                    "`{}` has no order, so it takes no range",
                    field.key
                )));
            }
            (field_type, range) => {
                let point = |text: &str| Point::parse(text, field_type);
                let interval = range.map_or_else(
                    || point(text).map(Interval::Exactly),
                    |it| Interval::bracketed(it, &point),
                );
                if interval.as_ref().is_some_and(|it| it.unreversed().is_some()) {
                    self.warn(
                        Code::ReversedRange,
                        text,
                        "ends before it starts, so nothing lies in it",
                    );
                }
                interval.map(|it| Value::Interval(Box::new(it)))
            }
        };
        let wrong = || {
            Problem::new(format!(
                "{} is not a value or range of the {} field `{}`",
                quoted(text),
                field.field_type.name(),
                field.key
            ))
        };
        value.map(|value| Expr::term(id, &(0..0), value)).ok_or_else(wrong)
    }

    fn warn(&mut self, code: Code, value: &str, fault: &str) {
        if let Some(warning) = self.diagnostics.add(code, Severity::Warning, 0..0) {
            warning.message = format!("{} {fault}.", quoted(value));
        }
    }
}

fn text_range(parts: [&str; 4]) -> Option<Interval> {
    Interval::bracketed(parts, &|text| (!text.is_empty()).then(|| Point::Text(text.to_owned())))
}

/// Whether `name` matches `pattern`, in which `*` stands for any text.
fn matches(pattern: &str, name: &str) -> bool {
    let Some((head, pattern)) = pattern.split_once('*') else { return pattern == name };
    let (middle, tail) = pattern.rsplit_once('*').unwrap_or(("", pattern));
    let rest = name.strip_prefix(head).and_then(|rest| rest.strip_suffix(tail));
    rest.and_then(|rest| {
        middle.split('*').try_fold(rest, |rest, part| Some(rest.split_once(part)?.1))
    })
    .is_some()
}
