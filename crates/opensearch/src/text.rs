//! The terms of a text field, as one `query_string` in which all of a searcher's text is escaped.
//!
//! No other query both spreads words over fields, drops a word that every analyzer drops, and folds
//! the case and accents of a wildcard.

use std::collections::BTreeSet;
use std::fmt::Write;

use querybox_data::Data;
use querybox_meaning::words::{self, LONGEST_PATTERN, has_content};
use querybox_meaning::{Term, Value};
use querybox_messages::Code;

use crate::escape::{all_of, bare, quoted, wildcard, write_quoted, write_word};
use crate::lower::Lowering;
use crate::query::{Query, on_field, texts};
use crate::settings::{Mapping, bare_name};

/// A longer list is not a title, so its phrase would boost nothing.
const LONGEST_BOOSTED: usize = 30;

const OPERATORS: [char; 5] = [':', '：', '=', '<', '>'];

/// One term of a text field.
#[derive(Clone, Copy)]
pub(crate) struct Item<'m> {
    pub(crate) term: &'m Term,
    pub(crate) mapping: &'m Mapping,
    pub(crate) weight: Option<&'m str>,
    /// Whether it is of a plain list, whose end may be left out.
    pub(crate) may_be_cut: bool,
}

impl<'m> Item<'m> {
    /// Its field's key, and whether it searches that field's `phrase-qf`.
    pub(crate) fn slot(&self) -> (&'m str, bool) {
        (
            &self.term.field,
            matches!(self.term.value, Value::Phrase { .. }) && !self.mapping.phrase_qf.is_empty(),
        )
    }
}

