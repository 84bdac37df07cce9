//! Decodes the tables of the language, and checks them against each other.

use querybox_data::{Data, Decoded, IS_WHOLE, Named, Problem, case, quoted};
use querybox_messages::Locales;
use serde::Deserialize;

use super::file::{FieldTable, File};
use super::{Config, Limits, Platform, Searched, fields, keywords, stored};
use crate::FieldId;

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
            platform,
            first_variant: 0,
            has_nested: false,
            syntax,
            limits,
            fields: Vec::new(),
            searched: Vec::new(),
            filters: Vec::new(),
            aliases: Vec::new(),
            keys: Vec::new(),
            identifiers: Vec::new(),
        };
        let mut scripts = Vec::new();
        fields::check_default(&file.default)
            .and_then(|()| config.push_field("", FieldId::DEFAULT, file.default, &mut scripts))
            .map_err(|problem| problem.within("default"))?;
        config.add_fields(FieldId::DEFAULT, file.fields, &mut scripts)?;
        config.first_variant = config.fields.len();
        stored::name_aliases(&mut config, &file.aliases.0)?;
        if IS_WHOLE {
            for (id, has_own_mm, tables) in scripts {
                config
                    .add_scripts(id, has_own_mm, tables)
                    .map_err(|problem| config.within(id, problem))?;
            }
            stored::read_all(&mut config, &file.filters.0, &file.aliases.0)?;
        }
        Ok(config)
    }

    fn add_fields(
        &mut self,
        parent: FieldId,
        tables: Named<FieldTable>,
        scripts: &mut Scripts,
    ) -> Decoded {
        for (key, mut table) in tables.0 {
            let (id, children) =
                (FieldId(self.fields.len() as u32), std::mem::take(&mut table.fields));
            self.push_field(&key, parent, table, scripts)
                .and_then(|()| self.add_keys(id))
                .and_then(|()| self.check_nested(id, !children.0.is_empty()))
                .and_then(|()| self.add_fields(id, children, scripts))
                .and_then(|()| if IS_WHOLE { self.finish_nested(id) } else { Ok(()) })
                .map_err(|problem| problem.within(&key).within("fields"))?;
        }
        Ok(())
    }

    fn push_field(
        &mut self,
        key: &str,
        parent: FieldId,
        table: FieldTable,
        scripts: &mut Scripts,
    ) -> Decoded {
        let (id, mut field) = (FieldId(self.fields.len() as u32), fields::field(key, &table)?);
        if parent != FieldId::DEFAULT {
            self.make_child(parent, &mut field);
        } else if field.identifier.is_some() {
            self.identifiers.push(id);
        }
        self.fields.push(field);
        self.searched.push(Searched { parent, ..Searched::default() });
        if IS_WHOLE { self.map_field(id, key, table, scripts) } else { Ok(()) }
    }

    /// Says how an engine searches the field. With no `mm` of its own, it has that of the default field.
    fn map_field(
        &mut self,
        id: FieldId,
        key: &str,
        mut table: FieldTable,
        scripts: &mut Scripts,
    ) -> Decoded {
        let (parent, own) = (self.parent(id), fields::min_match(&table)?);
        scripts.push((id, own.is_some(), std::mem::take(&mut table.scripts)));
        let min_match = own.unwrap_or_else(|| self.min_match(FieldId::DEFAULT).clone());
        self.fields[id.index()].mm = min_match.text().map(str::to_owned);
        let mut mapping = fields::mapping(table);
        let mut place = Vec::new();
        if parent != FieldId::DEFAULT {
            place.clone_from(&self.searched[parent.index()].place);
            // In the index, a child's field is still named by its short key.
            if mapping.qf.is_none() && self.field(id).nested.is_none() {
                mapping.field.get_or_insert_with(|| key.to_owned());
            }
        }
        let keys: &[&str] = if id == FieldId::DEFAULT { &["default"] } else { &["fields", key] };
        place.extend(keys.iter().map(|&key| key.to_owned()));
        self.searched[id.index()] =
            Searched { min_match, mapping, place, parent, scripts: Vec::new() };
        Ok(())
    }

    fn add_keys(&mut self, id: FieldId) -> Decoded {
        for name in self.fields[id.index()].keys() {
            if name.trim().is_empty()
                || self.parent(id) != FieldId::DEFAULT && name.trim_end().ends_with('.')
            {
                return Err(Problem::new("a key cannot be blank"));
            }
            if let Some(other) = self.key(name).filter(|other| *other != id) {
                let other = &self.field(other).key;
                return Err(Problem::new(format!(
                    "{} already names the field `{other}`",
                    quoted(name)
                )));
            }
            self.keys
                .extend((self.platform.normal_forms)(name).map(|form| (case::lower(&form), id)));
            self.keys.dedup();
        }
        Ok(())
    }
}

/// The `scripts` of each field, and whether it has an `mm` of its own. They wait for the last key.
type Scripts = Vec<(FieldId, bool, Named<FieldTable>)>;
