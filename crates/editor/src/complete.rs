//! What may be typed at the cursor: keys, their values, aliases and operators.

use std::ops::Range;

use querybox_data::case;
use querybox_meaning::{Field, FieldType};
use querybox_messages::{Catalogue, say};
use querybox_query::text::{literal, unescape, write_phrase};
use querybox_query::{Config, FieldId, KeyUse};
use querybox_syntax::lexical::{Visible, is_space};
use querybox_syntax::{Element, Kind};
use serde::Serialize;

use crate::Query;

/// What may be typed at a cursor.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Completions {
    /// The text that an item replaces, in UTF-8 bytes: the whole word or phrase at the cursor.
    #[serde(flatten)]
    pub range: Range<usize>,
    /// The key of the field that is being typed in, if any.
    pub field: Option<String>,
    /// What is typed of the word or phrase before the cursor, without its quote and escapes.
    pub prefix: String,
    /// Whether the range is a phrase, so that its replacement should be one too.
    pub quoted: bool,
    /// The whole value, where plain words come before the prefix: `le gu` in `author:le gu`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub value: Option<TypedValue>,
    /// The suggestions that start with the prefix.
    pub items: Vec<Completion>,
}

/// A value of several words that is being typed.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct TypedValue {
    /// The text that a suggestion for all of it replaces.
    #[serde(flatten)]
    pub range: Range<usize>,
    /// The key of its field, if any.
    pub field: Option<String>,
    /// All that is typed of it before the cursor.
    pub prefix: String,
}

/// One suggestion.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Completion {
    /// What a menu shows.
    pub label: String,
    /// The query text that replaces the range.
    pub text: String,
    /// What it is.
    #[cfg_attr(feature = "schema", schemars(with = "String"))]
    pub kind: CompletionKind,
    /// The label of its field or alias, or what its operator does.
    pub detail: Option<String>,
}

/// What a suggestion is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum CompletionKind {
    /// A configured value of the field.
    Value,
    /// A key, with its colon.
    Key,
    /// An alias.
    Alias,
    /// AND, OR or NOT.
    Operator,
}

impl CompletionKind {
    /// The name in JSON.
    pub fn name(self) -> &'static str {
        match self {
            CompletionKind::Value => "value",
            CompletionKind::Key => "key",
            CompletionKind::Alias => "alias",
            CompletionKind::Operator => "operator",
        }
    }
}

/// The completions at `cursor`, which must be a character boundary of the text.
pub fn complete(query: Query<'_>, cursor: usize, catalogue: &Catalogue) -> Completions {
    let Query { text, config, .. } = query;
    let (range, inside) = typed_at(query, cursor);
    let quoted = inside > range.start;
    let (field, is_value) = field_at(query, range.start);
    let typed = &text[inside..cursor.max(inside)];
    let prefix = unescape(Visible::of(typed).as_ref().map_or(typed, Visible::text)).into_owned();

    let mut menu = Menu {
        config,
        catalogue,
        nest: nest_at(query, range.start),
        prefix: case::lower(&prefix),
        items: Vec::new(),
    };
    if follows_has(query, range.start) {
        menu.keys("");
        return Completions { range, field: None, prefix, quoted, value: None, items: menu.items };
    }
    menu.values(config.field(field), quoted);
    if !quoted && !is_value {
        menu.syntax(query, &range);
    }
    let value = (!quoted && !is_value).then(|| whole_value(query, &range, cursor)).flatten();
    Completions { range, field: key_of(field, config), prefix, quoted, value, items: menu.items }
}

fn follows_has(query: Query<'_>, start: usize) -> bool {
    let key = query.text[..start].strip_suffix(':').and_then(|before| before.len().checked_sub(1));
    key.and_then(|offset| token_at(query, offset).token_text())
        .is_some_and(|key| query.config.is_has(key))
}

/// The field of a term that starts at `start`, and whether a key stands right before it.
fn field_at(query: Query<'_>, start: usize) -> (FieldId, bool) {
    let before = query.text[..start].trim_end_matches(is_space).len();
    let reaches = |key: &&KeyUse| {
        key.operator.end == before
            || key.value.contains(&start)
            || is_open_until(query, &key.value, start)
    };
    let key = query.reading.keys.iter().rev().find(reaches);
    let touches_operator =
        before == start && previous_kind(query, start) == Some(Kind::QualifierOperator);
    (
        key.map_or(query.field, |key| key.field),
        touches_operator || key.is_some_and(|key| key.operator.end == before),
    )
}

