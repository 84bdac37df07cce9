//! Offers another reading where two are sound. It never changes what is searched.
//!
//! Each kind has a file of its own. To add one, call it from [`Review::item`].

mod addresses;
mod bars;
mod foreign;
mod foreign_words;
mod lower_case;
mod reach;
mod signs;
mod single_quotes;
mod strategies;
mod values;

use std::ops::Range;

use querybox_meaning::FieldType;
use querybox_messages::{Code, Diagnostics, Message, Severity};
use querybox_syntax::ast::{Qualifier, Suffixed, Unary};
use querybox_syntax::lexical::ends_in_escape;
use querybox_syntax::{Edit, Element, Kind, Tree};

use crate::items::Items;
use crate::text::wildcard;
use crate::{Config, FieldId, KeyUse, Reading};

/// One fix makes at most this many edits.
const MOST_EDITS: usize = 200;

/// A fix reaches over at most this many items after the one that it is for.
const LOOKAHEAD: usize = 64;

/// Adds the hints and warnings about `text`, which has been read as `reading`.
pub(crate) fn offer_other_readings(
    text: &str,
    tree: &Tree,
    reading: &Reading<'_>,
    field: FieldId,
    config: &Config,
    diagnostics: &mut Diagnostics,
) {
    let syntax = &config.syntax;
    let operators = syntax.or.iter().chain(&syntax.and).chain(&syntax.not);
    let longest_operator = operators.clone().map(String::len).max().unwrap_or(0);
    let mut review = Review {
        text,
        tree,
        reading,
        config,
        diagnostics,
        keys_ahead: &reading.keys,
        longest_operator,
        initials: operators
            .flat_map(|word| word.bytes().next())
            .fold(0, |all, first| all | initial(first)),
        lower_case: Vec::new(),
        bars: Vec::new(),
        single_quotes: Vec::new(),
        is_beside_syntax: false,
        address_end: 0,
        covered: 0,
    };
    review.numbered_line();
    review.sequence(tree.root(), field);
    review.report_lower_case();
    review.report_bars();
    review.report_single_quotes();
}

struct Review<'r> {
    text: &'r str,
    tree: &'r Tree,
    reading: &'r Reading<'r>,
    keys_ahead: &'r [KeyUse],
    config: &'r Config,
    diagnostics: &'r mut Diagnostics,
    /// The bytes of the longest spelling of an operator.
    longest_operator: usize,
    /// The letters that those start with, each as its [`initial`].
    initials: u32,
    /// The words that may be operators, each with the operator's spelling.
    lower_case: Vec<(Range<usize>, &'r str)>,
    /// Whether one of those stands beside a phrase, key, wildcard or group.
    is_beside_syntax: bool,
    /// The edits that turn each `|` between operands into OR.
    bars: Vec<Edit>,
    /// The edits that turn each operand in single quotes into a phrase.
    single_quotes: Vec<Edit>,
    /// Where the last web address ends.
    address_end: usize,
    /// The text before this offset has been reported as another system's syntax.
    covered: usize,
}

/// An item among its siblings, without the white space and parentheses.
struct Cursor<'p, 't> {
    previous: Option<Element<'t>>,
    item: Element<'t>,
    next: Option<Element<'t>>,
    /// The items after `next`.
    rest: &'p Items<'t>,
    /// The field of the terms that name none.
    field: FieldId,
    in_group: bool,
}

impl<'t> Cursor<'_, 't> {
    fn following(&self) -> impl Iterator<Item = Element<'t>> {
        self.next.into_iter().chain(self.rest.clone()).take(LOOKAHEAD)
    }
}

type Fix = (Message, Vec<Edit>);

impl<'r> Review<'r> {
    fn sequence(&mut self, parent: Element<'_>, field: FieldId) {
        let mut rest = Items(parent.children());
        let (mut previous, mut next) = (None, rest.next());
        let (in_group, is_text) = (parent.kind() == Kind::Group, self.is_text(field));
        while let Some(item) = next.filter(|_| !self.diagnostics.is_full()) {
            next = rest.next();
            let is_silent = match item.kind() {
                Kind::Word => is_text && self.is_ordinary(item),
                kind => matches!(kind, Kind::And | Kind::Or),
            };
            if !is_silent {
                self.item(&Cursor { previous, item, next, rest: &rest, field, in_group });
            }
            previous = Some(item);
        }
    }

    #[inline(never)]
    fn item(&mut self, cursor: &Cursor<'_, '_>) {
        match cursor.item.kind() {
            Kind::Word if is_alphanumeric(cursor.item) => {
                self.lower_case_operator(cursor);
                self.foreign_operator(cursor);
                self.field_code(cursor);
            }
            Kind::Word if self.web_address(cursor.item) => return,
            Kind::Word => {
                self.lower_case_operator(cursor);
                self.foreign_operator(cursor);
                self.bar(cursor);
                self.single_quotes(cursor);
                self.strategy_word(cursor);
            }
            Kind::UTerm
                if self.reading.signs_as_text.binary_search(&cursor.item.range().start).is_ok()
                    && self.source(cursor.item).starts_with('-') =>
            {
                return;
            }
            Kind::Qualifier => self.short_key(cursor),
            Kind::UTerm if let Some(parts) = Unary::cast(cursor.item) => {
                let Some(operand) = parts.operand else { return };
                if parts.operator.kind() == Kind::Not {
                    self.short_negation(cursor, parts);
                    self.negation_by_accident(cursor, parts.operator, operand);
                }
                self.single_quotes(&Cursor {
                    previous: Some(parts.operator),
                    item: operand,
                    ..*cursor
                });
                return self.term(operand, cursor.field);
            }
            _ => {}
        }
        self.term(cursor.item, cursor.field);
    }

