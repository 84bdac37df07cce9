//! What an editor needs of a reading: colours, completions, mending and facets.

use std::ops::Range;

use querybox_editor::{self as editor, Completions, Facet, Form, Highlight, Query};
use querybox_query as query;
use querybox_syntax::{Edit, Element, Kind};
use serde::Serialize;

use crate::reading::State;
use crate::{Reading, UnknownField};

/// A known key in a query, and how far it reaches.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Key<'a> {
    /// From the start of the key to the end of all that it applies to.
    #[serde(flatten)]
    pub range: Range<usize>,
    /// The field's own key, whichever of its names was typed.
    pub field: &'a str,
    /// The field's label.
    pub label: &'a str,
    /// Whether it is also read as a word of a title.
    pub ambiguous: bool,
}

/// An element of the syntax tree, in a flat list that any JSON parser can take.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct TreeElement {
    /// The name of its kind.
    pub kind: &'static str,
    /// How many elements lie above it.
    pub depth: usize,
    /// Its place in the text.
    #[serde(flatten)]
    pub range: Range<usize>,
    /// Whether it is a token, rather than a node.
    pub token: bool,
    /// Whether it marks something missing or stray.
    pub error: bool,
}

impl<'a> Reading<'a> {
    /// The colours of the text, in order.
    pub fn highlights(&self) -> Vec<Highlight> {
        self.highlights_in(0..usize::MAX)
    }

    /// The colours of the tokens that overlap `range`. Of a document, only that part is read for them.
    pub fn highlights_in(&self, range: Range<usize>) -> Vec<Highlight> {
        let mut highlights = Vec::new();
        self.each_highlight(range, &mut |highlight| highlights.push(highlight));
        highlights
    }

    /// The text in colour for a terminal, with its control characters made harmless.
    pub fn ansi(&self) -> Option<String> {
        self.typed().map(|(text, ..)| editor::render::ansi(text, &self.highlights()))
    }

    /// The text as HTML, with each highlight in a `<span class="qb-TAG">`.
    pub fn html(&self) -> Option<String> {
        self.typed().map(|(text, ..)| editor::render::html(text, &self.highlights()))
    }

    /// The known keys, by position.
    pub fn keys(&self) -> Vec<Key<'a>> {
        let key = |key: &query::KeyUse| {
            let field = self.querybox.config().field(key.field);
            let label = self.catalogue.label(&field.key, &field.label);
            Key {
                field: &field.key,
                label,
                range: key.key.start..key.value.end,
                ambiguous: key.is_ambiguous,
            }
        };
        self.read().0.iter().flat_map(|reading| &reading.keys).map(key).collect()
    }

    /// The elements of the tree in order, but for white space.
    pub fn tree_elements(&self) -> Vec<TreeElement> {
        let mut elements = Vec::new();
        self.each_element(&mut |element| elements.push(element));
        elements
    }

    /// What may be typed at the byte offset `cursor`, if that is a place in the text.
    pub fn completions(&self, cursor: usize) -> Option<Completions> {
        self.query()
            .filter(|query| query.text.is_char_boundary(cursor))
            .map(|query| editor::complete(query, cursor, self.catalogue))
    }

    /// The opening and closing bracket, if one of a pair touches `cursor`.
    pub fn brackets(&self, cursor: usize) -> Option<[Range<usize>; 2]> {
        editor::matching_bracket(self.tree()?, cursor)
    }

    /// The text with its misspelt keys and reversed ranges mended, and each error whose fix keeps its reading.
    pub fn fixed(&self) -> Option<String> {
        self.typed().map(|(text, _, field)| editor::mend(text, field, self.querybox.config()))
    }

    /// The edits that add, exclude, replace or remove a `field:value`. [`Edit::apply`] makes them.
    pub fn facet(&self, field: &str, change: Facet<'_>) -> Result<Vec<Edit>, UnknownField> {
        let field = self.querybox.keyed_field(field)?;
        Ok(self.query().map(|query| editor::facet_edits(query, field, change)).unwrap_or_default())
    }

    /// The query as the boxes of a form with these keys, which finds the same. What fits no box goes
    /// in one with no field. A search that cannot be written as text has no form.
    pub fn form(&self, keys: &[&str]) -> Result<Option<Form>, UnknownField> {
        let fields = keys
            .iter()
            .map(|&key| Ok((key, self.querybox.field(key)?)))
            .collect::<Result<Vec<_>, _>>()?;
        Ok(self.typeable().map(|expr| editor::split(expr, &fields, self.querybox.config())))
    }

    /// The reading, if query text can say it.
    pub(crate) fn typeable(&self) -> Option<&query::expr::Expr<'_>> {
        self.expr()
            .filter(|expr| !crate::counting::has_raw_field(expr) && self.unprintable().is_none())
    }

    pub(crate) fn each_highlight(&self, range: Range<usize>, emit: &mut dyn FnMut(Highlight)) {
        let Some((text, tree, field)) = self.typed() else { return };
        let config = self.querybox.config();
        let is_part = range.start > 0 || range.end < text.len();
        let part = match &self.state {
            State::Deferred(.., whole)
                if is_part && whole.get().is_none() && !tree.is_disguised() =>
            {
                query::Reading::of_window(text, tree, field, config, range.clone())
            }
            _ => None,
        };
        if let Some(reading) = part.as_ref().or_else(|| self.read().0) {
            editor::highlight(Query { text, tree, reading, field, config }, range, emit);
        }
    }

    pub(crate) fn each_element(&self, emit: &mut dyn FnMut(TreeElement)) {
        fn visit(element: Element<'_>, depth: usize, emit: &mut dyn FnMut(TreeElement)) {
            let (kind, token) = (element.kind(), element.token_text().is_some());
            emit(TreeElement {
                kind: kind.id(),
                depth,
                range: element.range(),
                token,
                error: kind.is_error(),
            });
            element
                .children()
                .filter(|element| element.kind() != Kind::Whitespace)
                .for_each(|child| visit(child, depth + 1, emit));
        }
        self.tree().into_iter().for_each(|tree| visit(tree.root(), 0, emit));
    }

    /// Frees the meaning, which of a huge query is the largest part. Only colours and keys are left.
    pub(crate) fn into_colours(mut self) -> Self {
        if let State::Read(Some(reading), _) = &mut self.state {
            reading.expr = query::expr::Expr::All;
        }
        self
    }
}
