//! Text as a searcher sees it: without the marks that have no shape, and with `＂` and `＊` as ASCII.
//!
//! Such text is parsed and read in its visible form, so that no rule need know these characters.

use std::ops::Range;

use rowan::{GreenNode, GreenNodeData, GreenToken, NodeOrToken};

use crate::Kind;
use crate::bytes::has_byte;
use crate::green::Green;

/// The visible form of a text, and the way back to its offsets.
#[derive(Clone, Debug)]
pub struct Visible {
    text: String,
    /// From each of these visible offsets on, the typed text is this many bytes ahead.
    shifts: Vec<(usize, usize)>,
    typed_length: usize,
}

/// Whether `c` is a bidi mark, an isolate or a joiner of words, or is full-width `"` or `*`.
pub fn is_disguised(c: char) -> bool {
    matches!(c, '\u{61C}' | '\u{200E}' | '\u{200F}' | '\u{202A}'..='\u{202E}')
        || matches!(c, '\u{2060}'..='\u{2069}' | '＂' | '＊')
}

impl Visible {
    /// The visible form of `typed`, unless that is `typed` itself. A backslash keeps a character.
    #[inline]
    pub fn of(typed: &str) -> Option<Visible> {
        if has_byte(typed, |byte| !byte.is_ascii()) { Visible::of_unicode(typed) } else { None }
    }

    fn of_unicode(typed: &str) -> Option<Visible> {
        typed.contains(is_disguised).then_some(())?;
        let (mut text, mut shifts, mut escaped) = (String::new(), Vec::new(), false);
        for (at, c) in typed.char_indices() {
            let shown = match c {
                _ if escaped || !is_disguised(c) => Some(c),
                '＂' => Some('"'),
                '＊' => Some('*'),
                _ => None,
            };
            escaped = c == '\\' && !escaped;
            let Some(shown) = shown else { continue };
            text.push(shown);
            let shift = at + c.len_utf8() - text.len();
            if shifts.last().map_or(0, |&(_, last)| last) != shift {
                shifts.push((text.len(), shift));
            }
        }
        (text != typed).then_some(Visible { text, shifts, typed_length: typed.len() })
    }

    /// The visible text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Where a visible range was typed. A mark goes with the character after it, if there is one.
    pub fn typed(&self, range: Range<usize>) -> Range<usize> {
        let typed = |offset: usize| match self.shifts.partition_point(|&(at, _)| at <= offset) {
            _ if offset == self.text.len() && offset > 0 => self.typed_length,
            0 => offset,
            after => offset + self.shifts[after - 1].1,
        };
        typed(range.start)..typed(range.end)
    }

    /// The tree of the visible text, with the `typed` text in its tokens.
    pub(crate) fn restore(&self, root: &GreenNodeData, typed: &str) -> GreenNode {
        if self.text.is_empty() {
            let marks = GreenToken::new(Kind::Whitespace.raw(), typed);
            return GreenNode::new(root.kind(), [marks.into()]);
        }
        self.restore_node(root, typed, &mut 0)
    }

    fn restore_node(&self, node: &GreenNodeData, typed: &str, offset: &mut usize) -> GreenNode {
        let mut children: Vec<Green> = Vec::with_capacity(node.children().len());
        for child in node.children() {
            let visible = *offset..*offset + crate::green::length(child);
            let range = self.typed(visible.clone());
            children.push(match child {
                _ if range.len() == visible.len() => child.to_owned(),
                NodeOrToken::Node(node) => self.restore_node(node, typed, offset).into(),
                NodeOrToken::Token(token) => GreenToken::new(token.kind(), &typed[range]).into(),
            });
            *offset = visible.end;
        }
        GreenNode::new(node.kind(), children)
    }
}
