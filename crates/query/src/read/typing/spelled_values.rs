//! Values with spaces in them, such as `1990 TO 2000`, and dates that can be read in two ways.

use std::ops::Range;

use querybox_messages::{Code, Severity, say};
use querybox_syntax::Edit;
use querybox_syntax::lexical::{is_quote, is_space};

use super::further_ends;
use crate::read::Reader;
use crate::value::{Interval, dates};

impl Reader<'_, '_> {
    /// The longest value that `read` makes of the word at `first` and those after it, and its end.
    #[inline]
    pub(in crate::read) fn spaced_value(
        &self,
        first: Range<usize>,
        read: &dyn Fn(&str) -> Option<Interval>,
    ) -> Option<(Interval, usize)> {
        further_ends(self.text, first.end, may_go_on).into_iter().rev().find_map(|end| {
            let text = self.text[first.start..end].replace(is_space, " ");
            let is_whole = text.ends_with(|c: char| c.is_alphanumeric() || "]}*?".contains(c))
                && text.matches(is_quote).count().is_multiple_of(2);
            Some((read(&text).filter(|_| is_whole)?, end))
        })
    }

    /// Reports the dates in `range` that may have their day or their month first, if there are any.
    pub(in crate::read) fn ambiguous_date(&mut self, range: Range<usize>) -> bool {
        let (mut fixes, mut start) = ([Vec::new(), Vec::new()], range.start);
        let typed = &self.text[range.clone()];
        let is_edge =
            |c: char| !c.is_ascii_digit() && c != '/' && (c != '-' || typed.contains('/'));
        for piece in typed.split_inclusive(is_edge).take(40) {
            let date = piece.trim_end_matches(is_edge);
            if let [Some(one), Some(other)] = dates::readings(date)
                && one != other
            {
                let edit = |period: querybox_meaning::Period| {
                    Edit::new(start..start + date.len(), period.to_string())
                };
                fixes[0].push(edit(one));
                fixes[1].push(edit(other));
            }
            start += piece.len();
        }
        let is_found = !fixes[0].is_empty();
        if is_found
            && let Some(error) = self.diagnostics.add(Code::AmbiguousDate, Severity::Error, range)
        {
            error.said = say::ambiguous_date(typed);
            fixes
                .into_iter()
                .for_each(|edits| error.fix(say::change_to(edits[0].text.clone()), edits));
        }
        is_found
    }
}

/// Whether a value may go on with `rest`. A minus that touches a term is a negation.
fn may_go_on(rest: &str) -> bool {
    let starts =
        |word: &str| rest.get(..word.len()).is_some_and(|it| it.eq_ignore_ascii_case(word));
    rest.starts_with(|c: char| {
        c.is_ascii_digit() || is_quote(c) || matches!(c, '*' | '.' | ']' | '}' | '‐'..='―' | '−')
    }) || ["- ", "to ", "now"].into_iter().any(starts)
}