    #[inline]
    fn term(&mut self, term: Element<'_>, field: FieldId) {
        // Nothing is reported of letters and digits alone, which most words are.
        if !is_alphanumeric(term) || !self.is_text(field) {
            self.other_term(term, field);
        }
    }

    fn other_term(&mut self, term: Element<'_>, field: FieldId) {
        match term.kind() {
            Kind::Word if self.web_address(term) => {}
            Kind::Phrase => self.near_miss(term, field),
            Kind::Word => {
                self.near_miss(term, field);
                self.foreign_word(term, field);
                self.dash_before_word(term, field);
            }
            Kind::Group => self.sequence(term, field),
            Kind::Qualifier if let Some(parts) = Qualifier::cast(term) => {
                let key = self.key_at(term.range().start);
                if key.is_none() && !self.web_address(parts.key) {
                    self.foreign_key(term, parts);
                }
                let is_has = self.config.is_has(self.source(parts.key));
                if let Some(value) = parts.value.filter(|_| !is_has) {
                    self.term(value, key.map_or(field, |key| key.field));
                }
            }
            Kind::UTerm
                if let Some(operand) = Unary::cast(term).and_then(|unary| unary.operand) =>
            {
                self.term(operand, field)
            }
            Kind::Suffixed if let Some(parts) = Suffixed::cast(term) => {
                self.term(parts.term, field)
            }
            _ => {}
        }
    }

    /// Whether `word` is letters alone, and spells no operator or field code. Most words are.
    #[inline]
    fn is_ordinary(&self, word: Element<'_>) -> bool {
        let word = word.token_text().unwrap_or_default();
        let may_be_syntax = || {
            word.bytes().next().is_some_and(|first| {
                first.is_ascii_uppercase() || self.initials & initial(first) != 0
            })
        };
        word.bytes().all(|byte| byte.is_ascii_alphabetic())
            && (word.len() > self.longest_operator || !may_be_syntax())
    }

    #[inline]
    fn source(&self, element: Element<'_>) -> &'r str {
        &self.text[element.range()]
    }

    /// The key that starts at `start`, if it is read as one. The review only ever moves forward.
    fn key_at(&mut self, start: usize) -> Option<&'r KeyUse> {
        let passed = self.keys_ahead.iter().take_while(|key| key.key.start < start).count();
        self.keys_ahead = &self.keys_ahead[passed..];
        self.keys_ahead.first().filter(|key| key.key.start == start)
    }

    fn is_text(&self, field: FieldId) -> bool {
        self.config.field(field).field_type == FieldType::Text
    }

    /// Whether `item` is a word with a letter or digit, which a `)` can follow.
    fn is_word(&self, item: Element<'_>) -> bool {
        item.kind() == Kind::Word
            && self.source(item).contains(char::is_alphanumeric)
            && !ends_in_escape(self.source(item))
    }

    /// Whether `item` is a phrase, a key, a wildcard word or a group, and so no part of a sentence.
    fn is_syntax(&self, item: Option<Element<'_>>) -> bool {
        item.is_some_and(|item| match item.kind() {
            Kind::Word => wildcard(self.source(item)).is_some(),
            Kind::Qualifier => {
                let key = self
                    .reading
                    .keys
                    .binary_search_by_key(&item.range().start, |key| key.key.start);
                key.is_ok_and(|index| !self.reading.keys[index].is_ambiguous)
            }
            kind => matches!(kind, Kind::Phrase | Kind::Group | Kind::Suffixed),
        })
    }

    fn report(
        &mut self,
        code: Code,
        severity: Severity,
        range: Range<usize>,
        said: Message,
        fixes: Vec<Fix>,
    ) {
        if let Some(diagnostic) = self.diagnostics.add(code, severity, range) {
            diagnostic.said = said;
            fixes.into_iter().for_each(|(label, edits)| diagnostic.fix(label, edits));
        }
    }
}

/// One bit for each letter of ASCII, in either case.
fn initial(letter: u8) -> u32 {
    1 << (letter % 32)
}

#[inline]
fn is_alphanumeric(item: Element<'_>) -> bool {
    item.token_text().is_some_and(|word| word.bytes().all(|b| b.is_ascii_alphanumeric()))
}

/// Whether `item` can be an operator's operand.
fn is_term(item: Option<Element<'_>>) -> bool {
    item.is_some_and(|element| {
        !element.kind().is_error() && !matches!(element.kind(), Kind::And | Kind::Or | Kind::Near)
    })
}

fn insertion(offset: usize, text: &str) -> Edit {
    Edit::new(offset..offset, text)
}
