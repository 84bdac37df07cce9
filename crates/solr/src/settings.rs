//! Solr's part of the configuration file: `[solr]`, `limits.clauses`, and where each field is.

use querybox_data::{Data, Decoded, Problem, is_plain_name, quoted, reference};
use querybox_meaning::{Field, FieldType};
use querybox_query::value::decimal;
use serde::{Deserialize, Serialize};

/// The keys that Solr reads of `[default]` and of a text field.
pub const TEXT_KEYS: &[&str] = &["qf", "pf", "phrase-qf", "near-qf", "assumed-fields", "params"];
/// The keys that Solr reads of any field with a key.
pub const FIELD_KEYS: &[&str] = &["field"];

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

#[derive(Clone, Debug, Default)]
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
    pub(crate) fn from_data(config: &Data, fields: &[Field]) -> Decoded<Settings> {
        let mapping = |field: &Field| match &*field.key {
            "" => config.table("default", Mapping::of_text),
            key => config.table("fields", |it| it.table(key, |it| Mapping::of_keyed(it, field))),
        };
        let mappings = fields.iter().map(mapping).collect::<Decoded<_>>()?;
        let clauses =
            config.table("limits", |it| it.optional("clauses", |it| it.count(1..=1 << 30)))?;
        config.table("solr", |solr| {
            let known = [
                "style",
                "parser",
                "stop-words",
                "assumed-fields",
                "handler-clauses-per-word",
                "handler-clauses",
                "params",
            ];
            solr.fields(&known, &mut |_, _| Ok(()))?;
            let count = |key, least| solr.optional(key, |it| it.count(least..=10_000));
            let words = solr.optional("stop-words", Data::scalars)?.unwrap_or_default();
            Ok(Settings {
                style: solr
                    .optional("style", |it| it.choice(Style::NAMED))?
                    .unwrap_or(Style::Nested),
                dismax: solr
                    .optional("parser", |it| it.choice(&[("edismax", false), ("dismax", true)]))?
                    == Some(true),
                stop_words: querybox_meaning::words::stop_list(&words),
                assumed_fields: count("assumed-fields", 1)?.unwrap_or(10),
                handler_clauses_per_word: count("handler-clauses-per-word", 0)?,
                handler_clauses: count("handler-clauses", 0)?.unwrap_or(10),
                params: solr.table("params", |it| params(it, OWN_PARAMS))?,
                clauses: clauses.unwrap_or(1024),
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
    fn of_text(data: &Data) -> Decoded<Mapping> {
        let list = |key| data.optional(key, |it| field_list(it, key == "pf"));
        Ok(Mapping {
            field: String::new(),
            qf: list("qf")?,
            pf: list("pf")?,
            phrase_qf: list("phrase-qf")?,
            near_qf: list("near-qf")?,
            assumed_fields: data.optional("assumed-fields", |it| it.count(1..=10_000))?,
            params: data.table("params", |it| params(it, OWN_LOCAL_PARAMS))?,
        })
    }

    fn of_keyed(data: &Data, field: &Field) -> Decoded<Mapping> {
        let mapping = Mapping::of_text(data)?;
        let name = match (data.optional("field", |it| solr_field(it.text()?))?, &mapping.qf) {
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
    params.iter().find(|(it, _)| it == name).map(|(_, value)| value.as_str())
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
fn params(data: &Data, reserved: &[&str]) -> Decoded<Params> {
    let mut params = Vec::new();
    data.entries(&mut |name, value| add_param(name, value, reserved, &mut params))?;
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
        value.scalars()?.into_iter().map(|it| (name.to_owned(), reference(&it).unwrap_or(it))),
    );
    Ok(())
}

/// `title^3 author`, as a string or a list; or a reference. An empty `pf` overrides the handler's.
fn field_list(data: &Data, is_pf: bool) -> Decoded<String> {
    let text = data.scalars()?.join(" ");
    if let Some(reference) = reference(&text) {
        return Ok(reference);
    }
    let entries: Vec<&str> = text.split_whitespace().collect();
    let valid = |entry: &&str| {
        let (name, weight) = entry.split_once('^').unwrap_or((entry, "1"));
        let (name, slop) = name.split_once('~').filter(|_| is_pf).unwrap_or((name, "0"));
        is_plain_name(name)
            && decimal(weight).is_some_and(|it| !it.starts_with('-'))
            && slop.parse::<u16>().is_ok()
    };
    let expected = "expected Solr fields like `title^3 author`, or one reference like `$title_qf`";
    match entries.iter().find(|entry| !valid(entry)) {
        Some(entry) => Err(Problem::new(format!("{expected}, found {}", quoted(entry)))),
        None if entries.is_empty() && !is_pf => Err(Problem::new(expected)),
        None => Ok(entries.join(" ")),
    }
}
