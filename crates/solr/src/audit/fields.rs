//! Holds each search field against the schema.

use std::collections::BTreeSet;

use querybox_data::nearest;
use querybox_meaning::{Field, FieldType};
use querybox_messages::Severity;

use super::schema::SolrField;
use super::{Audit, Error, Finding};
use crate::Style;
use crate::settings::Mapping;

impl<'a> Audit<'a> {
    pub(super) fn fields(&mut self) -> Result<(), Error> {
        let index = &self.target.index;
        for ((id, field), mapping) in self.config.all_fields().zip(&index.settings.mappings) {
            let table = self.config.table_of(id);
            match field.field_type {
                FieldType::Text => self.text_field(&table, field, mapping)?,
                _ => self.typed_field(&table, field, &mapping.field),
            }
        }
        Ok(())
    }

    /// Warns of each key whose fields no record has. An index that is empty, or not all seen, gets none.
    pub(super) fn empty_fields(&mut self) {
        let in_use = self.schema.fields_in_use().unwrap_or_default();
        if in_use.is_empty() || !self.schema.unseen_shards.is_empty() {
            return;
        }
        let index = &self.target.index;
        for ((id, _), mapping) in self.config.keyed_fields().zip(&index.settings.mappings[1..]) {
            let list = self.resolve(mapping.qf.as_deref().unwrap_or(&mapping.field));
            let names = self.handler.fields_of(&list.unwrap_or_default());
            let is_empty =
                |name: &String| self.schema.field(name).is_some() && !in_use.contains(name);
            if !names.is_empty() && names.iter().all(is_empty) {
                self.findings.push(Finding::of_empty_fields(&self.config.table_of(id), &names));
            }
        }
    }

    fn typed_field(&mut self, table: &str, field: &Field, name: &str) {
        use FieldType::{Float, Integer, Keyword, Long, Text};
        let Some(found) = self.existing(Severity::Error, &format!("{table}.field"), name) else {
            return;
        };
        let (class, wanted) = (&found.class, field.field_type.name());
        match (field.field_type, found.field_type()) {
            (_, None) | (Integer, Some(Long | Float)) | (Long, Some(Float)) => {}
            (configured, Some(actual)) if configured == actual => {}
            (Keyword, Some(Text)) => self.warn(
                table,
                format!("`{name}` is analysed text, so its values may not match exactly"),
            ),
            (_, Some(actual)) => {
                let advice = format!("use type = \"{}\"", actual.name());
                self.error(
                    table,
                    format!("the type is {wanted}, but `{name}` is of the class {class}; {advice}"),
                )
            }
        }
    }

    fn text_field(&mut self, table: &str, field: &Field, mapping: &Mapping) -> Result<(), Error> {
        let qf = Some(mapping.qf.as_deref().unwrap_or("$qf"));
        let lists = [
            ("qf", qf),
            ("phrase-qf", mapping.phrase_qf.as_deref()),
            ("pf", mapping.pf.as_deref()),
            ("near-qf", mapping.near_qf.as_deref()),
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
            let names = self.handler.fields_of(&resolved);
            // The handler's own lists work for it today, so in its style they cannot be at fault.
            let severity = if self.follows_handler() && list.starts_with('$') {
                Severity::Warning
            } else {
                Severity::Error
            };
            names.iter().for_each(|name| self.listed_field(severity, &place, name));
            if key == "near-qf"
                || key == "qf" && mapping.near_qf.is_none() && !list.starts_with('$')
            {
                self.near_fields(table, &resolved)?;
            }
            if key == "qf" || key == "phrase-qf" {
                self.width(&place, list, names.len(), mapping.assumed_fields);
                // The words that are tried are Latin, and a script's fields get those only beside its own.
                if !table.contains(".scripts.") {
                    self.stop_words(&place, &names)?;
                }
            }
        }
        let leaves_mm_unset = self.resolve(field.mm.as_deref().unwrap_or("$mm")).is_none();
        if table == "default"
            && !matches!(self.target.style(), Style::Inline | Style::Handler)
            && leaves_mm_unset
        {
            self.warn(
                "default.mm",
                "neither this nor the handler sets it, so any one word of a list is enough"
                    .to_owned(),
            );
        }
        Ok(())
    }

    fn listed_field(&mut self, severity: Severity, place: &str, name: &str) {
        let Some(field) = self.existing(severity, place, name) else { return };
        let message = match field.field_type() {
            Some(FieldType::Text) if !field.has_positions => format!(
                "`{name}` is indexed without positions, so a phrase cannot be searched in it"
            ),
            Some(FieldType::Text | FieldType::Keyword) | None => return,
            _ => format!(
                "`{name}` is of the class {}, not text; give it a search field of its type",
                field.class
            ),
        };
        self.findings.push(Finding::new(severity, place, message));
    }