impl Lowering<'_> {
    pub(crate) fn is_absent(&self, text: &str) -> bool {
        self.drops_words && words::is_unindexed(text, &self.settings.stop_words)
    }

    /// Terms of one slot, of which `mm` many must match, or with none all.
    pub(crate) fn words(&mut self, bag: &[Item<'_>], mm: Option<&str>) -> Option<Query> {
        let (mapping, is_phrase) = (bag.first()?.mapping, bag[0].slot().1);
        let (fields, mut seen) = (mapping.fields(is_phrase), BTreeSet::new());
        let (mut text, mut clauses) = (String::with_capacity(64), 0);
        for item in bag {
            if self.is_over() {
                break;
            }
            let before = text.len();
            text.push_str(if clauses > 0 { " " } else { "" });
            text.push_str(if mm.is_some() { "(" } else { "+(" });
            let start = text.len();
            let mut cost = self.write(item, &mut text);
            if self.room.is_some() && !seen.insert(text[start..].to_owned()) {
                cost = 0;
            } else if let Some(kept) = self.what_fits(item, cost, clauses == 0) {
                text.truncate(start);
                cost = if kept.is_empty() { 0 } else { write_word(kept, &mut text) };
            }
            text.push(')');
            if let Some(weight) = item.weight {
                text.extend(["^", words::bounded_weight(weight)]);
            }
            if cost > 0 {
                clauses += 1
            } else {
                text.truncate(before)
            }
            self.cost += cost * fields.len();
        }
        Some(self.query_string(text, mapping, fields, mm.filter(|_| clauses > 1)))
    }

    /// The query for `text`, which is in its syntax already.
    pub(crate) fn query_string(
        &mut self,
        text: String,
        mapping: &Mapping,
        fields: &[String],
        mm: Option<&str>,
    ) -> Query {
        let length = if text.is_ascii() { text.len() } else { text.encode_utf16().count() };
        self.longest_text = self.longest_text.max(length);
        // Under `and`, a word that the index splits needs all its parts.
        let operator = if mapping.loose_mm().is_some() { "or" } else { "and" };
        // The usual rewrite of a fuzzy word keeps only its 50 nearest spellings, each a clause.
        let rewrite = text.contains('~').then_some("constant_score");
        let entries = [
            ("query", Data::Text(text)),
            ("fields", texts(fields)),
            ("default_operator", operator.into()),
        ];
        let optional = [
            ("minimum_should_match", mm),
            ("tie_breaker", mapping.tie.as_deref()),
            ("fuzzy_rewrite", rewrite),
        ];
        Query::leaf(
            "query_string",
            entries.into_iter().chain(
                optional.into_iter().filter_map(|(name, value)| Some((name, value?.into()))),
            ),
        )
    }

    /// As many of a word's tokens as there is room for, unless that is all `cost` of them.
    fn what_fits<'w>(&mut self, item: &Item<'w>, cost: usize, is_first: bool) -> Option<&'w str> {
        let (true, Value::Word(word)) = (item.may_be_cut, &item.term.value) else { return None };
        // A list always keeps one token, so the room is what is left beside that.
        let (room, free, width) = (self.room?, usize::from(is_first), item.mapping.qf.len());
        let affordable = room / width + free;
        if cost <= affordable {
            self.room = Some(room - (cost - free) * width);
            return None;
        }
        self.room = Some(0);
        self.warn(Code::WordsLeftOut, item.term);
        let end = words::starts(word).nth(affordable).unwrap_or(word.len());
        Some(if affordable == 0 { "" } else { &word[..end] })
    }

    /// Writes a term in each of its spellings, and gives how many clauses that costs in each field.
    fn write(&mut self, item: &Item<'_>, out: &mut String) -> usize {
        let (Value::Word(typed)
        | Value::Wildcard(typed)
        | Value::Phrase { text: typed, .. }
        | Value::Fuzzy { text: typed, .. }) = &item.term.value
        else {
            // A bare `*` would match an empty text too.
            out.push_str("?*");
            return 1;
        };
        let mut cost = self.write_spelling(item.term, typed, out);
        if let Some(clean) = &item.term.clean {
            out.push_str(" OR ");
            cost += self.write_spelling(item.term, clean, out);
        }
        cost
    }

    fn write_spelling(&mut self, term: &Term, text: &str, out: &mut String) -> usize {
        let parts = || text.split(OPERATORS).filter(|it| has_content(it));
        let alternatives = match &term.value {
            Value::Phrase { slop, .. } => {
                write_quoted(text, out);
                let _ = write!(out, "~{slop}");
                return 1;
            }
            Value::Wildcard(_) if !words::is_too_complex(text) => wildcard(text),
            Value::Fuzzy { edits, .. } if text.chars().count() <= LONGEST_PATTERN => {
                vec![
                    (format!("{}~{edits}", bare(text.trim_matches(words::is_separator))), 1),
                    (quoted(text), 1),
                ]
            }
            Value::Wildcard(_) | Value::Fuzzy { .. } => {
                self.warn(Code::PatternTooComplex, term);
                return write_word(&words::as_typed(text), out);
            }
            // `Ishmael:A` is one token to the standard tokenizer, but `Tolstoy:War` may mean two words.
            _ if text.contains(OPERATORS) && parts().nth(1).is_some() => {
                vec![
                    (quoted(text), 1),
                    all_of(parts().map(|it| (bare(it), words::count(it))).collect()),
                ]
            }
            _ => return write_word(text, out),
        };
        out.push_str(
            &alternatives.iter().map(|(text, _)| &**text).collect::<Vec<_>>().join(" OR "),
        );
        alternatives.iter().map(|(_, cost)| cost).sum()
    }

    /// What ranks a hit higher for having the words of a list as a phrase.
    pub(crate) fn phrase_boosts(&mut self, plain: &[Item<'_>]) -> Vec<Data> {
        let words: Vec<&str> = plain
            .iter()
            .filter_map(
                |it| if let Value::Word(word) = &it.term.value { Some(&**word) } else { None },
            )
            .collect();
        if !(2..=LONGEST_BOOSTED).contains(&words.len()) || self.room.is_some() {
            return Vec::new();
        }
        let mapping = plain[0].mapping;
        self.cost += mapping.pf.len();
        let boost = |entry: &String| {
            let (field, weight) = entry.split_once('^').unwrap_or((entry, "1"));
            let slop = field
                .split_once('~')
                .map(|(_, slop)| slop)
                .or(mapping.phrase_slop.as_deref())
                .unwrap_or("0");
            let settings = [
                ("query", Data::Text(words.join(" "))),
                ("slop", slop.into()),
                ("boost", weight.into()),
            ];
            on_field("match_phrase", bare_name(field), Data::of_fixed(settings))
        };
        mapping.pf.iter().map(boost).collect()
    }
}
