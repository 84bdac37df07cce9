//! What a live Solr says of its fields, on every shard.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};

use querybox_audit::{COMMON_WORDS, RARE_WORDS};
use querybox_meaning::FieldType;
use serde_json::Value;

use super::core::Core;
use querybox_audit::Error;

pub(super) struct Schema<'c> {
    core: &'c dyn Core,
    /// That of the core itself comes first.
    shards: Vec<Shard>,
    pub(super) unseen_shards: Vec<String>,
    /// The tokens that each field has made of each text.
    analyses: RefCell<BTreeMap<(String, String), Vec<Value>>>,
}

struct Shard {
    name: Option<String>,
    fields: BTreeMap<String, SolrField>,
    /// Patterns with a `*` at one end, longest first, as Solr tries them.
    dynamic: Vec<(String, SolrField)>,
}

#[derive(Clone)]
pub(super) struct SolrField {
    /// The class of its type, such as `IntPointField`.
    pub(super) class: String,
    pub(super) is_searchable: bool,
    pub(super) has_positions: bool,
}

impl<'c> Schema<'c> {
    pub(super) fn fetch(core: &'c dyn Core, shards: &[String]) -> Result<Self, Error> {
        let mut schema = Schema {
            core,
            shards: vec![Shard::fetch(core, None)?],
            unseen_shards: Vec::new(),
            analyses: RefCell::default(),
        };
        for name in shards {
            match Shard::fetch(core, Some(name)) {
                Ok(shard) => schema.shards.push(shard),
                Err(_) => schema.unseen_shards.push(name.clone()),
            }
        }
        Ok(schema)
    }

    pub(super) fn field(&self, name: &str) -> Option<&SolrField> {
        self.shards[0].field(name)
    }

    /// A shard that cannot search `name`.
    pub(super) fn shard_without(&self, name: &str) -> Option<&str> {
        self.shards
            .iter()
            .find(|shard| shard.field(name).is_none_or(|field| !field.is_searchable))?
            .name
            .as_deref()
    }

    /// The fields that the schema names.
    pub(super) fn declared(&self) -> impl Iterator<Item = &str> {
        self.shards[0].fields.keys().map(String::as_str)
    }

    /// The fields that documents have on any shard, dynamic ones included.
    pub(super) fn fields_in_use(&self) -> Result<BTreeSet<String>, Error> {
        let mut names = BTreeSet::new();
        for shard in &self.shards {
            let answer = self.core.get(
                shard.name.as_deref(),
                "admin/luke",
                &[("numTerms", "0"), ("includeIndexFieldFlags", "false")],
            )?;
            names.extend(
                answer["fields"].as_object().into_iter().flatten().map(|(name, _)| name.clone()),
            );
        }
        Ok(names)
    }

    /// The paths at which documents are nested, such as `/contributors`, each after that of its parents.
    pub(super) fn nest_paths(&self) -> Result<BTreeSet<String>, Error> {
        let mut paths = BTreeSet::new();
        for shard in self.shards.iter().filter(|shard| shard.field("_nest_path_").is_some()) {
            let params = [("fl", "_nest_path_"), ("numTerms", "1000"), ("json.nl", "map")];
            let answer = self.core.get(shard.name.as_deref(), "admin/luke", &params)?;
            let terms = answer["fields"]["_nest_path_"]["topTerms"].as_object();
            paths.extend(terms.into_iter().flat_map(|terms| terms.keys().cloned()));
        }
        Ok(paths)
    }

    /// The fields that are copies of a field which can be searched itself.
    pub(super) fn copies(&self) -> Result<BTreeSet<String>, Error> {
        let answer = self.core.get(None, "schema/copyfields", &[])?;
        let has_source = |copy: &&Value| {
            copy["source"]
                .as_str()
                .and_then(|source| self.field(source))
                .is_some_and(|field| field.is_searchable)
        };
        let copies = answer["copyFields"].as_array().into_iter().flatten().filter(has_source);
        Ok(copies.filter_map(|copy| Some(copy["dest"].as_str()?.to_owned())).collect())
    }

