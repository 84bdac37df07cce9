//! A configuration, and the ways to read a search with it.

use std::sync::Arc;

use querybox_data::{Data, Decoded};
use querybox_editor::Guide;
use querybox_meaning::{Field, Meaning};
use querybox_messages::say;
use querybox_query::config::{Foreign, Platform};
use querybox_query::{Config, FieldId, Join};
use querybox_queryset::{Queryset, Settings};
use querybox_solr::{Style, Target};
use querybox_syntax::{Dialect, Document};

use crate::reading::{Reading, Source};
use crate::{ConfigBuilder, ConfigError, IS_WHOLE, MeaningError, UnknownField};

/// The keys of the configuration file that are not the language's.
const FOREIGN: Foreign<'_> = Foreign {
    tables: &["solr", "opensearch", "queryset"],
    text_keys: querybox_solr::TEXT_KEYS,
    field_keys: querybox_solr::FIELD_KEYS,
    limits: &["clauses"],
};

/// A configuration, ready to read searches with. Cloning is cheap, and threads may share one.
///
/// The default is the `catalog` preset.
#[derive(Clone, Debug)]
pub struct Querybox {
    pub(crate) parts: Arc<Parts>,
}

/// What each crate has made of its part of the configuration.
#[derive(Debug)]
pub(crate) struct Parts {
    pub(crate) solr: Target,
    pub(crate) queryset: Settings,
    /// A setting that has no counterpart there is an error only when that engine is asked for.
    #[cfg(feature = "opensearch")]
    pub(crate) opensearch: Decoded<querybox_opensearch::Target>,
}

impl Querybox {
    /// Reads a configuration file.
    pub fn from_toml(toml: &str) -> Result<Self, ConfigError> {
        ConfigBuilder::from_toml(toml)?.build()
    }

    /// A built-in configuration: `catalog`, `blacklight`, `stanford`, `libris` or `islandora`.
    pub fn preset(name: &str) -> Result<Self, ConfigError> {
        ConfigBuilder::preset(name)?.build()
    }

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
    /// A version of the document is read only when something needs that, and then only once.
    pub fn read_document<'a>(&'a self, document: &'a Document) -> Reading<'a> {
        Reading::new(self, self.edited(document, FieldId::DEFAULT), false)
    }

    /// The keywords, aliases and nesting limit, which are all that a tree depends on.
    #[inline]
    pub fn dialect(&self) -> &Dialect {
        &self.config().dialect
    }

    /// The search fields that have a key.
    pub fn fields(&self) -> &[Field] {
        &self.config().fields[1..]
    }

    /// The field of text with no key.
    pub fn default_field(&self) -> &Field {
        &self.config().fields[0]
    }

    /// The shape of Solr requests, where a reading is given no other.
    #[inline]
    pub fn style(&self) -> Style {
        self.parts.solr.style()
    }

    /// The first value of a parameter in `[solr.params]`, such as `qt`.
    pub fn solr_param(&self, name: &str) -> Option<&str> {
        self.parts.solr.param(name)
    }

    /// The length in bytes past which a query is refused unread.
    #[inline]
    pub fn max_query_bytes(&self) -> usize {
        self.config().limits.length
    }

    /// The fields and the syntax of this configuration, in the language `locale`.
    pub fn guide(&self, locale: &str) -> Guide {
        querybox_editor::guide(self.config(), self.config().locales.get(locale))
    }

    /// How many hits there are, in the language `locale`: `12 hits`, or `No hits.`
    pub fn hits_in_words(&self, count: u64, locale: &str) -> String {
        self.config().locales.get(locale).word(&match count {
            0 => say::no_hits(),
            1 => say::one_hit(),
            count => say::hits(count.to_string()),
        })
    }

    /// Decodes a configuration on any platform. Not public.
    #[doc(hidden)]
    pub fn from_data(data: &Data, platform: Platform) -> Decoded<Self> {
        let config = Config::from_data(data, &FOREIGN, platform)?;
        #[cfg(feature = "opensearch")]
        querybox_opensearch::Target::check_table(data)?;
        let parts = Parts {
            #[cfg(feature = "opensearch")]
            opensearch: querybox_opensearch::Target::new(data, &config.fields),
            queryset: if IS_WHOLE { Settings::from_data(data)? } else { Settings::default() },
            solr: if IS_WHOLE {
                Target::new(config, data)?
            } else {
                Target::without_settings(config)
            },
        };
        Ok(Querybox { parts: Arc::new(parts) })
    }

    #[inline]
    pub(crate) fn config(&self) -> &Config {
        self.parts.solr.config()
    }

    pub(crate) fn field(&self, key: &str) -> Result<FieldId, UnknownField> {
        if key.is_empty() { Ok(FieldId::DEFAULT) } else { self.keyed_field(key) }
    }

    pub(crate) fn keyed_field(&self, key: &str) -> Result<FieldId, UnknownField> {
        self.config().known_key(key).map_err(UnknownField)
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

impl Default for Querybox {
    fn default() -> Self {
        Querybox::preset("catalog").expect("the tests load every preset")
    }
}
