//! Offsets in the unit that a request asks for.

use std::ops::Range;

use querybox_data::{Decoded, Problem};
use querybox_editor::offsets::Index;
use querybox_messages::Diagnostic;

use super::request::{Offsets, Window};
use crate::{Completions, Highlight, Key, Reading};

/// The offsets of one text, in the unit that a request asks for.
pub(super) struct Units<'t> {
    pub(super) text: &'t str,
    index: Option<Index<'t>>,
}

impl<'t> Units<'t> {
    pub(super) fn of(unit: Option<Offsets>, text: Option<&'t str>) -> Self {
        let text = text.unwrap_or_default();
        let index = match unit {
            Some(Offsets::Utf16) if !text.is_empty() => Some(Index::utf16(text)),
            Some(Offsets::Chars) if !text.is_empty() => Some(Index::chars(text)),
            _ => None,
        };
        Units { text, index }
    }

    pub(super) fn byte(&self, offset: u32) -> Decoded<usize> {
        let byte = self
            .index
            .as_ref()
            .map_or(Some(offset as usize), |index| index.to_byte(offset as usize));
        byte.filter(|&byte| self.text.is_char_boundary(byte)).ok_or_else(|| {
            Problem::new("this lies past the end of the query, or inside a character")
        })
    }

    pub(super) fn window(&self, window: Option<&Window>) -> Decoded<Range<usize>> {
        let (start, end) = window.map_or((None, None), |window| (window.start, window.end));
        let byte = |offset: Option<u32>, key, open| {
            offset
                .map_or(Ok(open), |offset| self.byte(offset).map_err(|problem| problem.within(key)))
        };
        Ok(byte(start, "start", 0)?..byte(end, "end", usize::MAX)?)
    }

    #[inline]
    pub(super) fn range(&self, bytes: &Range<usize>) -> Range<usize> {
        self.index
            .as_ref()
            .map_or(bytes.clone(), |index| index.from_byte(bytes.start)..index.from_byte(bytes.end))
    }

    pub(super) fn convert(&self, diagnostic: &mut Diagnostic) {
        let edits = diagnostic.fixes.iter_mut().flat_map(|fix| &mut fix.edits);
        edits
            .map(|edit| &mut edit.range)
            .chain([&mut diagnostic.range])
            .for_each(|range| *range = self.range(range));
    }

    pub(super) fn keys<'a>(&self, reading: &Reading<'a>) -> Vec<Key<'a>> {
        let mut keys = reading.keys();
        keys.iter_mut().for_each(|key| key.range = self.range(&key.range));
        keys
    }

    /// The pair that touches the byte offset `cursor`, or none.
    pub(super) fn brackets(
        &self,
        reading: &Reading<'_>,
        cursor: Option<usize>,
    ) -> Vec<Range<usize>> {
        match cursor.and_then(|cursor| reading.brackets(cursor)) {
            Some([open, close]) => vec![self.range(&open), self.range(&close)],
            None => Vec::new(),
        }
    }

    /// What may be typed at the byte offset `cursor`.
    pub(super) fn completions(
        &self,
        reading: &Reading<'_>,
        cursor: Option<usize>,
    ) -> Option<Completions> {
        let mut completions = reading.completions(cursor?)?;
        completions.range = self.range(&completions.range);
        if let Some(value) = &mut completions.value {
            value.range = self.range(&value.range);
        }
        Some(completions)
    }

    /// Gives `emit` each colour in `window`, which is in bytes.
    pub(super) fn each_highlight(
        &self,
        reading: &Reading<'_>,
        window: &Range<usize>,
        emit: &mut dyn FnMut(Highlight),
    ) {
        reading.each_highlight(window.clone(), &mut |mut highlight| {
            highlight.range = self.range(&highlight.range);
            emit(highlight);
        });
    }
}
