//! Drafts a configuration that starts from the request handler, and works unedited.

use std::collections::BTreeSet;

use querybox_audit::draft::{self, label, table};
use querybox_audit::wanted::{self, WANTED};
use querybox_data::is_plain_name;
use querybox_meaning::FieldType;
use toml::{Table, Value};

use super::request_handler::Handler;
use super::schema::Schema;

use super::core::Core;
use crate::settings::listed_fields;
use querybox_audit::Error;

/// A configuration for `core`, as TOML.
pub fn draft(core: &dyn Core) -> Result<String, Error> {
    let handler = Handler::fetch(core)?;
    let schema = Schema::fetch(core, &handler.shards)?;
    let searched = handler.fields_of(&handler.get("qf").unwrap_or_default());
    let in_use = schema.fields_in_use()?;
    let names = schema
        .declared()
        .map(str::to_owned)
        .chain(in_use.iter().cloned())
        .chain(searched.iter().cloned());
    let is_usable = |name: &String| {
        is_plain_name(name)
            && schema.shard_without(name).is_none()
            && schema.field(name).is_some_and(|field| field.is_searchable)
    };
    let (names, copies) = (
        names.filter(is_usable).collect(),
        &schema.copies()? - &searched.iter().cloned().collect(),
    );
    let mut draft = Draft {
        handler: &handler,
        schema: &schema,
        sent: core.sent_params(),
        in_use,
        names,
        copies,
        searched,
        fields: Table::new(),
        stop_words: None,
    };

    let mut default = draft.default()?;
    default.extend(draft.cjk(&str::to_owned)?);
    draft.families()?;
    draft.nested(core)?;
    draft.wanted()?;
    let heading = "Drafted from a Solr request handler. Text with no key is searched as that handler does it.";
    let mut tables =
        table([("solr", draft.solr(core.handler()).into()), ("default", default.into())]);
    tables.insert("fields".to_owned(), draft.fields.clone().into());
    draft::text(heading, &tables, draft.rest())
}

struct Draft<'d> {
    handler: &'d Handler,
    schema: &'d Schema<'d>,
    /// The parameters that the application sends, and the handler therefore lacks.
    sent: &'d [(String, String)],
    /// The Solr fields that some record has.
    in_use: BTreeSet<String>,
    /// The Solr fields that can be searched.
    names: BTreeSet<String>,
    /// Those that are copies of others, and that the handler does not search.
    copies: BTreeSet<String>,
    /// The fields of the handler's `qf`.
    searched: Vec<String>,
    fields: Table,
    /// The words that every field so far drops.
    stop_words: Option<BTreeSet<String>>,
}

