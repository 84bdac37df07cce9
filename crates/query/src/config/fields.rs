//! Checks the table of a search field.

use querybox_data::{Data, Decoded, Problem, Scalars};
use querybox_meaning::{Field, FieldType, ListedValue};

use super::Mapping;
use super::file::FieldTable;
use crate::MinMatch;

/// Text with no key is always text, and has no name.
pub(super) fn check_default(table: &FieldTable) -> Decoded {
    let of_keys = [
        ("names", table.names.is_some()),
        ("type", table.field_type.is_some()),
        ("values", table.values.is_some()),
        ("identifier", table.identifier.is_some()),
        ("field", table.field.is_some()),
        ("ordered", table.ordered.is_some()),
        ("nested", table.nested.is_some()),
        ("fields", !table.fields.0.is_empty()),
    ];
    first_set(&of_keys).map_or(Ok(()), |key| {
        Err(Problem::new("this applies only to a field with a key").within(key))
    })
}

pub(super) fn min_match(table: &FieldTable) -> Decoded<Option<MinMatch>> {
    let parsed = table.mm.as_ref().map(|mm| MinMatch::parse(&mm.scalar()?));
    parsed.transpose().map_err(|problem| problem.within("mm"))
}

/// The field `key`, but for its `mm`.
pub(super) fn field(key: &str, table: &FieldTable) -> Decoded<Field> {
    let mut field = Field::default();
    field.key = key.to_owned();
    field.field_type = checked_type(table)?;
    field.identifier = table.identifier;
    field.ordered = table.ordered == Some(true);
    field.nested = table.nested.clone();
    field.label = table.label.as_deref().unwrap_or(key).to_owned();
    field.names = table.names.clone().unwrap_or_default().0;
    if let Some(listed) = &table.values {
        field.values = values(listed).map_err(|problem| problem.within("values"))?;
    }
    Ok(field)
}

/// Where a field is in the index.
pub(super) fn mapping(table: FieldTable) -> Mapping {
    let [qf, pf, phrase_qf, near_qf] = [table.qf, table.pf, table.phrase_qf, table.near_qf]
        .map(|list| list.map(|Scalars(list)| list.join(" ")));
    let assumed_fields = table.assumed_fields.map(|count| count.0);
    Mapping { field: table.field, qf, pf, phrase_qf, near_qf, assumed_fields, params: table.params }
}

/// The type of a field, which all its other settings must suit.
fn checked_type(table: &FieldTable) -> Decoded<FieldType> {
    let text_key = first_set(&[
        ("qf", table.qf.is_some()),
        ("pf", table.pf.is_some()),
        ("phrase-qf", table.phrase_qf.is_some()),
        ("near-qf", table.near_qf.is_some()),
        ("assumed-fields", table.assumed_fields.is_some()),
        ("params", table.params.is_some()),
        ("nested", table.nested.is_some()),
    ]);
    let is_exact = table.identifier.is_some() && text_key.is_none();
    let field_type =
        table.field_type.unwrap_or(if is_exact { FieldType::Keyword } else { FieldType::Text });
    if field_type != FieldType::Text
        && let Some(key) = text_key.or(table.mm.as_ref().map(|_| "mm"))
    {
        return Err(Problem::new("this applies only to text; name the index's field with `field`")
            .within(key));
    }
    if table.identifier.is_some() && !matches!(field_type, FieldType::Text | FieldType::Keyword) {
        return Err(
            Problem::new("this applies only to a keyword or text field").within("identifier")
        );
    }
    if table.ordered.is_some() && field_type != FieldType::Keyword {
        return Err(Problem::new("this applies only to a keyword field").within("ordered"));
    }
    Ok(field_type)
}

fn first_set(keys: &[(&'static str, bool)]) -> Option<&'static str> {
    keys.iter().find(|(_, is_set)| *is_set).map(|(key, _)| *key)
}

/// A list of values, or a table of values and their labels.
fn values(data: &Data) -> Decoded<Vec<ListedValue>> {
    let mut values = Vec::new();
    let mut add = |value: String, label: Option<String>| {
        let mut listed = ListedValue::default();
        (listed.value, listed.label) = (value, label);
        values.push(listed);
    };
    match data {
        Data::Table(_) => data.entries(&mut |value, label| {
            label.scalar().map(|label| add(value.to_owned(), Some(label)))
        })?,
        _ => data.items(&mut |value| value.scalar().map(|value| add(value, None)))?,
    }
    Ok(values)
}
