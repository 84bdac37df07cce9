//! The ways to read a search.

use querybox_meaning::Meaning;
use querybox_query::{FieldId, Join};
use querybox_queryset::Queryset;
use querybox_syntax::Document;

use crate::reading::{Reading, Source};
use crate::{MeaningError, Querybox, UnknownField};

impl Querybox {
    /// Reads a query. Any text has a reading.
    #[inline]
    pub fn read<'a>(&'a self, text: &'a str) -> Reading<'a> {
        Reading::new(self, self.text(text, FieldId::DEFAULT), false)
    }

    /// Reads a query whose terms are looked for in `field`, unless they name a key.
    pub fn read_in<'a>(&'a self, field: &str, text: &'a str) -> Result<Reading<'a>, UnknownField> {
        Ok(Reading::new(self, self.text(text, self.field(field)?), false))
    }

    /// Reads a form: pairs of a key and the text of its box. An empty key is the default field.
    pub fn read_form<'a>(
        &'a self,
        boxes: &[(&str, &'a str)],
        join: Join,
    ) -> Result<Reading<'a>, UnknownField> {
        let boxes = boxes.iter().map(|&(field, text)| Ok((self.field(field)?, text)));
        Ok(Reading::new(self, Source::Form(boxes.collect::<Result<_, _>>()?, join), false))
    }

    /// Reads a query that is written as data.
    pub fn read_queryset<'a>(&'a self, queryset: &'a Queryset) -> Reading<'a> {
        Reading::new(self, Source::Queryset(queryset), false)
    }

    /// Reads a meaning that was built, rewritten or sent, and checks it like any other input.
    ///
    /// ```
    /// use querybox::meaning::{Node, Value};
    ///
    /// let querybox = querybox::Querybox::default();
    /// let mut meaning = querybox.read("dune OR messiah").meaning().unwrap();
    /// meaning.root = Node::And(vec![meaning.root, Node::term("language", Value::Word("eng".into()))]);
    /// assert_eq!(querybox.read_meaning(&meaning)?.explicit().unwrap(), "(dune OR messiah) AND language:eng");
    /// # Ok::<(), querybox::MeaningError>(())
    /// ```
    pub fn read_meaning<'a>(&'a self, meaning: &'a Meaning) -> Result<Reading<'a>, MeaningError> {
        let expr = querybox_query::meaning::check(meaning, self.config(), &|name| {
            self.parts.queryset.reaches(name)
        });
        Ok(Reading::of_meaning(self, expr.map_err(MeaningError)?, meaning.text.as_deref()))
    }

    /// Starts a document, which takes edits and reparses only the terms around them.
    pub fn document(&self, text: impl Into<String>) -> Document {
        Document::new(text, self.dialect())
    }

    /// Reads a document, with the tree that it already has if that is of this dialect.
    ///
    /// A version of the document is read only when something needs that. The last such reading is
    /// kept, so that further answers about the same text need none.
    pub fn read_document<'a>(&'a self, document: &'a Document) -> Reading<'a> {
        Reading::new(self, self.edited(document, FieldId::DEFAULT), false)
    }

    #[inline]
    pub(crate) fn text<'a>(&self, text: &'a str, field: FieldId) -> Source<'a> {
        let tree = (text.len() <= self.max_query_bytes()).then(|| self.dialect().parse(text));
        Source::Text { text, tree, field }
    }

    pub(crate) fn edited<'a>(&self, document: &'a Document, field: FieldId) -> Source<'a> {
        match document.text() {
            text if text.len() > self.max_query_bytes() || document.dialect() != self.dialect() => {
                self.text(text, field)
            }
            _ => Source::Document(document, field),
        }
    }
}
