//! The field syntax of other systems, which finds nothing here: `[tiab]`, `.ti,ab.` and `TI=(…)`.

use std::ops::Range;

use querybox_messages::{Code, Severity, say};
use querybox_syntax::ast::{self, Qualifier};
use querybox_syntax::lexical::{ends_in_escape, is_space};
use querybox_syntax::{Edit, Element, Kind};

use super::{Fix, LOOKAHEAD, Review, insertion};
use crate::text::{is_among, literal};
use crate::value;

/// The field tags of PubMed, Web of Science and Scopus.
const TAGS: &str = "ti ab tiab tw kw kf mp af au ad ta jn so sh mh mesh majr pt dp py yr la lg ts all title abstract author \
    title/abstract title-abs-key title-abs 1au aid auid book cn cois crdt dcom ed edat epdat fau filter fir gr ip ir isbn jid \
    journal jour lastau lid lr mhda nm ot pa pg pl pmid ppdat pdat ps pubn rn sb si tt uid vi affiliation language volume issue \
    subheading subset pagination publisher editor investigator";
/// A tag of several words starts with one of these, as `[MeSH Terms]` and `[Date - Publication]` do.
const LONG_TAGS: &str = "mesh mh majr sh all text publication date author supplementary substance other pharmacological ec grant \
    title transliterated";
const LONGEST_TAG: usize = 32;
/// The two-letter fields of Ovid.
const OVID: &str = "ti ab tw kw kf mp af au ad jn so sh pt yr la lg ot nm rn fs hw ed cm px rx ui dt dn tn mf dv de id xs em an tc md fx ox sy";
/// Our usual key for each tag that has one.
const KEYS: [(&str, &str); 5] = [
    ("ti", "title"),
    ("au author", "author"),
    ("sh mh mesh majr", "subject"),
    ("dp py yr", "year"),
    ("la lg", "language"),
];

impl<'r> Review<'r> {
    /// Reports `word[tiab]` or `word.ti,ab.`, and says whether `word` has such a tag.
    pub(super) fn foreign_tag(&mut self, word: Element<'_>) -> bool {
        let start = word.range().start;
        let Some((tag, name)) = self.bracketed_tag(word).or_else(|| self.dotted_tag(word)) else {
            return false;
        };
        let stands_apart =
            tag.start == start && self.text[..start].chars().next_back().is_none_or(is_space);
        // `[Title]` on its own is a cataloguer's note.
        if stands_apart
            && (start == 0 || name.starts_with(char::is_uppercase) && !name.contains(['/', ' ']))
        {
            return false;
        }
        let removal = Edit::new(self.text[..tag.start].trim_end_matches(' ').len()..tag.end, "");
        let keyed = self.key_for(name).zip(self.tagged(start, &tag)).map(
            |((label, key), (words, is_list))| {
                let (open, close) = if is_list { ("(", ")") } else { ("", "") };
                (
                    say::search_field(label),
                    vec![insertion(words, &(key + open)), Edit::new(removal.range.clone(), close)],
                )
            },
        );
        let fixes = keyed
            .into_iter()
            .chain([(say::remove(&self.text[tag.clone()]), vec![removal])])
            .collect();
        self.foreign(Severity::Warning, tag, fixes);
        true
    }

