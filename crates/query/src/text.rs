//! Words as typed and words as meant: escapes, wildcards and quoting, in both directions.

use std::borrow::Cow;

use querybox_syntax::Dialect;
use querybox_syntax::lexical::{
    has_byte, is_disguised, is_escapable, is_key_operator, is_quote, is_space,
};

/// The characters of typed text, each with whether a backslash made it text.
fn typed_chars(typed: &str) -> impl Iterator<Item = (char, bool)> + Clone {
    let mut chars = typed.chars().peekable();
    std::iter::from_fn(move || match chars.next()? {
        '\\' => Some(chars.next_if(|&c| is_escapable(c)).map_or(('\\', true), |c| (c, true))),
        c => Some((c, false)),
    })
}

/// Whether `text` has an escape, a wildcard or a dash.
#[inline]
pub(crate) fn has_mark(text: &str) -> bool {
    has_byte(text, |byte| matches!(byte, b'\\' | b'*' | b'?' | b'-'))
}

/// Typed text with its escapes resolved.
pub fn unescape(typed: &str) -> Cow<'_, str> {
    if typed.bytes().any(|b| b == b'\\') {
        typed_chars(typed).map(|(c, _)| c).collect()
    } else {
        typed.into()
    }
}

/// A typed word with its escapes resolved, the one before a keyword included.
pub fn unescape_word<'a>(typed: &'a str, dialect: &Dialect) -> Cow<'a, str> {
    match typed.strip_prefix('\\') {
        Some(keyword) if dialect.keyword(keyword).is_some() => keyword.into(),
        _ => unescape(typed),
    }
}

/// What stands between the quotes of a typed phrase, with its escapes resolved.
pub fn unquote(typed: &str) -> Cow<'_, str> {
    unescape(inside_quotes(typed))
}

/// What stands between the quotes of a typed phrase.
pub fn inside_quotes(typed: &str) -> &str {
    let mut inside = typed.chars();
    inside.next();
    inside.next_back();
    inside.as_str()
}

/// The pattern of a typed word that has wildcards: `*` anywhere, or `?` between letters.
///
/// In a pattern, a backslash stands before each `*`, `?` or `\` that is text.
pub fn wildcard(typed: &str) -> Option<String> {
    if !typed.contains(['*', '?']) || !typed.contains(char::is_alphanumeric) {
        return None;
    }
    let (mut pattern, mut found, mut inside) = (String::new(), false, false);
    let (mut chars, mut previous) = (typed_chars(typed), (' ', true));
    while let Some(next) = chars.next() {
        let (c, escaped) = next;
        if next == ('?', false) && previous != next {
            let after = chars.clone().find(|&later| later != next);
            inside =
                previous.0.is_alphanumeric() && after.is_some_and(|(c, _)| c.is_alphanumeric());
        }
        let wild = !escaped && (c == '*' || (c == '?' && inside));
        if !wild && matches!(c, '*' | '?' | '\\') {
            pattern.push('\\');
        }
        pattern.push(c);
        found |= wild;
        previous = next;
    }
    found.then_some(pattern)
}

/// Writes `word` so that it reads back as that one word, wherever a term may stand.
pub fn write_word(word: &str, dialect: &Dialect, out: &mut String) {
    if dialect.keyword(word).is_some() {
        out.push('\\');
        return out.push_str(word);
    }
    if word.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
        return out.push_str(word);
    }
    let before_keyword =
        word.strip_prefix('\\').is_some_and(|rest| dialect.keyword(rest).is_some());
    if before_keyword {
        out.push('\\');
    }
    write_chars(word.chars().map(|c| (c, false)), out);
}

/// Writes the characters of a word, each with whether it is a wildcard.
pub fn write_chars(chars: impl Iterator<Item = (char, bool)>, out: &mut String) {
    let (mut chars, mut previous) = (chars.peekable(), None);
    while let Some((c, wild)) = chars.next() {
        let next = chars.peek().map(|(c, _)| *c);
        let escape = match c {
            _ if wild => false,
            '\\' => next.is_none_or(is_escapable),
            '-' => previous.is_none() || next.is_none() || previous == Some('-'),
            '+' | '!' | '[' | '{' | '״' => previous.is_none(),
            '?' => previous.is_some() && next.is_some(),
            '*' | '~' | '^' | '(' | ')' | '（' | '）' => true,
            _ => is_space(c) || is_key_operator(c) || is_quote(c) || is_disguised(c),
        };
        if escape {
            out.push('\\');
        }
        out.push(c);
        previous = Some(c);
    }
}

/// Writes `phrase` in quotes, so that it reads back as that phrase.
pub fn write_phrase(phrase: &str, out: &mut String) {
    write_phrase_chars(phrase.chars().map(|c| (c, false)), out);
}

/// Writes the characters of a phrase in quotes, each with whether it is a wildcard.
pub fn write_phrase_chars(chars: impl Iterator<Item = (char, bool)>, out: &mut String) {
    out.push('"');
    let (mut chars, mut previous) = (chars.peekable(), ' ');
    while let Some((c, wild)) = chars.next() {
        let next = chars.peek().map(|(c, _)| *c);
        let escape = match c {
            _ if wild => false,
            '"' | '“' | '”' | '*' => true,
            '?' => {
                previous.is_alphanumeric() && next.is_some_and(char::is_alphanumeric)
                    || next == Some('?')
            }
            '\\' => next.is_none_or(is_escapable),
            _ => is_disguised(c),
        };
        if escape {
            out.push('\\');
        }
        out.push(c);
        previous = c;
    }
    out.push('"');
}

/// Writes one literal value: bare if it is a plain word, and in quotes otherwise.
pub fn write_literal(value: &str, dialect: &Dialect, out: &mut String) {
    let mut word = String::new();
    write_word(value, dialect, &mut word);
    if word == value && !word.is_empty() && !word.contains(',') {
        out.push_str(value)
    } else {
        write_phrase(value, out)
    }
}

/// One literal value as query text.
pub fn literal(value: &str, dialect: &Dialect) -> String {
    let mut text = String::new();
    write_literal(value, dialect, &mut text);
    text
}

/// Whether `list`, whose words stand between spaces, has `word` in any ASCII case.
pub fn is_among(word: &str, list: &str) -> bool {
    list.as_bytes()
        .split(|&byte| byte == b' ')
        .any(|listed| listed.eq_ignore_ascii_case(word.as_bytes()))
}

/// The words on the sides of each colon. `Ishmael:A` is one token to the standard tokenizer, but
/// `Tolstoy:War` may mean two words.
pub fn key_parts(word: &str) -> impl Iterator<Item = &str> {
    word.split(is_key_operator).filter(|part| querybox_meaning::words::has_content(part))
}
