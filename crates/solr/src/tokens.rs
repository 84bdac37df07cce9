//! Guesses what an index makes of a word, without knowing its analyzer.

/// Tokenizers cut a word that is longer than this.
pub(crate) const LONGEST: usize = 255;

/// Whether tokenizers split at `c`, or drop it.
#[inline]
pub(crate) fn is_separator(c: char) -> bool {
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
pub(crate) fn starts(word: &str) -> impl Iterator<Item = usize> {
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
pub(crate) fn count(word: &str) -> usize {
    starts(word).count().max(1)
}
