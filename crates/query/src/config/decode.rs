//! Decodes the tables of the language, and checks them against each other.

use querybox_data::{Data, Decoded, Problem, quoted};
use querybox_messages::Locales;
use querybox_syntax::Dialect;

use super::{Config, FieldId, Foreign, Limits, Platform, fields, keywords, stored};

const TABLES: &[&str] =
    &["syntax", "limits", "default", "fields", "filters", "aliases", "messages"];

impl Config {
    /// Decodes a configuration, and passes over its `foreign` keys.
    pub fn from_data(data: &Data, foreign: &Foreign<'_>, platform: Platform) -> Decoded<Config> {
        data.fields(&[TABLES, foreign.tables].concat(), &mut |_, _| Ok(()))?;
        let syntax = data.table("syntax", keywords::syntax)?;
        let limits = data.table("limits", |it| limits(it, foreign))?;
        let mut config = Config {
            dialect: keywords::dialect(&syntax).with_max_depth(limits.depth),
            fields: vec![data.table("default", |it| fields::default(it, foreign))?],
            locales: data.table("messages", |it| Locales::new(platform.translations, it))?,
            normal_forms: platform.normal_forms,
            syntax,
            limits,
            filters: Vec::new(),
            aliases: Vec::new(),
            keys: Vec::new(),
            identifiers: Vec::new(),
        };
        data.table("fields", |it| {
            it.entries(&mut |key, field| config.add_field(key, field, foreign))
        })?;
        stored::add(&mut config, data)?;
        Ok(config)
    }

    fn add_field(&mut self, key: &str, data: &Data, foreign: &Foreign<'_>) -> Decoded {
        let id = FieldId(self.fields.len() as u32);
        self.fields.push(fields::keyed(key, data, &self.fields[0], foreign)?);
        self.identifiers.extend(self.fields[id.index()].identifier.map(|_| id));
        for name in self.fields[id.index()].keys() {
            if name.trim().is_empty() {
                return Err(Problem::new("a key cannot be blank"));
            }
            if let Some(other) = self.key(name).filter(|other| *other != id) {
                let other = &self.field(other).key;
                return Err(Problem::new(format!(
                    "{} already names the field `{other}`",
                    quoted(name)
                )));
            }
            self.keys.extend((self.normal_forms)(name).map(|form| (form.to_lowercase(), id)));
            self.keys.dedup();
        }
        Ok(())
    }
}

fn limits(data: &Data, foreign: &Foreign<'_>) -> Decoded<Limits> {
    data.fields(&[&["length", "depth", "diagnostics"], foreign.limits].concat(), &mut |_, _| {
        Ok(())
    })?;
    let limit = |key, most| data.optional(key, |it| it.count(1..=most));
    Ok(Limits {
        length: limit("length", 1 << 28)?.unwrap_or(1 << 20),
        depth: limit("depth", Dialect::MAX_DEPTH)?.unwrap_or(Dialect::DEFAULT_DEPTH),
        diagnostics: limit("diagnostics", 10_000)?.unwrap_or(100),
    })
}