    /// Where the words, phrase or group before `tag` start, and whether they are several words.
    fn tagged(&self, word: usize, tag: &Range<usize>) -> Option<(usize, bool)> {
        let mut before = self.items_before(word).peekable();
        let is_enclosed = |item: &Element<'_>| matches!(item.kind(), Kind::Phrase | Kind::Group);
        let is_plain = |item: &Element<'_>| {
            let typed = self.source(*item);
            item.kind() == Kind::Word && !typed.contains(']') && !is_among(typed, "and or not")
        };
        let (start, is_one) = match before.next_if(|item| tag.start == word && is_enclosed(item)) {
            Some(item) => (item.range().start, true),
            None => match before.take_while(is_plain).last().map(|item| item.range().start) {
                Some(start) => (start, !self.text[start..tag.start].trim_end().contains(is_space)),
                None => (Some(word).filter(|_| tag.start > word)?, true),
            },
        };
        let is_keyless =
            self.text[..start].chars().next_back().is_none_or(|c| is_space(c) || c == '(');
        (is_keyless && !ends_in_escape(self.text[..tag.start].trim_end_matches(' ')))
            .then_some((start, !is_one))
    }

    /// The siblings before the word at `start`, the nearest first, but for white space.
    fn items_before(&self, start: usize) -> impl Iterator<Item = Element<'r>> {
        let holders =
            std::iter::successors(Some(self.tree.root()), |holder| holder.child_at(start));
        let parent = holders.filter(|holder| holder.token_text().is_none()).last();
        let ending_at = move |end: usize| parent?.child_at(end.checked_sub(1)?);
        let items =
            std::iter::successors(ending_at(start), move |item| ending_at(item.range().start));
        items.filter(|item| item.kind() != Kind::Whitespace).take(LOOKAHEAD)
    }

    fn bracketed_tag(&self, word: Element<'_>) -> Option<(Range<usize>, &'r str)> {
        let open = word.range().start + self.source(word).find('[')?;
        let tag_at = |open: usize| {
            let length = self.text[open..]
                .strip_prefix('[')?
                .bytes()
                .take(LONGEST_TAG)
                .position(|b| b == b']')?;
            let name = &self.text[open + 1..][..length];
            let first_word = name.split_once([' ', ':']).map(|(first, _)| first);
            (is_among(name, TAGS) || first_word.is_some_and(|first| is_among(first, LONG_TAGS)))
                .then_some((open + length + 2, name))
        };
        // Tags in a row go together.
        let (end, name) = tag_at(open)?;
        let end = std::iter::successors(Some(end), |&end| Some(tag_at(end)?.0)).last()?;
        Some((open..end, name))
    }

    fn dotted_tag(&self, word: Element<'_>) -> Option<(Range<usize>, &'r str)> {
        let typed = &self.text[word.range()];
        let (before, name) = typed.strip_suffix('.').unwrap_or(typed).rsplit_once('.')?;
        let is_tag =
            name.split(',').all(|tag| is_among(tag, OVID)) && !name.contains(char::is_uppercase);
        // `taipei.tw` may be a host, but not after a wildcard, a phrase or a group.
        (is_tag
            && (typed.ends_with('.')
                || name.contains(',')
                || !before.ends_with(char::is_alphanumeric)))
        .then_some((word.range().start + before.len()..word.range().end, name))
    }

    /// Reports `_exists_:language`, `TS=(…)`, and an unknown key before a range.
    pub(super) fn foreign_key(&mut self, element: Element<'_>, parts: Qualifier<'_>) {
        let (Some(value), name) = (parts.value, self.source(parts.key)) else { return };
        let (key, whole) = (element.range().start..value.range().start, element.range());
        let replaced = |range: Range<usize>, text: String| {
            (say::change_to(text.as_str()), vec![Edit::new(range, text)])
        };
        let removed = |range: Range<usize>| {
            (say::remove(&self.text[range.clone()]), vec![Edit::new(range, "")])
        };
        if self.config.is_key(name) || self.config.syntax.unknown_keys_are_errors {
            return;
        }
        let tags = self.source(value);
        if self.like(parts.key) {
            return;
        }
        // Embase and the Cochrane Library write `hand:ti,ab`.
        if tags.contains(',') && tags.split(',').all(|tag| is_among(tag, OVID)) {
            let range = parts.operator.range().start..whole.end;
            return self.foreign(Severity::Warning, range.clone(), vec![removed(range)]);
        }
        if let Some(sign) = [("_exists_", ""), ("_missing_", "-")]
            .iter()
            .find(|entry| entry.0 == name)
            .map(|entry| entry.1)
        {
            let known = self
                .config
                .key(self.source(value))
                .map(|_| replaced(whole.clone(), format!("{sign}{}:*", self.source(value))));
            self.foreign(Severity::Warning, key, vec![known.unwrap_or_else(|| removed(whole))]);
        } else if let Some(range) =
            ast::Range::cast(value).filter(|range| self.has_ordered_ends(*range))
        {
            let fixes = self
                .keys_for_range(range)
                .map(|ours| replaced(key.clone(), ours))
                .chain([removed(whole)])
                .collect();
            self.foreign(Severity::Warning, key, fixes);
        } else if self.source(parts.operator) == "="
            && !name.contains(char::is_lowercase)
            && is_among(name, TAGS)
        {
            let ours = self.key_for(name).map(|(_, ours)| replaced(key.clone(), ours));
            self.foreign(
                Severity::Warning,
                key.clone(),
                ours.into_iter().chain([removed(key)]).collect(),
            );
        }
    }

    /// Reports Scopus's `TITLE-ABS-KEY(…)`.
    pub(super) fn foreign_function(&mut self, word: Element<'_>, next: Option<Element<'_>>) {
        let typed = self.source(word);
        if next.is_some_and(|element| element.kind() == Kind::Group)
            && typed.starts_with("TITLE-")
            && is_among(typed, TAGS)
        {
            self.foreign(
                Severity::Warning,
                word.range(),
                vec![(say::remove(typed), vec![Edit::new(word.range(), "")])],
            );
        }
    }

    fn has_ordered_ends(&self, range: ast::Range<'_>) -> bool {
        [range.low, range.high].iter().all(|element| {
            self.source(*element).starts_with(|c: char| c.is_ascii_digit() || "*-N".contains(c))
        })
    }

    /// Each key, with its colon, whose field could take `range`.
    fn keys_for_range(&self, range: ast::Range<'_>) -> impl Iterator<Item = String> {
        let ends = [range.low, range.high].map(|end| self.source(end));
        let fields = self.config.keyed_fields().map(|(_, field)| field).filter(move |field| {
            field.field_type.is_ordered()
                && ends
                    .iter()
                    .all(|&end| end == "*" || value::end(end, true, field.field_type).is_some())
        });
        fields.take(3).map(|field| literal(&field.key, &self.config.dialect) + ":")
    }

    /// The label of the field that a tag stands for, and its key with the colon.
    fn key_for(&self, tag: &str) -> Option<(querybox_messages::Argument, String)> {
        let usual = KEYS
            .iter()
            .find(|(tags, _)| is_among(tag, tags))
            .and_then(|(_, key)| self.config.key(key));
        let field = self.config.key(tag).or(usual)?;
        Some((
            self.config.label(field),
            literal(&self.config.field(field).key, &self.config.dialect) + ":",
        ))
    }

    pub(super) fn foreign(&mut self, severity: Severity, range: Range<usize>, fixes: Vec<Fix>) {
        self.covered = range.end;
        let said = say::foreign_syntax(&self.text[range.clone()]);
        self.report(Code::ForeignSyntax, severity, range, said, fixes);
    }
}
