//! Runs of characters between spaces, for values that the tree has cut at their colons or parentheses.

use querybox_syntax::lexical::is_space;

/// A value takes in at most this many further runs. `ISBN 978 0 306 40615 7` has five.
pub(super) const MOST_FURTHER: usize = 7;

/// Where the run of characters that starts at `start` ends: at a space, or at a `)` it did not open.
pub(super) fn chunk_end(text: &str, start: usize) -> usize {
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
pub(super) fn further_ends(text: &str, mut end: usize, may_follow: fn(&str) -> bool) -> Vec<usize> {
    let mut ends = Vec::new();
    while ends.len() < MOST_FURTHER {
        let start = text.len() - text[end..].trim_start_matches(is_space).len();
        if start == end || !may_follow(&text[start..]) {
            break;
        }
        end = chunk_end(text, start);
        ends.push(end);
    }
    ends
}
