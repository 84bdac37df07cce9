//! Mends someone's saved search, with only the fixes that need no one to choose.

use std::collections::BTreeMap;

use querybox_data::case;
use querybox_messages::{Code, Diagnostic, Diagnostics, Severity};
use querybox_query::expr::Expr;
use querybox_query::{Config, FieldId, Reading, print};
use querybox_syntax::Edit;

/// Each try reads the whole text again, so there are at most this many, and fewer of a huge one.
const MOST_TRIES: usize = 48;
const BYTES_READ: usize = 2 << 20;

/// `text` with its misspelt keys and reversed ranges mended, and then the errors whose fix keeps its reading.
///
/// A fix that would change what the query finds in any other way is left to a person, and so
/// is one that would remove a typed word or number.
pub fn mend(text: &str, field: FieldId, config: &Config) -> String {
    let mut mender =
        Mender { field, config, tries: (BYTES_READ / text.len().max(1)).clamp(3, MOST_TRIES) };
    let mut version = mender.read(text.to_owned());
    while let Some(next) = mender.step(&version) {
        version = next;
    }
    version.text
}

struct Mender<'c> {
    field: FieldId,
    config: &'c Config,
    tries: usize,
}

/// A text and how it is read.
struct Version {
    text: String,
    /// Equal for two texts that are read alike.
    canonical: String,
    is_literal: bool,
    diagnostics: Diagnostics,
    /// How many keys have no term in their value, and so would be mended away.
    idle_keys: usize,
    /// How often the text has each run of letters and digits, but for the operators.
    words: BTreeMap<String, usize>,
}

impl Version {
    fn has_the_words_of(&self, earlier: &Version) -> bool {
        earlier.words.iter().all(|(word, times)| self.words.get(word) >= Some(times))
    }
}

fn count_words(text: &str, config: &Config) -> BTreeMap<String, usize> {
    let mut words = BTreeMap::new();
    for word in text.split(|c: char| !c.is_alphanumeric()) {
        if !word.is_empty() && config.dialect.keyword(word).is_none() {
            *words.entry(case::lower(word)).or_default() += 1;
        }
    }
    words
}

/// Whether `diagnostic` is of a key with two letters swapped, or with one missing or doubled.
fn is_slip(diagnostic: &Diagnostic, text: &str) -> bool {
    let edit = diagnostic.fixes.first().and_then(|fix| fix.edits.first());
    let Some(edit) = edit.filter(|_| diagnostic.code == Code::MisspeltKey) else { return false };
    let [typed, meant] = [&text[edit.range.clone()], &edit.text]
        .map(|key| case::lower(key).chars().collect::<Vec<_>>());
    let same = typed.iter().zip(&meant).take_while(|(one, other)| one == other).count();
    match (&typed[same..], &meant[same..]) {
        ([a, b, rest @ ..], [c, d, others @ ..]) if (a, b, rest) == (d, c, others) => true,
        (rest, [_missing, others @ ..]) if rest == others => true,
        ([extra, rest @ ..], others) => rest == others && typed[..same].last() == Some(extra),
        _ => false,
    }
}

fn idle_keys(reading: &Reading<'_>, text: &str) -> usize {
    let mut starts_term = vec![false; text.len() + 1];
    reading.expr.each_term(&mut |term| starts_term[term.range().start] = true);
    reading.keys.iter().filter(|key| !starts_term[key.value.clone()].contains(&true)).count()
}

impl Mender<'_> {
    fn read(&mut self, text: String) -> Version {
        self.tries = self.tries.saturating_sub(1);
        let mut diagnostics = Diagnostics::new(self.config.limits.diagnostics.max(100));
        let reading = Reading::of_query(
            &text,
            &self.config.dialect.parse(&text),
            self.field,
            self.config,
            &mut diagnostics,
        );
        let is_literal = reading.is_literal && !matches!(reading.expr, Expr::All);
        Version {
            canonical: print::canonical_within(&reading.expr, self.field, self.config),
            is_literal,
            idle_keys: idle_keys(&reading, &text),
            words: count_words(&text, self.config),
            diagnostics,
            text,
        }
    }

    fn step(&mut self, version: &Version) -> Option<Version> {
        let found = version.diagnostics.found();
        let slips =
            edits_apart(found.iter().filter(|diagnostic| is_slip(diagnostic, &version.text)));
        let ranges =
            edits_apart(found.iter().filter(|diagnostic| diagnostic.code == Code::ReversedRange));
        for (edits, respells) in [(slips, true), (ranges, false)] {
            if self.tries == 0 || edits.is_empty() {
                continue;
            }
            // A key that would then lack a value, or leave another without one, was no slip.
            let next = self.read(Edit::apply(&version.text, &edits).ok()?);
            if next.diagnostics.errors() <= version.diagnostics.errors()
                && next.idle_keys <= version.idle_keys
                && (respells || next.has_the_words_of(version))
            {
                return Some(next);
            }
        }
        let errors = || found.iter().filter(|diagnostic| is_mendable(diagnostic));
        errors().next()?;
        if !version.is_literal {
            // To close a group waits until all inside it is mended.
            let together = edits_apart(errors().filter(|diagnostic| {
                !matches!(diagnostic.code, Code::UnclosedQuote | Code::UnclosedGroup)
            }));
            let alone = errors().flat_map(|diagnostic| {
                diagnostic.fixes.iter().rev().filter(move |fix| {
                    diagnostic.code == Code::UnclosedQuote || *fix == &diagnostic.fixes[0]
                })
            });
            for edits in [&together]
                .into_iter()
                .chain(alone.map(|fix| &fix.edits))
                .filter(|edits| !edits.is_empty())
            {
                let Some(text) = Edit::apply(&version.text, edits).ok().filter(|_| self.tries > 1)
                else {
                    break;
                };
                let next = self.read(text);
                if next.canonical == version.canonical && next.has_the_words_of(version) {
                    return Some(next);
                }
            }
        }
        // The canonical text is read alike and has no error, but it lacks the words that are not searched.
        let loses_words = found.iter().any(|diagnostic| {
            diagnostic.severity == Severity::Error
                && !is_mendable(diagnostic)
                && diagnostic.code != Code::UnknownKey
        });
        (self.tries > 0 && !loses_words && version.canonical != version.text)
            .then(|| self.read(version.canonical.clone()))
            .filter(|next| next.has_the_words_of(version))
    }
}

/// The fixes of these other errors drop a key, or choose for the searcher.
fn is_mendable(diagnostic: &Diagnostic) -> bool {
    let needs_a_person = matches!(
        diagnostic.code,
        Code::WrongType
            | Code::NotComparable
            | Code::AmbiguousDate
            | Code::UnknownKey
            | Code::KeyOutsideGroup
    );
    diagnostic.severity == Severity::Error && !needs_a_person && !diagnostic.fixes.is_empty()
}

/// The first fix of each diagnostic, but for those that touch an earlier one.
fn edits_apart<'d>(diagnostics: impl Iterator<Item = &'d Diagnostic>) -> Vec<Edit> {
    let mut edits: Vec<Edit> = Vec::new();
    for fix in diagnostics.filter_map(|diagnostic| diagnostic.fixes.first()) {
        if edits
            .last()
            .zip(fix.edits.first())
            .is_none_or(|(last, next)| last.range.end < next.range.start)
        {
            edits.extend(fix.edits.iter().cloned());
        }
    }
    edits
}
