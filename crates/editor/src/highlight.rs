//! Colours a query as it is read: an unknown key is plain text, and a known one is a key.

use std::ops::Range;

use querybox_query::KeyUse;
use querybox_query::text::wildcard;
use querybox_syntax::{Element, Kind, Tag};
use serde::{Serialize, Serializer};

use crate::Query;

/// A stretch of the query and its colour.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Highlight {
    /// The stretch, in UTF-8 bytes.
    #[serde(flatten)]
    pub range: Range<usize>,
    /// Its colour.
    #[serde(serialize_with = "serialize_tag")]
    #[cfg_attr(feature = "schema", schemars(with = "String"))]
    pub tag: Tag,
}

fn serialize_tag<S: Serializer>(tag: &Tag, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(tag.name())
}

/// Emits the highlights that overlap `within`, in order. A run of plain words is one highlight.
pub fn highlight(query: Query<'_>, within: Range<usize>, emit: &mut dyn FnMut(Highlight)) {
    let mut painter =
        Painter { query, within, keys: &query.reading.keys, value_end: 0, last: None, emit };
    painter.paint(query.tree.root(), false);
    painter.last.into_iter().for_each(painter.emit);
}

struct Painter<'q> {
    query: Query<'q>,
    within: Range<usize>,
    /// The keys that have not been passed yet.
    keys: &'q [KeyUse],
    /// Where the values of the keys that have been passed end.
    value_end: usize,
    /// The highlight that the next token may extend.
    last: Option<Highlight>,
    emit: &'q mut dyn FnMut(Highlight),
}

impl Painter<'_> {
    /// `as_text` is set where the element is read as words, whatever the tree makes of it.
    fn paint(&mut self, element: Element<'_>, as_text: bool) {
        let range = element.range();
        if range.end <= self.within.start || range.start >= self.within.end {
            return;
        }
        while let [key, rest @ ..] = self.keys
            && key.operator.end <= range.start
        {
            (self.value_end, self.keys) = (self.value_end.max(key.value.end), rest);
        }
        let Some(text) = element.token_text() else {
            let is_keyless_range = element.kind() == Kind::Range && range.start >= self.value_end;
            let end = self.within.end;
            return element
                .children_from(self.within.start)
                .take_while(|child| child.range().start < end)
                .for_each(|child| self.paint(child, as_text || is_keyless_range));
        };

        let Some(tag) = element.kind().tag() else { return };
        let reading = self.query.reading;
        let words = if range.start < self.value_end { Tag::Value } else { Tag::Text };
        let tag = match (tag, self.keys.first()) {
            _ if as_text || reading.is_literal && reading.keys.is_empty() && tag != Tag::Error => {
                Tag::Text
            }
            (_, Some(key)) if key.key == range => Tag::Key,
            (_, Some(key)) if key.operator == range => Tag::KeyOperator,
            (Tag::Operator, _) if reading.signs_as_text.binary_search(&range.start).is_ok() => {
                words
            }
            (Tag::Text, _) if wildcard(text).is_some() || (text == "*" && words == Tag::Value) => {
                Tag::Wildcard
            }
            (Tag::Text | Tag::KeyOperator, _) => words,
            (tag, _) => tag,
        };
        match &mut self.last {
            Some(last)
                if last.tag == tag
                    && (last.range.end == range.start
                        || matches!(tag, Tag::Text | Tag::Value | Tag::Error)) =>
            {
                last.range.end = range.end
            }
            last => last.replace(Highlight { range, tag }).into_iter().for_each(&mut *self.emit),
        }
    }
}
