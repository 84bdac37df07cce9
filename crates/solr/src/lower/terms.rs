//! One term of a text field, and how it is written in edismax's syntax.

use std::fmt::Write;
use std::num::NonZeroU8;

use querybox_meaning::pattern;
use querybox_meaning::words::{self, has_content};
use querybox_query::Config;
use querybox_query::expr::{Term, Value};
use querybox_syntax::lexical::is_key_operator;

use super::warnings::is_too_complex;
use crate::clause::Slot;
use crate::escape;

/// One term of a leaf.
#[derive(Clone, Copy)]
pub(super) struct Item<'e> {
    pub(super) term: &'e Term<'e>,
    pub(super) boost: Option<&'e str>,
    pub(super) slot: Slot,
    pub(super) sign: Sign,
    /// Whether it is of a plain list, whose end may be left out.
    pub(super) may_be_cut: bool,
}

/// A term that is about to be written, with what its text has turned out to be.
#[derive(Clone, Copy)]
pub(super) struct Examined<'i> {
    pub(super) item: &'i Item<'i>,
    /// How many tokens it is, if it is a word with nothing to escape, as most are.
    pub(super) simple_tokens: Option<NonZeroU8>,
    /// Whether it has soft hyphens or loose accents, and so a second spelling.
    pub(super) is_unclean: bool,
    /// Whether it is a fuzzy word that is searched with similar spellings.
    pub(super) is_fuzzy: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sign {
    Plain,
    Required,
    Excluded,
}

/// Writes the term, and gives how many clauses it is likely to cost in each Solr field.
#[cfg_attr(not(any(debug_assertions, target_family = "wasm")), inline(always))]
pub(super) fn write(it: Examined<'_>, config: &Config, out: &mut String) -> usize {
    match (&it.item.term.value, it.simple_tokens, it.item.boost) {
        (Value::Word(word), Some(tokens), None) => {
            out.push_str(word);
            tokens.get().into()
        }
        _ => write_other(it, config, out),
    }
}

fn write_other(it: Examined<'_>, config: &Config, out: &mut String) -> usize {
    let cost = match &it.item.term.value {
        value if it.is_unclean => both_spellings(value, it.is_fuzzy, config, out),
        value => write_value(value, it.is_fuzzy, out),
    };
    if let Some(weight) = it.item.boost {
        out.extend(["^", words::bounded_weight(weight)]);
    }
    cost
}

#[cold]
fn both_spellings(value: &Value<'_>, is_fuzzy: bool, config: &Config, out: &mut String) -> usize {
    let clean = value.text().and_then(|it| config.clean_spelling(it)).unwrap_or_default().into();
    let clean = match value {
        Value::Phrase(_, slop) => Value::Phrase(clean, *slop),
        Value::Wildcard(_) => Value::Wildcard(clean),
        Value::Fuzzy(_, edits) => Value::Fuzzy(clean, *edits),
        _ => Value::Word(clean),
    };
    out.push('(');
    let cost = write_value(value, false, out);
    out.push_str(" OR ");
    let cost = cost + write_value(&clean, is_fuzzy, out);
    out.push(')');
    cost
}

fn write_value(value: &Value<'_>, is_fuzzy: bool, out: &mut String) -> usize {
    match value {
        Value::Word(word) if parts(word).nth(1).is_some() => key_and_value(word, out),
        Value::Word(word) => plain(word, out),
        Value::Fuzzy(word, _) if !is_fuzzy => plain(word, out),
        Value::Wildcard(found) if is_too_complex(value) => plain(&words::as_typed(found), out),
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

/// Whether the term is written as alternatives in parentheses.
#[inline]
pub(super) fn is_compound(it: Examined<'_>) -> bool {
    it.simple_tokens.is_none() && has_alternatives(it)
}

#[inline(never)]
fn has_alternatives(it: Examined<'_>) -> bool {
    match &it.item.term.value {
        _ if it.is_unclean || it.is_fuzzy => true,
        Value::Word(word) => parts(word).nth(1).is_some(),
        value => matches!(value, Value::Wildcard(_)) && !is_too_complex(value),
    }
}

/// Whether dismax, which has no escapes and lets any part of a split word match, will do.
pub(super) fn suits_dismax(it: Examined<'_>) -> bool {
    it.item.boost.is_none()
        && !it.is_unclean
        && match &it.item.term.value {
            Value::Word(word) => {
                words::count(word) == 1 && !word.contains(escape::is_special) && !is_compound(it)
            }
            // It also strips what it takes for stray operators, even between quotes.
            Value::Phrase(phrase, 0) => {
                has_content(phrase) && !phrase.contains(['"', '\\', '+', '-', '$'])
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
        assert_eq!(simple_tokens("McCoy's").map(NonZeroU8::get), Some(3));
    }
}
