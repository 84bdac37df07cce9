//! This engine's part of the configuration file: `[opensearch]`, and where each field is.

use querybox_data::{Count, Data, Decoded, Problem, Scalars, is_plain_name, quoted};
use querybox_meaning::{FieldType, words};
use querybox_query::{Config, FieldId};
use serde::Deserialize;

/// Elasticsearch refuses `bool` queries that nest deeper: `indices.query.bool.max_nested_depth`.
const USUAL_DEPTH: usize = 20;

/// The `[opensearch]` table as it is written.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "kebab-case")]
struct Table {
    stop_words: Option<Scalars>,
    depth: Option<Count<2, 300>>,
    expansions: Option<Count<1, 1024>>,
}

#[derive(Clone, Debug)]
pub(crate) struct Settings {
    pub(crate) stop_words: Vec<String>,
    /// How deep `bool` queries may nest.
    pub(crate) depth: usize,
    /// How many words a wildcard beside another word may fit. Only OpenSearch takes this.
    pub(crate) expansions: Option<usize>,
    /// One for each search field, in their order.
    pub(crate) mappings: Vec<Mapping>,
}

/// Where a search field is in the index.
#[derive(Clone, Debug)]
pub(crate) struct Mapping {
    /// The fields of the index, each perhaps with a weight. A field that is not text has one.
    pub(crate) qf: Vec<String>,
    pub(crate) pf: Vec<String>,
    pub(crate) phrase_qf: Vec<String>,
    pub(crate) near_qf: Vec<String>,
    pub(crate) tie: Option<String>,
    pub(crate) phrase_slop: Option<String>,
}

impl Settings {
    /// The outer error is of the `[opensearch]` table, and the inner one of a search field.
    pub(crate) fn new(data: &Data, config: &Config) -> Decoded<Decoded<Settings>> {
        let table = data.table("opensearch", |table| Table::deserialize(table))?;
        let of_solr = || data.get("solr")?.get("stop-words")?.scalars().ok();
        let stop_words = table.stop_words.map(|words| words.0).or_else(of_solr).unwrap_or_default();
        let mapping =
            |(id, _)| Mapping::new(id, config).map_err(|problem| config.within(id, problem));
        Ok(config.all_fields().map(mapping).collect::<Decoded<_>>().map(|mappings| Settings {
            stop_words: words::stop_list(&stop_words),
            depth: table.depth.map_or(USUAL_DEPTH, |count| count.0),
            expansions: table.expansions.map(|count| count.0),
            mappings,
        }))
    }
}

impl Mapping {
    fn new(id: FieldId, config: &Config) -> Decoded<Mapping> {
        let (field, written) = (config.field(id), config.mapping(id));
        // A child's field may be named with its path or without.
        let path = config.path(config.nest_of(id), ".") + ".";
        let in_full = |name: &str| {
            if path == "." || name.starts_with(&path) {
                name.to_owned()
            } else {
                format!("{path}{name}")
            }
        };
        let list = |key: &str, list: &Option<String>| {
            let text = no_reference(list.as_deref().unwrap_or_default())
                .map_err(|problem| problem.within(key))?;
            Ok::<Vec<_>, Problem>(text.split_whitespace().map(in_full).collect())
        };
        let (mut qf, name) =
            (list("qf", &written.qf)?, written.field.as_ref().unwrap_or(&field.key));
        if qf.is_empty() && !is_plain_name(name) {
            return Err(Problem::new(
                "OpenSearch has no request handler to take this from, so list the fields",
            )
            .within("qf"));
        }
        qf.extend(qf.is_empty().then(|| in_full(name)));
        if field.field_type == FieldType::Text {
            list("mm", &field.mm)?;
        }
        let (mut tie, mut phrase_slop) = (None, None);
        let mut set = |name: &str, value: String| {
            match name {
                "tie" if value.parse::<f32>().is_ok_and(|tie| (0.0..=1.0).contains(&tie)) => {
                    tie = Some(value)
                }
                "ps" if value.parse::<u16>().is_ok() => phrase_slop = Some(value),
                _ => {
                    return Err(Problem::new(
                        "OpenSearch has no counterpart of this; it takes only a number for `tie` and `ps`",
                    ));
                }
            }
            Ok(())
        };
        if let Some(params) = &written.params {
            params
                .entries(&mut |name, value| set(name, value.scalar().unwrap_or_default()))
                .map_err(|problem| problem.within("params"))?;
        }
        let (pf, phrase_qf) = (list("pf", &written.pf)?, list("phrase-qf", &written.phrase_qf)?);
        Ok(Mapping {
            qf,
            pf,
            phrase_qf,
            near_qf: list("near-qf", &written.near_qf)?,
            tie,
            phrase_slop,
        })
    }
}

/// An entry of a `qf` or `pf` without its weight and slop.
pub(crate) fn bare_name(entry: &str) -> &str {
    entry.split(['^', '~']).next().unwrap_or(entry)
}

fn no_reference(text: &str) -> Decoded<&str> {
    if !text.trim().starts_with('$') {
        return Ok(text);
    }
    Err(Problem::new(format!(
        "{} is a parameter of a Solr handler, which OpenSearch lacks; write its value here",
        quoted(text)
    )))
}
