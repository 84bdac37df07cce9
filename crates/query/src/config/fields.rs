//! Decodes what the language needs to know of a search field.

use querybox_data::{Data, Decoded, Problem, quoted, reference};
use querybox_meaning::{Field, FieldType, ListedValue, Scheme};

use super::Foreign;

const SCHEMES: &[(&str, Scheme)] =
    &[("isbn", Scheme::Isbn), ("issn", Scheme::Issn), ("doi", Scheme::Doi)];

/// The `[default]` table.
pub(super) fn default(data: &Data, foreign: &Foreign<'_>) -> Decoded<Field> {
    decode(data, &[&["label", "mm"], foreign.text_keys].concat(), Field::default())
}

/// A `[fields.KEY]` table.
pub(super) fn keyed(
    key: &str,
    data: &Data,
    default: &Field,
    foreign: &Foreign<'_>,
) -> Decoded<Field> {
    let mut start = Field::default();
    (start.key, start.label, start.mm) = (key.to_owned(), key.to_owned(), default.mm.clone());
    if data.get("identifier").is_some()
        && foreign.text_keys.iter().all(|key| data.get(key).is_none())
    {
        start.field_type = FieldType::Keyword;
    }
    let own = ["label", "mm", "names", "type", "values", "identifier"];
    let field = decode(data, &[&own, foreign.text_keys, foreign.field_keys].concat(), start)?;
    let mut text_keys = foreign.text_keys.iter().chain(&["mm"]);
    if field.field_type != FieldType::Text
        && let Some(key) = text_keys.find(|key| data.get(key).is_some())
    {
        return Err(Problem::new("this applies only to text; name the index's field with `field`")
            .within(key));
    }
    if field.identifier.is_some()
        && !matches!(field.field_type, FieldType::Text | FieldType::Keyword)
    {
        return Err(
            Problem::new("this applies only to a keyword or text field").within("identifier")
        );
    }
    Ok(field)
}

fn decode(data: &Data, known: &[&str], mut field: Field) -> Decoded<Field> {
    data.fields(known, &mut |key, value| {
        match key {
            "label" => field.label = value.text()?.to_owned(),
            "names" => field.names = value.scalars()?,
            "type" => field.field_type = value.choice(FieldType::NAMED)?,
            "values" => field.values = values(value)?,
            "identifier" => field.identifier = Some(value.choice(SCHEMES)?),
            "mm" => field.mm = Some(minimum_match(&value.scalar()?)?),
            _ => {}
        }
        Ok(())
    })?;
    Ok(field)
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
            label.scalar().map(|it| add(value.to_owned(), Some(it)))
        })?,
        _ => data.items(&mut |value| value.scalar().map(|it| add(it, None)))?,
    }
    Ok(values)
}

fn minimum_match(text: &str) -> Decoded<String> {
    if let Some(reference) = reference(text) {
        return Ok(reference);
    }
    let amount = |text: &str| text.strip_suffix('%').unwrap_or(text).parse::<i16>().is_ok();
    let condition = |text: &str| {
        text.split_once('<').is_some_and(|(n, rest)| n.parse::<u16>().is_ok() && amount(rest))
    };
    let text = text.split('<').map(str::trim).collect::<Vec<_>>().join("<");
    if amount(&text) || (!text.is_empty() && text.split_whitespace().all(condition)) {
        return Ok(text);
    }
    Err(Problem::new(format!(
        "expected a value like `100%`, `1` or `2<-1 5<80%`, found {}",
        quoted(&text)
    )))
}
