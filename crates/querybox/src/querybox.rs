//! A configuration, and what each back end has made of it.

use std::sync::Arc;

use querybox_data::{Data, Decoded, IS_WHOLE};
use querybox_editor::Guide;
use querybox_meaning::Field;
use querybox_messages::say;
use querybox_query::config::Platform;
use querybox_query::{Config, FieldId};
use querybox_queryset::Settings;
use querybox_solr::{Style, Target};
use querybox_syntax::Dialect;

use crate::UnknownField;
use crate::analysis::Cache;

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
    config: Config,
    pub(crate) cache: Cache,
    /// The search box's module has no back end.
    solr: Option<Target>,
    pub(crate) queryset: Settings,
    /// A setting that has no counterpart there is an error only when that engine is asked for.
    #[cfg(feature = "opensearch")]
    pub(crate) opensearch: Decoded<querybox_opensearch::Target>,
}

impl Querybox {
    /// The keywords, aliases and nesting limit, which are all that a tree depends on.
    #[inline]
    pub fn dialect(&self) -> &Dialect {
        &self.config().dialect
    }

    /// The search fields that have a key.
    pub fn fields(&self) -> &[Field] {
        self.config().fields()
    }

    /// The field of text with no key.
    pub fn default_field(&self) -> &Field {
        self.config().field(FieldId::DEFAULT)
    }

    /// The shape of Solr requests, where a reading is given no other.
    #[inline]
    pub fn style(&self) -> Style {
        self.solr().map(Target::style).unwrap_or_default()
    }

    /// The first value of a parameter in `[solr.params]`, such as `qt`.
    pub fn solr_param(&self, name: &str) -> Option<&str> {
        self.solr()?.param(name)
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
        let config = Config::from_data(data, platform)?;
        let parts = Parts {
            solr: IS_WHOLE.then(|| Target::new(data, &config)).transpose()?,
            queryset: if IS_WHOLE { Settings::from_data(data)? } else { Settings::default() },
            #[cfg(feature = "opensearch")]
            opensearch: querybox_opensearch::Target::new(data, &config)?,
            cache: Cache::default(),
            config,
        };
        Ok(Querybox { parts: Arc::new(parts) })
    }

    #[inline]
    pub(crate) fn config(&self) -> &Config {
        &self.parts.config
    }

    #[inline]
    pub(crate) fn solr(&self) -> Option<&Target> {
        self.parts.solr.as_ref()
    }

    pub(crate) fn field(&self, key: &str) -> Result<FieldId, UnknownField> {
        if key.is_empty() { Ok(FieldId::DEFAULT) } else { self.keyed_field(key) }
    }

    pub(crate) fn keyed_field(&self, key: &str) -> Result<FieldId, UnknownField> {
        self.config().known_key(key).map_err(UnknownField)
    }
}
