//! `language:englsh`: a near miss of a value that the field lists.

use querybox_data::{case, nearest};
use querybox_meaning::FieldType;
use querybox_messages::{Code, Severity, say};
use querybox_syntax::{Edit, Element, Kind};

use super::Review;
use crate::FieldId;
use crate::text::{literal, unescape, unquote, wildcard};

/// A shorter value, such as a language's code, is too like other sound ones.
const SHORTEST: usize = 4;

impl Review<'_> {
    pub(super) fn near_miss(&mut self, value: Element<'_>, id: FieldId) {
        let (field, source, mut range) = (self.config.field(id), self.source(value), value.range());
        if field.values.is_empty()
            || field.field_type != FieldType::Keyword
            || wildcard(source).is_some()
            || self.text[range.end..].starts_with('~')
        {
            return;
        }
        let typed = if value.kind() == Kind::Phrase {
            unquote(source)
        } else {
            unescape(source.trim_end_matches(','))
        };
        range.end -= source.len() - source.trim_end_matches(',').len();
        let length = typed.chars().count();
        if length < SHORTEST || field.listed_value(&typed).is_some() {
            return;
        }
        let names = field
            .values
            .iter()
            .flat_map(|listed| listed.label.as_deref().into_iter().chain([listed.value.as_str()]));
        let Some(meant) = nearest(&typed, names, if length >= 8 { 2 } else { 1 }) else { return };
        let unfinished =
            range.end == self.text.len() && case::lower(meant).starts_with(&case::lower(&typed));
        if let Some(warning) =
            self.diagnostics.add(Code::MisspeltValue, Severity::Warning, range.clone())
        {
            (warning.said, warning.unfinished) =
                (say::misspelt_value(self.config.label(id), meant, &*typed), unfinished);
            warning.fix(
                say::change_to(meant),
                vec![Edit::new(range, literal(meant, &self.config.dialect))],
            );
        }
    }
}
