//! Reads only the items round a part of the text, which is enough to colour that part.

use std::ops::Range;

use querybox_messages::Diagnostics;
use querybox_syntax::lexical::is_key_operator;
use querybox_syntax::{Element, Kind, Tree};

use super::habits::LONGEST_REACH;
use super::{Reader, Reading};
use crate::{Config, FieldId};

/// The items before a window that can bear on it: those of one habit, a key before it and a sign before that.
const ITEMS_BEFORE: usize = LONGEST_REACH + 3;

impl<'a> Reading<'a> {
    /// A reading whose keys and signs are right within `window`. Its meaning is only a part.
    ///
    /// Gives `None` where that part alone cannot tell. The text must have no invisible marks.
    pub fn of_window(
        text: &'a str,
        tree: &Tree,
        field: FieldId,
        config: &Config,
        window: Range<usize>,
    ) -> Option<Self> {
        let (mut quiet, window) = (Diagnostics::new(0), window.start..window.end.min(text.len()));
        let reader = Reader { window, ..Reader::new(text, config, &mut quiet) };
        Some(reader.query(tree, field))
            .filter(|reading| !reading.is_literal && text.len() > "*:*".len())
    }
}

impl Reader<'_, '_> {
    /// Where to start among the items of `parent`, so that those in the window are read rightly.
    #[inline]
    pub(super) fn window_start(&self, parent: Element<'_>) -> usize {
        if self.window.start == 0 { 0 } else { self.start_before_window(parent) }
    }

    fn start_before_window(&self, parent: Element<'_>) -> usize {
        let (mut start, mut sound_items) = (self.window.start.min(parent.range().end), 0);
        while sound_items <= ITEMS_BEFORE
            && let Some(item) = start.checked_sub(1).and_then(|last| parent.child_at(last))
        {
            // A key with no value may take the next item, and so decide about the one after that.
            let is_open = self.text[..item.range().end].ends_with(is_key_operator);
            let counts = item.kind() != Kind::Whitespace && !item.kind().is_error() && !is_open;
            (start, sound_items) = (item.range().start, sound_items + usize::from(counts));
        }
        start
    }
}