fn nest_at(query: Query<'_>, start: usize) -> FieldId {
    let (config, mut nest) = (query.config, query.config.nest_of(query.field));
    for key in query.reading.keys.iter().take_while(|_| config.has_nested()) {
        if key.value.start < start
            && (start < key.value.end || is_open_until(query, &key.value, start))
        {
            nest = config.nest_inside(nest, key.field);
        }
    }
    nest
}

fn key_of(field: FieldId, config: &Config) -> Option<String> {
    (field != FieldId::DEFAULT).then(|| config.field(field).key.clone())
}

/// The kind of the token before `offset`, white space aside.
fn previous_kind(query: Query<'_>, offset: usize) -> Option<Kind> {
    query.text[..offset]
        .trim_end_matches(is_space)
        .len()
        .checked_sub(1)
        .map(|offset| token_at(query, offset).kind())
}

/// The run of plain words that ends with the one at `last`, if it has more than that one.
fn whole_value(query: Query<'_>, last: &Range<usize>, cursor: usize) -> Option<TypedValue> {
    const MOST_WORDS: usize = 12;
    let mut start = last.start;
    for _ in 0..MOST_WORDS {
        let before = query.text[..start].trim_end_matches(is_space).len();
        let word = before
            .checked_sub(1)
            .map(|offset| token_at(query, offset))
            .filter(|element| element.kind() == Kind::Word && before < start);
        let Some(word) = word else { break };
        let (field, follows_key) = field_at(query, word.range().start);
        let is_signed =
            matches!(previous_kind(query, word.range().start), Some(Kind::Not | Kind::Plus));
        // `year:1990 le gu` has the value `le gu`.
        if is_signed
            || query.config.field(field).field_type != FieldType::Text
                && query.config.field(field).field_type != FieldType::Keyword
        {
            break;
        }
        start = word.range().start;
        if follows_key {
            break;
        }
    }
    let (field, prefix) = (
        key_of(field_at(query, start).0, query.config),
        unescape(&query.text[start..cursor.max(start)]),
    );
    (start < last.start).then(|| TypedValue {
        range: start..last.end,
        field,
        prefix: prefix.into_owned(),
    })
}

/// The word or phrase that the cursor is in or after, and where its inside starts.
fn typed_at(query: Query<'_>, cursor: usize) -> (Range<usize>, usize) {
    let mut earlier =
        query.tree.root().descendants().take_while(|element| element.range().start < cursor);
    let has_quote = query.text[..cursor].contains(querybox_syntax::lexical::is_quote);
    let open_quote =
        has_quote.then(|| earlier.find(|element| element.kind() == Kind::UnclosedQuote)).flatten();
    if let Some(quote) = open_quote.map(Element::range) {
        let rest = &query.text[cursor..];
        let word_end =
            cursor + rest.find(|c| is_space(c) || matches!(c, ')' | '）')).unwrap_or(rest.len());
        return (quote.start..word_end, quote.end);
    }
    let is_typed = |element: &Element<'_>| match element.kind() {
        Kind::Word | Kind::Alias | Kind::And | Kind::Or | Kind::Near | Kind::RangeBound => true,
        Kind::Not => !matches!(element.token_text(), Some("-" | "!")),
        Kind::Phrase => cursor < element.range().end,
        _ => false,
    };
    let touching = cursor.checked_sub(1).into_iter().chain([cursor]);
    match touching.map(|offset| token_at(query, offset)).find(is_typed) {
        Some(token) => {
            let quote =
                query.text[token.range()].chars().next().filter(|_| token.kind() == Kind::Phrase);
            (token.range(), token.range().start + quote.map_or(0, char::len_utf8))
        }
        None => (cursor..cursor, cursor),
    }
}

/// The token that holds the byte at `offset`, or the root if none does.
fn token_at(query: Query<'_>, offset: usize) -> Element<'_> {
    std::iter::successors(Some(query.tree.root()), |element| element.child_at(offset))
        .last()
        .unwrap_or(query.tree.root())
}

/// Whether `value` ends at `offset` in a group that is still open there.
fn is_open_until(query: Query<'_>, value: &Range<usize>, offset: usize) -> bool {
    let holders = std::iter::successors(Some(query.tree.root()), |element| {
        element.child_at(offset.checked_sub(1)?)
    });
    let mut groups = holders.filter_map(querybox_syntax::ast::Group::cast);
    value.end == offset
        && groups.any(|group| group.close.is_none() && group.open.range().start >= value.start)
}

struct Menu<'c> {
    config: &'c Config,
    catalogue: &'c Catalogue,
    /// The nested field whose child's keys hold at the cursor.
    nest: FieldId,
    /// In lower case.
    prefix: String,
    items: Vec<Completion>,
}

