//! The words of a text field, as one `query_string` in which all of a searcher's text is escaped.
//!
//! No other query both spreads words over fields, drops a word that every analyzer drops, and folds
//! the case and accents of a wildcard.

use std::fmt::Write;

use querybox_data::Data;
use querybox_meaning::words;
use querybox_plan::tree::{Slot, Word};
use querybox_query::MinMatch;
use querybox_query::expr::Value;
use querybox_query::text::key_parts;

use crate::escape::{all_of, bare, quoted, wildcard, write_quoted, write_word};
use crate::query::{Query, on_field, texts};
use crate::settings::bare_name;
use crate::writer::Writer;

/// A longer list is not a title, so its phrase would boost nothing.
const LONGEST_BOOSTED: usize = 30;

impl Writer<'_> {
    /// Words of one slot, of which all must match, or if `is_loose` as many as `mm` says.
    pub(crate) fn words(&mut self, words: &[&Word<'_>], is_loose: bool) -> Query {
        let (slot, mut text) = (words[0].slot, String::with_capacity(64));
        for word in words {
            if self.is_over() {
                break;
            }
            text.extend([
                if text.is_empty() { "" } else { " " },
                if is_loose { "(" } else { "+(" },
            ]);
            self.tally.cost += write(word, &mut text) * self.fields(slot).len();
            text.push(')');
            text.extend(word.weight.into_iter().flat_map(|weight| ["^", weight]));
        }
        // Unlike Solr, this engine would ask for three words of a list that has two.
        let mm = self.rules.config.min_match(slot.field);
        let mm = if mm.of(words.len()) > Some(words.len()) { &MinMatch::All } else { mm };
        self.query_string(text, slot, mm.text().filter(|_| is_loose))
    }

    /// The query for `text`, which is in its syntax already.
    pub(crate) fn query_string(&mut self, text: String, slot: Slot, mm: Option<&str>) -> Query {
        let length = if text.is_ascii() { text.len() } else { text.encode_utf16().count() };
        self.tally.longest_text = self.tally.longest_text.max(length);
        // Under `and`, a word that the index splits needs all its parts.
        let operator = if self.rules.needs_all(slot.field) { "and" } else { "or" };
        // The usual rewrite of a fuzzy word keeps only its 50 nearest spellings, each a clause.
        let rewrite = text.contains('~').then_some("constant_score");
        let entries = [
            ("query", Data::Text(text)),
            ("fields", texts(self.fields(slot))),
            ("default_operator", operator.into()),
        ];
        let optional = [
            ("minimum_should_match", mm),
            ("tie_breaker", self.mapping(slot).tie.as_deref()),
            ("fuzzy_rewrite", rewrite),
        ];
        let optional = optional.into_iter().filter_map(|(name, value)| Some((name, value?.into())));
        Query::leaf("query_string", entries.into_iter().chain(optional))
    }

    /// What ranks a hit higher for having the words of a list as a phrase.
    pub(crate) fn phrase_boosts(&mut self, list: &[&Word<'_>]) -> Vec<Data> {
        let plain = list.iter().filter(|word| matches!(word.value, Value::Word(_)));
        let words: Vec<&str> = plain.filter_map(|word| word.value.text()).collect();
        if !(2..=LONGEST_BOOSTED).contains(&words.len()) || self.tally.is_compact {
            return Vec::new();
        }
        let mapping = self.mapping(list[0].slot);
        self.tally.cost += mapping.pf.len();
        let boost = |entry: &String| {
            let (field, weight) = entry.split_once('^').unwrap_or((entry, "1"));
            let slop =
                field.split_once('~').map(|(_, slop)| slop).or(mapping.phrase_slop.as_deref());
            let settings = [
                ("query", Data::Text(words.join(" "))),
                ("slop", slop.unwrap_or("0").into()),
                ("boost", weight.into()),
            ];
            on_field("match_phrase", bare_name(field), Data::of_fixed(settings))
        };
        mapping.pf.iter().map(boost).collect()
    }
}

/// Writes a word in each of its spellings, and gives how many clauses that costs in each field.
pub(crate) fn write(word: &Word<'_>, out: &mut String) -> usize {
    let mut cost = write_value(word.value, out);
    if let Some(clean) = &word.clean {
        out.push_str(" OR ");
        cost += write_value(clean, out);
    }
    cost
}

fn write_value(value: &Value<'_>, out: &mut String) -> usize {
    let alternatives = match value {
        Value::Word(text) if key_parts(text).nth(1).is_some() => {
            vec![
                (quoted(text), 1),
                all_of(key_parts(text).map(|part| (bare(part), words::count(part))).collect()),
            ]
        }
        Value::Word(text) => return write_word(text, out),
        Value::Phrase(text, slop) | Value::WildPhrase(text, slop) => {
            write_quoted(text, out);
            let _ = write!(out, "~{slop}");
            return 1;
        }
        Value::Wildcard(pattern) => wildcard(pattern),
        Value::Fuzzy(text, edits) => vec![
            (format!("{}~{edits}", bare(text.trim_matches(words::is_separator))), 1),
            (quoted(text), 1),
        ],
        // A bare `*` would match an empty text too.
        Value::Exists | Value::Interval(_) => vec![("?*".to_owned(), 1)],
    };
    out.push_str(&alternatives.iter().map(|(text, _)| &**text).collect::<Vec<_>>().join(" OR "));
    alternatives.iter().map(|(_, cost)| cost).sum()
}
