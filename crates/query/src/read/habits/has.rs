//! `has:isbn`, and where it is switched on `isbn:()`, ask for any value in a field.

use querybox_syntax::ast::{Group, Qualifier};
use querybox_syntax::{Element, Kind};

use crate::expr::{Expr, Value};
use crate::read::key::{touches_value, without_suffixes};
use crate::read::{Found, Reader, Scope};

pub(super) fn key<'a>(
    reader: &mut Reader<'a, '_>,
    item: Element<'_>,
    scope: Scope,
) -> Option<Found<'a>> {
    let start = reader.source(item).get(.."has:".len())?;
    if !reader.config.is_has(start.strip_suffix(':')?) {
        return None;
    }
    let parts = Qualifier::cast(item).filter(|parts| touches_value(*parts))?;
    let (name, suffixes) = without_suffixes(parts.value?);
    let is_name = matches!(name.kind(), Kind::Word | Kind::Phrase);
    let field = reader
        .config
        .key_in(scope.nest, reader.literal(name).trim_end_matches(','))
        .filter(|_| is_name)?;
    reader.note_key(parts, name.range().start..item.range().end, field);
    let any = Expr::term(field, &name.range(), Value::Exists);
    let expr = suffixes.into_iter().fold(any, |any, parts| reader.with_suffixes(any, parts, scope));
    Some(Found { expr, end: item.range().end })
}

pub(super) fn empty_group<'a>(
    reader: &mut Reader<'a, '_>,
    item: Element<'_>,
    scope: Scope,
) -> Option<Found<'a>> {
    let range = item.range();
    let is_any = reader.config.syntax.empty_group_is_any
        && reader.keys.last().is_some_and(|key| key.value == range && key.field == scope.field)
        && Group::cast(item)?.is_empty;
    is_any.then(|| Found { expr: Expr::term(scope.field, &range, Value::Exists), end: range.end })
}
