//! The words that Solr's spellchecker should see in place of our syntax.

use querybox_meaning::{FieldType, GroupKind};
use querybox_query::Config;
use querybox_query::expr::{Expr, Term, Value};

/// A spellchecker takes a millisecond a word, and no one reads a suggestion of more bytes than this.
const LONGEST: usize = 300;

/// The words and phrases of text fields that `expr` looks for, with spaces between.
/// They take the place of what `words` holds.
#[inline]
pub(crate) fn words(expr: &Expr<'_>, config: &Config, mut words: String) -> String {
    words.clear();
    add_words(std::slice::from_ref(expr), config, &mut words);
    // Solr expands a macro in any parameter.
    if words.bytes().fold(false, |found, byte| found | (byte == b'{')) {
        words.replace('{', " ")
    } else {
        words
    }
}

fn add_words(parts: &[Expr<'_>], config: &Config, words: &mut String) {
    for part in parts {
        match part {
            Expr::Term(Term {
                field, value: Value::Word(text) | Value::Phrase(text, _), ..
            }) => {
                if words.len() + text.len() <= LONGEST
                    && config.field(*field).field_type == FieldType::Text
                {
                    if !words.is_empty() {
                        words.push(' ');
                    }
                    words.push_str(text);
                }
            }
            Expr::Not(_) => {}
            // The last of its readings has all the words that were typed.
            Expr::Group(group)
                if matches!(group.kind, GroupKind::Either | GroupKind::Identifier) =>
            {
                add_words(
                    group.inner.children().rchunks(1).next().unwrap_or_default(),
                    config,
                    words,
                )
            }
            _ => add_words(part.children(), config, words),
        }
    }
}
