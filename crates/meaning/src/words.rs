//! Guesses what an index makes of a word, without knowing its analyzer. Not public.

use std::num::NonZeroU8;

use querybox_data::case;

use crate::pattern;

/// Tokenizers cut a word that is longer than this.
pub const LONGEST: usize = 255;

/// The commonest words of English, and some of the other Western European languages.
/// They are sorted, for a binary search.
pub const COMMON_WORDS: &[&str] = &[
    "a", "about", "after", "all", "an", "and", "any", "are", "as", "at", "att", "av", "be", "been",
    "but", "by", "can", "das", "de", "dem", "den", "der", "des", "det", "die", "do", "du", "ein",
    "eine", "el", "en", "est", "et", "ett", "for", "from", "för", "had", "has", "have", "he",
    "her", "het", "his", "how", "i", "if", "il", "in", "into", "is", "it", "its", "la", "las",
    "le", "les", "los", "me", "med", "my", "no", "not", "och", "of", "om", "on", "one", "or",
    "our", "på", "she", "so", "som", "such", "than", "that", "the", "their", "them", "then",
    "there", "these", "they", "this", "to", "un", "una", "und", "une", "van", "von", "was", "we",
    "were", "what", "when", "which", "who", "why", "will", "with", "y", "you", "your",
];

/// Whether tokenizers split at `c`, or drop it.
#[inline]
pub fn is_separator(c: char) -> bool {
    match c {
        '\0'..='\x7f' => !c.is_ascii_alphanumeric(),
        _ => {
            matches!(c, '\u{80}'..='¿' | '×' | '÷' | '־' | '\u{2000}'..='\u{2BFF}' | '\u{3000}'..='\u{3004}')
                || matches!(c, '\u{3008}'..='\u{3020}' | '・' | '\u{FF00}'..='／' | '：'..='＠' | '\u{1F000}'..='\u{1FAFF}')
        }
    }
}

/// Whether `c` is of a script with no spaces, where each character may become a token.
#[inline]
fn stands_alone(c: char) -> bool {
    matches!(c, '\u{E00}'..='\u{11FF}' | '\u{1780}'..='\u{17FF}' | '\u{2E80}'..='\u{9FFF}')
        || matches!(c, '\u{AC00}'..='\u{D7FF}' | '\u{F900}'..='\u{FAFF}' | '\u{FF66}'..='\u{FFDC}' | '\u{1F000}'..)
}

/// Where each likely token of `word` starts. It errs towards too many.
pub fn starts(word: &str) -> impl Iterator<Item = usize> {
    let (mut previous, mut start) = (' ', 0);
    word.char_indices().filter_map(move |(at, c)| {
        let before = std::mem::replace(&mut previous, c);
        // Symbols and emoji are tokens of their own to the standard tokenizer.
        let alone = |c| stands_alone(c) || matches!(c, '©' | '®' | '\u{2100}'..='\u{2BFF}');
        let boundary = at - start >= LONGEST
            || is_separator(before)
            || alone(before)
            || before.is_ascii_digit() != c.is_ascii_digit()
            || (before.is_lowercase() && c.is_uppercase());
        (alone(c) || (boundary && !is_separator(c))).then(|| {
            start = at;
            at
        })
    })
}

/// How many tokens `word` is likely to become.
#[inline]
pub fn count(word: &str) -> usize {
    starts(word).count().max(1)
}

/// What [`count`] gives, found in one pass, if `word` is ASCII that Lucene's syntax takes as text.
#[inline]
pub fn simple_tokens(word: &str) -> Option<NonZeroU8> {
    if word.len() > LONGEST {
        return None;
    }
    if let [b'a'..=b'z' | b'A'..=b'Z', rest @ ..] = word.as_bytes()
        && rest.iter().all(u8::is_ascii_lowercase)
    {
        return Some(NonZeroU8::MIN);
    }
    tokens_of_mixed(word).filter(|_| !matches!(word, "AND" | "OR" | "NOT"))
}

#[inline(never)]
fn tokens_of_mixed(word: &str) -> Option<NonZeroU8> {
    let (mut tokens, mut before) = (0, b' ');
    for byte in word.bytes() {
        tokens += u8::from(match byte {
            b'a'..=b'z' => !before.is_ascii_alphabetic(),
            b'A'..=b'Z' => !before.is_ascii_uppercase(),
            b'0'..=b'9' => !before.is_ascii_digit(),
            b',' | b'.' | b';' | b'#' | b'\'' => false,
            _ => return None,
        });
        before = byte;
    }
    NonZeroU8::new(tokens)
}

/// Whether `text` has a letter or digit, without which an index keeps nothing of it.
#[inline]
pub fn has_content(text: &str) -> bool {
    text.as_bytes().first().is_some_and(u8::is_ascii_alphanumeric) || has_other_content(text)
}

