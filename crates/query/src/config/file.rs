//! The configuration file as it is written.

use querybox_data::{Count, Data, Named, Scalars};
use querybox_meaning::{FieldType, Scheme};
use querybox_syntax::Dialect;
use serde::Deserialize;
use serde::de::IgnoredAny;

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct File {
    pub(super) syntax: SyntaxTable,
    pub(super) limits: LimitsTable,
    pub(super) default: FieldTable,
    pub(super) fields: Named<FieldTable>,
    pub(super) filters: Named<String>,
    pub(super) aliases: Named<AliasTable>,
    messages: IgnoredAny,
    solr: IgnoredAny,
    opensearch: IgnoredAny,
    queryset: IgnoredAny,
}

#[derive(Deserialize)]
#[serde(default, rename_all = "kebab-case")]
pub(super) struct SyntaxTable {
    pub(super) precedence: Precedence,
    pub(super) lift_not: bool,
    pub(super) empty_group_is_any: bool,
    pub(super) english_not: bool,
    pub(super) and: Scalars,
    pub(super) or: Scalars,
    pub(super) not: Scalars,
    pub(super) near: Scalars,
    pub(super) unknown_keys: UnknownKeys,
    pub(super) letters_before_wildcard: Count<1, 100>,
}

#[derive(PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Precedence {
    OrFirst,
    AndFirst,
}

#[derive(PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum UnknownKeys {
    Text,
    Error,
}

#[derive(Deserialize)]
#[serde(default)]
pub(super) struct LimitsTable {
    pub(super) length: Count<1, { 1 << 28 }>,
    pub(super) depth: Count<1, { Dialect::MAX_DEPTH }>,
    pub(super) diagnostics: Count<1, 10_000>,
    pub(super) clauses: Count<1, { 1 << 30 }>,
}

/// `[default]`, `[fields.KEY]`, or one of the `fields` or `scripts` inside those.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "kebab-case")]
pub(super) struct FieldTable {
    pub(super) label: Option<String>,
    pub(super) mm: Option<Data>,
    pub(super) names: Option<Scalars>,
    #[serde(rename = "type")]
    pub(super) field_type: Option<FieldType>,
    pub(super) values: Option<Data>,
    pub(super) identifier: Option<Scheme>,
    pub(super) qf: Option<Scalars>,
    pub(super) pf: Option<Scalars>,
    pub(super) phrase_qf: Option<Scalars>,
    pub(super) near_qf: Option<Scalars>,
    pub(super) assumed_fields: Option<Count<1, 10_000>>,
    pub(super) params: Option<Data>,
    pub(super) field: Option<String>,
    pub(super) ordered: Option<bool>,
    pub(super) nested: Option<String>,
    pub(super) fields: Named<FieldTable>,
    pub(super) scripts: Named<FieldTable>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct AliasTable {
    pub(super) label: Option<String>,
    pub(super) query: Option<String>,
    pub(super) lifts: Vec<String>,
}

impl Default for SyntaxTable {
    fn default() -> Self {
        SyntaxTable {
            precedence: Precedence::OrFirst,
            lift_not: false,
            empty_group_is_any: false,
            english_not: true,
            and: Scalars::of(&["AND", "&&"]),
            or: Scalars::of(&["OR", "||"]),
            not: Scalars::of(&["NOT"]),
            near: Scalars::of(&["NEAR"]),
            unknown_keys: UnknownKeys::Text,
            letters_before_wildcard: Count(3),
        }
    }
}

impl Default for LimitsTable {
    fn default() -> Self {
        /// The default `maxBooleanClauses` of Solr, and `max_clause_count` of OpenSearch.
        const CLAUSES: usize = 1024;
        let depth = Count(Dialect::DEFAULT_DEPTH);
        LimitsTable {
            length: Count(1 << 20),
            depth,
            diagnostics: Count(100),
            clauses: Count(CLAUSES),
        }
    }
}
