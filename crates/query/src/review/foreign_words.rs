//! The wildcards, proximity and quoting of other systems: `therap$`, `adj3`, `a|b` and `/regex/`.

use std::ops::Range;

use querybox_messages::{Severity, say};
use querybox_syntax::lexical::{is_quote, is_space};
use querybox_syntax::{Edit, Element, Kind};

use super::{Cursor, Review, insertion, is_term};
use crate::FieldId;
use crate::text::inside_quotes;

/// What `/s` and `/p` are offered as: the words of a sentence, and of a paragraph.
const SENTENCE: usize = 15;
const PARAGRAPH: usize = 50;
/// A longer text is not taken for a regular expression, so that each word costs a bounded look ahead.
const LONGEST_EXPRESSION: usize = 200;

/// What stands before the number in other systems' proximity operators, in any letter case.
const NAMES: [&str; 9] = ["adj", "adj/", "near", "near/", "n/", "w/", "pre/", "/", "~"];

impl Review<'_> {
    pub(super) fn foreign_word(&mut self, word: Element<'_>, field: FieldId) {
        let (typed, range) = (self.source(word), word.range());
        if range.start < self.covered
            || self.like(word)
            || self.foreign_tag(word)
            || self.regular_expression(range.clone())
        {
            return;
        }
        let is_value = self.text[..range.start].ends_with([':', '=']);
        if let Some(ours) =
            self.single_quoted(range.start).filter(|_| is_value && field != FieldId::DEFAULT)
        {
            self.offer(ours.range, ours.text);
        } else if !typed.contains(['\\', '/', ':'])
            && let Some(ours) = wildcards(typed)
                .or_else(|| self.choice(typed))
                .or_else(|| unescaped_url(typed, is_value))
        {
            self.offer(range, ours);
        }
    }

    /// Reports Libris's `author~"x"`, and says whether `word` starts so.
    pub(super) fn like(&mut self, word: Element<'_>) -> bool {
        let Some((key, value)) = self.source(word).split_once('~') else { return false };
        let is_like = value.starts_with(|c: char| c.is_alphabetic() || is_quote(c))
            && self.config.key(key).is_some();
        if is_like {
            let start = word.range().start;
            self.offer(start..start + key.len() + 1, format!("{key}:"));
        }
        is_like
    }

    /// Offers `NEAR/3` for `adj3`, `N3`, `W/3`, `/s` and `~3` between two terms.
    #[inline]
    pub(super) fn foreign_operator(&mut self, cursor: &Cursor<'_, '_>) {
        let (next, range) = (cursor.next, cursor.item.range());
        self.foreign_function(cursor.item, next);
        let Some(distance) = distance(self.source(cursor.item)) else { return };
        let stands_alone = self.text[..range.start].ends_with(is_space)
            && self.text[range.end..].starts_with(is_space);
        let (Some(near), Some((previous, next)), true) =
            (self.config.syntax.near.first(), cursor.previous.zip(next), stands_alone)
        else {
            return;
        };
        if is_term(Some(previous)) && is_term(Some(next)) {
            let ours = format!("{near}/{distance}");
            let edits = [
                self.unquoted(previous),
                Some(Edit::new(range.clone(), &ours)),
                self.unquoted(next),
            ];
            self.foreign(
                Severity::Hint,
                range,
                vec![(say::change_to(ours), edits.into_iter().flatten().collect())],
            );
        }
    }

    /// The edit that makes a phrase of one word that word, which NEAR can take.
    fn unquoted(&self, item: Element<'_>) -> Option<Edit> {
        let word = inside_quotes(self.source(item));
        let is_plain = !word.is_empty()
            && word.chars().all(char::is_alphanumeric)
            && self.config.dialect.keyword(word).is_none();
        (item.kind() == Kind::Phrase && is_plain).then(|| Edit::new(item.range(), word))
    }

    /// Reports `/03[0-9]+/`, and says whether one starts at `word`.
    fn regular_expression(&mut self, word: Range<usize>) -> bool {
        let rest = &self.text[word.start..];
        if !rest.starts_with('/') {
            return false;
        }
        let end = rest.char_indices().take(LONGEST_EXPRESSION).find(|(_, c)| is_space(*c));
        let chunk = match end {
            Some((end, _)) => Some(&rest[..end]),
            None => Some(rest).filter(|rest| rest.len() <= LONGEST_EXPRESSION),
        };
        let Some((inside, "")) =
            chunk.and_then(|chunk| chunk[1..].trim_end_matches(')').rsplit_once('/'))
        else {
            return false;
        };
        let Some(first_special) = inside.find(|c| "[]*+?{}|()^$.\\".contains(c)) else {
            return false;
        };
        let range = word.start..word.start + inside.len() + 2;
        let prefix = Some(&inside[..first_special])
            .filter(|prefix| !prefix.is_empty() && prefix.chars().all(char::is_alphanumeric));
        let wildcard = prefix
            .map(|prefix| format!("{prefix}*"))
            .map(|ours| (say::change_to(ours.as_str()), vec![Edit::new(range.clone(), ours)]));
        let quoted = vec![insertion(range.start, "\""), insertion(range.end, "\"")];
        let as_text = (!inside.contains(['"', '“', '”'])).then(|| (say::search_as_text(), quoted));
        self.foreign(Severity::Warning, range, wildcard.into_iter().chain(as_text).collect());
        true
    }

    /// The edit that turns `'a b'` into a phrase.
    pub(super) fn single_quoted(&self, start: usize) -> Option<Edit> {
        let rest = self.text[start..].strip_prefix(['\'', '‘'])?;
        let rest = &rest[..rest.floor_char_boundary(200)];
        let ends_word = |&(at, quote): &(usize, &str)| {
            !rest[at + quote.len()..].starts_with(char::is_alphanumeric)
        };
        let (length, quote) = rest.match_indices(['\'', '’']).find(ends_word)?;
        let opening = self.text[start..].chars().next()?.len_utf8();
        let inside = Some(&rest[..length]).filter(|inside| {
            inside.contains(char::is_alphanumeric) && !inside.contains(['"', '“', '”', '\\'])
        })?;
        Some(Edit::new(start..start + opening + length + quote.len(), format!("\"{inside}\"")))
    }

    /// `(a OR b)` for `a|b`.
    fn choice(&self, typed: &str) -> Option<String> {
        let parts: Vec<&str> = typed.split('|').filter(|part| !part.is_empty()).collect();
        let is_plain = |part: &&str| {
            part.chars().all(|c| c.is_alphanumeric() || c == '*')
                && self.config.dialect.keyword(part).is_none()
        };
        (parts.len() > 1 && parts.iter().all(is_plain))
            .then(|| format!("({})", parts.join(&format!(" {} ", self.config.syntax.or[0]))))
    }

    fn offer(&mut self, range: Range<usize>, ours: String) {
        self.foreign(
            Severity::Hint,
            range.clone(),
            vec![(say::change_to(ours.as_str()), vec![Edit::new(range, ours)])],
        );
    }
}

