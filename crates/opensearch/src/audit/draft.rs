//! Drafts a configuration with a key for the few fields that searchers want.

use querybox_audit::Error;
use querybox_audit::draft::{self, table};
use querybox_audit::wanted::{self, WANTED};
use querybox_meaning::FieldType;
use toml::Table;

use super::index::Index;
use super::mapping::Fields;

/// A configuration for `index`, as TOML.
pub fn draft(index: &dyn Index) -> Result<String, Error> {
    let fields = Fields::fetch(index)?;
    let usable = || fields.inside("");
    let of_types = |types: &'static [FieldType]| {
        usable().filter(|(_, own)| types.contains(own)).map(|(name, _)| name)
    };
    let filled = |names| wanted::preferring_values(names, |name| fields.has_values(name));
    let is_fit = |name: &&str| {
        wanted::is_for_searching(name) && !fields.copies.contains(*name) && *name != "id"
    };
    let qf = draft::default_qf(filled(of_types(&[FieldType::Text]).filter(is_fit).collect()))?;
    let (mut keyed, mut used): (Table, Vec<&str>) = Default::default();
    for (key, names, types) in WANTED {
        // A mapping made on the fly has its exact values only in a sub-field.
        let exact = || {
            wanted::fields_for(names, of_types(types), &Default::default())
                .first()
                .copied()
                .filter(|_| types == [FieldType::Keyword])
        };
        if let Some(name) = filled(wanted::fields_for(names, of_types(types), &fields.copies))
            .first()
            .copied()
            .or_else(exact)
        {
            keyed.insert(
                key.to_owned(),
                draft::field(key, name, fields.type_of(name).unwrap_or_default()).into(),
            );
            used.push(name);
        }
    }
    let child = |nest: &str| {
        let own = fields.inside(nest).filter(|(name, _)| !fields.copies.contains(*name));
        (
            nest.to_owned(),
            own.map(|(name, kind)| (name[nest.len() + 1..].to_owned(), kind)).collect(),
        )
    };
    draft::add_nested(&mut keyed, &fields.nests().map(child).collect::<Vec<_>>());
    let mut stop_words =
        fields.stop_words(&qf.split(' ').map(crate::settings::bare_name).collect::<Vec<_>>())?;
    for name in &used {
        stop_words.extend(fields.stop_words(&[name])?);
    }
    let rest = usable().filter(|(name, _)| !used.contains(name) && !keyed.contains_key(*name));
    let rest = rest
        .map(|(name, field_type)| (name.to_owned(), draft::field(name, name, field_type).into()))
        .collect();
    let tables = table([
        ("opensearch", table([("stop-words", Vec::from_iter(stop_words).into())]).into()),
        ("default", table([("qf", qf.into()), ("mm", "100%".into())]).into()),
        ("fields", keyed.into()),
    ]);
    draft::text("Drafted from the mapping of an index.", &tables, rest)
}
