//! Lets the spellchecker see only a text's words, and puts its corrections back among the syntax.
//!
//! For `title:sandbog OR quilts` it reads `sandbog quilts`. Its collation `sandbag quilts` then
//! becomes `title:sandbag OR quilts`.

use std::ops::Range;

use querybox_meaning::FieldType;
use querybox_query::expr::Value;
use querybox_syntax::Edit;
use querybox_syntax::lexical::{is_quote, is_space};

use crate::Reading;

/// A spellchecker takes a millisecond a word, and no one reads a suggestion of more words than this.
const MOST_WORDS: usize = 40;

/// The words to check, with spaces between.
pub(crate) fn words(reading: &Reading<'_>) -> String {
    let text = reading.text().unwrap_or_default();
    places(reading).into_iter().map(|place| &text[place]).collect::<Vec<_>>().join(" ")
}

/// The text with each word that `collation` has changed.
pub(crate) fn respelt(reading: &Reading<'_>, collation: &str) -> Option<String> {
    let (text, places) = (reading.text()?, places(reading));
    let new: Vec<&str> = collation.split(is_space).filter(|word| !word.is_empty()).collect();
    if new.len() == places.len() {
        let edits = places.into_iter().zip(new).map(|(place, word)| Edit::new(place, word));
        return Edit::apply(text, &edits.collect::<Vec<_>>()).ok();
    }
    // Words were joined or split, so all between the first and the last change is replaced as one.
    let is_same = |(place, word): &(&Range<usize>, &&str)| text[(*place).clone()] == ***word;
    let start = places.iter().zip(&new).take_while(is_same).count();
    let (places, new) = (&places[start..], &new[start..]);
    let kept = places.iter().rev().zip(new.iter().rev()).take_while(is_same).count();
    let (places, new) = (&places[..places.len() - kept], &new[..new.len() - kept]);
    let has_no_syntax =
        places.windows(2).all(|pair| text[pair[0].end..pair[1].start].trim().is_empty());
    let whole = places.first().filter(|_| has_no_syntax)?.start..places.last()?.end;
    Edit::apply(text, &[Edit::new(whole, new.join(" "))]).ok()
}

/// Where each word stands that is looked for in a text field.
fn places(reading: &Reading<'_>) -> Vec<Range<usize>> {
    let mut places = Vec::new();
    let Some((expr, text)) = reading.expr().zip(reading.text()) else { return places };
    expr.each_sought(&mut |term| {
        let is_text = reading.querybox.config().field(term.field).field_type == FieldType::Text;
        if is_text && matches!(term.value, Value::Word(_) | Value::Phrase(..)) {
            let mut start = term.range().start;
            for piece in text
                .get(term.range())
                .unwrap_or_default()
                .split_inclusive(|c| is_space(c) || is_quote(c))
            {
                let word = piece.trim_end_matches(|c| is_space(c) || is_quote(c));
                places.extend((!word.is_empty()).then_some(start..start + word.len()));
                start += piece.len();
            }
        }
    });
    places.truncate(MOST_WORDS);
    places
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn corrections_keep_the_keys_and_operators() {
        let querybox = crate::Querybox::default();
        for (text, checked, collation, expected) in [
            ("mos -fern year:1990", "mos", "moss", Some("moss -fern year:1990")),
            ("title:“pet bog”~2 OR x", "pet bog x", "peat bog x", Some("title:“peat bog”~2 OR x")),
            ("sand bag OR x*", "sand bag", "sandbag", Some("sandbag OR x*")),
            ("a title:peatbog", "a peatbog", "a (peat bog)", Some("a title:(peat bog)")),
            ("sand OR bag", "sand bag", "sandbag", None),
        ] {
            let reading = querybox.read(text);
            assert_eq!(words(&reading), checked);
            assert_eq!(respelt(&reading, collation).as_deref(), expected);
        }
    }
}
