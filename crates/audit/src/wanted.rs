//! Picks, among a schema's fields, the few that searchers want a key for.

use std::collections::BTreeSet;

use querybox_meaning::FieldType::{self, Integer, Keyword, Long, Text};

/// Each key, the words by which schemas name its fields, and the types that suit it.
pub const WANTED: [(&str, &str, &[FieldType]); 9] = [
    ("title", "title", &[Text]),
    ("author", "author creator", &[Text]),
    ("subject", "subject topic", &[Text]),
    ("series", "series", &[Text]),
    ("publisher", "publisher", &[Text]),
    ("year", "year pubdate publishdate published issued", &[Integer, Long]),
    ("language", "language lang", &[Keyword]),
    ("isbn", "isbn", &[Text, Keyword]),
    ("issn", "issn", &[Text, Keyword]),
];

/// A field with one of these in its name is there for something else than searching.
const SIDE_USES: &str = "sort ssort spell spelling suggest autocomplete browse display";

/// The fields among `candidates` that a key with these `names` should search, the best first.
pub fn fields_for<'f>(
    names: &str,
    candidates: impl Iterator<Item = &'f str>,
    copies: &BTreeSet<String>,
) -> Vec<&'f str> {
    let mut fields: Vec<&str> =
        candidates.filter(|field| has_word(field, names) && !has_word(field, SIDE_USES)).collect();
    fields.retain(|field| !copies.contains(*field));
    fields.sort_by_key(|field| (has_word(field, "facet"), field.len()));
    fields
}

/// Whether `field` is fit to be searched by text with no key.
pub fn is_for_searching(field: &str) -> bool {
    !has_word(field, SIDE_USES)
}

/// Whether a part of `field`, or two parts side by side, are among `words`.
fn has_word(field: &str, words: &str) -> bool {
    let parts: Vec<String> = field.split(['_', '.', '-']).map(str::to_lowercase).collect();
    let pairs = parts.windows(2).map(|pair| pair.concat());
    parts.iter().cloned().chain(pairs).any(|part| {
        words
            .split(' ')
            .any(|word| part == word || part.strip_suffix(word).is_some_and(|_| word == "sort"))
    })
}

/// Those of `fields` that `has_values`, or all of them if none has.
pub fn preferring_values(mut fields: Vec<&str>, has_values: impl Fn(&str) -> bool) -> Vec<&str> {
    let all = fields.clone();
    fields.retain(|field| has_values(field));
    if fields.is_empty() { all } else { fields }
}
