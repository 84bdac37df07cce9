//! From a reading to the body of a search on OpenSearch or Elasticsearch.

use querybox_data::Data;
use querybox_messages::Diagnostics;
use querybox_opensearch::{Lowered, Target};
use serde::Serialize;

use crate::{ConfigError, Engine, Fallback, Querybox, Reading, Refusal};

/// The body to post to an index's `_search`. It serializes as `{"query": …}`.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(transparent)]
pub struct OpenSearchRequest(pub(crate) Data);

/// Why there is no request for OpenSearch.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum OpenSearchError {
    /// A setting has no counterpart on this engine.
    #[error("{0}")]
    Config(ConfigError),
    /// The search is refused.
    #[error("{0}")]
    Refused(Refusal),
}

impl OpenSearchRequest {
    /// The body, to post as `application/json`.
    pub fn json_body(&self) -> String {
        serde_json::to_string(self).unwrap_or_default()
    }
}

impl Querybox {
    pub(crate) fn opensearch(&self) -> Result<&Target, ConfigError> {
        self.parts.opensearch.as_ref().map_err(|problem| ConfigError::new(problem.clone(), None))
    }
}

impl Reading<'_> {
    /// The request that finds exactly what the reading means, on OpenSearch or Elasticsearch.
    pub fn opensearch(&self) -> Result<OpenSearchRequest, OpenSearchError> {
        self.querybox.opensearch().map_err(OpenSearchError::Config)?;
        let lowered = self.lower_to_opensearch(&mut Diagnostics::new(0));
        lowered
            .map(|lowered| OpenSearchRequest(lowered.body))
            .ok_or_else(|| OpenSearchError::Refused(self.refusal(Engine::OpenSearch)))
    }

    /// What to send if the engine refuses that request. Most searches need none.
    pub fn opensearch_fallback(&self) -> Option<Fallback<OpenSearchRequest>> {
        self.fallback(|diagnostics| {
            self.querybox
                .opensearch()
                .ok()?
                .fallback(self.expr()?, self.querybox.config(), diagnostics)
                .map(OpenSearchRequest)
        })
    }

    pub(crate) fn lower_to_opensearch(&self, diagnostics: &mut Diagnostics) -> Option<Lowered> {
        self.querybox
            .opensearch()
            .ok()?
            .lower(self.expr()?, self.querybox.config(), diagnostics)
            .filter(|_| self.may_be_sent())
    }
}
