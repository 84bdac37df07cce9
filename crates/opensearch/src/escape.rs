//! Keeps a searcher's text as text in the syntax of `query_string`.

use querybox_meaning::{pattern, words};

/// The pattern, or the word as typed, or its parts: wildcards are not tokenised.
pub(crate) fn wildcard(found: &str) -> Vec<(String, usize)> {
    let mut alternatives = vec![(escaped(pattern(found)), 1), (quoted(&words::as_typed(found)), 1)];
    let tokens = words::tokens(found);
    if tokens.len() != 1 || tokens[0].text != found {
        alternatives.extend(
            (!tokens.is_empty())
                .then(|| all_of(tokens.iter().map(|part| (token(part), 1)).collect())),
        );
    }
    alternatives
}

pub(crate) fn token(token: &words::Token<impl AsRef<str>>) -> String {
    if token.is_wild { escaped(pattern(token.text.as_ref())) } else { bare(token.text.as_ref()) }
}

pub(crate) fn all_of(parts: Vec<(String, usize)>) -> (String, usize) {
    let text: Vec<String> = parts.iter().map(|(text, _)| format!("+{text}")).collect();
    (format!("({})", text.join(" ")), parts.iter().map(|(_, cost)| cost).sum())
}

pub(crate) fn quoted(text: &str) -> String {
    written(|out| write_quoted(text, out))
}

pub(crate) fn bare(word: &str) -> String {
    written(|out| _ = write_word(word, out))
}

fn escaped(chars: impl Iterator<Item = (char, bool)>) -> String {
    written(|out| write_chars(chars, out))
}

fn written(write: impl FnOnce(&mut String)) -> String {
    let mut out = String::new();
    write(&mut out);
    out
}

pub(crate) fn write_quoted(text: &str, out: &mut String) {
    out.push('"');
    for c in text.chars() {
        if matches!(c, '"' | '\\') {
            out.push('\\');
        }
        out.push(c);
    }
    out.push('"');
}

/// Writes a bare word, and gives how many tokens it is likely to become.
pub(crate) fn write_word(word: &str, out: &mut String) -> usize {
    if let Some(tokens) =
        words::simple_tokens(word).filter(|_| word.bytes().all(|byte| byte.is_ascii_alphanumeric()))
    {
        out.push_str(word);
        return tokens.get().into();
    }
    if matches!(word, "AND" | "OR" | "NOT") {
        out.push('\\');
    }
    write_chars(word.chars().map(|c| (c, false)), out);
    words::count(word)
}

/// Writes the characters of a bare word, each with whether it is a wildcard.
fn write_chars(chars: impl Iterator<Item = (char, bool)>, out: &mut String) {
    for (c, wild) in chars {
        // These make a range whether they are escaped or not. No tokenizer keeps them.
        let c = if matches!(c, '<' | '>') { ' ' } else { c };
        if !wild && (c.is_ascii_punctuation() || c.is_whitespace() || c.is_control()) {
            out.push('\\');
        }
        out.push(c);
    }
}
