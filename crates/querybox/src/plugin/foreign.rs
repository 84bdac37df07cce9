//! Finds the signs that an application wrote a text for Solr's own parser.

use std::collections::BTreeSet;
use std::ops::Range;

use querybox_query::text::unescape;
use querybox_syntax::ast::Qualifier;
use querybox_syntax::lexical::is_space;
use querybox_syntax::{Element, Kind};

use crate::Querybox;
use crate::reading::Source;

/// A name before a colon that is no key, and so may be a field of the index.
pub(super) struct UnknownKey {
    pub(super) name: String,
    pub(super) range: Range<usize>,
    /// Whether a space and a word follow its colon, as in a title with a subtitle.
    pub(super) may_be_a_title: bool,
}

/// The unknown keys of a text. Of one past the length limit, they are those of its start.
pub(super) fn unknown_keys(querybox: &Querybox, source: &Source<'_>) -> Vec<UnknownKey> {
    let (text, tree) = match source {
        Source::Text { text, tree, .. } if text.contains(':') => (*text, tree.clone()),
        _ => return Vec::new(),
    };
    let start = &text[..text.floor_char_boundary(querybox.max_query_bytes())];
    let tree = tree.unwrap_or_else(|| querybox.dialect().parse(start));
    let key = |parts: Qualifier<'_>| {
        let name = unescape(&text[parts.key.range()]).into_owned();
        let is_spaced = text[parts.operator.range().end..].starts_with(is_space);
        let is_word = |value: Element<'_>| matches!(value.kind(), Kind::Word | Kind::Qualifier);
        let may_be_a_title = is_spaced && parts.value.is_none_or(is_word);
        (&text[parts.operator.range()] == ":" && !querybox.config().is_key(&name))
            .then(|| UnknownKey { name, range: parts.key.range(), may_be_a_title })
    };
    tree.root().descendants().filter_map(Qualifier::cast).filter_map(key).collect()
}

/// Each name once.
pub(super) fn names(keys: &[UnknownKey]) -> Vec<String> {
    keys.iter().map(|key| key.name.clone()).collect::<BTreeSet<_>>().into_iter().collect()
}

/// Whether `text` is for `parser` whatever fields it names: it is blank, `*:*`, or has a clause
/// that starts with Lucene's local parameters.
pub(super) fn is_for(parser: &str, text: &str) -> bool {
    let starts_a_clause = |(at, _): (usize, &str)| {
        text[..at].chars().next_back().is_none_or(|c| is_space(c) || "(+-".contains(c))
    };
    matches!(text.trim_matches(is_space), "" | "*:*")
        || parser == "lucene" && text.match_indices("{!").any(starts_a_clause)
}
