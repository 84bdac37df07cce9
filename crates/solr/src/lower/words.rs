//! Writes one term of a text field in edismax's syntax.

use std::fmt::Write;

use querybox_query::expr::Value;
use querybox_query::text::{has_content, pattern};
use querybox_syntax::lexical::is_key_operator;

use super::leaf::Item;
use crate::{escape, tokens};

/// Lucene rewrites a fuzzy word to at most this many terms.
pub(super) const FUZZY_TERMS: usize = 50;

/// Writes the term, and gives how many clauses it is likely to cost in each Solr field.
#[inline]
pub(super) fn write(item: &Item<'_>, out: &mut String) -> usize {
    let cost = match &item.term.value {
        Value::Word(word) if is_simple(word) => {
            out.push_str(word);
            1
        }
        Value::Word(word) if is_compound(&item.term.value) => key_and_value(word, out),
        Value::Word(word) => plain(word, out),
        Value::Phrase(phrase, slop) => {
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
            escape::word(word.trim_matches(tokens::is_separator), out);
            let _ = write!(out, "~{edits} OR ");
            escape::quoted(word, out);
            out.push(')');
            FUZZY_TERMS + 1
        }
        // A bare `*` would match every document.
        Value::Exists | Value::Interval(_) => {
            out.push_str("?*");
            1
        }
    };
    if let Some(weight) = item.boost {
        out.extend(["^", weight]);
    }
    cost
}

/// Whether the term is written as alternatives in parentheses.
#[inline]
pub(super) fn is_compound(value: &Value<'_>) -> bool {
    match value {
        Value::Word(word) => !is_simple(word) && parts(word).nth(1).is_some(),
        Value::Wildcard(_) | Value::Fuzzy(..) => true,
        _ => false,
    }
}

/// Whether dismax, which has no escapes and lets any part of a split word match, will do.
pub(super) fn suits_dismax(item: &Item<'_>) -> bool {
    item.boost.is_none()
        && match &item.term.value {
            Value::Word(word) => {
                tokens::count(word) == 1
                    && !word.contains(escape::is_special)
                    && !is_compound(&item.term.value)
            }
            // It also strips what it takes for stray operators, even between quotes.
            Value::Phrase(phrase, 0) => {
                has_content(phrase) && !phrase.contains(['"', '\\', '+', '-', '$'])
            }
            _ => false,
        }
}

/// Whether `word` is one token with nothing to escape, as most words are.
#[inline]
fn is_simple(word: &str) -> bool {
    word.len() <= tokens::LONGEST
        && matches!(word.as_bytes(), [first, rest @ ..] if first.is_ascii_alphabetic() && rest.iter().all(u8::is_ascii_lowercase))
}

fn plain(word: &str, out: &mut String) -> usize {
    // Dismax obeys these, and quotes are all that stops it.
    if escape::is_operator(word) {
        escape::quoted(word, out)
    } else {
        escape::word(word, out)
    }
    tokens::count(word)
}

fn parts(word: &str) -> impl Iterator<Item = &str> {
    word.split(is_key_operator).filter(|part| has_content(part))
}

/// `Ishmael:A` is one token to the standard tokenizer, but `Tolstoy:War` may mean two words.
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

    let splits = |&(c, wild): &(char, bool)| !wild && tokens::is_separator(c);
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
