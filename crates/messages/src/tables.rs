//! The built-in sentences, one a line, as the build script takes them from `locales`.

use std::sync::LazyLock;

include!(concat!(env!("OUT_DIR"), "/tables.rs"));

static SENTENCES: LazyLock<Vec<&str>> = LazyLock::new(|| ENGLISH.split('\n').collect());

pub(crate) fn id(index: usize) -> &'static str {
    IDS.split('\n').nth(index).unwrap_or_default()
}

/// The names in a message's English sentence, in alphabetical order.
pub(crate) fn argument_names(index: usize) -> Vec<&'static str> {
    let mut names = Vec::new();
    for (name, _) in SENTENCES[index].split('{').skip(1).filter_map(|piece| piece.split_once('}')) {
        if let Err(place) = names.binary_search(&name) {
            names.insert(place, name);
        }
    }
    names
}
