//! `year:2014-06` is a month, and not the years from 2014 to 2106.

use std::ops::Range;

use querybox_meaning::{FieldType, Period};
use querybox_messages::{Code, Severity, say};
use querybox_syntax::Edit;

use crate::read::{Found, Reader, Scope};
use crate::value::Interval;

pub(super) fn read<'a>(
    reader: &mut Reader<'a, '_>,
    word: Range<usize>,
    scope: Scope,
) -> Option<Found<'a>> {
    let typed = &reader.text[word.clone()];
    let (year, _) =
        typed.split_once('-').filter(|_| reader.type_of(scope) == FieldType::Integer)?;
    // `1998-02` and `2001-12` are sound ranges.
    Period::parse(typed)?;
    Interval::parse(typed, FieldType::Integer)?.unreversed()?;
    if let Some(warning) =
        reader.diagnostics.add(Code::YearAndMonth, Severity::Warning, word.clone())
    {
        warning.said = say::year_and_month(typed, year);
        warning.fix(say::change_to(year), vec![Edit::new(word.clone(), year)]);
    }
    Some(Found { expr: reader.typed_value(year, word.clone(), scope)?, end: word.end })
}
