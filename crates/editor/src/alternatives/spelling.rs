//! The searches that suppose one word to be misspelt.
//!
//! No one knows which word that is, so each gets a search of its own. With the misspelt word left
//! as it is, the others find nothing and are not offered.

use querybox_data::nearest;
use querybox_meaning::FieldType;
use querybox_meaning::words::{LONGEST_PATTERN, is_common, is_separator};
use querybox_messages::{Message, say};
use querybox_query::Config;
use querybox_query::expr::{Expr, Term, Value};

/// Each fuzzy word costs the engine a walk of its terms. A longer text is most likely pasted.
const MOST_WORDS: usize = 8;
/// A full stop after so few letters, as in `Mrs.`, ends no sentence.
const LONGEST_ABBREVIATION: usize = 3;
/// Two edits make almost any shorter word of another.
const FEWEST_LETTERS_FOR_TWO_EDITS: usize = 5;

pub(super) fn respellings<'e>(root: &'e Expr<'e>, config: &Config) -> Vec<(Message, Expr<'e>)> {
    let mut terms = Vec::new();
    root.each_sought(&mut |term| terms.push(term));
    if is_pasted(&terms) || has_near(root) {
        return Vec::new();
    }
    let mut all = Vec::new();
    for term in terms {
        for (label, value) in other_values(term, config) {
            let mut respelt = root.clone();
            respelt.change_terms(&|other| {
                if other.span == term.span && other.value == term.value {
                    other.value = value.clone();
                }
            });
            all.push((label, respelt));
        }
    }
    all
}

/// Whether the text is long, or is in sentences as `Hosseini, Khaled. The kite runner.` is.
fn is_pasted(terms: &[&Term<'_>]) -> bool {
    let ends_a_sentence = |word: &&str| {
        word.strip_suffix('.')
            .is_some_and(|word| word.chars().count() > LONGEST_ABBREVIATION && !word.contains('.'))
    };
    terms.len() > MOST_WORDS
        || terms.iter().filter_map(|term| term.value.text()).filter(ends_a_sentence).count() > 1
}

fn other_values<'e>(term: &'e Term<'e>, config: &Config) -> Vec<(Message, Value<'e>)> {
    let (field, Value::Word(typed)) = (config.field(term.field), &term.value) else {
        return Vec::new();
    };
    if field.field_type == FieldType::Keyword && field.listed_value(typed).is_none() {
        let meant = nearest(typed, field.values.iter().map(|listed| &*listed.value), 1);
        return Vec::from_iter(
            meant.map(|meant| {
                (say::respelt(say::word(meant)), Value::Word(meant.to_owned().into()))
            }),
        );
    }
    let word = typed.trim_matches(is_separator);
    let letters = word.chars().filter(|c| c.is_alphabetic()).count();
    if field.field_type != FieldType::Text
        || letters < 2
        || word.len() > LONGEST_PATTERN
        || is_common(word)
    {
        return Vec::new();
    }
    let mut values = Vec::new();
    // `atla?` is text to us, since titles end so, but some systems take it for a wildcard.
    if typed.strip_suffix('?') == Some(word) && word.chars().all(char::is_alphanumeric) {
        values.push((say::word_start(say::word(word)), Value::Wildcard(format!("{word}*").into())));
    }
    let edits = if letters < FEWEST_LETTERS_FOR_TWO_EDITS { 1 } else { 2 };
    values.push((say::similar_spelling(say::word(word)), Value::Fuzzy(word.into(), edits)));
    values
}

/// The operand of a NEAR cannot be fuzzy.
fn has_near(expr: &Expr<'_>) -> bool {
    matches!(expr, Expr::Near(..)) || expr.children().iter().any(has_near)
}

#[cfg(test)]
mod tests {
    use querybox_query::FieldId;

    use super::*;

    #[test]
    fn sentences_are_pasted_and_abbreviations_are_not() {
        for (text, expected) in [
            ("Hosseini, Khaled. The kite runner.", true),
            ("Dr. Jekyll and Mr. Hyde.", false),
            ("J.R.R. Tolkein Hobbit.", false),
            ("a b c d e f g h i", true),
        ] {
            let term = |word: &'static str| Term {
                field: FieldId::DEFAULT,
                span: (0, 0),
                value: Value::Word(word.into()),
            };
            let terms: Vec<_> = text.split(' ').map(term).collect();
            assert_eq!(is_pasted(&Vec::from_iter(&terms)), expected, "{text}");
        }
    }
}
