//! Tells the English word "not" from the operator, in a text that is all capitals.

use std::ops::Range;

use querybox_syntax::lexical::{is_key_operator, is_space};

use crate::Config;
use crate::text::is_among;

/// English follows these with a plain "not".
const BEFORE_NOT: &str = "AM ARE IS WAS WERE BE DO DOES DID HAVE HAS HAD CAN COULD MAY MIGHT MUST SHALL SHALT \
    SHOULD WILL WOULD NEED DARE OUGHT LET WHY IF BUT MAYBE PERHAPS FEAR ME US";
/// No one excludes these, so a NOT before one and a further word is a word.
const AFTER_NOT: &str = "A AN THE THAT THIS MY YOUR OUR SO TOO TO BY FOR IN ON OF WITHOUT QUITE JUST ONLY YET EVEN ENOUGH";

/// Whether the `keyword` of a text in capitals is the English word, by the words beside it.
pub(crate) fn is_plain_not(text: &str, keyword: Range<usize>, config: &Config) -> bool {
    let is_word = |word: &str| {
        word.starts_with(char::is_alphanumeric) && config.dialect.keyword(word).is_none()
    };
    let mut after = text[keyword.end..].split(is_space).filter(|word| !word.is_empty());
    let (next, further) = (after.next().unwrap_or_default(), after.next().unwrap_or_default());
    let before = text[..keyword.start].trim_end_matches(is_space);
    let previous = before.rsplit(|c| is_space(c) || c == '(').next().unwrap_or_default();
    let is_contraction =
        previous.rsplit_once(['\'', '’']).is_some_and(|(_, end)| is_among(end, "S M RE"));
    let follows_clause =
        is_among(previous, BEFORE_NOT) || is_contraction || previous.ends_with(',');
    let is_aside = next.starts_with('(') && is_among(previous, BEFORE_NOT);
    config.syntax.english_not
        && &text[keyword] == "NOT"
        && (is_aside
            || is_word(next) && (follows_clause || is_among(next, AFTER_NOT) && is_word(further)))
}

/// Whether `text`, without its keys, has no lower case letter, and a capital that is in no keyword.
pub(crate) fn is_in_capitals(text: &str, config: &Config) -> bool {
    // Most texts end in a small letter, and that is in no key.
    if text.ends_with(|c: char| c.is_ascii_lowercase()) {
        return false;
    }
    let mut has_word = false;
    for piece in text.split(|c| is_space(c) || "()".contains(c)) {
        let keyed = piece
            .split_once(is_key_operator)
            .filter(|(key, _)| config.key(key.trim_matches(['+', '-', '!'])).is_some());
        if keyed.map_or(piece, |(_, value)| value).contains(char::is_lowercase) {
            return false;
        }
        // `language:ENG` and `year:[1990 TO NOW]` are no title, but `TITLE:DUNE` may be.
        let is_value = keyed.is_some() && piece.contains(char::is_lowercase)
            || piece == "TO"
            || piece.ends_with([']', '}']);
        let is_word = |word: &str| {
            word.contains(char::is_uppercase) && config.dialect.keyword(word).is_none()
        };
        has_word |= !is_value && piece.split(['!', '-']).any(is_word);
    }
    has_word
}
