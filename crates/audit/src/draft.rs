//! Writes a drafted configuration as TOML.

use querybox_meaning::FieldType;
use toml::{Table, Value};

use crate::Error;
use crate::wanted::WANTED;

/// More fields than this in a `qf` of our own would leave few clauses for words.
const MOST_FIELDS: usize = 10;

/// `tables` under a `heading`, and then the search fields `rest` commented out.
pub fn text(heading: &str, tables: &Table, rest: Table) -> Result<String, Error> {
    let rest = toml::to_string(&table([("fields", rest.into())]))?;
    let comment = |line| format!("# {line}").trim_end().to_owned() + "\n";
    let rest: String = rest.lines().filter(|line| *line != "[fields]").map(comment).collect();
    let advice = "Searchers cannot reach the fields below. Take the # off those that they should.";
    Ok(format!("# {heading}\n\n{}\n# {advice}\n\n{rest}", toml::to_string(tables)?))
}

/// The search field `key`, which searches the field `name` of the index.
pub fn field(key: &str, name: &str, field_type: FieldType) -> Table {
    let mut field = table([("label", label(key).into())]);
    field.extend(match field_type {
        FieldType::Text => table([("qf", name.into())]),
        typed => table([("type", typed.name().into()), ("field", name.into())]),
    });
    field
}

/// Adds a key for each kind of child in `children`: its path with dots, after that of its parents,
/// and its fields. A kind with no text or keyword has nothing for words to search, and gets none.
pub fn add_nested(fields: &mut Table, children: &[(String, Vec<(String, FieldType)>)]) {
    add_children(fields, "", children);
}

fn add_children(fields: &mut Table, prefix: &str, all: &[(String, Vec<(String, FieldType)>)]) {
    let below = || all.iter().filter_map(|(path, own)| Some((path.strip_prefix(prefix)?, own)));
    for (name, own) in below()
        .filter(|(name, _)| below().all(|(outer, _)| !name.starts_with(&format!("{outer}."))))
    {
        let own = own.iter().filter(|(name, _)| name != "id" && !name.starts_with('_'));
        if own.clone().any(|(_, kind)| matches!(kind, FieldType::Text | FieldType::Keyword)) {
            let mut inside: Table =
                own.map(|(name, kind)| (name.clone(), field(name, name, *kind).into())).collect();
            add_children(&mut inside, &format!("{prefix}{name}."), all);
            let nested = table([
                ("label", label(name).into()),
                ("nested", name.into()),
                ("fields", inside.into()),
            ]);
            fields.entry(name).or_insert(nested.into());
        }
    }
}

/// A `qf` for text with no key, of the likeliest among `texts`.
pub fn default_qf(mut texts: Vec<&str>) -> Result<String, Error> {
    let is_likely = |name: &&str| WANTED[..3].iter().any(|(key, ..)| name.contains(key));
    // Any other field may be one that searchers should not see into.
    if texts.iter().any(is_likely) {
        texts.retain(is_likely);
    }
    let weighted =
        |name: &&str| format!("{name}{}", if name.contains("title") { "^3" } else { "" });
    let qf = texts.iter().take(MOST_FIELDS).map(weighted).collect::<Vec<_>>().join(" ");
    if qf.is_empty() { Err("the index has no text field to search".into()) } else { Ok(qf) }
}

/// A table of these entries.
pub fn table<const N: usize>(entries: [(&str, Value); N]) -> Table {
    entries.into_iter().map(|(name, value)| (name.to_owned(), value)).collect()
}

/// A key as a label.
pub fn label(key: &str) -> String {
    let capitals = if matches!(key, "isbn" | "issn") { key.len() } else { 1 };
    key.replace('_', " ")
        .chars()
        .enumerate()
        .map(|(at, c)| if at < capitals { c.to_ascii_uppercase() } else { c })
        .collect()
}
