//! How one word of a text field is written in edismax's syntax.

use std::fmt::Write;

use querybox_meaning::pattern;
use querybox_meaning::words::{self, has_content};
use querybox_plan::tree::Word;
use querybox_query::expr::Value;
use querybox_query::text::key_parts as parts;

use crate::escape;

/// The text and the tokens of a word that has nothing to escape, for the fast path.
#[inline]
pub(super) fn simple<'p>(word: &Word<'p>) -> Option<(&'p str, usize)> {
    let Word { value: Value::Word(text), weight: None, .. } = *word else { return None };
    Some((text, word.simple_tokens?.get().into()))
}

/// Writes the word, and gives how many clauses it is likely to cost in each Solr field.
pub(super) fn write(word: &Word<'_>, is_fuzzy: bool, out: &mut String) -> usize {
    let cost = match &word.clean {
        Some(clean) => {
            out.push('(');
            let cost = write_value(word.value, false, out);
            out.push_str(" OR ");
            let cost = cost + write_value(clean, is_fuzzy, out);
            out.push(')');
            cost
        }
        None => write_value(word.value, is_fuzzy, out),
    };
    out.extend(word.weight.into_iter().flat_map(|weight| ["^", weight]));
    cost
}

fn write_value(value: &Value<'_>, is_fuzzy: bool, out: &mut String) -> usize {
    match value {
        Value::Word(word) if parts(word).nth(1).is_some() => key_and_value(word, out),
        Value::Word(word) => plain(word, out),
        Value::Fuzzy(word, _) if !is_fuzzy => plain(word, out),
        Value::Phrase(phrase, slop) | Value::WildPhrase(phrase, slop) => {
            escape::quoted(phrase, out);
            if *slop > 0 {
                let _ = write!(out, "~{slop}");
            }
            1
        }
        Value::Wildcard(found) => wildcard(found, out),
        Value::Fuzzy(word, edits) => {
            // Fuzzy words are not analysed, so the word itself may be indexed differently.
            out.push('(');
            escape::word(word.trim_matches(words::is_separator), out);
            let _ = write!(out, "~{edits} OR ");
            escape::quoted(word, out);
            out.push(')');
            2
        }
        // A bare `*` would match every document.
        Value::Exists | Value::Interval(_) => {
            out.push_str("?*");
            1
        }
    }
}

/// Whether the word has more than one way to match, similar spellings aside.
pub(super) fn has_alternatives(word: &Word<'_>) -> bool {
    match &word.value {
        _ if word.clean.is_some() => true,
        Value::Word(text) => {
            !text.bytes().all(|b| b.is_ascii_alphanumeric()) && parts(text).nth(1).is_some()
        }
        value => matches!(value, Value::Wildcard(_)),
    }
}

/// Whether dismax, which has no escapes and lets any part of a split word match, will do.
pub(super) fn suits_dismax(word: &Word<'_>) -> bool {
    word.weight.is_none()
        && !has_alternatives(word)
        && match &word.value {
            Value::Word(text) => words::count(text) == 1 && !text.contains(escape::is_special),
            // It also strips what it takes for stray operators, even between quotes.
            Value::Phrase(text, 0) => {
                has_content(text) && !text.contains(['"', '\\', '+', '-', '$'])
            }
            _ => false,
        }
}

fn plain(word: &str, out: &mut String) -> usize {
    // Dismax obeys these, and quotes are all that stops it.
    if escape::is_operator(word) {
        escape::quoted(word, out)
    } else {
        escape::word(word, out)
    }
    words::count(word)
}

/// The word whole, or else all its parts.
fn key_and_value(word: &str, out: &mut String) -> usize {
    out.push('(');
    escape::quoted(word, out);
    let mut cost = 1;
    for part in parts(word) {
        out.push_str(if cost == 1 { " OR (" } else { " " });
        cost += plain(part, out);
    }
    out.push_str("))");
    cost
}

/// The pattern, or the word as typed, or its parts: wildcards are not tokenised, so `wi-f*` alone
/// would find nothing.
fn wildcard(found: &str, out: &mut String) -> usize {
    let chars: Vec<(char, bool)> = pattern(found).collect();
    let text = |chars: &[(char, bool)]| chars.iter().map(|(c, _)| c).collect::<String>();
    out.push('(');
    escape::chars(chars.iter().copied(), out);
    out.push_str(" OR ");
    escape::quoted(&text(&chars), out);

    let splits = |&(c, wild): &(char, bool)| !wild && words::is_separator(c);
    let mut cost = 2;
    if chars.iter().any(splits) {
        let (mut plain_start, mut at, start) = (0, 0, out.len());
        // The space keeps edismax from parting a `+` from the phrase after it.
        out.push_str(" OR (");
        let mut require = |chars: &[(char, bool)], is_pattern: bool| {
            if has_content(&text(chars)) {
                out.push_str(" +");
                if is_pattern {
                    escape::chars(chars.iter().copied(), out)
                } else {
                    escape::quoted(&text(chars), out)
                }
                cost += 1;
            }
        };
        for run in chars.split(splits) {
            if run.iter().any(|(_, wild)| *wild) {
                require(&chars[plain_start..at], false);
                require(run, true);
                plain_start = at + run.len();
            }
            at += run.len() + 1;
        }
        require(&chars[plain_start..], false);
        if cost > 2 { out.push(')') } else { out.truncate(start) }
    }
    out.push(')');
    cost
}

#[cfg(test)]
mod tests {
    use super::*;
    use querybox_meaning::words::simple_tokens;

    #[test]
    fn a_simple_word_is_counted_and_written_as_any_other() {
        let letters = ["", "a", "B", "7", ".", "'", "#", ":", "é"];
        for number in 0..letters.len().pow(4) {
            let word: String = (0..4).map(|at| letters[number / 9_usize.pow(at) % 9]).collect();
            if let Some(tokens) = simple_tokens(&word) {
                let mut out = String::new();
                let cost = write_value(&Value::Word(word.as_str().into()), false, &mut out);
                assert_eq!((cost, &out), (tokens.get().into(), &word));
            }
        }
        assert_eq!(simple_tokens("McCoy's").map(std::num::NonZeroU8::get), Some(3));
    }
}