fn has_other_content(text: &str) -> bool {
    // Fractions, superscripts and circled digits are numeric, but tokenizers drop them.
    let ornamental = |c| matches!(c, '²'..='¾' | '⁰'..='₉' | '⅐'..='⅟' | '①'..='⓿' | '❶'..='➓');
    text.chars().any(|c| {
        c.is_ascii_alphanumeric() || (!c.is_ascii() && c.is_alphanumeric() && !ornamental(c))
    })
}

/// Whether an index with these stop words, which are in lower case, holds nothing of `text`.
#[inline]
pub fn is_unindexed(text: &str, stop_words: &[String]) -> bool {
    if stop_words.is_empty() { !has_content(text) } else { has_only(stop_words, text) }
}

fn has_only(stop_words: &[String], text: &str) -> bool {
    let is_stopped = |word: &str| {
        stop_words.binary_search(&case::lower(word.trim_matches(is_separator))).is_ok()
    };
    let words = text.split(|c: char| c.is_whitespace() || matches!(c, '-' | '/'));
    words.filter(|word| has_content(word)).all(is_stopped)
}

/// Whether `word` is one of the [`COMMON_WORDS`], whatever its case and the marks round it.
pub fn is_common(word: &str) -> bool {
    let word = case::lower(word.trim_matches(is_separator));
    COMMON_WORDS.binary_search(&word.as_str()).is_ok()
}

/// A pattern as it was typed.
pub fn as_typed(found: &str) -> String {
    pattern(found).map(|(c, _)| c).collect()
}

/// Lucene refuses to expand a word that is longer than this.
pub const LONGEST_PATTERN: usize = 100;

/// Whether a pattern has too many characters or wildcards for Lucene to expand.
pub fn is_too_complex(found: &str) -> bool {
    pattern(found).count() > LONGEST_PATTERN || pattern(found).filter(|(_, wild)| *wild).count() > 8
}

/// One likely token of a pattern. It holds nothing that any engine takes as syntax.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Token<Text = String> {
    /// Its letters, digits and wildcards.
    pub text: Text,
    /// Whether it has a wildcard.
    pub is_wild: bool,
}

/// The likely tokens of a pattern. A wildcard with no letter or digit in its token is left out.
pub fn tokens(found: &str) -> Vec<Token> {
    let chars: Vec<(char, bool)> = pattern(found).collect();
    let mut tokens = vec![Token::<String>::default()];
    for (at, &(c, wild)) in chars.iter().enumerate() {
        let [before, after] = [at.wrapping_sub(1), at + 1]
            .map(|at| chars.get(at).map_or(' ', |neighbour| neighbour.0));
        // Tokenizers keep `o'brien` and `3.5` whole.
        let joins = matches!(c, '\'' | '’' | '.' | '_')
            && before.is_alphanumeric()
            && after.is_alphanumeric();
        let splits = !wild && !joins && (is_separator(c) || c.is_whitespace());
        let is_ideograph = |c| matches!(c, '\u{3040}'..='\u{309F}' | '\u{3400}'..='\u{9FFF}');
        if splits || (!wild && (is_ideograph(c) || is_ideograph(before))) {
            tokens.push(Token::default());
        }
        if let Some(token) = tokens.last_mut().filter(|_| !splits) {
            token.text.push(c);
            token.is_wild |= wild;
        }
    }
    tokens.retain(|token| has_content(&token.text));
    tokens
}

/// Stop words as [`is_unindexed`] takes them: in lower case, in order, and each once.
pub fn stop_list(words: &[String]) -> Vec<String> {
    let mut list = Vec::new();
    for word in words.iter().map(|word| case::lower(word)) {
        if let Err(place) = list.binary_search(&word) {
            list.insert(place, word);
        }
    }
    list
}

/// The pattern that has no wildcard and stands for `text`.
pub fn as_pattern(text: &str) -> String {
    text.chars()
        .flat_map(|c| matches!(c, '*' | '?' | '\\').then_some('\\').into_iter().chain([c]))
        .collect()
}

/// A weight that an engine can multiply with others. Weights never change the hits.
pub fn bounded_weight(weight: &str) -> &str {
    match weight.split_once('.').map_or(weight.len(), |(whole, _)| whole.len()) {
        5.. => "9999",
        whole if weight.len() > whole + 5 => {
            weight[..whole + 5].trim_end_matches('0').trim_end_matches('.')
        }
        _ => weight,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_common_word_is_found() {
        assert!(COMMON_WORDS.iter().all(|word| is_common(&word.to_uppercase())));
        assert!(is_common("(The") && !is_common("then?x") && !is_common(""));
    }
}
