//! The edits that fixes are made of. They take care not to join or escape their neighbours.

use std::ops::Range;

use querybox_syntax::lexical::{ends_in_escape, is_space};
use querybox_syntax::{Edit, Kind};

use super::Reader;

impl Reader<'_, '_> {
    /// The edit that removes the item at `range`, and an operator that it would leave dangling.
    pub(super) fn removal(&self, range: Range<usize>) -> Edit {
        let next_operator = self.around.next.filter(|element| {
            matches!(element.kind(), Kind::And | Kind::Or | Kind::Near)
                && element.range().start >= range.end
        });
        self.cut(match (self.around.operator, next_operator) {
            _ if self.around.follows_text_key => range,
            (Some((_, previous_end)), _) => previous_end..range.end,
            (None, Some(operator)) => {
                range.start
                    ..self.text.len()
                        - self.text[operator.range().end..].trim_start_matches(is_space).len()
            }
            (None, None) => {
                self.item_with_its_space().start..self.item_with_its_space().end.max(range.end)
            }
        })
    }

    /// The item with the space before it or, if it is the first, the space after it.
    pub(super) fn item_with_its_space(&self) -> Range<usize> {
        let item = &self.around.item;
        match self.around.next {
            Some(next)
                if self.around.previous_end == item.start
                    && !self.text[..item.start].ends_with(char::is_alphanumeric) =>
            {
                item.start..next.range().start.max(item.end)
            }
            _ => self.around.previous_end..item.end,
        }
    }

    /// The edit that removes `range` without joining the words on its two sides.
    pub(super) fn cut(&self, range: Range<usize>) -> Edit {
        let before = self.text[..range.start].ends_with(|c| !is_space(c) && !"(（:=".contains(c));
        let after = self.text[range.end..].starts_with(|c| !is_space(c) && !")）".contains(c));
        Edit::new(range, if before && after { " " } else { "" })
    }

    /// The edit that puts `closer` at `offset`, where a backslash may stand ready to escape it.
    pub(super) fn closer(&self, offset: usize, closer: &str) -> Edit {
        let guard = if ends_in_escape(&self.text[..offset]) { "\\" } else { "" };
        Edit::new(offset..offset, [guard, closer].concat())
    }

    /// The edit that escapes each character in `range` that `is_syntax`.
    pub(super) fn escaping(&self, range: Range<usize>, is_syntax: &dyn Fn(char) -> bool) -> Edit {
        let (mut text, mut escaped) = (String::new(), false);
        for c in self.text[range.clone()].chars() {
            if is_syntax(c) && !escaped {
                text.push('\\');
            }
            text.push(c);
            escaped = c == '\\' && !escaped;
        }
        Edit::new(range, text)
    }

    /// Where the text before `end` stops, but for white space that is not escaped.
    pub(super) fn trimmed_end(&self, end: usize) -> usize {
        let trimmed = self.text[..end].trim_end_matches(is_space);
        let escaped =
            self.text[trimmed.len()..end].chars().next().filter(|_| ends_in_escape(trimmed));
        trimmed.len() + escaped.map_or(0, char::len_utf8)
    }
}
