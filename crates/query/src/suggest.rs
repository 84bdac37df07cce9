//! Finds the name that a misspelt one was meant to be.

/// The closest of `names` to `typed`, if it is at most `most` edits away. Case does not count.
pub fn nearest<'n>(
    typed: &str,
    names: impl IntoIterator<Item = &'n str>,
    most: usize,
) -> Option<&'n str> {
    let length = typed.chars().count();
    let close = names.into_iter().filter(|name| name.chars().count().abs_diff(length) <= most);
    let distance = |name: &str| strsim::osa_distance(&typed.to_lowercase(), &name.to_lowercase());
    let best = close.map(|name| (distance(name), name)).min_by_key(|(distance, _)| *distance);
    best.filter(|(distance, _)| *distance <= most).map(|(_, name)| name)
}

/// The end of a message about a wrong name: the likely one, or else all of them.
pub fn advice(typed: &str, names: &[&str]) -> String {
    match nearest(typed, names.iter().copied(), 1 + typed.len().min(16) / 4) {
        Some(name) => format!("did you mean `{name}`?"),
        None if names.is_empty() => "there are none".to_owned(),
        None => format!("expected one of `{}`", names.join("`, `")),
    }
}
