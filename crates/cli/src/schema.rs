//! `querybox config`: what a live Solr says of its fields.

mod audit;
mod draft;

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Context, Result};
use querybox_editor::render::printable;
use querybox_query::config::PRESETS;
use querybox_query::{Config, FieldType};
use serde_json::Value;

use crate::args::Core;
use crate::client::Client;
use crate::{Outcome, output};

/// Solr will not list an analyzer's stop words, so these are tried on it.
const COMMON_WORDS: &str = "a about after all an and any are as at be been but by can do for from had has have he her his \
    how i if in into is it its me my no not of on one or our she so such than that the their them then there these they this \
    to was we were what when which who why will with you your av att de dem den der des det die das du ein eine el en ett est \
    et för het il la las le les los med och om på som und un una une van von y";

pub fn check(config: &Config, core: Option<&Core>) -> Result<Outcome> {
    let Some(core) = core else {
        return output::line("The configuration is valid. Give --url to hold it against a schema.");
    };
    let findings = audit::findings(config, &Schema::fetch(Client::new(core, config)?)?)?;
    for finding in &findings {
        output::line(&printable(finding))?;
    }
    if findings.is_empty() {
        output::line("The configuration fits the schema.")?;
    }
    Ok(Outcome::faulty_if(findings.iter().any(|it| it.starts_with("error"))))
}

pub fn init(config: &Config, preset: &str, core: Option<&Core>) -> Result<Outcome> {
    match core {
        Some(core) => {
            output::bytes(draft::toml(&Schema::fetch(Client::new(core, config)?)?)?.as_bytes())
        }
        None => output::bytes(
            PRESETS
                .iter()
                .find(|(name, _)| *name == preset)
                .map_or("", |(_, toml)| toml)
                .as_bytes(),
        ),
    }
}

struct Schema {
    client: Client,
    fields: BTreeMap<String, SolrField>,
    /// Patterns with a `*` at one end, longest first, as Solr tries them.
    dynamic: Vec<(String, SolrField)>,
}

#[derive(Clone)]
struct SolrField {
    /// The class of its type, such as `IntPointField`.
    class: String,
    is_searchable: bool,
}

impl Schema {
    fn fetch(client: Client) -> Result<Schema> {
        let list = |path: &str, key: &str| -> Result<Vec<Value>> {
            let answer = client.get(path, &[("showDefaults", "true")])?;
            answer[key].as_array().cloned().context("the answer is JSON, but not a Solr schema")
        };
        let types = list("schema/fieldtypes", "fieldTypes")?;
        let describe = |field: &Value| {
            let class = types
                .iter()
                .find(|it| it["name"] == field["type"])
                .and_then(|it| it["class"].as_str());
            let class = class.and_then(|it| it.rsplit('.').next()).unwrap_or_default().to_owned();
            let is_searchable = field["indexed"] == true
                || (field["docValues"] == true && !class.ends_with("TextField"));
            (
                field["name"].as_str().unwrap_or_default().to_owned(),
                SolrField { class, is_searchable },
            )
        };
        let fields = list("schema/fields", "fields")?.iter().map(describe).collect();
        let mut dynamic: Vec<_> =
            list("schema/dynamicfields", "dynamicFields")?.iter().map(describe).collect();
        dynamic.sort_by_key(|(pattern, _)| std::cmp::Reverse(pattern.len()));
        Ok(Schema { client, fields, dynamic })
    }

    fn field(&self, name: &str) -> Option<&SolrField> {
        let fits = |pattern: &str| {
            pattern
                .split_once('*')
                .is_some_and(|(start, end)| name.starts_with(start) && name.ends_with(end))
        };
        self.fields.get(name).or_else(|| {
            self.dynamic.iter().find(|(pattern, _)| fits(pattern)).map(|(_, field)| field)
        })
    }

    /// The fields that documents have, dynamic ones included.
    fn fields_in_use(&self) -> Result<Vec<String>> {
        let answer = self
            .client
            .get("admin/luke", &[("numTerms", "0"), ("includeIndexFieldFlags", "false")])?;
        Ok(answer["fields"]
            .as_object()
            .into_iter()
            .flatten()
            .map(|(name, _)| name.clone())
            .collect())
    }

    /// Which of the common words and `more` a query on `field` loses.
    fn dropped_words(&self, field: &str, more: &BTreeSet<String>) -> Result<BTreeSet<String>> {
        let words: BTreeSet<&str> =
            COMMON_WORDS.split(' ').chain(more.iter().map(String::as_str)).collect();
        let mut dropped = BTreeSet::new();
        // A few at a time, to stay within the length of a URL.
        for words in Vec::from_iter(words).chunks(200) {
            let text = words.join(" ");
            let params = [
                ("analysis.fieldname", field),
                ("analysis.fieldvalue", "x"),
                ("analysis.query", &text),
            ];
            let answer = self.client.get("analysis/field", &params)?;
            let tokens = answer["analysis"]["field_names"][field]["query"]
                .as_array()
                .and_then(|it| it.last()?.as_array());
            let tokens = tokens.with_context(|| format!("Solr gave no analysis of `{field}`"))?;
            let mut start = 0;
            for word in words {
                let end = start + word.encode_utf16().count() as u64;
                if !tokens
                    .iter()
                    .any(|it| it["start"].as_u64() < Some(end) && it["end"].as_u64() > Some(start))
                {
                    dropped.insert((*word).to_owned());
                }
                start = end + 1;
            }
        }
        Ok(dropped)
    }
}

impl SolrField {
    /// The type of search field that suits it, where querybox knows its class.
    fn field_type(&self) -> Option<FieldType> {
        let classes = [
            ("TextField", FieldType::Text),
            ("StrField", FieldType::Keyword),
            ("UUID", FieldType::Keyword),
            ("Int", FieldType::Integer),
            ("Long", FieldType::Long),
            ("Float", FieldType::Float),
            ("Double", FieldType::Float),
            ("Date", FieldType::Date),
            ("Bool", FieldType::Boolean),
        ];
        classes.into_iter().find(|(class, _)| self.class.contains(class)).map(|(_, it)| it)
    }
}
