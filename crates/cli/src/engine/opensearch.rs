//! One index of OpenSearch or Elasticsearch, and how its answers are read.

use anyhow::{Context, Result};
use querybox::{OpenSearchError, OpenSearchRequest, Reading, audit};
use serde_json::Value;

use super::hits::{Hits, Paging, or_fallback};
use crate::client::{Body, Client, Params};

pub struct Index(pub(super) Client);

/// An index lies right under its host and has a mapping, while a core lies under `/solr`.
pub(super) fn is_at(client: &Client) -> Result<bool> {
    if client.url.split('/').skip(3).any(|segment| segment == "solr") {
        return Ok(false);
    }
    match client.ask("_mapping", &[], &Body::None) {
        Ok(answer) => Ok(answer
            .as_object()
            .is_some_and(|indexes| indexes.values().any(|index| index.get("mappings").is_some()))),
        Err(error) if error.to_string().contains("no such index") => Ok(true),
        Err(error) if crate::client::Failed::status_of(&error) == Some(404) => Ok(false),
        Err(error) => Err(error),
    }
}

impl Index {
    pub(super) fn search(
        &self,
        reading: &Reading<'_>,
        paging: &Paging<'_>,
    ) -> Result<Option<Hits>> {
        let request = match reading.opensearch() {
            Ok(request) => request,
            Err(OpenSearchError::Config(error)) => return Err(error.into()),
            Err(_) => return Ok(None),
        };
        let (size, from) = (paging.rows.to_string(), paging.start.to_string());
        let fields = paging.fields.map(|list| list.replace(' ', ","));
        let mut params =
            vec![("size", size.as_str()), ("from", from.as_str()), ("track_total_hits", "true")];
        params.extend(fields.as_deref().map(|list| ("_source", list)));
        let fallback = reading.opensearch_fallback();
        let (reply, was_refused) = or_fallback(
            &request,
            || fallback.as_ref().map(|fallback| fallback.request.clone()),
            |sent| self.send(sent, &params),
        )?;
        Ok(Some(Hits {
            count: reply["hits"]["total"]["value"]
                .as_u64()
                .context("the answer is JSON, but not that of a search")?,
            records: reply["hits"]["hits"].as_array().into_iter().flatten().map(record).collect(),
            is_partial: reply["timed_out"] == true,
            collation: None,
            given_up: fallback
                .filter(|_| was_refused)
                .map(|fallback| fallback.diagnostics)
                .unwrap_or_default(),
        }))
    }

    pub(super) fn send(&self, request: &OpenSearchRequest, params: &Params<'_>) -> Result<Value> {
        // Otherwise a refusal by some of the shards would be answered with the hits of the others.
        let params = [params, &[("allow_partial_search_results", "false")]].concat();
        self.0.ask("_search", &params, &Body::Json(&request.json_body()))
    }
}

impl audit::Index for Index {
    fn ask(&self, path: &str, body: Option<&Value>) -> Result<Value, audit::Error> {
        let body = body.map(Value::to_string);
        Ok(self.0.ask(path, &[], &body.as_deref().map_or(Body::None, Body::Json))?)
    }
}

fn record(hit: &Value) -> Value {
    let mut record = hit["_source"].as_object().cloned().unwrap_or_default();
    record.entry("id").or_insert_with(|| hit["_id"].clone());
    Value::Object(record)
}
