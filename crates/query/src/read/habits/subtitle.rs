//! In `Peat bogs -of western Jutland-`, the dashes set off a subtitle and exclude nothing.

use querybox_meaning::words::has_content;
use querybox_syntax::ast::Unary;
use querybox_syntax::lexical::ends_in_escape;
use querybox_syntax::{Element, Kind};

use crate::read::{Found, Reader, Scope};
use crate::text::wildcard;

/// A subtitle has at most this many words after its first.
pub(super) const REACH: usize = 20;

pub(super) fn read<'a, 'r>(
    reader: &mut Reader<'a, 'r>,
    item: Element<'r>,
    scope: Scope,
) -> Option<Found<'a>> {
    if scope.field != scope.text || !reader.source(item).starts_with('-') {
        return None;
    }
    let is_word =
        |word: &Element<'_>| word.kind() == Kind::Word && wildcard(reader.source(*word)).is_none();
    let closes = |word: &Element<'_>| {
        let inside = reader.source(*word).trim_end_matches([',', '.', ';']).strip_suffix('-');
        inside.is_some_and(|inside| has_content(inside) && !ends_in_escape(inside))
    };
    Unary::cast(item)?.operand.filter(is_word)?;
    let last = reader.items_after(item)?.take(REACH).take_while(is_word).find(closes)?;
    let range = item.range().start..last.range().end;
    reader.signs_as_text.push(range.start);
    Some(Found { expr: reader.range_as_text(range.clone(), scope), end: range.end })
}
