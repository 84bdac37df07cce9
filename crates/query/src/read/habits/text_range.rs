//! `shelf:[QA 76 TO "QA 77.5"]`: a range of text whose ends have spaces, quotes or escapes.

use std::ops::Bound::{Excluded, Included, Unbounded};
use std::ops::Range;

use querybox_meaning::Point;
use querybox_messages::say;
use querybox_syntax::lexical::{ends_in_escape, is_quote, is_space};

use crate::expr::Expr;
use crate::read::{Found, Reader, Scope};
use crate::text::{unescape, unquote};
use crate::value::Interval;

/// The two ends and their `TO` are at most this many further words.
pub(super) const REACH: usize = 20;
const LONGEST: usize = 300;

pub(super) fn read<'a>(
    reader: &mut Reader<'a, '_>,
    word: Range<usize>,
    scope: Scope,
) -> Option<Found<'a>> {
    let (field, rest) = (reader.config.field(scope.field), &reader.text[word.start..]);
    if !field.ordered
        || !rest.starts_with(['[', '{'])
        || field.listed_value(&reader.text[word.clone()]).is_some()
    {
        return None;
    }
    let near = &rest[..rest.floor_char_boundary(LONGEST)];
    let close = near.match_indices([']', '}']).find(|(at, _)| !ends_in_escape(&near[..*at]));
    let typed = close.map_or(near, |(at, _)| &near[..=at]);
    let end = word.start + typed.len();
    let is_one_run = typed.split(is_space).count() <= REACH / 2 && !has_bare_parenthesis(typed);
    if close.is_none() && is_one_run && end == reader.text.len() {
        let removal = reader.removal(reader.around.item.start..end);
        reader.unclosed_range(word.start..word.start + 1, (say::remove_it(), removal), true);
        return Some(Found { expr: Expr::NOTHING, end });
    }
    let ends_item = reader.text[end..].chars().next().is_none_or(|c| is_space(c) || c == ')');
    let interval = parse(close.and(Some(typed)).filter(|_| is_one_run && ends_item)?)?;
    Some(Found { expr: reader.interval(interval, word.start..end, scope), end })
}

/// A parenthesis would start a group in the tree, which may reach past the range.
fn has_bare_parenthesis(typed: &str) -> bool {
    typed.match_indices(['(', ')', '（', '）']).any(|(at, _)| !ends_in_escape(&typed[..at]))
}

/// Reads a range with its brackets.
pub(in crate::read) fn parse(typed: &str) -> Option<Interval> {
    let inside = &typed[1..typed.len() - 1];
    let is_outside_quotes = |at: usize| inside[..at].matches(is_quote).count().is_multiple_of(2);
    let to =
        |word: &str| inside.match_indices(word).map(|(at, _)| at).find(|&at| is_outside_quotes(at));
    let at = to(" TO ").or_else(|| to(" to ")).or_else(|| inside.find(" TO "))?;
    let bound = |end: &str, is_included: bool| {
        let end = end.trim_start_matches(is_space);
        let end = Some(end.trim_end_matches(is_space))
            .filter(|bare| !ends_in_escape(bare))
            .unwrap_or(end);
        let is_quoted =
            end.starts_with(is_quote) && end.ends_with(is_quote) && end.chars().count() > 1;
        let text = if is_quoted { unquote(end) } else { unescape(end) };
        let point = (!text.is_empty()).then(|| Point::Text(text.into_owned()))?;
        Some(if end == "*" {
            Unbounded
        } else if is_included {
            Included(point)
        } else {
            Excluded(point)
        })
    };
    Some(Interval::Between(
        bound(&inside[..at], typed.starts_with('['))?,
        bound(&inside[at + " TO ".len()..], typed.ends_with(']'))?,
    ))
}
