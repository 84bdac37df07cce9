//! Holds a configuration against a live index's mapping, or drafts one from it. The caller does the I/O.

mod draft;
mod index;
mod mapping;

use querybox_audit::{Error, Finding};
use querybox_data::nearest;
use querybox_meaning::FieldType;
use querybox_messages::Severity;
use querybox_query::Config;

use crate::Target;
use crate::settings::{Mapping, bare_name};
pub use draft::draft;
pub use index::Index;
use mapping::{Fields, IndexField};

/// The faults of `target` on `index`. `raw_fields` are those that querysets use, each with its setting.
pub fn check(
    target: &Target,
    config: &Config,
    raw_fields: &[(&str, String)],
    index: &dyn Index,
) -> Result<Vec<Finding>, Error> {
    let fields = Fields::fetch(index)?;
    let mut audit = Audit { target, fields: &fields, nest: String::new(), findings: Vec::new() };
    for ((id, field), mapping) in config.all_fields().zip(&target.settings.mappings) {
        let (key, table) = (&field.key, config.table_of(id));
        audit.nest = config.path(config.nest_of(id), ".");
        if config.nest_of(id) == id && field.nested.is_some() {
            audit.nested(&format!("{table}.nested"));
        }
        match field.field_type {
            FieldType::Text => audit.text_field(&table, mapping)?,
            wanted => audit.typed_field(&table, &mapping.qf[0], wanted),
        }
        let names: Vec<String> =
            mapping.qf.iter().map(|entry| bare_name(entry).to_owned()).collect();
        let is_empty = |name: &String| fields.type_of(name).is_some() && !fields.has_values(name);
        if !key.is_empty() && names.iter().all(is_empty) && fields.has_records() {
            audit.findings.push(Finding::of_empty_fields(&table, &names));
        }
    }
    audit.nest.clear();
    raw_fields.iter().for_each(|(place, name)| _ = audit.existing(place, name));
    Ok(audit.findings)
}

struct Audit<'a> {
    target: &'a Target,
    fields: &'a Fields<'a>,
    /// The path of the nested object that the search field at hand is about, if any.
    nest: String,
    findings: Vec<Finding>,
}

impl<'a> Audit<'a> {
    fn nested(&mut self, place: &str) {
        let path = &self.nest;
        let message = match self.fields.get(path) {
            Some(found) if found.kind == "nested" => return,
            Some(found) => format!(
                "`{path}` is mapped as {}, which mixes its children; map it as nested",
                found.kind
            ),
            None => {
                let meant = nearest(path, self.fields.nests(), 2)
                    .map(|meant| format!("; did you mean `{meant}`?"));
                format!("the mapping has no nested object `{path}`{}", meant.unwrap_or_default())
            }
        };
        self.add(Severity::Error, place, message);
    }

    fn typed_field(&mut self, table: &str, name: &str, wanted: FieldType) {
        use FieldType::{Float, Integer, Long};
        let Some(found) = self.existing(&format!("{table}.field"), name) else { return };
        match (wanted, found.field_type()) {
            (_, None) | (Integer, Some(Long | Float)) | (Long, Some(Float)) => {}
            (_, Some(actual)) if actual == wanted => {}
            (_, Some(actual)) => {
                let exact = self
                    .fields
                    .get(&format!("{name}.keyword"))
                    .filter(|_| wanted == FieldType::Keyword);
                let advice = exact.map_or_else(
                    || format!("type = \"{}\"", actual.name()),
                    |_| format!("field = \"{name}.keyword\""),
                );
                self.add(
                    Severity::Error,
                    table,
                    format!(
                        "the type is {}, but `{name}` is mapped as {}; use {advice}",
                        wanted.name(),
                        found.kind
                    ),
                );
            }
        }
    }

    fn text_field(&mut self, table: &str, mapping: &Mapping) -> Result<(), Error> {
        let lists = [
            ("qf", &mapping.qf),
            ("phrase-qf", &mapping.phrase_qf),
            ("pf", &mapping.pf),
            ("near-qf", &mapping.near_qf),
        ];
        for (key, list) in lists {
            let place = format!("{table}.{key}");
            let compares_places = key == "near-qf" || key != "pf" && mapping.near_qf.is_empty();
            list.iter()
                .for_each(|entry| self.listed_field(&place, bare_name(entry), compares_places));
        }
        // The words that are tried are Latin, and a script's fields get those only beside its own.
        if table.contains(".scripts.") {
            return Ok(());
        }
        let configured = &self.target.settings.stop_words;
        let names: Vec<&str> = mapping.qf.iter().map(|entry| bare_name(entry)).collect();
        let lacking: Vec<String> = self
            .fields
            .stop_words(&names)?
            .into_iter()
            .filter(|word| !configured.contains(word))
            .collect();
        if !lacking.is_empty() {
            self.add(
                Severity::Error,
                &format!("{table}.qf"),
                format!(
                    "every field drops words that opensearch.stop-words lacks: {}",
                    lacking.join(", ")
                ),
            );
        }
        Ok(())
    }

    fn listed_field(&mut self, place: &str, name: &str, compares_places: bool) {
        let Some(field) = self.existing(place, name) else { return };
        let message = match field.field_type() {
            Some(FieldType::Text) if !field.has_positions => format!(
                "`{name}` is indexed without positions, so a phrase cannot be searched in it"
            ),
            Some(FieldType::Keyword) if compares_places => format!(
                "`{name}` is a keyword field, on which NEAR fails; list the text fields in near-qf"
            ),
            Some(FieldType::Text | FieldType::Keyword) => return,
            _ => format!(
                "`{name}` is mapped as {}, not as text; give it a search field of its type",
                field.kind
            ),
        };
        // A child that has only keywords has no better fields to name.
        let is_mild = field.field_type() == Some(FieldType::Keyword) && !self.nest.is_empty();
        self.add(if is_mild { Severity::Warning } else { Severity::Error }, place, message);
    }

    fn existing(&mut self, place: &str, name: &str) -> Option<&'a IndexField> {
        let message = match self.fields.get(name) {
            Some(field) => match field.fault {
                Some(fault) => format!("`{name}` {fault}"),
                None if !field.nest.is_empty() && field.nest != self.nest => format!(
                    "`{name}` lies in the nested object `{}`; put its key among the `fields` of one with `nested`",
                    field.nest
                ),
                None => return Some(field),
            },
            None => {
                let meant = nearest(name, self.fields.names(), 2)
                    .map(|meant| format!("; did you mean `{meant}`?"));
                format!("the mapping has no field `{name}`{}", meant.unwrap_or_default())
            }
        };
        self.add(Severity::Error, place, message);
        None
    }

    fn add(&mut self, severity: Severity, place: &str, message: String) {
        self.findings.push(Finding::new(severity, place, message));
    }
}
