//! The built-in sentences, one a line, as the build script takes them from `locales`.

use std::sync::LazyLock;

include!(concat!(env!("OUT_DIR"), "/tables.rs"));

static NAMES: LazyLock<Vec<Vec<&str>>> =
    LazyLock::new(|| ENGLISH.split('\n').map(names_in).collect());

pub(crate) fn id(index: usize) -> &'static str {
    IDS.split('\n').nth(index).unwrap_or_default()
}

/// The names in a message's English sentence, in alphabetical order.
pub(crate) fn argument_names(index: usize) -> &'static [&'static str] {
    &NAMES[index]
}

fn names_in(sentence: &str) -> Vec<&str> {
    let mut names = Vec::new();
    for (name, _) in sentence.split('{').skip(1).filter_map(|piece| piece.split_once('}')) {
        if let Err(place) = names.binary_search(&name) {
            names.insert(place, name);
        }
    }
    names
}
