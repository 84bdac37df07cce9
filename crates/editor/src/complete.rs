//! What may be typed at the cursor: keys, their values, aliases and operators.

use std::ops::Range;

use querybox_query::text::{unescape, write_literal, write_phrase};
use querybox_query::{Config, Field, FieldId, FieldType};
use querybox_syntax::lexical::is_space;
use querybox_syntax::{Element, Kind};

use crate::Query;

/// What may be typed at a cursor.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Completions {
    /// The text that an item replaces, in UTF-8 bytes: the whole word or phrase at the cursor.
    pub range: Range<usize>,
    /// The key of the field that is being typed in, if any.
    pub field: Option<String>,
    /// What is typed of the word or phrase before the cursor, without its quote and escapes.
    pub prefix: String,
    /// Whether the range is a phrase, so that its replacement should be one too.
    pub quoted: bool,
    /// The suggestions that start with the prefix.
    pub items: Vec<Completion>,
}

/// One suggestion.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Completion {
    /// What a menu shows.
    pub label: String,
    /// The query text that replaces the range.
    pub text: String,
    /// What it is.
    pub kind: CompletionKind,
    /// The label of its field or alias.
    pub detail: Option<String>,
}

/// What a suggestion is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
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
pub fn complete(query: Query<'_>, cursor: usize) -> Completions {
    let Query { text, config, .. } = query;
    let (range, inside) = typed_at(query, cursor);
    let quoted = inside > range.start;
    let before = text[..range.start].trim_end_matches(is_space).len();
    let key = query.reading.keys.iter().rev().find(|key| {
        key.operator.end == before
            || key.value.contains(&range.start)
            || is_open_until(query, &key.value, range.start)
    });
    let field = key.map_or(query.field, |key| key.field);
    let is_value = key.is_some_and(|key| key.operator.end == before);
    let prefix = unescape(&text[inside..cursor.max(inside)]).into_owned();

    let mut menu = Menu { config, prefix: prefix.to_lowercase(), items: Vec::new() };
    menu.values(config.field(field), quoted);
    let previous = before.checked_sub(1).map(|offset| token_at(query, offset).kind());
    let touches = before == range.start;
    let is_value = is_value || (touches && previous == Some(Kind::QualifierOperator));
    if !quoted && !is_value {
        let has_operator = token_at(query, range.end).kind() == Kind::QualifierOperator;
        menu.keys(if has_operator { "" } else { ":" });
        if !has_operator {
            menu.aliases();
        }
        let after_sign = touches && matches!(previous, Some(Kind::Not | Kind::Plus));
        let starts_term = matches!(
            previous,
            None | Some(
                Kind::And
                    | Kind::Or
                    | Kind::Not
                    | Kind::Plus
                    | Kind::LeftParen
                    | Kind::QualifierOperator
            )
        );
        if !after_sign && !has_operator {
            menu.operators(!starts_term, text[range.end..].starts_with(is_space));
        }
    }
    let field = (field != FieldId::DEFAULT).then(|| config.field(field).key.clone());
    Completions { range, field, prefix, quoted, items: menu.items }
}

/// The word or phrase that the cursor is in or after, and where its inside starts.
fn typed_at(query: Query<'_>, cursor: usize) -> (Range<usize>, usize) {
    let mut earlier = query.tree.root().descendants().take_while(|it| it.range().start < cursor);
    let has_quote = query.text[..cursor].contains(querybox_syntax::lexical::is_quote);
    let open_quote =
        has_quote.then(|| earlier.find(|it| it.kind() == Kind::UnclosedQuote)).flatten();
    if let Some(quote) = open_quote.map(Element::range) {
        let rest = &query.text[cursor..];
        let word_end =
            cursor + rest.find(|c| is_space(c) || matches!(c, ')' | '）')).unwrap_or(rest.len());
        return (quote.start..word_end, quote.end);
    }
    let is_typed = |it: &Element<'_>| match it.kind() {
        Kind::Word | Kind::Alias | Kind::And | Kind::Or | Kind::RangeBound => true,
        Kind::Not => !matches!(it.token_text(), Some("-" | "!")),
        Kind::Phrase => cursor < it.range().end,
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
    std::iter::successors(Some(query.tree.root()), |it| it.child_at(offset))
        .last()
        .unwrap_or(query.tree.root())
}

/// Whether `value` ends at `offset` in a group that is still open there.
fn is_open_until(query: Query<'_>, value: &Range<usize>, offset: usize) -> bool {
    let holders =
        std::iter::successors(Some(query.tree.root()), |it| it.child_at(offset.checked_sub(1)?));
    let mut groups = holders.filter_map(querybox_syntax::ast::Group::cast);
    value.end == offset
        && groups.any(|group| group.close.is_none() && group.open.range().start >= value.start)
}

struct Menu<'c> {
    config: &'c Config,
    /// In lower case.
    prefix: String,
    items: Vec<Completion>,
}

impl Menu<'_> {
    fn values(&mut self, field: &Field, quoted: bool) {
        let truths = ["true", "false"]
            .into_iter()
            .filter(|_| field.field_type == FieldType::Boolean && field.values.is_empty());
        for value in field.values.iter().map(String::as_str).chain(truths) {
            let mut text = String::new();
            if quoted {
                write_phrase(value, &mut text)
            } else {
                write_literal(value, &self.config.dialect, &mut text)
            }
            self.offer(value, text, CompletionKind::Value, Some(&field.label));
        }
    }

    fn keys(&mut self, colon: &str) {
        for (_, field) in self.config.keyed_fields() {
            // One item a field: the first of its names that fits.
            field.keys().find(|key| {
                let mut text = String::new();
                write_literal(key, &self.config.dialect, &mut text);
                self.offer(key, text + colon, CompletionKind::Key, Some(&field.label))
            });
        }
    }

    fn aliases(&mut self) {
        for alias in &self.config.aliases {
            self.offer(&alias.name, alias.name.clone(), CompletionKind::Alias, Some(&alias.label));
        }
    }

    fn operators(&mut self, after_term: bool, space_follows: bool) {
        let syntax = &self.config.syntax;
        let binary = [&syntax.and[0], &syntax.or[0]].into_iter().filter(|_| after_term);
        for operator in binary.chain([&syntax.not[0]]) {
            let text = format!("{operator}{}", if space_follows { "" } else { " " });
            self.offer(operator, text, CompletionKind::Operator, None);
        }
    }

    /// Adds an item if its label fits the prefix, and says whether it does.
    fn offer(
        &mut self,
        label: &str,
        text: String,
        kind: CompletionKind,
        detail: Option<&String>,
    ) -> bool {
        let fits = label.to_lowercase().starts_with(&self.prefix);
        if fits {
            self.items.push(Completion {
                label: label.to_owned(),
                text,
                kind,
                detail: detail.cloned(),
            });
        }
        fits
    }
}
