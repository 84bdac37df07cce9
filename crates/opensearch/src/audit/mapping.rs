//! What a live index says of its fields.

use std::collections::{BTreeMap, BTreeSet};

use querybox_audit::{COMMON_WORDS, Error, RARE_WORDS};
use querybox_meaning::FieldType;
use serde_json::{Value, json};

use super::index::Index;

pub(super) struct Fields<'i> {
    index: &'i dyn Index,
    /// By their whole paths, such as `title.keyword`.
    by_name: BTreeMap<String, IndexField>,
    /// Those that are made from another, as a sub-field or by `copy_to`.
    pub(super) copies: BTreeSet<String>,
}

pub(super) struct IndexField {
    /// Its type in the mapping, such as `integer`.
    pub(super) kind: String,
    pub(super) has_positions: bool,
    /// Why it cannot be searched, as the end of a sentence.
    pub(super) fault: Option<&'static str>,
    /// The path of the innermost nested object that it lies in, if any.
    pub(super) nest: String,
    /// The field that it stands for, if it is an alias.
    target: Option<String>,
}

impl<'i> Fields<'i> {
    pub(super) fn fetch(index: &'i dyn Index) -> Result<Self, Error> {
        let answer = index.ask("_mapping", None)?;
        let mappings: Vec<&Value> = answer
            .as_object()
            .into_iter()
            .flat_map(|indexes| indexes.values())
            .filter_map(|index| index.get("mappings"))
            .collect();
        if mappings.is_empty() {
            return Err("the answer is JSON, but not the mapping of an index".into());
        }
        let mut fields = Fields { index, by_name: BTreeMap::new(), copies: BTreeSet::new() };
        mappings.into_iter().for_each(|mapping| fields.add(&mapping["properties"], "", ""));
        Ok(fields)
    }

    fn add(&mut self, properties: &Value, prefix: &str, nest: &str) {
        for (name, field) in properties.as_object().into_iter().flatten() {
            let (name, kind) =
                (format!("{prefix}{name}"), field["type"].as_str().unwrap_or("object"));
            self.add(
                &field["properties"],
                &format!("{name}."),
                if kind == "nested" { &name } else { nest },
            );
            self.add(&field["fields"], &format!("{name}."), nest);
            let copied_to = field["copy_to"]
                .as_array()
                .into_iter()
                .flatten()
                .filter_map(Value::as_str)
                .map(str::to_owned);
            self.copies.extend(
                copied_to.chain(
                    field["fields"]
                        .as_object()
                        .into_iter()
                        .flatten()
                        .map(|(part, _)| format!("{name}.{part}")),
                ),
            );
            let differs = self
                .by_name
                .get(&name)
                .is_some_and(|earlier| earlier.kind != kind)
                .then_some("has different types in the indexes at this address");
            let fault = differs.or_else(|| own_fault(field, kind));
            let has_positions = !matches!(field["index_options"].as_str(), Some("docs" | "freqs"))
                && kind != "match_only_text";
            let target = field["path"].as_str().filter(|_| kind == "alias").map(str::to_owned);
            self.by_name.insert(
                name,
                IndexField {
                    kind: kind.to_owned(),
                    has_positions,
                    fault,
                    nest: nest.to_owned(),
                    target,
                },
            );
        }
    }

    /// The field at `name`, behind any alias. A `flat_object` stands for every path below it.
    pub(super) fn get(&self, name: &str) -> Option<&IndexField> {
        let Some(field) = self.by_name.get(name) else {
            let mut parents =
                name.match_indices('.').filter_map(|(at, _)| self.by_name.get(&name[..at]));
            return parents.find(|parent| matches!(&*parent.kind, "flat_object" | "flattened"));
        };
        field.target.as_ref().map_or(Some(field), |target| self.by_name.get(target))
    }

    /// Whether some record has a value in `name`. Where the engine will not say, it is taken to.
    pub(super) fn has_values(&self, name: &str) -> bool {
        let exists = json!({"exists": {"field": name}});
        match self.get(name).filter(|field| !field.nest.is_empty()) {
            Some(field) => self.has_any(&json!({"nested": {"path": field.nest, "query": exists}})),
            None => self.has_any(&exists),
        }
    }

