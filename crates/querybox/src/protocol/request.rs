//! A request as it is written. These types are the one source of its OpenAPI and TypeScript forms.

use querybox_data::{Data, Decoded};
use querybox_meaning::Meaning;
use querybox_queryset::Queryset;
use querybox_solr::Style;
use serde::Deserialize;

use crate::{Alternative, Engine};

/// One search, and what is wanted of it. It has exactly one of `query`, `boxes`, `queryset` and `meaning`.
#[derive(Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub(super) struct Request<'r> {
    /// The text that was typed.
    pub(super) query: Option<&'r str>,
    /// A form. Blank boxes are left out.
    #[serde(borrow)]
    pub(super) boxes: Option<Vec<FormBox<'r>>>,
    /// A query written as data.
    #[cfg_attr(feature = "schema", schemars(with = "Option<serde_json::Value>"))]
    pub(super) queryset: Option<Queryset>,
    /// A meaning that an answer gave, or one that was built.
    pub(super) meaning: Option<Meaning>,
    /// Any value. It is echoed exactly.
    #[cfg_attr(feature = "schema", schemars(with = "Option<serde_json::Value>"))]
    #[expect(dead_code, reason = "it is taken out before a request is decoded")]
    id: Option<bool>,
    /// The shape of the Solr request.
    pub(super) style: Option<Style>,
    /// Whether an error refuses the search.
    pub(super) strict: Option<bool>,
    /// The key of the field for the terms that have no key.
    pub(super) field: Option<&'r str>,
    /// How the boxes are combined.
    pub(super) join: Option<Join>,
    /// An offset, for `completions` and `brackets`.
    pub(super) cursor: Option<u32>,
    /// The unit of all offsets but those in a meaning.
    pub(super) offsets: Option<Offsets>,
    /// With none: tree, reading, diagnostics, highlights, completions, solr, and fallback if there is one.
    pub(super) parts: Option<Vec<Part>>,
    /// Limits the highlights.
    pub(super) range: Option<Window>,
    /// A click on a facet.
    #[serde(borrow)]
    pub(super) facet: Option<FacetChange<'r>>,
    /// The language of messages, such as `sv`.
    pub(super) locale: Option<&'r str>,
    /// The engine for `diagnostics`, `fallback` and `counting`. It is OpenSearch where only that part is asked for.
    pub(super) engine: Option<Engine>,
    /// What the parameters of the Solr handler hold, by which a `qf` that is a reference can be followed.
    #[cfg_attr(
        feature = "schema",
        schemars(with = "Option<std::collections::BTreeMap<String, String>>")
    )]
    pub(super) handler: Option<Data>,
    /// What `counting` counts. The default is the alternatives.
    pub(super) count: Option<Counted>,
    /// The engine's reply to `counting`, for the part `alternatives` or `conditions`.
    #[cfg_attr(feature = "schema", schemars(with = "Option<serde_json::Value>"))]
    pub(super) reply: Option<Data>,
    /// What Solr's spellchecker has made of the search's words. That becomes the first alternative.
    pub(super) collation: Option<&'r str>,
    /// How many hits the search has, for the summary. With a `reply` or `alternatives`, the default is 0.
    pub(super) hits: Option<u64>,
    /// The alternatives for the summary, in place of a `reply`.
    pub(super) alternatives: Option<Vec<Alternative>>,
    /// Whether the fallback was sent, so that the summary says what it gives up.
    pub(super) fell_back: Option<bool>,
    /// The template of the links in `summary_html`, such as `/catalog?q={query}`.
    pub(super) link: Option<&'r str>,
    /// Labels for opaque values, by the field's key and then the value.
    #[cfg_attr(
        feature = "schema",
        schemars(
            with = "Option<std::collections::BTreeMap<String, std::collections::BTreeMap<String, String>>>"
        )
    )]
    pub(super) labels: Option<Data>,
    /// The keys of a form's boxes, for the part `form`. An empty one is the box with no field.
    #[serde(borrow)]
    pub(super) form: Option<Vec<Option<&'r str>>>,
}

/// One box of a form.
#[derive(Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub(super) struct FormBox<'r> {
    pub(super) field: Option<&'r str>,
    pub(super) query: Option<&'r str>,
}

/// A stretch of the query. An absent end is open.
#[derive(Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub(super) struct Window {
    pub(super) start: Option<u32>,
    pub(super) end: Option<u32>,
}

/// A change to the conditions on one field. Only `remove` can do without a value.
#[derive(Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub(super) struct FacetChange<'r> {
    pub(super) action: FacetAction,
    pub(super) field: &'r str,
    #[cfg_attr(feature = "schema", schemars(with = "Option<serde_json::Value>"))]
    pub(super) value: Option<Data>,
}

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
pub(super) enum FacetAction {
    Add,
    Replace,
    Remove,
    Exclude,
    Alternative,
}

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
pub(super) enum Join {
    And,
    Or,
    #[serde(rename = "AND")]
    CapitalAnd,
    #[serde(rename = "OR")]
    CapitalOr,
}

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
pub(super) enum Offsets {
    Utf8,
    Utf16,
    Chars,
}

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
pub(super) enum Counted {
    Alternatives,
    Conditions,
}

/// A part of an answer.
#[derive(Clone, Copy, PartialEq, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
pub(super) enum Part {
    Tree,
    Reading,
    Diagnostics,
    Highlights,
    Completions,
    Solr,
    Explanation,
    Explicit,
    Fixed,
    Keys,
    Brackets,
    Html,
    Ansi,
    Nodes,
    Meaning,
    Fallback,
    OpenSearch,
    Counting,
    Alternatives,
    Conditions,
    Guide,
    Summary,
    #[serde(rename = "summary_html")]
    SummaryHtml,
    Form,
}

impl<'r> Request<'r> {
    pub(super) fn decode(data: &'r Data) -> Decoded<Self> {
        Request::deserialize(data)
    }

    pub(super) fn wants(&self, part: Part) -> bool {
        const USUAL: &[Part] = &[
            Part::Tree,
            Part::Reading,
            Part::Diagnostics,
            Part::Highlights,
            Part::Completions,
            Part::Solr,
            Part::Fallback,
        ];
        self.parts.as_deref().unwrap_or(USUAL).contains(&part)
    }
}
