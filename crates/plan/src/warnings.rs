//! Tells the searcher what is not searched as it was typed.

use std::ops::Range;

use querybox_meaning::GroupKind;
use querybox_meaning::words::{self, LONGEST_PATTERN, has_content};
use querybox_messages::{Code, Diagnostics, say};
use querybox_query::Config;
use querybox_query::expr::{Expr, Term, Value};
use querybox_query::text::{write_phrase, write_word};
use querybox_syntax::Edit;

pub(crate) enum Warning<'p> {
    /// A key, box or operand of which the index holds nothing.
    LeftOut(&'p Expr<'p>),
    /// A pattern that is searched as typed.
    TooComplex(&'p Term<'p>),
}

/// Whether Lucene would refuse to expand `value`.
pub(crate) fn is_too_complex(value: &Value<'_>) -> bool {
    match value {
        Value::Wildcard(pattern) => words::is_too_complex(pattern),
        Value::WildPhrase(pattern, _) => pattern.split(' ').any(words::is_too_complex),
        Value::Fuzzy(word, _) => word.chars().count() > LONGEST_PATTERN,
        _ => false,
    }
}

impl Warning<'_> {
    pub(crate) fn report(
        self,
        box_index: Option<u32>,
        config: &Config,
        diagnostics: &mut Diagnostics,
    ) -> Option<()> {
        let box_index = box_index.map(|index| index as usize);
        match self {
            Warning::LeftOut(part) => {
                let own_box = if let Expr::Group(group) = part
                    && let GroupKind::Box(index) = group.kind
                {
                    index
                } else {
                    box_index
                };
                diagnostics.warn_once(Code::OnlyStopWords, own_box, stop_words(part)?)?.said =
                    say::only_stop_words();
            }
            Warning::TooComplex(term) => {
                let warning =
                    diagnostics.warn_once(Code::PatternTooComplex, box_index, term.range())?;
                warning.said = say::pattern_too_complex();
                warning.fix(say::search_as_typed(), vec![as_text(term, config)?]);
            }
        }
        Some(())
    }
}

/// The text from the first stop word of `part` to its last.
fn stop_words(part: &Expr<'_>) -> Option<Range<usize>> {
    match part {
        Expr::Term(term) => term.value.text().is_some_and(has_content).then(|| term.range()),
        _ => part
            .children()
            .iter()
            .filter_map(stop_words)
            .reduce(|a, b| a.start.min(b.start)..a.end.max(b.end)),
    }
}

/// The edit that makes the wildcards or the `~` of `term` text, if it was typed.
fn as_text(term: &Term<'_>, config: &Config) -> Option<Edit> {
    let (mut text, range) = (String::new(), Some(term.range()).filter(|range| !range.is_empty())?);
    match &term.value {
        Value::Wildcard(pattern) => {
            write_word(&words::as_typed(pattern), &config.dialect, &mut text)
        }
        Value::WildPhrase(pattern, _) => write_phrase(&words::as_typed(pattern), &mut text),
        _ => return Some(Edit::new(range.end..range.end, "\\")),
    }
    Some(Edit::new(range, text))
}
