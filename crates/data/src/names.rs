//! Names: which are safe in an engine's syntax, and which one a misspelt name was meant to be.

use crate::case;

/// The closest of `names` to `typed`, if it is at most `most` edits away. Case does not count.
pub fn nearest<'n>(
    typed: &str,
    names: impl IntoIterator<Item = &'n str>,
    most: usize,
) -> Option<&'n str> {
    let length = typed.chars().count();
    let close = names.into_iter().filter(|name| name.chars().count().abs_diff(length) <= most);
    let distance = |name: &str| strsim::osa_distance(&case::lower(typed), &case::lower(name));
    let best = close.map(|name| (distance(name), name)).min_by_key(|(distance, _)| *distance);
    best.filter(|(distance, _)| *distance <= most).map(|(_, name)| name)
}

/// Whether `name` can stand as a field's or parameter's name in a query, and chooses no parser.
pub fn is_plain_name(name: &str) -> bool {
    let magic = matches!(name, "_query_" | "_val_" | "AND" | "OR" | "NOT");
    let allowed = |c: char| c.is_alphanumeric() || matches!(c, '_' | '.' | '-' | '@');
    name.starts_with(|c: char| c.is_alphanumeric() || matches!(c, '_' | '@'))
        && name.chars().all(allowed)
        && !magic
}

/// `$name` or `${name}`, as `$name`: Solr pastes the second in unquoted, and loses all but a word.
pub fn reference(text: &str) -> Option<String> {
    let name = text.trim().strip_prefix('$')?;
    let name = name.strip_prefix('{').and_then(|inner| inner.strip_suffix('}')).unwrap_or(name);
    is_plain_name(name).then(|| format!("${name}"))
}
