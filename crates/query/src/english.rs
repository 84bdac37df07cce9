//! Tells the English word "not" from the operator, in a text that is all capitals.

use std::ops::Range;

use querybox_syntax::Dialect;
use querybox_syntax::lexical::is_space;

use crate::text::is_among;

/// English follows these with a plain "not".
const BEFORE_NOT: &str = "AM ARE IS WAS WERE BE DO DOES DID HAVE HAS HAD CAN COULD MAY MIGHT MUST SHALL SHALT \
    SHOULD WILL WOULD NEED DARE OUGHT LET WHY IF BUT MAYBE PERHAPS FEAR ME US";
/// No one excludes these, so a NOT before one and a further word is a word.
const AFTER_NOT: &str = "A AN THE THAT THIS MY YOUR OUR SO TOO TO BY FOR IN ON OF WITHOUT QUITE JUST ONLY YET EVEN ENOUGH";

/// Whether the `keyword` of a text in capitals is the English word, by the words beside it.
pub(crate) fn is_plain_not(text: &str, keyword: Range<usize>, dialect: &Dialect) -> bool {
    let is_word = |it: &str| it.starts_with(char::is_alphanumeric) && dialect.keyword(it).is_none();
    let mut after = text[keyword.end..].split(is_space).filter(|it| !it.is_empty());
    let (next, further) = (after.next().unwrap_or_default(), after.next().unwrap_or_default());
    let before = text[..keyword.start].trim_end_matches(is_space);
    let previous = before.rsplit(|c| is_space(c) || c == '(').next().unwrap_or_default();
    let is_contraction =
        previous.rsplit_once(['\'', '’']).is_some_and(|(_, end)| is_among(end, "S M RE"));
    let follows_clause =
        is_among(previous, BEFORE_NOT) || is_contraction || previous.ends_with(',');
    let is_aside = next.starts_with('(') && is_among(previous, BEFORE_NOT);
    &text[keyword] == "NOT"
        && (is_aside
            || is_word(next) && (follows_clause || is_among(next, AFTER_NOT) && is_word(further)))
}