    fn width(&mut self, place: &str, list: &str, count: usize, own: Option<usize>) {
        if list.starts_with('$') && count > own.unwrap_or(self.target.index.settings.assumed_fields)
        {
            let setting = if own.is_some() { "its " } else { "solr." };
            self.warn(place, format!("it has {count} fields; set {setting}assumed-fields = {count}, or long queries will fail"));
        }
    }

    /// A complex phrase fails on a field of no words, and knows none of the handler's aliases.
    fn near_fields(&mut self, table: &str, list: &str) -> Result<(), Error> {
        let (mut fitting, mut fits_all) = (Vec::new(), true);
        for name in self.handler.fields_of(list) {
            match self.schema.holds_words(&name)? {
                true => fitting.push(name),
                false => {
                    fits_all &= self.schema.field(&name).is_none_or(|field| {
                        !matches!(field.field_type(), Some(FieldType::Text | FieldType::Keyword))
                    })
                }
            }
        }
        fits_all &= crate::settings::listed_fields(list)
            .all(|name| self.handler.get(&format!("f.{name}.qf")).is_none());
        if !fits_all && !fitting.is_empty() {
            let advice = format!("set near-qf = \"{}\"", fitting.join(" "));
            self.warn(
                table,
                format!(
                    "a phrase with a wildcard cannot be searched in all of its fields; {advice}"
                ),
            );
        }
        Ok(())
    }

    fn stop_words(&mut self, place: &str, names: &[String]) -> Result<(), Error> {
        let (configured, mut fields) = (&self.target.index.settings.stop_words, Vec::new());
        for name in names {
            if self.schema.holds_words(name)? {
                fields.push((name.as_str(), self.schema.dropped_words(name, configured)?));
            }
        }
        let by_any: BTreeSet<&str> =
            fields.iter().flat_map(|(_, dropped)| dropped).map(String::as_str).collect();
        let unlisted =
            by_any.iter().copied().filter(|word| !configured.iter().any(|stop| stop == word));
        let (by_all, by_some): (Vec<_>, Vec<_>) =
            unlisted.partition(|word| fields.iter().all(|(_, dropped)| dropped.contains(*word)));
        let kept: Vec<&str> = configured
            .iter()
            .map(String::as_str)
            .filter(|word| !fields.is_empty() && !by_any.contains(word))
            .collect();
        // In the handler style, uneven stop words do to a search what they do today.
        if let Some(word) = by_some.first().filter(|_| !self.follows_handler()) {
            let those = |drops: bool| {
                fields
                    .iter()
                    .filter(|field| field.1.contains(*word) == drops)
                    .map(|field| field.0)
                    .collect::<Vec<_>>()
                    .join("`, `")
            };
            let fault = format!(
                "`{}` drops stop words that `{}` keeps, so a search with one misses records",
                those(true),
                those(false)
            );
            self.error(
                place,
                format!("{fault}; add them to solr.stop-words: {}", by_some.join(", ")),
            );
        }
        if !by_all.is_empty() {
            let severity = if self.follows_handler() { Severity::Warning } else { Severity::Error };
            self.findings.push(Finding::new(
                severity,
                place,
                format!(
                    "every field drops words that solr.stop-words lacks: {}",
                    by_all.join(", ")
                ),
            ));
        }
        if !kept.is_empty() {
            self.warn(
                place,
                format!(
                    "these stop words are never searched, though the index has them: {}",
                    kept.join(", ")
                ),
            );
        }
        Ok(())
    }

    pub(super) fn existing(
        &mut self,
        severity: Severity,
        place: &str,
        name: &str,
    ) -> Option<&'a SolrField> {
        let message = match (self.schema.field(name), self.schema.shard_without(name)) {
            (Some(field), None) if field.is_searchable => return Some(field),
            (Some(_), Some(shard)) => format!("the shard `{shard}` cannot search `{name}`"),
            (Some(_), None) => format!("`{name}` is not indexed"),
            (None, _) => {
                let meant = nearest(name, self.schema.declared(), 2)
                    .map(|meant| format!("; did you mean `{meant}`?"));
                format!("the schema has no field `{name}`{}", meant.unwrap_or_default())
            }
        };
        self.findings.push(Finding::new(severity, place, message));
        None
    }
}
