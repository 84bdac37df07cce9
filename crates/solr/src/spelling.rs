//! The words that Solr's spellchecker should see, in place of our syntax.

use querybox_meaning::{FieldType, GroupKind};
use querybox_query::Config;
use querybox_query::expr::{Expr, Term, Value};

/// A spellchecker takes a millisecond a word, and no one reads a suggestion longer than this.
const LONGEST: usize = 300;

/// The words and phrases of text fields that `expr` looks for, with spaces between.
#[inline]
pub(crate) fn words(expr: &Expr<'_>, config: &Config) -> String {
    let mut out = String::new();
    collect(expr, config, &mut out);
    // Solr expands a macro in any parameter.
    if out.as_bytes().contains(&b'{') { out.replace('{', " ") } else { out }
}

fn collect(expr: &Expr<'_>, config: &Config, out: &mut String) {
    match expr {
        Expr::Term(Term { field, value: Value::Word(text) | Value::Phrase(text, _), .. }) => {
            if out.len() + text.len() <= LONGEST
                && config.field(*field).field_type == FieldType::Text
            {
                if out.is_empty() {
                    out.reserve(64)
                } else {
                    out.push(' ')
                }
                out.push_str(text);
            }
        }
        Expr::Term(_) | Expr::Not(_) => {}
        // Its last alternative has all the words that were typed.
        Expr::Group(group) if matches!(group.kind, GroupKind::Either | GroupKind::Identifier) => {
            group.inner.children().last().into_iter().for_each(|words| collect(words, config, out))
        }
        _ => expr.children().iter().for_each(|child| collect(child, config, out)),
    }
}
