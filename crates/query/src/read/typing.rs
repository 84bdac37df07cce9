//! What searchers really type, where the intent is plain enough to search for it.
//!
//! Each kind has a file of its own, and one call in the reader. Where there are two sound readings,
//! the rule belongs in `review` instead.

mod capitals;
mod everything;
mod identifiers;
mod phrase_wildcards;
pub(crate) mod proximity;
mod spelled_values;

use querybox_syntax::lexical::is_space;

/// Where the run of characters that starts at `start` ends: at a space, or at a `)` it did not open.
fn chunk_end(text: &str, start: usize) -> usize {
    const LONGEST: usize = 300;
    let (mut open, mut escaped) = (0_usize, false);
    for (at, c) in text[start..].char_indices() {
        match c {
            _ if escaped => {}
            '(' => open += 1,
            ')' | '）' if open > 0 => open -= 1,
            _ if is_space(c) || matches!(c, ')' | '）') || at > LONGEST => return start + at,
            _ => {}
        }
        escaped = c == '\\' && !escaped;
    }
    text.len()
}

/// The ends of the next few runs after `end`, as long as each follows a space and passes `may_follow`.
fn further_ends(text: &str, mut end: usize, may_follow: fn(&str) -> bool) -> Vec<usize> {
    const MOST: usize = 7;
    let mut ends = Vec::new();
    while ends.len() < MOST {
        let start = text.len() - text[end..].trim_start_matches(is_space).len();
        if start == end || !may_follow(&text[start..]) {
            break;
        }
        end = chunk_end(text, start);
        ends.push(end);
    }
    ends
}
