//! Solr's part of the configuration file: `[solr]`, and where each field is.

use querybox_data::{Count, Data, Decoded, Problem, Scalars, is_plain_name, quoted, reference};
use querybox_meaning::{Field, FieldType};
use querybox_query::Config;
use querybox_query::config::Mapping as Written;
use querybox_query::value::decimal;
use serde::{Deserialize, Serialize};

/// The parameters that lowering sets itself: on a request, and on a leaf.
const OWN_PARAMS: &[&str] = &["q", "defType", "json", "expandMacros"];
const OWN_LOCAL_PARAMS: &[&str] = &["qf", "pf", "mm", "v", "type", "uf", "lowercaseOperators"];

/// The shape of a Solr request.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Style {
    /// Boolean logic in Lucene syntax, round a dismax or edismax clause for each list of words.
    #[default]
    Nested,
    /// One clause a box, with the logic inside it.
    Inline,
    /// Solr's JSON Query DSL.
    Json,
    /// The request handler's own search, with exact logic under its analysis and boosts.
    Handler,
}

impl Style {
    /// Each style by its name in a configuration or request.
    pub const NAMED: &[(&str, Style)] = &[
        ("nested", Style::Nested),
        ("inline", Style::Inline),
        ("json", Style::Json),
        ("handler", Style::Handler),
    ];
}

/// Parameters in order. A name may repeat.
pub(crate) type Params = Vec<(String, String)>;

/// The `[solr]` table as it is written.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "kebab-case")]
struct Table {
    style: Style,
    parser: Option<Parser>,
    stop_words: Scalars,
    assumed_fields: Option<Count<1, 10_000>>,
    handler_clauses_per_word: Option<Count<0, 10_000>>,
    handler_clauses: Option<Count<0, 10_000>>,
    params: Option<Data>,
}

#[derive(PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Parser {
    Edismax,
    Dismax,
}

#[derive(Clone, Debug)]
pub(crate) struct Settings {
    pub(crate) style: Style,
    /// Whether plain words go to dismax, rather than edismax.
    pub(crate) dismax: bool,
    /// The words that the index drops, in lower case and in order.
    pub(crate) stop_words: Vec<String>,
    /// How many fields to count for a `qf` that is a reference or unset.
    pub(crate) assumed_fields: usize,
    /// The clauses that the handler's `pf2`, `pf3` and `bq` add for each word, if that is known.
    pub(crate) handler_clauses_per_word: Option<usize>,
    /// The clauses that the handler's `pf`, `bq` and `bf` add to each list.
    pub(crate) handler_clauses: usize,
    pub(crate) params: Params,
    pub(crate) clauses: usize,
    /// One for each search field, in their order.
    pub(crate) mappings: Vec<Mapping>,
}

/// Where a search field is in the index.
#[derive(Clone, Debug, Default)]
pub(crate) struct Mapping {
    /// The Solr field, for every type but text.
    pub(crate) field: String,
    /// The Solr fields of text: a list, or a reference spelt `$name`.
    pub(crate) qf: Option<String>,
    pub(crate) pf: Option<String>,
    /// The Solr fields that quoted phrases search, in place of `qf`.
    pub(crate) phrase_qf: Option<String>,
    /// The Solr fields in which words with wildcards are looked for near others.
    pub(crate) near_qf: Option<String>,
    /// How many fields to count for each of its references, in place of the general figure.
    pub(crate) assumed_fields: Option<usize>,
    pub(crate) params: Params,
}

impl Settings {
    pub(crate) fn new(data: &Data, config: &Config) -> Decoded<Settings> {
        /// Where nothing else is known, a list of the handler's is taken to be this wide.
        const USUAL_WIDTH: usize = 10;
        let mapping = |(id, field)| {
            Mapping::new(config.mapping(id), field).map_err(|problem| config.within(id, problem))
        };
        let mappings = config.all_fields().map(mapping).collect::<Decoded<_>>()?;
        data.table("solr", |data| {
            let table = Table::deserialize(data)?;
            Ok(Settings {
                style: table.style,
                dismax: table.parser == Some(Parser::Dismax),
                stop_words: querybox_meaning::words::stop_list(&table.stop_words.0),
                assumed_fields: table.assumed_fields.map_or(USUAL_WIDTH, |count| count.0),
                handler_clauses_per_word: table.handler_clauses_per_word.map(|count| count.0),
                handler_clauses: table.handler_clauses.map_or(USUAL_WIDTH, |count| count.0),
                params: params(table.params.as_ref(), OWN_PARAMS)?,
                clauses: config.limits.clauses,
                mappings,
            })
        })
    }

