//! An answer as it is written. These types are the one source of its OpenAPI and TypeScript forms.

use std::ops::Range;

use querybox_editor::{Completions, Guide, Highlight};
use querybox_meaning::Meaning;
use querybox_messages::{Diagnostic, SerializedEdit};
use serde::ser::SerializeSeq;
use serde::{Serialize, Serializer};

use crate::{Alternative, Form, Key, Summary, TreeElement};

/// The parts that were asked for.
#[derive(Default, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema), schemars(deny_unknown_fields))]
pub(super) struct Answer<'a> {
    /// The request's own.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "schema", schemars(with = "serde_json::Value"))]
    // It is here for the schema. Its text is put in afterwards, so that no number is rounded.
    pub(super) id: Option<()>,
    /// The tree in corpus notation.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "schema", schemars(with = "Option<String>"))]
    pub(super) tree: Option<Option<Notation<'a>>>,
    /// Query text with the same reading.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "schema", schemars(with = "Option<String>"))]
    pub(super) reading: Option<Option<String>>,
    /// The same with every parenthesis.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "schema", schemars(with = "Option<String>"))]
    pub(super) explicit: Option<Option<String>>,
    /// The reading as a sentence.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "schema", schemars(with = "Option<String>"))]
    pub(super) explanation: Option<Option<String>>,
    /// The query mended.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "schema", schemars(with = "Option<String>"))]
    pub(super) fixed: Option<Option<String>>,
    /// The query in colour, with its text escaped.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "schema", schemars(with = "Option<String>"))]
    pub(super) html: Option<Option<String>>,
    /// The query in colour for a terminal.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "schema", schemars(with = "Option<String>"))]
    pub(super) ansi: Option<Option<String>>,
    /// The reading as data.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "schema", schemars(with = "Option<Meaning>"))]
    pub(super) meaning: Option<Option<Meaning>>,
    /// Errors, warnings and hints, by position.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "schema", schemars(with = "Vec<Diagnostic>"))]
    pub(super) diagnostics: Option<Vec<Diagnostic>>,
    /// The known keys.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "schema", schemars(with = "Vec<Key<'a>>"))]
    pub(super) keys: Option<Vec<Key<'a>>>,
    /// The tree's elements in order.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "schema", schemars(with = "Vec<TreeElement>"))]
    pub(super) nodes: Option<Streamed<'a, TreeElement>>,
    /// The pair that touches the cursor.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "schema", schemars(with = "Vec<Range<usize>>"))]
    pub(super) brackets: Option<Vec<Range<usize>>>,
    /// What may be typed at the cursor.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "schema", schemars(with = "Completions"))]
    pub(super) completions: Option<Completions>,
    /// The query after the click on a facet.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "schema", schemars(with = "Faceted"))]
    pub(super) facet: Option<Faceted>,
    /// All that a client must send to Solr. It is null when the search is refused.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "schema", schemars(with = "Option<SolrRequest>"))]
    pub(super) solr: Option<Option<Sent>>,
    /// The body to post to `_search`. It is null when the search is refused.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "schema", schemars(with = "Option<OpenSearchRequest>"))]
    pub(super) opensearch: Option<Option<Sent>>,
    /// What to send if the engine refuses the first request.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "schema", schemars(with = "Option<EngineRequest>"))]
    pub(super) fallback: Option<Option<Sent>>,
    /// What the fallback gives up, if there is one.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "schema", schemars(with = "Vec<Diagnostic>"))]
    pub(super) fallback_diagnostics: Option<Vec<Diagnostic>>,
    /// The request that counts the alternatives or the conditions, unless there are none.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "schema", schemars(with = "Option<EngineRequest>"))]
    pub(super) counting: Option<Option<Sent>>,
    /// What to send if the engine refuses that request, if anything.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "schema", schemars(with = "EngineRequest"))]
    pub(super) counting_fallback: Option<Sent>,
    /// The searches that do find something, the nearest first.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "schema", schemars(with = "Vec<Alternative>"))]
    pub(super) alternatives: Option<Vec<Alternative>>,
    /// Each condition with its own count.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "schema", schemars(with = "Vec<Alternative>"))]
    pub(super) conditions: Option<Vec<Alternative>>,
    /// What a results page says of the search.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "schema", schemars(with = "Summary"))]
    pub(super) summary: Option<Summary>,
    /// The same as a fragment of HTML, which is empty if there is nothing to say.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "schema", schemars(with = "String"))]
    pub(super) summary_html: Option<String>,
    /// The search as the boxes of a form. It is null if query text cannot say it.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "schema", schemars(with = "Option<Form>"))]
    pub(super) form: Option<Option<Form>>,
    /// The fields and the syntax of the configuration.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "schema", schemars(with = "Guide"))]
    pub(super) guide: Option<Guide>,
    /// The colours of the text, in order.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "schema", schemars(with = "Vec<Highlight>"))]
    pub(super) highlights: Option<Streamed<'a, Highlight>>,
}

