//! `language:eng, title:peat` has the value `eng`, and `year:1990,1994` has two.

use std::ops::Range;

use querybox_meaning::{FieldType, GroupKind};
use querybox_syntax::lexical::is_space;

use crate::expr::Expr;
use crate::read::chunks::chunk_end;
use crate::read::{Found, Reader, Scope};
use crate::value::Interval;

/// A list goes on over at most this many spaces.
pub(super) const REACH: usize = 20;

pub(super) fn read<'a>(
    reader: &mut Reader<'a, '_>,
    word: Range<usize>,
    scope: Scope,
) -> Option<Found<'a>> {
    let typed = &reader.text[word.clone()];
    let is_whole = || reader.config.field(scope.field).listed_value(typed).is_some();
    if scope.field == scope.text || !typed.contains(',') || is_whole() {
        return None;
    }
    let Some(mut values) = listed(reader, word.clone(), scope) else {
        return without_last_comma(reader, word, scope);
    };
    let mut end = word.end;
    for _ in 0..REACH {
        let start = reader.text.len() - reader.text[end..].trim_start_matches(is_space).len();
        let next = start..chunk_end(reader.text, start);
        let goes_on = start > end && reader.text[..end].ends_with(',');
        let Some(more) = listed(reader, next.clone(), scope).filter(|_| goes_on) else { break };
        values.extend(more);
        end = next.end;
    }
    let mut values: Vec<Expr<'a>> =
        values.into_iter().map(|range| value(reader, range, scope)).collect();
    let expr = if values.len() == 1 {
        values.pop()?
    } else {
        Expr::Or(values).grouped(scope.field, GroupKind::Parentheses)
    };
    Some(Found { expr, end })
}

/// The parts of `range` between its commas, if each is a listed value or a year, and there is one.
fn listed(reader: &Reader<'_, '_>, range: Range<usize>, scope: Scope) -> Option<Vec<Range<usize>>> {
    let field = reader.config.field(scope.field);
    let is_years = |typed: &str| {
        typed.chars().take_while(|c| c.is_numeric()).count() == 4
            && matches!(field.field_type, FieldType::Integer | FieldType::Date)
            && Interval::parse(typed, field.field_type).is_some()
    };
    let mut start = range.start;
    let parts = reader.text[range].trim_end_matches(',').split(',').map(|typed| {
        let part = start..start + typed.len();
        start = part.end + 1;
        let is_value = field.listed_value(typed).is_some() || is_years(typed);
        (is_value && reader.config.dialect.keyword(typed).is_none()).then_some(part)
    });
    parts.collect()
}

fn without_last_comma<'a>(
    reader: &mut Reader<'a, '_>,
    word: Range<usize>,
    scope: Scope,
) -> Option<Found<'a>> {
    let typed = reader.text[word.clone()].trim_end_matches(',');
    let is_value = typed.len() < word.len()
        && typed.contains(char::is_alphanumeric)
        && reader.fits(typed, scope);
    // A value of an ordered field may be part of a range, and sheds its comma when that is read.
    (is_value && !reader.type_of(scope).is_ordered()).then(|| Found {
        expr: value(reader, word.start..word.start + typed.len(), scope),
        end: word.end,
    })
}

fn value<'a>(reader: &mut Reader<'a, '_>, range: Range<usize>, scope: Scope) -> Expr<'a> {
    match reader.type_of(scope) {
        FieldType::Keyword => reader.whole_word(range, scope.field),
        _ => reader.typed_word(range, scope).expr,
    }
}
