//! `"peat bog" | moss`: a bar beside syntax is most likely meant as OR. In `Moss | Lind` it is not.

use querybox_messages::{Code, Severity, say};
use querybox_syntax::Edit;
use querybox_syntax::lexical::{ends_in_escape, is_space};

use super::{Cursor, MOST_EDITS, Review, is_term};

impl Review<'_> {
    /// Notes a bar that stands alone, or at the end of a word where that touches a phrase or group.
    pub(super) fn bar(&mut self, cursor: &Cursor<'_, '_>) {
        let (typed, range) = (self.source(cursor.item), cursor.item.range());
        if typed.matches('|').count() != 1 || self.bars.len() == MOST_EDITS {
            return;
        }
        let (before, after) = (self.is_syntax(cursor.previous), self.is_syntax(cursor.next));
        let at = match typed {
            "|" if (before || after || cursor.in_group)
                && is_term(cursor.previous)
                && is_term(cursor.next) =>
            {
                range.start
            }
            "|" => return,
            _ if before && typed.starts_with('|') => range.start,
            _ if after && typed.strip_suffix('|').is_some_and(|word| !ends_in_escape(word)) => {
                range.end - 1
            }
            _ => return,
        };
        let gap = |is_there: bool| if is_there { "" } else { " " };
        let gaps = [self.text[..at].ends_with(is_space), self.text[at + 1..].starts_with(is_space)]
            .map(gap);
        self.bars.push(Edit::new(at..at + 1, gaps.join(&self.config.syntax.or[0])));
    }

    pub(super) fn report_bars(&mut self) {
        let (edits, or) = (std::mem::take(&mut self.bars), self.config.syntax.or[0].as_str());
        if let Some(first) = edits.first().map(|edit| edit.range.clone()) {
            self.report(
                Code::ForeignSyntax,
                Severity::Hint,
                first,
                say::bar_as_text(or),
                vec![(say::change_to(or), edits)],
            );
        }
    }
}
