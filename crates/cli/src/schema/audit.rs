//! Finds the faults of a configuration that Solr would hide behind an empty result.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::Result;
use querybox_query::config::listed_fields;
use querybox_query::suggest::nearest;
use querybox_query::{Config, Field, FieldType};
use serde_json::Value;

use super::{Schema, SolrField};

/// One line for each fault, starting with `error` or `warning`.
pub(super) fn findings(config: &Config, schema: &Schema) -> Result<Vec<String>> {
    let probe = [("q", "*:*"), ("defType", "lucene"), ("rows", "0"), ("echoParams", "all")];
    let defaults = schema.client.ask_handler(&probe)?["responseHeader"]["params"].take();
    let mut audit =
        Audit { config, schema, defaults, dropped: BTreeMap::new(), findings: Vec::new() };
    for field in &config.fields {
        let table = if field.key.is_empty() {
            "default".to_owned()
        } else {
            format!("fields.{}", field.key)
        };
        match field.field_type {
            FieldType::Text => audit.text_field(&table, field)?,
            _ => audit.typed_field(&table, field),
        }
    }
    Ok(audit.findings)
}

struct Audit<'a> {
    config: &'a Config,
    schema: &'a Schema,
    /// The parameters that the handler gives every request.
    defaults: Value,
    /// The words that each Solr field drops, as far as it has been asked.
    dropped: BTreeMap<String, BTreeSet<String>>,
    findings: Vec<String>,
}

impl<'a> Audit<'a> {
    fn typed_field(&mut self, table: &str, field: &Field) {
        use FieldType::{Float, Integer, Keyword, Long, Text};
        let Some(found) = self.existing(&format!("{table}.field"), &field.solr_field) else {
            return;
        };
        let (name, class, wanted) = (&field.solr_field, &found.class, field.field_type.name());
        match (field.field_type, found.field_type()) {
            (_, None) | (Integer, Some(Long | Float)) | (Long, Some(Float)) => {}
            (configured, Some(actual)) if configured == actual => {}
            (Keyword, Some(Text)) => self.warn(
                table,
                format!("`{name}` is analysed text, so its values may not match exactly"),
            ),
            (_, Some(actual)) => self.error(
                table,
                format!(
                    "the type is {wanted}, but `{name}` is of the class {class}; use type = \"{}\"",
                    actual.name()
                ),
            ),
        }
    }

    fn text_field(&mut self, table: &str, field: &Field) -> Result<()> {
        let lists = [
            ("qf", Some(field.qf.as_deref().unwrap_or("$qf"))),
            ("phrase-qf", field.phrase_qf.as_deref()),
            ("pf", field.pf.as_deref()),
        ];
        for (key, list) in lists.into_iter().filter_map(|(key, list)| Some((key, list?))) {
            let place = format!("{table}.{key}");
            let Some(resolved) = self.resolve(list) else {
                self.error(
                    &place,
                    format!(
                        "neither the handler nor [solr.params] has a parameter `{}`",
                        &list[1..]
                    ),
                );
                continue;
            };
            let names: Vec<&str> = listed_fields(&resolved).collect();
            if key != "pf" && list.starts_with('$') && names.len() > self.config.solr.assumed_fields
            {
                let count = names.len();
                let advice =
                    format!("set solr.assumed-fields = {count}, or long queries will fail");
                self.warn(&place, format!("it has {count} fields; {advice}"));
            }
            let mut analysed = Vec::new();
            for name in names {
                match self.existing(&place, name).map(|it| (it.field_type(), &it.class)) {
                    Some((Some(FieldType::Text), _)) => analysed.push(name),
                    Some((Some(FieldType::Keyword) | None, _)) | None => {}
                    Some((_, class)) => self.error(
                        &place,
                        format!(
                            "`{name}` is of the class {class}, not text; give it a search field of its type"
                        ),
                    ),
                }
            }
            if key != "pf" {
                self.stop_words(&place, &analysed)?;
            }
        }
        if field.key.is_empty()
            && self.config.solr.style != querybox::Style::Inline
            && self.resolve(field.mm.as_deref().unwrap_or("$mm")).is_none()
        {
            self.warn(
                "default.mm",
                "neither this nor the handler sets it, so any one word of a list is enough"
                    .to_owned(),
            );
        }
        Ok(())
    }

    fn stop_words(&mut self, place: &str, fields: &[&str]) -> Result<()> {
        let configured = &self.config.solr.stop_words;
        for &field in fields {
            if !self.dropped.contains_key(field) {
                self.dropped
                    .insert(field.to_owned(), self.schema.dropped_words(field, configured)?);
            }
        }
        let drops = |field: &str, word: &String| self.dropped[field].contains(word);
        let by_any: BTreeSet<&String> =
            fields.iter().flat_map(|field| &self.dropped[*field]).collect();
        let unlisted = by_any.iter().copied().filter(|word| !configured.contains(*word));
        let (by_all, by_some): (Vec<_>, Vec<_>) =
            unlisted.partition(|word| fields.iter().all(|field| drops(field, word)));
        let kept: Vec<&String> =
            configured.iter().filter(|word| !fields.is_empty() && !by_any.contains(word)).collect();
        let words =
            |words: &[&String]| words.iter().map(|it| it.as_str()).collect::<Vec<_>>().join(", ");

        let uneven = by_some.first().map(|word| {
            let (dropping, keeping): (Vec<&str>, Vec<&str>) =
                fields.iter().partition(|field| drops(field, word));
            let (dropping, keeping) = (dropping.join("`, `"), keeping.join("`, `"));
            format!(
                "`{dropping}` drops stop words that `{keeping}` keeps, so a search with one \
                 misses records; add them to solr.stop-words: {}",
                words(&by_some)
            )
        });
        let missing = (!by_all.is_empty()).then(|| {
            format!("every field drops words that solr.stop-words lacks: {}", words(&by_all))
        });
        let needless = (!kept.is_empty()).then(|| {
            format!(
                "these stop words are never searched, though the index has them: {}",
                words(&kept)
            )
        });
        uneven.into_iter().chain(missing).for_each(|message| self.error(place, message));
        needless.into_iter().for_each(|message| self.warn(place, message));
        Ok(())
    }

    /// A value, or what the parameter that it refers to holds.
    fn resolve(&self, value: &str) -> Option<String> {
        let Some(name) = value.strip_prefix('$') else { return Some(value.to_owned()) };
        let configured = self
            .config
            .solr
            .params
            .iter()
            .find(|(it, _)| it == name)
            .map(|(_, value)| value.clone());
        configured.or_else(|| match &self.defaults[name] {
            Value::Array(values) => {
                Some(values.iter().filter_map(Value::as_str).collect::<Vec<_>>().join(" "))
            }
            value => value.as_str().map(str::to_owned),
        })
    }

    fn existing(&mut self, place: &str, name: &str) -> Option<&'a SolrField> {
        let found = self.schema.field(name);
        match found {
            Some(field) if field.is_searchable => return found,
            Some(_) => self.error(place, format!("`{name}` is not indexed")),
            None => {
                let meant = nearest(name, self.schema.fields.keys().map(String::as_str), 2);
                self.error(
                    place,
                    format!(
                        "the schema has no field `{name}`{}",
                        meant.map(|it| format!("; did you mean `{it}`?")).unwrap_or_default()
                    ),
                );
            }
        }
        None
    }

    fn error(&mut self, place: &str, message: String) {
        self.findings.push(format!("error: {place}: {message}"));
    }

    fn warn(&mut self, place: &str, message: String) {
        self.findings.push(format!("warning: {place}: {message}"));
    }
}