    /// The first value of a parameter in `[solr.params]`.
    pub(crate) fn param(&self, name: &str) -> Option<&str> {
        first(&self.params, name)
    }
}

impl Mapping {
    fn new(written: &Written, field: &Field) -> Decoded<Mapping> {
        let list = |key: &str, list: &Option<String>| {
            list.as_deref()
                .map(|list| field_list(list, key == "pf").map_err(|problem| problem.within(key)))
                .transpose()
        };
        let mapping = Mapping {
            field: String::new(),
            qf: list("qf", &written.qf)?,
            pf: list("pf", &written.pf)?,
            phrase_qf: list("phrase-qf", &written.phrase_qf)?,
            near_qf: list("near-qf", &written.near_qf)?,
            assumed_fields: written.assumed_fields,
            params: params(written.params.as_ref(), OWN_LOCAL_PARAMS)?,
        };
        let named = written.field.as_deref().map(solr_field).transpose();
        let name = match (named.map_err(|problem| problem.within("field"))?, &mapping.qf) {
            _ if field.key.is_empty() => return Ok(mapping),
            (Some(_), Some(_)) => {
                return Err(Problem::new("give either `qf` or `field`").within("field"));
            }
            (None, Some(_)) => return Ok(mapping),
            (Some(name), None) => name,
            (None, None) => solr_field(&field.key)
                .map_err(|_| Problem::new("name its Solr field with `field` or `qf`"))?,
        };
        Ok(match field.field_type {
            FieldType::Text => Mapping { qf: Some(name), ..mapping },
            _ => Mapping { field: name, ..mapping },
        })
    }
}

pub(crate) fn first<'p>(params: &'p [(String, String)], name: &str) -> Option<&'p str> {
    params.iter().find(|(param, _)| param == name).map(|(_, value)| value.as_str())
}

/// The Solr fields of a `qf` or `pf`, without their weights. A reference has none.
pub(crate) fn listed_fields(list: &str) -> impl Iterator<Item = &str> {
    let entries = list.split_whitespace().filter(|entry| !entry.starts_with('$'));
    entries.filter_map(|entry| entry.split(['^', '~']).next())
}

fn solr_field(name: &str) -> Decoded<String> {
    if is_plain_name(name) {
        Ok(name.to_owned())
    } else {
        Err(Problem::new(format!("{} is not a Solr field's name", quoted(name))))
    }
}

/// A table of Solr parameters, none of which may be `reserved`.
fn params(table: Option<&Data>, reserved: &[&str]) -> Decoded<Params> {
    let mut params = Vec::new();
    let mut add = |name: &str, value: &Data| add_param(name, value, reserved, &mut params);
    table
        .map(|table| table.entries(&mut |name, value| add(name, value)))
        .transpose()
        .map_err(|problem| problem.within("params"))?;
    Ok(params)
}

fn add_param(name: &str, value: &Data, reserved: &[&str], params: &mut Params) -> Decoded {
    // TOML reads `facet.field = …` as a table, where Solr has one dotted name.
    if let Data::Table(_) = value {
        return value.entries(&mut |rest, value| {
            add_param(&format!("{name}.{rest}"), value, reserved, params)
        });
    }
    if reserved.contains(&name) {
        return Err(Problem::new("querybox sets this parameter itself"));
    }
    if !is_plain_name(name) {
        return Err(Problem::new("this is not a Solr parameter's name"));
    }
    params.extend(
        value
            .scalars()?
            .into_iter()
            .map(|text| (name.to_owned(), reference(&text).unwrap_or(text))),
    );
    Ok(())
}

/// `title^3 author`, or a reference. An empty `pf` overrides the handler's.
fn field_list(text: &str, is_pf: bool) -> Decoded<String> {
    if let Some(reference) = reference(text) {
        return Ok(reference);
    }
    let entries: Vec<&str> = text.split_whitespace().collect();
    let valid = |entry: &&str| {
        let (name, weight) = entry.split_once('^').unwrap_or((entry, "1"));
        let (name, slop) = name.split_once('~').filter(|_| is_pf).unwrap_or((name, "0"));
        is_plain_name(name)
            && decimal(weight).is_some_and(|number| !number.starts_with('-'))
            && slop.parse::<u16>().is_ok()
    };
    let expected = "expected Solr fields like `title^3 author`, or one reference like `$title_qf`";
    match entries.iter().find(|entry| !valid(entry)) {
        Some(entry) => Err(Problem::new(format!("{expected}, found {}", quoted(entry)))),
        None if entries.is_empty() && !is_pf => Err(Problem::new(expected)),
        None => Ok(entries.join(" ")),
    }
}
