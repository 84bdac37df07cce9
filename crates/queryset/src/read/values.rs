//! Resolves a queryset's field names, and reads each value as one literal or range.

use querybox_data::{Decoded, Problem, quoted};
use querybox_meaning::words::has_content;
use querybox_meaning::{FieldType, Point};
use querybox_messages::{Code, Message, Severity, say};
use querybox_query::FieldId;
use querybox_query::expr::{Expr, Raw, Value};
use querybox_query::value::{self, Interval, boolean};
use querybox_syntax::lexical::scan_range;

use super::{Reader, Target, exact};

impl Reader<'_> {
    pub(super) fn named<'d>(&self, name: &'d str, outer: Target<'_>) -> Decoded<Target<'d>> {
        if let Target::Cmodel = outer {
            return Err(Problem::new("content models take no field names"));
        }

        match self.config.key(name) {
            None if self.settings.is_raw_field(name) => Ok(Target::Raw(name)),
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
        match (target, range.and_then(text_range)) {
            (Target::Cmodel, _) => Ok(exact(self.settings.cmodel_field.clone(), self.uri(text)?)),
            (Target::Unnamed, _) => Err(Problem::new("this value lies under no field's name")),
            (Target::Raw(name), Some(interval)) => Ok(Expr::Raw(Box::new(Raw {
                field: name.to_owned(),
                value: Value::Interval(Box::new(interval)),
            }))),
            (Target::Raw(name), None) => Ok(exact(name.to_owned(), text.to_owned())),
            (Target::Field(id), _) => self.typed_value(text, range, id),
        }
    }

    fn typed_value(
        &mut self,
        text: &str,
        range: Option<[&str; 4]>,
        id: FieldId,
    ) -> Decoded<Expr<'static>> {
        let field = self.config.field(id);
        let value = match (field.field_type, range) {
            (FieldType::Text, None) if !has_content(text) => {
                self.warn(Code::OnlyStopWords, say::value_without_letters(text));
                Some(Value::Phrase(text.to_owned().into(), 0))
            }
            (FieldType::Text | FieldType::Keyword, None) => {
                Some(Value::Phrase(text.to_owned().into(), 0))
            }
            (FieldType::Boolean, None) => boolean(text).map(|flag| Value::Word(flag.into())),
            (_, Some(_)) if !field.is_ordered() => {
                return Err(Problem::new(format!(
                    "`{}` has no order, so it takes no range",
                    field.key
                )));
            }
            (field_type, range) => {
                let interval = range.map_or_else(
                    || value::point(text, field_type).map(Interval::Exactly),
                    |parts| {
                        Interval::bracketed(parts, &|text, is_first| {
                            value::end(text, is_first, field_type)
                        })
                    },
                );
                if interval.as_ref().is_some_and(|interval| interval.unreversed().is_some()) {
                    self.warn(Code::ReversedRange, say::value_reversed(text));
                }
                interval.map(|interval| Value::Interval(Box::new(interval)))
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

    fn warn(&mut self, code: Code, said: Message) {
        if let Some(warning) = self.diagnostics.add(code, Severity::Warning, 0..0) {
            warning.said = said;
        }
    }
}

fn text_range(parts: [&str; 4]) -> Option<Interval> {
    Interval::bracketed(parts, &|text, _| (!text.is_empty()).then(|| Point::Text(text.to_owned())))
}
