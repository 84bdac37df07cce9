//! A configuration, and the ways to read a search with it.

use std::sync::Arc;

use querybox_query::data::{Data, Problem};
use querybox_query::{Config, ConfigError, FieldId, Join, Queryset};
use querybox_solr::Target;
use querybox_syntax::{Dialect, Document};

use crate::reading::{Reading, Source};

/// A configuration, ready to read searches with. Cloning is cheap, and threads may share one.
///
/// The default is the `catalog` preset.
#[derive(Clone, Debug)]
pub struct Querybox {
    pub(crate) target: Arc<Target>,
}

/// A name that is no key of the configuration.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct UnknownField {
    message: String,
}

impl Querybox {
    /// Reads a configuration file.
    pub fn from_toml(toml: &str) -> Result<Self, ConfigError> {
        Ok(Querybox::new(Config::from_toml(toml)?)?)
    }

    /// A built-in configuration: `catalog`, `blacklight`, `stanford`, `libris` or `islandora`.
    pub fn preset(name: &str) -> Result<Self, ConfigError> {
        Ok(Querybox::new(Config::preset(name)?)?)
    }

    /// Reads a query. Any text has a reading.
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

    /// Starts a document, which takes edits and reparses only the terms around them.
    pub fn document(&self, text: impl Into<String>) -> Document {
        Document::new(text, self.dialect())
    }

    /// Reads a document from [`Querybox::document`], with the tree that it already has.
    pub fn read_document<'a>(&'a self, document: &'a Document) -> Reading<'a> {
        Reading::new(self, self.edited(document, FieldId::DEFAULT), false)
    }

    /// The keywords, aliases and nesting limit, which are all that a tree depends on.
    pub fn dialect(&self) -> &Dialect {
        &self.config().dialect
    }

    /// Decodes a configuration where TOML and Unicode's tables are not at hand. Not public.
    #[doc(hidden)]
    pub fn from_data(
        data: &Data,
        normal_forms: fn(&str) -> [String; 2],
    ) -> Result<Self, ConfigError> {
        Ok(Querybox::new(Config::from_data(data, normal_forms)?)?)
    }

    /// The settings, for querybox's own crates. Not public.
    #[doc(hidden)]
    pub fn config(&self) -> &Config {
        self.target.config()
    }

    pub(crate) fn field(&self, key: &str) -> Result<FieldId, UnknownField> {
        if key.is_empty() { Ok(FieldId::DEFAULT) } else { self.keyed_field(key) }
    }

    pub(crate) fn keyed_field(&self, key: &str) -> Result<FieldId, UnknownField> {
        self.config().known_key(key).map_err(|problem| UnknownField { message: problem.message })
    }

    pub(crate) fn text<'a>(&self, text: &'a str, field: FieldId) -> Source<'a> {
        let tree = (text.len() <= self.config().limits.length).then(|| self.dialect().parse(text));
        Source::Text { text, tree, field }
    }

    pub(crate) fn edited<'a>(&self, document: &'a Document, field: FieldId) -> Source<'a> {
        let text = document.text();
        let tree = (text.len() <= self.config().limits.length).then(|| document.tree().clone());
        Source::Text { text, tree, field }
    }

    fn new(config: Config) -> Result<Self, Problem> {
        Ok(Querybox { target: Arc::new(Target::new(config)?) })
    }
}

impl Default for Querybox {
    fn default() -> Self {
        Querybox::preset("catalog").expect("the tests load every preset")
    }
}
