//! Drafts a configuration with a search field for each searchable Solr field.

use std::collections::BTreeSet;
use std::fmt::Write;

use anyhow::{Result, ensure};
use querybox_query::FieldType;
use querybox_query::config::is_solr_field;
use serde_json::json;

use super::Schema;

/// More fields than this in the default `qf` would leave few clauses for words.
const MOST_DEFAULT_FIELDS: usize = 10;

pub(super) fn toml(schema: &Schema) -> Result<String> {
    let names: BTreeSet<String> =
        schema.fields.keys().cloned().chain(schema.fields_in_use()?).collect();
    let typed = |name: &str| schema.field(name).filter(|it| it.is_searchable)?.field_type();
    let usable = names
        .iter()
        .filter(|name| is_solr_field(name) && (!name.starts_with('_') || *name == "_text_"));
    let fields: Vec<(&str, FieldType)> =
        usable.filter_map(|name| Some((name.as_str(), typed(name)?))).collect();
    let mut texts: Vec<&str> =
        fields.iter().filter(|(_, it)| *it == FieldType::Text).map(|(name, _)| *name).collect();
    ensure!(!texts.is_empty(), "the schema has no indexed text field to search");
    texts.sort_by_key(|name| !name.contains("title"));

    let mut stop_words = BTreeSet::new();
    for field in &texts {
        stop_words.append(&mut schema.dropped_words(field, &BTreeSet::new())?);
    }
    let weighted =
        |name: &&str| format!("{name}{}", if name.contains("title") { "^3" } else { "" });
    let qf: Vec<String> = texts.iter().take(MOST_DEFAULT_FIELDS).map(weighted).collect();

    let mut out = String::from(
        "# Drafted from a Solr schema. Searchers can reach every field named here, so remove the\n# ones that are not for them.\n\n",
    );
    writeln!(
        out,
        "[solr]\n# The common words that some field drops. Add the rest of the index's list.\nstop-words = {}\n",
        json!(stop_words)
    )?;
    writeln!(out, "[default]\nqf = {}\nmm = \"100%\"", json!(qf.join(" ")))?;
    let mut keys = BTreeSet::new();
    for (name, field_type) in fields.into_iter().filter(|(name, _)| !name.starts_with('_')) {
        // A dynamic field's suffix, as in `title_tsim`, is no part of a good key.
        let stem = name
            .rsplit_once('_')
            .filter(|_| !schema.fields.contains_key(name))
            .map(|(stem, _)| stem);
        let stem = stem.filter(|stem| !names.iter().any(|it| it.eq_ignore_ascii_case(stem)));
        let Some(key) = stem.into_iter().chain([name]).find(|key| keys.insert(key.to_lowercase()))
        else {
            continue;
        };
        let label: String = key
            .chars()
            .take(1)
            .flat_map(char::to_uppercase)
            .chain(key.replace('_', " ").chars().skip(1))
            .collect();
        let is_bare = key.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
        writeln!(
            out,
            "\n[fields.{}]\nlabel = {}",
            if is_bare { key.to_owned() } else { json!(key).to_string() },
            json!(label)
        )?;
        match field_type {
            FieldType::Text => writeln!(out, "qf = {}", json!(name))?,
            _ => writeln!(out, "type = \"{}\"\nfield = {}", field_type.name(), json!(name))?,
        }
    }
    Ok(out)
}