/// The number of words that another system's proximity operator allows between its operands.
#[inline]
fn distance(word: &str) -> Option<usize> {
    let digits = word.bytes().rev().take_while(u8::is_ascii_digit).count();
    match word.split_at(word.len() - digits) {
        ("/s" | "w/s", "") => Some(SENTENCE),
        ("/p" | "w/p", "") => Some(PARAGRAPH),
        (_, "") => None,
        _ if digits > 3 => None,
        (name, number) => {
            let is_named = matches!(name, "N" | "W")
                || NAMES.iter().any(|known| known.eq_ignore_ascii_case(name));
            is_named.then(|| number.parse().ok())?
        }
    }
}

/// `therap*` for `therap$`, and `wom?n` for `wom#n`. `Ke$ha` and `C#` are names.
fn wildcards(typed: &str) -> Option<String> {
    let is_stem =
        |stem: &str| stem.chars().all(char::is_alphabetic) && stem.ends_with(char::is_lowercase);
    let truncated = typed.trim_end_matches(|c: char| c.is_ascii_digit()).strip_suffix('$');
    if let Some(stem) = truncated.filter(|stem| stem.len() >= 3 && is_stem(stem)) {
        return Some(format!("{stem}*"));
    }
    (typed.contains('#') && typed.split('#').all(is_stem)).then(|| typed.replace('#', "?"))
}

/// `a b` for `a%20b`, which was copied from an address.
fn unescaped_url(typed: &str, is_value: bool) -> Option<String> {
    let words = typed
        .contains("%20")
        .then(|| typed.replace("%20", " ").replace("%22", "\"").replace("%2C", ","))?;
    Some(if is_value { format!("({words})") } else { words })
}
