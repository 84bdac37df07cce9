//! Decodes search fields, and checks each value that will reach Solr.

use super::{Field, FieldType, is_solr_field};
use crate::data::{Data, Decoded, Problem};
use crate::text::quoted;
use crate::value::decimal;

const TEXT_KEYS: [&str; 5] = ["qf", "pf", "phrase-qf", "mm", "params"];
const KEYS: [&str; 10] =
    ["label", "qf", "pf", "phrase-qf", "mm", "params", "names", "type", "field", "values"];
const DEFAULT_KEYS: usize = 1 + TEXT_KEYS.len();

/// The local parameters that lowering sets itself.
const OWN_PARAMS: &[&str] =
    &["qf", "pf", "mm", "q.op", "v", "type", "uf", "sow", "lowercaseOperators"];

/// The `[default]` table.
pub(super) fn default(data: &Data) -> Decoded<Field> {
    decode(data, &KEYS[..DEFAULT_KEYS], Field::default())
}

/// A `[fields.KEY]` table.
pub(super) fn keyed(key: &str, data: &Data, default: &Field) -> Decoded<Field> {
    let start = Field {
        key: key.to_owned(),
        label: key.to_owned(),
        mm: default.mm.clone(),
        ..Field::default()
    };
    let mut field = decode(data, &KEYS, start)?;
    let is_text = field.field_type == FieldType::Text;
    if let Some(key) = TEXT_KEYS.iter().find(|key| !is_text && data.get(key).is_some()) {
        return Err(
            Problem::new("this applies only to text; name the Solr field with `field`").within(key)
        );
    }
    if field.qf.is_some() && !field.solr_field.is_empty() {
        return Err(Problem::new("give either `qf` or `field`").within("field"));
    }
    if field.qf.is_none() && field.solr_field.is_empty() {
        field.solr_field = solr_field(key)
            .map_err(|_| Problem::new("name its Solr field with `field` or `qf`"))?;
    }
    if is_text && field.qf.is_none() {
        field.qf = Some(std::mem::take(&mut field.solr_field));
    }
    Ok(field)
}

fn decode(data: &Data, known: &[&str], mut field: Field) -> Decoded<Field> {
    data.fields(known, &mut |key, value| {
        match key {
            "label" => field.label = value.text()?.to_owned(),
            "names" => field.names = value.scalars()?,
            "type" => field.field_type = value.choice(FieldType::NAMED)?,
            "field" => field.solr_field = solr_field(value.text()?)?,
            "values" => field.values = value.scalars()?,
            "qf" => field.qf = Some(field_list(value, false)?),
            "pf" => field.pf = Some(field_list(value, true)?),
            "phrase-qf" => field.phrase_qf = Some(field_list(value, false)?),
            "mm" => field.mm = Some(minimum_match(&value.scalar()?)?),
            _ => field.params = params(value, OWN_PARAMS)?,
        }
        Ok(())
    })?;
    Ok(field)
}

pub(super) fn solr_field(name: &str) -> Decoded<String> {
    if is_solr_field(name) {
        Ok(name.to_owned())
    } else {
        Err(Problem::new(format!("{} is not a Solr field's name", quoted(name))))
    }
}

/// A table of Solr parameters, none of which may be `reserved`.
pub(super) fn params(data: &Data, reserved: &[&str]) -> Decoded<Vec<(String, String)>> {
    let mut params = Vec::new();
    data.entries(&mut |name, value| add_param(name, value, reserved, &mut params))?;
    Ok(params)
}

fn add_param(
    name: &str,
    value: &Data,
    reserved: &[&str],
    params: &mut Vec<(String, String)>,
) -> Decoded {
    // TOML reads `facet.field = …` as a table, where Solr has one dotted name.
    if let Data::Table(_) = value {
        return value.entries(&mut |rest, value| {
            add_param(&format!("{name}.{rest}"), value, reserved, params)
        });
    }
    if reserved.contains(&name) {
        return Err(Problem::new("querybox sets this parameter itself"));
    }
    if !is_solr_field(name) {
        return Err(Problem::new("this is not a Solr parameter's name"));
    }
    params.extend(
        value.scalars()?.into_iter().map(|it| (name.to_owned(), reference(&it).unwrap_or(it))),
    );
    Ok(())
}

/// `$name` or `${name}`, as `$name`: Solr pastes the second in unquoted, and loses all but a word.
fn reference(text: &str) -> Option<String> {
    let name = text.trim().strip_prefix('$')?;
    let name = name.strip_prefix('{').and_then(|it| it.strip_suffix('}')).unwrap_or(name);
    is_solr_field(name).then(|| format!("${name}"))
}

/// `title^3 author`, as a string or a list; or a reference. An empty `pf` overrides the handler's.
fn field_list(data: &Data, is_pf: bool) -> Decoded<String> {
    let text = data.scalars()?.join(" ");
    if let Some(reference) = reference(&text) {
        return Ok(reference);
    }
    let entries: Vec<&str> = text.split_whitespace().collect();
    let valid = |entry: &&str| {
        let (name, weight) = entry.split_once('^').unwrap_or((entry, "1"));
        let (name, slop) = name.split_once('~').filter(|_| is_pf).unwrap_or((name, "0"));
        is_solr_field(name)
            && decimal(weight).is_some_and(|it| !it.starts_with('-'))
            && slop.parse::<u16>().is_ok()
    };
    let expected = "expected Solr fields like `title^3 author`, or one reference like `$title_qf`";
    match entries.iter().find(|entry| !valid(entry)) {
        Some(entry) => Err(Problem::new(format!("{expected}, found {}", quoted(entry)))),
        None if entries.is_empty() && !is_pf => Err(Problem::new(expected)),
        None => Ok(entries.join(" ")),
    }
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
