//! Decodes the tables of the language, and checks them against each other.

use querybox_data::{Data, Decoded, Problem, quoted};
use querybox_messages::Locales;
use serde::Deserialize;

use super::file::{FieldTable, File};
use super::{Config, Limits, Platform, fields, keywords, stored};
use crate::{FieldId, MinMatch};

impl Config {
    /// Decodes a configuration, but for the tables of the back ends and of querysets.
    pub fn from_data(data: &Data, platform: Platform) -> Decoded<Config> {
        let file = File::deserialize(data)?;
        let syntax = keywords::syntax(file.syntax).map_err(|problem| problem.within("syntax"))?;
        let limits = Limits {
            length: file.limits.length.0,
            depth: file.limits.depth.0,
            clauses: file.limits.clauses.0,
            diagnostics: file.limits.diagnostics.0,
        };
        let mut config = Config {
            dialect: keywords::dialect(&syntax).with_max_depth(limits.depth),
            locales: data.table("messages", |table| Locales::new(platform.translations, table))?,
            normal_forms: platform.normal_forms,
            syntax,
            limits,
            fields: Vec::new(),
            searched: Vec::new(),
            filters: Vec::new(),
            aliases: Vec::new(),
            keys: Vec::new(),
            identifiers: Vec::new(),
        };
        fields::check_default(&file.default)
            .and_then(|()| config.push_field("", file.default))
            .map_err(|problem| problem.within("default"))?;
        for (key, table) in file.fields.0 {
            config
                .add_field(&key, table)
                .map_err(|problem| problem.within(&key).within("fields"))?;
        }
        stored::add(&mut config, &file.filters.0, &file.aliases.0)?;
        Ok(config)
    }

    /// A field with no `mm` of its own has that of the default field.
    fn push_field(&mut self, key: &str, table: FieldTable) -> Decoded {
        let own = table.mm.as_ref().map(|mm| MinMatch::parse(&mm.scalar()?));
        let inherited = || self.searched.first().map(|(mm, _)| mm.clone()).unwrap_or_default();
        let min_match =
            own.transpose().map_err(|problem| problem.within("mm"))?.unwrap_or_else(inherited);
        let (mut field, mapping) = fields::decode(key, table)?;
        field.mm = min_match.text().map(str::to_owned);
        self.fields.push(field);
        self.searched.push((min_match, mapping));
        Ok(())
    }

    fn add_field(&mut self, key: &str, table: FieldTable) -> Decoded {
        let id = FieldId(self.fields.len() as u32);
        self.push_field(key, table)?;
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