    /// Whether the index has any record.
    pub(super) fn has_records(&self) -> bool {
        self.has_any(&json!({"match_all": {}}))
    }

    fn has_any(&self, query: &Value) -> bool {
        !self
            .index
            .ask("_count", Some(&json!({"query": query})))
            .is_ok_and(|reply| reply["count"] == 0)
    }

    pub(super) fn names(&self) -> impl Iterator<Item = &str> {
        self.by_name.keys().map(String::as_str)
    }

    /// The fields that lie directly in `nest` and can be searched. An empty path is the record's.
    pub(super) fn inside(&self, nest: &str) -> impl Iterator<Item = (&str, FieldType)> {
        let own = self
            .by_name
            .iter()
            .filter(move |(name, field)| field.nest == nest && querybox_data::is_plain_name(name));
        own.filter_map(|(name, _)| Some((name.as_str(), self.type_of(name)?)))
    }

    /// The paths of the nested objects.
    pub(super) fn nests(&self) -> impl Iterator<Item = &str> {
        self.names().filter(|name| self.by_name[*name].kind == "nested")
    }

    /// The type of a field that can be searched.
    pub(super) fn type_of(&self, name: &str) -> Option<FieldType> {
        self.get(name).filter(|field| field.fault.is_none() && field.has_positions)?.field_type()
    }

    /// The common words that all of `names` drop. A field that drops rare words too does not count.
    pub(super) fn stop_words(&self, names: &[&str]) -> Result<BTreeSet<String>, Error> {
        let words: Vec<&str> = COMMON_WORDS.iter().copied().chain(RARE_WORDS).collect();
        let mut by_all: Option<BTreeSet<String>> = None;
        for name in names.iter().filter(|name| self.type_of(name) == Some(FieldType::Text)) {
            let answer = self
                .index
                .ask("_analyze", Some(&json!({"field": name, "text": words.join(" ")})))?;
            let (tokens, mut start) =
                (answer["tokens"].as_array().ok_or("the index gave no analysis")?, 0);
            let is_dropped = |word: &&&str| {
                let range = start..start + word.encode_utf16().count() as u64;
                start = range.end + 1;
                !tokens.iter().any(|token| {
                    token["start_offset"].as_u64() < Some(range.end)
                        && token["end_offset"].as_u64() > Some(range.start)
                })
            };
            let dropped: BTreeSet<String> =
                words.iter().filter(is_dropped).map(|&word| word.to_owned()).collect();
            if !dropped.contains(RARE_WORDS[0]) {
                by_all = Some(by_all.map_or_else(|| dropped.clone(), |words| &words & &dropped));
            }
        }
        Ok(by_all.unwrap_or_default())
    }
}

/// Why a field of this mapping cannot be searched in every way that its type allows.
fn own_fault(field: &Value, kind: &str) -> Option<&'static str> {
    let has_doc_values =
        field["doc_values"] != false && !kind.contains("text") && !kind.contains("_range");
    match kind {
        "date_nanos" => {
            Some("is mapped as date_nanos, on which a date before 1970 fails; map it as date")
        }
        "wildcard" => {
            Some("is mapped as wildcard, on which a word with `~` fails; map it as keyword")
        }
        _ => (field["index"] == false && !has_doc_values).then_some("is not indexed"),
    }
}

impl IndexField {
    /// The type of search field that suits it, where querybox knows its kind.
    pub(super) fn field_type(&self) -> Option<FieldType> {
        Some(match &*self.kind {
            "text" | "match_only_text" | "search_as_you_type" => FieldType::Text,
            "keyword" | "constant_keyword" | "wildcard" | "flat_object" | "flattened" => {
                FieldType::Keyword
            }
            "integer" | "short" | "byte" | "integer_range" => FieldType::Integer,
            "long" | "long_range" => FieldType::Long,
            "float" | "double" | "half_float" | "scaled_float" => FieldType::Float,
            "date" | "date_nanos" | "date_range" => FieldType::Date,
            "boolean" => FieldType::Boolean,
            _ => return None,
        })
    }
}
