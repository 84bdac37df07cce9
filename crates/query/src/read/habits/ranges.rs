//! Ranges and values that the tree has as words: `1990 TO 2000`, `[1990 TO` or `2014-06-15 10:00`.

use std::ops::Range;

use querybox_messages::{Code, Message, Severity, say};
use querybox_syntax::Edit;
use querybox_syntax::lexical::{RangeScan, is_quote, is_space, scan_range};

use crate::FieldId;
use crate::expr::{Expr, Value};
use crate::read::chunks::further_ends;
use crate::read::{Found, Reader, Scope};
use crate::text::unescape;
use crate::value::{self, Interval};

/// Reads `[* TO *]` in the box or group of any field.
pub(super) fn open<'a>(
    reader: &mut Reader<'a, '_>,
    word: Range<usize>,
    scope: Scope,
) -> Option<Found<'a>> {
    let text = reader.text;
    if scope.field == FieldId::DEFAULT || !text[word.start..].starts_with("[*") {
        return None;
    }
    let scan = scan_range(text, word.start);
    let [_, low, _, high, close] = scan.parts;
    (scan.found == 5 && &text[low] == "*" && &text[high] == "*").then(|| Found {
        expr: Expr::term(scope.field, &(word.start..close.end), Value::Exists),
        end: close.end,
    })
}

/// Reads the longest value or range of an ordered field that starts with `word`.
pub(super) fn read<'a>(
    reader: &mut Reader<'a, '_>,
    word: Range<usize>,
    scope: Scope,
) -> Option<Found<'a>> {
    let (text, field_type) = (reader.text, reader.type_of(scope));
    if !field_type.is_ordered() || &text[word.clone()] == "*" {
        return None;
    }
    let read = |text: &str| Interval::parse(text, field_type);
    let alone = || Some((read(&unescape(&text[word.clone()]))?, word.end));
    match spaced_value(text, word.clone(), &read).or_else(alone) {
        Some((interval, end)) => {
            Some(Found { expr: reader.interval(interval, word.start..end, scope), end })
        }
        None => reader
            .loose_range(&Some(scan_range(text, word.start)).filter(|scan| scan.found > 0)?, scope),
    }
}

/// The longest value that `read` makes of the word at `first` and those after it, and its end.
#[inline]
pub(in crate::read) fn spaced_value(
    text: &str,
    first: Range<usize>,
    read: &dyn Fn(&str) -> Option<Interval>,
) -> Option<(Interval, usize)> {
    further_ends(text, first.end, may_go_on).into_iter().rev().find_map(|end| {
        let text = text[first.start..end].replace(is_space, " ");
        let is_whole = text
            .trim_end_matches(',')
            .ends_with(|c: char| c.is_alphanumeric() || "]}*?".contains(c))
            && text.matches(is_quote).count().is_multiple_of(2);
        Some((read(&text).filter(|_| is_whole)?, end))
    })
}

impl<'a> Reader<'a, '_> {
    /// Reads a range that the tree has as words: one with no key before it, or one half typed.
    fn loose_range(&mut self, scan: &RangeScan, scope: Scope) -> Option<Found<'a>> {
        let [open, low, _, high, close] = scan.parts.clone().map(|part| &self.text[part]);
        let range = scan.parts[0].start..scan.parts[scan.found - 1].end;
        let is_end =
            |text: &str| text == "*" || value::end(text, true, self.type_of(scope)).is_some();
        let has_both = is_end(low) && is_end(high);
        let rest = self.text[range.end..].trim_start_matches(is_space);
        let starts_to = rest.starts_with(['T', 't']) && rest[1..].chars().all(is_space);
        let half_typed = (scan.found < 2 || is_end(low) || rest.is_empty())
            && scan.found < 5
            && (rest.is_empty() || starts_to);
        let next_to_it = self.text[range.end..].chars().next();
        let ends_item = next_to_it.is_none_or(|c| is_space(c) || "()（）".contains(c));
        if !(has_both && ends_item || half_typed) || self.text[range.clone()].contains(is_quote) {
            return None;
        }
        let end = if half_typed { self.text.len() } else { range.end };
        if scan.found < 5 {
            let removal = self.removal(self.around.item.start..end);
            let fix = if has_both {
                (say::close_range(), Edit::new(range.end..range.end, "]"))
            } else {
                (say::remove_it(), removal)
            };
            self.unclosed_range(scan.parts[0].clone(), fix, half_typed);
        }
        let close = if close.is_empty() { "]" } else { close };
        let expr = if has_both {
            self.bracketed([open, low, high, close], range, scope)
        } else {
            Expr::NOTHING
        };
        Some(Found { expr, end })
    }

    pub(super) fn unclosed_range(
        &mut self,
        open: Range<usize>,
        (label, edit): (Message, Edit),
        unfinished: bool,
    ) {
        if let Some(error) = self.diagnostics.add(Code::UnclosedRange, Severity::Error, open) {
            (error.said, error.unfinished) = (say::unclosed_range(), unfinished);
            error.fix(label, vec![edit]);
        }
    }
}

/// Whether a value may go on with `rest`. A minus that touches a term is a negation.
fn may_go_on(rest: &str) -> bool {
    let starts =
        |word: &str| rest.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word));
    rest.starts_with(|c: char| {
        value::digit(c).is_some()
            || is_quote(c)
            || matches!(c, '*' | '.' | ']' | '}' | '‐'..='―' | '−')
    }) || ["- ", "to ", "now", "today", "yesterday"].into_iter().any(starts)
}