/// A query with one condition changed.
#[derive(Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub(super) struct Faceted {
    #[cfg_attr(feature = "schema", schemars(with = "String"))]
    pub(super) query: Option<String>,
    pub(super) edits: Vec<SerializedEdit>,
}

/// The answer to a bad request. A broken query gets diagnostics instead.
#[derive(Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub(super) struct Failure<'f> {
    /// The request's own.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "schema", schemars(with = "serde_json::Value"))]
    pub(super) id: Option<()>,
    pub(super) error: Error<'f>,
}

/// What is wrong with a request.
#[derive(Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema), schemars(rename = "RequestError"))]
pub(super) struct Error<'e> {
    pub(super) code: &'e str,
    pub(super) message: &'e str,
}

/// A request to an engine, which a client sends as it is.
#[derive(Serialize)]
#[serde(untagged)]
pub(super) enum Sent {
    Solr(crate::SolrRequest),
    #[cfg(feature = "opensearch")]
    OpenSearch(crate::OpenSearchRequest),
}

/// A tree in corpus notation, which is ten times as long as a dense query and so is never held.
pub(super) struct Notation<'t>(pub(super) &'t crate::Tree);

impl Serialize for Notation<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(&self.0.lazy_notation())
    }
}

/// Gives each of some items to the function that it is called with.
type Producer<'s, T> = &'s dyn Fn(&mut dyn FnMut(T));

/// A list that is written as it is made, so that a large one is never held twice.
pub(super) struct Streamed<'s, T>(pub(super) Producer<'s, T>);

impl<T: Serialize> Serialize for Streamed<'_, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (mut list, mut written) = (serializer.serialize_seq(None)?, Ok(()));
        self.0(&mut |item| {
            if written.is_ok() {
                written = list.serialize_element(&item);
            }
        });
        written.and_then(|()| list.end())
    }
}

#[cfg(feature = "schema")]
use shapes::{EngineRequest, OpenSearchRequest, SolrRequest};

/// The shapes of the engines' requests, which are written by hand and so derive no schema.
#[cfg(feature = "schema")]
#[expect(dead_code, reason = "only their schemas are used")]
mod shapes {
    use std::collections::BTreeMap;

    use schemars::JsonSchema;
    use serde_json::{Map, Value};

    /// Post `params` as a form, or `json` as the body.
    #[derive(JsonSchema)]
    pub(super) struct SolrRequest {
        #[schemars(default, skip_serializing_if = "BTreeMap::is_empty")]
        params: BTreeMap<String, ParamValue>,
        #[schemars(default, skip_serializing_if = "Map::is_empty")]
        json: Map<String, Value>,
    }

    #[derive(JsonSchema)]
    #[schemars(untagged, inline)]
    enum ParamValue {
        One(String),
        Several(Vec<String>),
    }

    /// The body of a search on OpenSearch or Elasticsearch.
    #[derive(JsonSchema)]
    pub(super) struct OpenSearchRequest {
        query: Map<String, Value>,
    }

    /// A request to whichever engine was asked for.
    #[derive(JsonSchema)]
    #[schemars(untagged)]
    pub(super) enum EngineRequest {
        Solr(SolrRequest),
        OpenSearch(OpenSearchRequest),
    }
}
