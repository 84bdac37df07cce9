//! The words that Solr's spellchecker should see in place of our syntax.

use querybox_meaning::FieldType;
use querybox_query::Config;
use querybox_query::expr::{Expr, Value};
use querybox_syntax::lexical::has_byte;

/// A spellchecker takes a millisecond a word, and no one reads a suggestion of more bytes than this.
const LONGEST: usize = 300;

/// The words and phrases of text fields that `expr` looks for, with spaces between.
/// They take the place of what `words` holds.
#[inline]
pub(crate) fn words(expr: &Expr<'_>, config: &Config, mut words: String) -> String {
    words.clear();
    expr.each_sought(&mut |term| {
        if let Value::Word(text) | Value::Phrase(text, _) = &term.value
            && words.len() + text.len() <= LONGEST
            && config.field(term.field).field_type == FieldType::Text
        {
            if !words.is_empty() {
                words.push(' ');
            }
            words.push_str(text);
        }
    });
    // Solr expands a macro in any parameter.
    if has_byte(&words, |byte| byte == b'{') { words.replace('{', " ") } else { words }
}
