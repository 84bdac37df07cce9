//! The terms of a text field, as one `query_string` in which all of a searcher's text is escaped.
//!
//! No other query both spreads words over fields, drops a word that every analyzer drops, and folds
//! the case and accents of a wildcard.

use std::collections::BTreeSet;

use querybox_data::Data;
use querybox_meaning::words::{self, LONGEST_PATTERN, has_content};
use querybox_meaning::{Term, Value, pattern};
use querybox_messages::Code;

use crate::lower::Lowering;
use crate::query::{Query, object, texts};
use crate::settings::{Mapping, bare_name};

/// A longer list is not a title, so its phrase would boost nothing.
const LONGEST_BOOSTED: usize = 30;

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
        let (fields, mut clauses, mut seen) =
            (mapping.fields(is_phrase), Vec::new(), BTreeSet::new());
        for item in bag {
            if self.is_over() {
                break;
            }
            let (mut text, mut cost) = self.written(item);
            if self.room.is_some() && !seen.insert(text.clone()) {
                continue;
            }
            if let (true, Value::Word(word)) = (item.may_be_cut, &item.term.value) {
                (text, cost) =
                    self.what_fits(item, word, clauses.is_empty()).unwrap_or((text, cost));
            }
            self.cost += cost * fields.len();
            let weight =
                item.weight.map(|it| format!("^{}", words::bounded_weight(it))).unwrap_or_default();
            clauses.extend(
                (cost > 0)
                    .then(|| format!("{}({text}){weight}", if mm.is_some() { "" } else { "+" })),
            );
        }
        Some(self.query_string(
            &clauses.join(" "),
            mapping,
            fields,
            mm.filter(|_| clauses.len() > 1),
        ))
    }

    /// The query for `text`, which is in its syntax already.
    pub(crate) fn query_string(
        &mut self,
        text: &str,
        mapping: &Mapping,
        fields: &[String],
        mm: Option<&str>,
    ) -> Query {
        self.longest_text = self.longest_text.max(text.encode_utf16().count());
        // Under `and`, a word that the index splits needs all its parts.
        let operator = if mapping.loose_mm().is_some() { "or" } else { "and" };
        let entries = [
            ("query", text.into()),
            ("fields", texts(fields)),
            ("default_operator", operator.into()),
        ];
        // The usual rewrite of a fuzzy word keeps only its 50 nearest spellings, each a clause.
        let rewrite = text.contains('~').then_some("constant_score");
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

    /// As many of a word's tokens as there is room for, unless that is all of it.
    fn what_fits(
        &mut self,
        item: &Item<'_>,
        word: &str,
        is_first: bool,
    ) -> Option<(String, usize)> {
        // A list always keeps one token, so the room is what is left beside that.
        let (room, free, width) = (self.room?, usize::from(is_first), item.mapping.qf.len());
        let (affordable, cost) = (room / width + free, self.written(item).1);
        if cost <= affordable {
            self.room = Some(room - (cost - free) * width);
            return None;
        }
        self.room = Some(0);
        self.warn(Code::WordsLeftOut, item.term);
        let start = &word[..words::starts(word).nth(affordable).unwrap_or(word.len())];
        Some(if affordable == 0 { (String::new(), 0) } else { (bare(start), words::count(start)) })
    }

    /// A term in each of its spellings, and how many clauses that costs in each field.
    fn written(&mut self, item: &Item<'_>) -> (String, usize) {
        let typed = match &item.term.value {
            Value::Word(text)
            | Value::Wildcard(text)
            | Value::Phrase { text, .. }
            | Value::Fuzzy { text, .. } => text,
            // A bare `*` would match an empty text too.
            _ => return ("?*".to_owned(), 1),
        };
        let spellings = [typed].into_iter().chain(&item.term.clean);
        let alternatives: Vec<_> =
            spellings.flat_map(|text| self.alternatives(item.term, text)).collect();
        let cost = alternatives.iter().map(|(_, cost)| cost).sum();
        (alternatives.into_iter().map(|(text, _)| text).collect::<Vec<_>>().join(" OR "), cost)
    }

    fn alternatives(&mut self, term: &Term, text: &str) -> Vec<(String, usize)> {
        let word = |text: &str| (bare(text), words::count(text));
        match &term.value {
            Value::Phrase { slop, .. } => vec![(format!("{}~{slop}", quoted(text)), 1)],
            Value::Wildcard(_) if !words::is_too_complex(text) => wildcard(text),
            Value::Fuzzy { edits, .. } if text.chars().count() <= LONGEST_PATTERN => {
                vec![
                    (format!("{}~{edits}", bare(text.trim_matches(words::is_separator))), 1),
                    (quoted(text), 1),
                ]
            }
            Value::Wildcard(_) | Value::Fuzzy { .. } => {
                self.warn(Code::PatternTooComplex, term);
                vec![word(&words::as_typed(text))]
            }
            // `Ishmael:A` is one token to the standard tokenizer, but `Tolstoy:War` may mean two words.
            _ => match text
                .split([':', '：', '=', '<', '>'])
                .filter(|it| has_content(it))
                .map(word)
                .collect::<Vec<_>>()
            {
                parts if parts.len() > 1 => vec![(quoted(text), 1), all_of(parts)],
                _ => vec![word(text)],
            },
        }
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
            object(
                "match_phrase",
                [(
                    bare_name(field),
                    Data::of([
                        ("query", Data::Text(words.join(" "))),
                        ("slop", slop.into()),
                        ("boost", weight.into()),
                    ]),
                )],
            )
        };
        mapping.pf.iter().map(boost).collect()
    }
}

/// The pattern, or the word as typed, or its parts: wildcards are not tokenised.
fn wildcard(found: &str) -> Vec<(String, usize)> {
    let mut alternatives = vec![(escaped(pattern(found)), 1), (quoted(&words::as_typed(found)), 1)];
    let tokens = words::tokens(found);
    if tokens.len() != 1 || tokens[0].text != found {
        alternatives.extend(
            (!tokens.is_empty()).then(|| all_of(tokens.iter().map(|it| (token(it), 1)).collect())),
        );
    }
    alternatives
}

pub(crate) fn token(token: &words::Token) -> String {
    if token.is_wild { escaped(pattern(&token.text)) } else { bare(&token.text) }
}

pub(crate) fn all_of(parts: Vec<(String, usize)>) -> (String, usize) {
    let text: Vec<String> = parts.iter().map(|(text, _)| format!("+{text}")).collect();
    (format!("({})", text.join(" ")), parts.iter().map(|(_, cost)| cost).sum())
}

pub(crate) fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}

fn bare(word: &str) -> String {
    let guard = if matches!(word, "AND" | "OR" | "NOT") { "\\" } else { "" };
    guard.to_owned() + &escaped(word.chars().map(|c| (c, false)))
}

/// The characters of a bare word, each with whether it is a wildcard.
fn escaped(chars: impl Iterator<Item = (char, bool)>) -> String {
    let mut out = String::new();
    for (c, wild) in chars {
        // These make a range whether they are escaped or not. No tokenizer keeps them.
        let c = if matches!(c, '<' | '>') { ' ' } else { c };
        if !wild && (c.is_ascii_punctuation() || c.is_whitespace() || c.is_control()) {
            out.push('\\');
        }
        out.push(c);
    }
    out
}
