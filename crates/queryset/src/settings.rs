//! The `[queryset]` table: which fields of the index a queryset may reach.

use querybox_data::{Data, Decoded, Problem, Scalars, is_plain_name, quoted};
use serde::Deserialize;

/// The table as it is written.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "kebab-case")]
struct Table {
    cmodel_field: Option<String>,
    relationship_field: Option<String>,
    uri_prefix: Option<String>,
    relationships: Option<Scalars>,
    raw_fields: Scalars,
}

/// The `[queryset]` table.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    /// The field of content models.
    pub cmodel_field: String,
    /// The field of a relationship, with `{name}` and `{alias}` to fill in.
    pub relationship_field: String,
    /// What is put before an identifier that lacks it.
    pub uri_prefix: String,
    /// What an empty list of relationships stands for, each as `name` or `alias:name`.
    pub relationships: Vec<String>,
    /// The fields that a queryset may name, where `*` is a wildcard.
    pub raw_fields: Vec<String>,
    /// Whether the configuration has the table at all.
    is_given: bool,
    /// Whether the table says anything of relationships. If not, the index need have none.
    has_relationships: bool,
}

impl Settings {
    /// Decodes its part of a configuration.
    pub fn from_data(config: &Data) -> Decoded<Settings> {
        config.table("queryset", |data| {
            let table = Table::deserialize(data)?;
            let usual = || Scalars::of(&["isMemberOf", "isMemberOfCollection"]);
            let settings = Settings {
                is_given: config.get("queryset").is_some(),
                has_relationships: table.relationship_field.is_some()
                    || table.relationships.is_some(),
                cmodel_field: table
                    .cmodel_field
                    .unwrap_or_else(|| "RELS_EXT_hasModel_uri_ms".into()),
                relationship_field: table
                    .relationship_field
                    .unwrap_or_else(|| "RELS_EXT_{name}_uri_ms".into()),
                uri_prefix: table.uri_prefix.unwrap_or_else(|| "info:fedora/".into()),
                relationships: table.relationships.unwrap_or_else(usual).0,
                raw_fields: table.raw_fields.0,
            };
            settings.check().map(|()| settings)
        })
    }

    /// The field that holds the relationship `name` of the namespace `alias`.
    pub fn field_of(&self, alias: &str, name: &str) -> String {
        self.relationship_field.replace("{alias}", alias).replace("{name}", name)
    }

    /// Whether a queryset can reach the field `name` of the index in any way.
    pub fn reaches(&self, name: &str) -> bool {
        let is_relationship = is_plain_name(name) && matches(&self.field_of("*", "*"), name);
        is_relationship || name == self.cmodel_field || self.is_raw_field(name)
    }

    /// The fields that the table names, each with its setting. With no table there are none.
    pub fn named_fields(&self) -> Vec<(&'static str, String)> {
        let relationship = |name: &String| {
            name.split_once(':')
                .map_or_else(|| self.field_of("", name), |(alias, name)| self.field_of(alias, name))
        };
        let relationships = self
            .relationships
            .iter()
            .filter(|_| self.has_relationships)
            .map(|name| ("queryset.relationship-field", relationship(name)));
        let raw = self
            .raw_fields
            .iter()
            .filter(|field| !field.contains('*'))
            .map(|name| ("queryset.raw-fields", name.clone()));
        [("queryset.cmodel-field", self.cmodel_field.clone())]
            .into_iter()
            .chain(relationships)
            .chain(raw)
            .filter(|_| self.is_given)
            .collect()
    }

    pub(crate) fn is_raw_field(&self, name: &str) -> bool {
        is_plain_name(name) && self.raw_fields.iter().any(|pattern| matches(pattern, name))
    }

    fn check(&self) -> Decoded {
        if !is_plain_name(&self.cmodel_field) {
            return Err(Problem::new(format!(
                "{} is not a field's name",
                quoted(&self.cmodel_field)
            ))
            .within("cmodel-field"));
        }
        if !is_plain_name(&self.field_of("x", "x")) {
            return Err(Problem::new(
                "expected a field's name, with `{name}` and `{alias}` to fill in",
            )
            .within("relationship-field"));
        }
        Ok(())
    }
}

/// Whether `name` matches `pattern`, in which `*` stands for any text.
fn matches(pattern: &str, name: &str) -> bool {
    let Some((head, pattern)) = pattern.split_once('*') else { return pattern == name };
    let (middle, tail) = pattern.rsplit_once('*').unwrap_or(("", pattern));
    let rest = name.strip_prefix(head).and_then(|rest| rest.strip_suffix(tail));
    rest.and_then(|rest| {
        middle.split('*').try_fold(rest, |rest, part| Some(rest.split_once(part)?.1))
    })
    .is_some()
}
