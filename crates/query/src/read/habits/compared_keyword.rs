//! `language:>=m` is the comparison `language>=m`, which a keyword field makes only if it is ordered.

use std::ops::Range;

use querybox_meaning::FieldType;

use crate::read::{Found, Reader, Scope};
use crate::text::unescape;
use crate::value::Interval;

pub(super) fn read<'a>(
    reader: &mut Reader<'a, '_>,
    word: Range<usize>,
    scope: Scope,
) -> Option<Found<'a>> {
    let typed = &reader.text[word.clone()];
    let value = typed.strip_prefix(['<', '>'])?;
    let value = value.strip_prefix('=').unwrap_or(value);
    // `<none>` and `<b>x</b>` are values.
    let is_comparison = reader.type_of(scope) == FieldType::Keyword
        && value.starts_with(char::is_alphanumeric)
        && !value.contains('>')
        && reader.config.field(scope.field).listed_value(typed).is_none();
    if is_comparison && reader.config.field(scope.field).ordered {
        let interval = Interval::compared(
            &typed[..typed.len() - value.len()],
            &unescape(value),
            FieldType::Keyword,
        )?;
        return Some(Found { end: word.end, expr: reader.interval(interval, word, scope) });
    }
    let key = reader
        .keys
        .last()
        .filter(|key| is_comparison && key.value.start == word.start && key.operator.len() == 1)?;
    let operator = key.operator.start..word.end - value.len();
    reader.not_comparable(operator.clone(), Some(operator.clone()), scope);
    Some(reader.word(operator.end..word.end, scope.as_text()))
}