impl Menu<'_> {
    fn values(&mut self, field: &Field, quoted: bool) {
        let is_boolean = field.field_type == FieldType::Boolean && field.values.is_empty();
        let truths = [("true", None), ("false", None)].into_iter().filter(|_| is_boolean);
        let days = [("today", None), ("yesterday", None)]
            .into_iter()
            .filter(|_| field.field_type == FieldType::Date);
        for (value, label) in field
            .values
            .iter()
            .map(|value| (value.value.as_str(), value.label.as_deref()))
            .chain(truths)
            .chain(days)
        {
            let mut text =
                if quoted { String::new() } else { literal(value, &self.config.dialect) };
            if quoted {
                write_phrase(value, &mut text);
            }
            if self.fits(value) || label.is_some_and(|label| self.fits(label)) {
                self.add(
                    label.unwrap_or(value),
                    text,
                    CompletionKind::Value,
                    self.catalogue.label(&field.key, &field.label),
                );
            }
        }
    }

    /// The keys, aliases and operators that may take the place of `range`.
    fn syntax(&mut self, query: Query<'_>, range: &Range<usize>) {
        use Kind::{And, LeftParen, Near, Not, Or, Plus, QualifierOperator};
        if token_at(query, range.end).kind() == QualifierOperator {
            return self.keys("");
        }
        self.keys(":");
        for alias in
            self.config.aliases.iter().filter(|alias| self.fits(&alias.name)).collect::<Vec<_>>()
        {
            self.add(
                &alias.name,
                alias.name.clone(),
                CompletionKind::Alias,
                self.catalogue.label(&alias.name, &alias.label),
            );
        }
        let previous = previous_kind(query, range.start);
        let touches_sign =
            matches!(previous, Some(Not | Plus)) && !query.text[..range.start].ends_with(is_space);
        let starts_term = matches!(
            previous,
            None | Some(And | Or | Near | Not | Plus | LeftParen | QualifierOperator)
        );
        if !touches_sign {
            self.operators(!starts_term, query.text[range.end..].starts_with(is_space));
        }
    }

    fn keys(&mut self, colon: &str) {
        let (config, nest) = (self.config, self.nest);
        let fields = |are_own: bool| {
            config.keyed_fields().filter(move |(id, _)| (config.parent(*id) == nest) == are_own)
        };
        for (id, field) in fields(true).chain(fields(false)) {
            // A path such as `contributor.role` waits for a letter, and fits by its last name too.
            let is_path = config.opened(nest, config.parent(id)).next().is_some();
            let fits = |key: &&str| match is_path {
                true => {
                    !self.prefix.is_empty()
                        && (self.fits(key) || key.rsplit('.').take(1).any(|last| self.fits(last)))
                }
                false => self.fits(key),
            };
            // One item a field: the first of its names that fits.
            if let Some(key) = config.keys_in(nest, id).find(fits) {
                self.add(
                    key,
                    literal(key, &self.config.dialect) + colon,
                    CompletionKind::Key,
                    self.catalogue.label(&field.key, &field.label),
                );
            }
        }
    }

    fn operators(&mut self, after_term: bool, space_follows: bool) {
        let syntax = &self.config.syntax;
        let binary = [(&syntax.and[0], say::detail_and()), (&syntax.or[0], say::detail_or())]
            .into_iter()
            .filter(|_| after_term);
        for (operator, detail) in binary.chain([(&syntax.not[0], say::detail_not())]) {
            if self.fits(operator) {
                let text = format!("{operator}{}", if space_follows { "" } else { " " });
                self.add(operator, text, CompletionKind::Operator, &self.catalogue.word(&detail));
            }
        }
    }

    fn fits(&self, label: &str) -> bool {
        case::lower(label).starts_with(&self.prefix)
    }

    fn add(&mut self, label: &str, text: String, kind: CompletionKind, detail: &str) {
        self.items.push(Completion {
            label: label.to_owned(),
            text,
            kind,
            detail: Some(detail.to_owned()),
        });
    }
}