    /// Whether `field` has words and their places, unlike a shelf mark or an ISBN.
    pub(super) fn holds_words(&self, field: &str) -> Result<bool, Error> {
        if self
            .field(field)
            .is_none_or(|field| field.field_type() != Some(FieldType::Text) || !field.is_searchable)
        {
            return Ok(false);
        }
        let tokens = self.tokens(field, &RARE_WORDS.join(" "))?;
        let is_kept = |word: &str| {
            tokens.iter().any(|token| {
                token["text"]
                    .as_str()
                    .is_some_and(|text| text.len() <= word.len() && text.starts_with(&word[..4]))
            })
        };
        Ok(RARE_WORDS.into_iter().all(is_kept))
    }

    /// Which of the common words and `more` a query on `field` loses.
    pub(super) fn dropped_words(
        &self,
        field: &str,
        more: &[String],
    ) -> Result<BTreeSet<String>, Error> {
        let words: BTreeSet<&str> =
            COMMON_WORDS.iter().copied().chain(more.iter().map(String::as_str)).collect();
        let mut dropped = BTreeSet::new();
        // A few at a time, to stay within the length of a URL.
        for words in Vec::from_iter(words).chunks(200) {
            let (tokens, mut start) = (self.tokens(field, &words.join(" "))?, 0);
            for word in words {
                let end = start + word.encode_utf16().count() as u64;
                if !tokens.iter().any(|token| {
                    token["start"].as_u64() < Some(end) && token["end"].as_u64() > Some(start)
                }) {
                    dropped.insert((*word).to_owned());
                }
                start = end + 1;
            }
        }
        Ok(dropped)
    }

    fn tokens(&self, field: &str, text: &str) -> Result<Vec<Value>, Error> {
        let key = (field.to_owned(), text.to_owned());
        if let Some(tokens) = self.analyses.borrow().get(&key) {
            return Ok(tokens.clone());
        }
        let params = [
            ("analysis.fieldname", field),
            ("analysis.fieldvalue", "x"),
            ("analysis.query", text),
            ("json.nl", "flat"),
        ];
        let answer = self.core.get(None, "analysis/field", &params)?;
        let tokens = answer["analysis"]["field_names"][field]["query"]
            .as_array()
            .and_then(|stages| stages.last()?.as_array());
        let tokens = tokens.ok_or_else(|| format!("Solr gave no analysis of `{field}`"))?;
        self.analyses.borrow_mut().insert(key, tokens.clone());
        Ok(tokens.clone())
    }
}

impl Shard {
    fn fetch(core: &dyn Core, name: Option<&str>) -> Result<Shard, Error> {
        let list = |path: &str, key: &str| -> Result<Vec<Value>, Error> {
            let answer = core.get(name, path, &[("showDefaults", "true")])?;
            Ok(answer[key]
                .as_array()
                .cloned()
                .ok_or("the answer is JSON, but not a Solr schema")?)
        };
        let types = list("schema/fieldtypes", "fieldTypes")?;
        let describe = |field: &Value| {
            (field["name"].as_str().unwrap_or_default().to_owned(), SolrField::new(field, &types))
        };
        let fields = list("schema/fields", "fields")?.iter().map(describe).collect();
        let mut dynamic: Vec<_> =
            list("schema/dynamicfields", "dynamicFields")?.iter().map(describe).collect();
        dynamic.sort_by_key(|(pattern, _)| std::cmp::Reverse(pattern.len()));
        Ok(Shard { name: name.map(str::to_owned), fields, dynamic })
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
}

impl SolrField {
    fn new(field: &Value, types: &[Value]) -> SolrField {
        let class = types
            .iter()
            .find(|known| known["name"] == field["type"])
            .and_then(|found| found["class"].as_str());
        let class = class.and_then(|class| class.rsplit('.').next()).unwrap_or_default().to_owned();
        SolrField {
            is_searchable: field["indexed"] == true
                || (field["docValues"] == true && !class.ends_with("TextField")),
            has_positions: field["omitTermFreqAndPositions"] != true
                && field["omitPositions"] != true,
            class,
        }
    }

    /// The type of search field that suits it, where querybox knows its class.
    pub(super) fn field_type(&self) -> Option<FieldType> {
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
        classes.into_iter().find(|(class, _)| self.class.contains(class)).map(|(_, found)| found)
    }
}