impl Draft<'_> {
    fn solr(&self, handler: &str) -> Table {
        let is_dismax = self.handler.get("defType").as_deref() == Some("dismax");
        let mut solr = table([
            ("style", "handler".into()),
            ("parser", crate::escape::parser(!is_dismax).into()),
            ("stop-words", Vec::from_iter(self.stop_words.iter().flatten().cloned()).into()),
            // This is for text with no key. Each family has a count of its own.
            ("assumed-fields", (self.searched.len().max(1) as i64).into()),
            ("handler-clauses-per-word", (self.handler.clauses_per_word() as i64).into()),
            ("handler-clauses", (self.handler.clauses() as i64).into()),
        ]);
        let mut params = Table::new();
        params.extend((handler != "select").then(|| ("qt".to_owned(), handler.into())));
        // The keys of the draft refer to some of these. Filters stay the application's own.
        let is_kept = |name: &str| !["q", "fq", "defType", "qf", "pf", "mm"].contains(&name);
        for (name, _) in self.sent.iter().filter(|(name, _)| is_kept(name) && is_plain_name(name)) {
            params.insert(name.clone(), self.handler.values(name).to_vec().into());
        }
        solr.extend((!params.is_empty()).then(|| ("params".to_owned(), params.into())));
        solr
    }

    /// The `[default]` table, which has only what the handler itself lacks.
    fn default(&mut self) -> Result<Table, Error> {
        let mut default = Table::new();
        for name in ["qf", "pf", "mm"].into_iter().filter(|name| self.is_sent(name)) {
            default.extend(self.handler.get(name).map(|value| (name.to_owned(), value.into())));
        }
        // Some handlers name their unique key here, only so that Solr has a field to name.
        let has_text = self.searched.iter().any(|name| self.type_of(name) == Some(FieldType::Text));
        let qf = match self.handler.get("qf").filter(|_| has_text || self.searched.len() > 1) {
            Some(qf) => qf,
            None => {
                let qf = self.likeliest_qf()?;
                default.insert("qf".to_owned(), qf.as_str().into());
                default.extend(
                    self.handler.get("mm").is_none().then(|| ("mm".to_owned(), "100%".into())),
                );
                qf
            }
        };
        default.extend(self.text_settings(&qf)?);
        Ok(default)
    }

    fn is_sent(&self, name: &str) -> bool {
        self.sent.iter().any(|(sent, _)| sent == name)
    }

    /// The handler's `df` if that holds text, and else the text fields with the likeliest names.
    fn likeliest_qf(&self) -> Result<String, Error> {
        let texts =
            self.filled(self.of_types(&[FieldType::Text]).filter(|name| *name != "id").collect());
        if let Some(df) = self.handler.get("df").filter(|df| texts.contains(&df.as_str())) {
            return Ok(df);
        }
        let is_fit = |name: &&str| wanted::is_for_searching(name) && !self.copies.contains(*name);
        draft::default_qf(texts.into_iter().filter(is_fit).collect())
    }

    fn filled<'n>(&self, names: Vec<&'n str>) -> Vec<&'n str> {
        wanted::preferring_values(names, |name| self.in_use.contains(name))
    }

    /// A key for each family of parameters, such as `title_qf` and `title_pf`, or `qf_title`.
    fn families(&mut self) -> Result<(), Error> {
        let handler = self.handler;
        for name in handler.names().filter(|name| is_plain_name(name) && !name.ends_with("cjk")) {
            let Some(key) = name
                .strip_suffix("_qf")
                .or(name.strip_prefix("qf_"))
                .filter(|key| self.is_free(key))
            else {
                continue;
            };
            let sibling = |kind: &str| {
                if name.ends_with("_qf") {
                    format!("{key}_{kind}")
                } else {
                    format!("{kind}_{key}")
                }
            };
            let mut field = table([("label", label(key).into())]);
            field.extend(self.family(&sibling)?.into_iter().flatten());
            field.extend(self.cjk(&sibling)?);
            self.fields.insert(key.to_owned(), field.into());
        }
        Ok(())
    }

    /// The settings that refer to one family, if it has a `qf`. `named` gives the parameter of each kind.
    fn family(&mut self, named: &dyn Fn(&str) -> String) -> Result<Option<Table>, Error> {
        let handler = self.handler;
        let Some(qf) = handler.get(&named("qf")) else { return Ok(None) };
        let reference = |kind: &str| {
            handler.get(&named(kind)).map(|_| (kind.to_owned(), format!("${}", named(kind)).into()))
        };
        let mut settings: Table = ["qf", "pf", "mm"].into_iter().filter_map(reference).collect();
        settings.extend(self.text_settings(&qf)?);
        let widest = ["qf", "pf", "pf2", "pf3"]
            .map(|kind| handler.width(&named(kind)))
            .into_iter()
            .fold(1, usize::max);
        settings.insert("assumed-fields".to_owned(), (widest as i64).into());
        let params: Table = ["pf2", "pf3"].into_iter().filter_map(reference).collect();
        settings.extend((!params.is_empty()).then(|| ("params".to_owned(), params.into())));
        Ok(Some(settings))
    }

    /// The `scripts` of a family that has a twin such as `qf_cjk` or `title_qf_cjk`.
    fn cjk(&mut self, named: &dyn Fn(&str) -> String) -> Result<Option<(String, Value)>, Error> {
        // The stop words are those of the usual fields, since only other scripts come here.
        let stop_words = self.stop_words.clone();
        let twin = self.family(&|kind| named(kind) + "_cjk")?;
        self.stop_words = stop_words;
        Ok(twin.map(|twin| ("scripts".to_owned(), table([("cjk", twin.into())]).into())))
    }

    /// A key for each kind of child, with the stored fields that a few records show it to have.
    fn nested(&mut self, core: &dyn Core) -> Result<(), Error> {
        let (mut children, mut of_records) = (Vec::new(), BTreeSet::new());
        for path in self.schema.nest_paths()? {
            let query =
                format!("{{!parent which='{}'}}_nest_path_:\"{path}\"", crate::escape::RECORDS);
            let reply = core.search(&[
                ("q", &query),
                ("defType", "lucene"),
                ("fl", "*,[child limit=200]"),
                ("rows", "20"),
                ("facet", "false"),
            ])?;
            let mut documents = listed(&reply["response"]["docs"]);
            of_records.extend(documents.iter().flat_map(field_names));
            for name in path.split('/').skip(1) {
                documents = documents.iter().flat_map(|parent| listed(&parent[name])).collect();
            }
            let names: BTreeSet<_> = documents
                .iter()
                .flat_map(field_names)
                .filter(|name| self.names.contains(name))
                .collect();
            let fields =
                names.into_iter().filter_map(|name| Some((name.clone(), self.type_of(&name)?)));
            children.push((path[1..].replace('/', "."), fields.collect::<Vec<_>>()));
        }
        for (name, _) in children
            .iter()
            .flat_map(|(_, fields)| fields)
            .filter(|(name, _)| !of_records.contains(name))
        {
            self.names.remove(name);
        }
        draft::add_nested(&mut self.fields, &children);
        Ok(())
    }

    /// A key for each of the usual kinds of field that no family covers.
    fn wanted(&mut self) -> Result<(), Error> {
        for (key, names, types) in
            WANTED.into_iter().filter(|(key, ..)| self.is_free(key)).collect::<Vec<_>>()
        {
            let found = self.filled(wanted::fields_for(names, self.of_types(types), &self.copies));
            let Some(best) = found
                .iter()
                .find(|name| self.searched.iter().any(|searched| searched == *name))
                .or(found.first())
            else {
                continue;
            };
            let mut field = self.field(key, best);
            if field.contains_key("qf") {
                let qf = self.handler.get("qf").unwrap_or_default();
                let weighted: Vec<&str> = qf
                    .split_whitespace()
                    .filter(|entry| listed_fields(entry).all(|name| found.contains(&name)))
                    .collect();
                let qf = if weighted.is_empty() { (*best).to_owned() } else { weighted.join(" ") };
                field.insert("qf".to_owned(), qf.as_str().into());
                field.extend(self.text_settings(&qf)?);
            }
            self.fields.insert(key.to_owned(), field.into());
        }
        Ok(())
    }

    /// A search field for each Solr field that has no key yet.
    fn rest(&self) -> Table {
        let is_used = |name: &str| {
            self.fields.values().any(|field| {
                field.get("field").or(field.get("qf")).and_then(Value::as_str) == Some(name)
            })
        };
        let left = self.names.iter().filter(|name| {
            !name.starts_with('_')
                && self.is_free(name)
                && !is_used(name)
                && self.type_of(name).is_some()
        });
        left.map(|name| (name.clone(), self.field(name, name).into())).collect()
    }

    fn field(&self, key: &str, name: &str) -> Table {
        draft::field(key, name, self.type_of(name).unwrap_or_default())
    }

    /// Notes the stop words of a `qf`, and gives the `near-qf` that it needs.
    fn text_settings(&mut self, qf: &str) -> Result<Table, Error> {
        let (fields, mut near) = (self.handler.fields_of(qf), Vec::new());
        for name in &fields {
            if self.schema.holds_words(name)? {
                let dropped = self.schema.dropped_words(name, &[])?;
                self.stop_words = Some(
                    self.stop_words
                        .take()
                        .map_or_else(|| dropped.clone(), |words| &words & &dropped),
                );
                near.extend(
                    self.schema
                        .field(name)
                        .filter(|field| field.has_positions && is_plain_name(name))
                        .map(|_| name.as_str()),
                );
            }
        }
        Ok((!near.is_empty())
            .then(|| ("near-qf".to_owned(), near.join(" ").into()))
            .into_iter()
            .collect())
    }

    fn of_types(&self, types: &'static [FieldType]) -> impl Iterator<Item = &str> {
        self.names
            .iter()
            .map(String::as_str)
            .filter(|name| self.type_of(name).is_some_and(|own| types.contains(&own)))
    }

    fn type_of(&self, name: &str) -> Option<FieldType> {
        self.schema.field(name)?.field_type()
    }

    fn is_free(&self, key: &str) -> bool {
        !key.is_empty() && !self.fields.keys().any(|known| known.eq_ignore_ascii_case(key))
    }
}

/// One document, or a list of them.
fn listed(documents: &serde_json::Value) -> Vec<&serde_json::Value> {
    documents.as_array().map_or_else(|| vec![documents], |list| list.iter().collect())
}

fn field_names(document: &&serde_json::Value) -> Vec<String> {
    document.as_object().into_iter().flat_map(|fields| fields.keys().cloned()).collect()
}
