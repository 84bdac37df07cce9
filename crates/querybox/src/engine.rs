//! The engines that a search can be lowered for.

use serde::{Deserialize, Serialize};

/// A search engine.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Engine {
    /// Apache Solr.
    #[default]
    Solr,
    /// OpenSearch or Elasticsearch.
    #[cfg(feature = "opensearch")]
    OpenSearch,
}
