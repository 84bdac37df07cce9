//! Adds, replaces or removes a `key:value`, as a click on a facet does. All else stays as typed.

use std::ops::Range;

use querybox_query::expr::Expr;
use querybox_query::text::write_literal;
use querybox_query::{Code, Diagnostics, FieldId, Reading, print};
use querybox_syntax::ast::Qualifier;
use querybox_syntax::lexical::{ends_in_escape, is_space};
use querybox_syntax::{Edit, Element, Kind};

use crate::Query;

/// A change to the conditions that a query puts on one field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Facet<'v> {
    /// Also require this value.
    Add(&'v str),
    /// Require this value, in place of the field's other conditions.
    Replace(&'v str),
    /// Stop requiring this value.
    Remove(&'v str),
    /// Drop all of the field's conditions.
    Clear,
}

/// The edits that make `change` to `field`, in order.
///
/// Only a `key:value` that every hit must match counts as a condition: one that is negated, in
/// parentheses or beside an OR is the searcher's own logic, and stays.
pub fn facet_edits(query: Query<'_>, field: FieldId, change: Facet<'_>) -> Vec<Edit> {
    let items: Vec<Element<'_>> = query
        .tree
        .root()
        .children()
        .filter(|it| !matches!(it.kind(), Kind::Whitespace | Kind::Missing))
        .collect();
    let conditions = conditions(query, &items, field);
    let wanted = match change {
        Facet::Add(value) | Facet::Replace(value) | Facet::Remove(value) => {
            Some(qualifier(query, field, value))
        }
        Facet::Clear => None,
    };
    let meaning = wanted.as_deref().map(|text| meaning(query, text));
    let is_wanted =
        |index: &usize| Some(self::meaning(query, &query.text[items[*index].range()])) == meaning;
    let wanted = wanted.unwrap_or_default();
    match (change, conditions.split_first()) {
        (Facet::Add(_), _) if conditions.iter().any(is_wanted) => Vec::new(),
        (Facet::Replace(_), Some((&first, rest))) => {
            let range = items[first].range();
            let gap = |c: Option<char>| if c.is_some_and(|c| !is_space(c)) { " " } else { "" };
            let replacement = Edit::new(
                range.clone(),
                [&wanted, gap(query.text[range.end..].chars().next())].concat(),
            );
            [replacement].into_iter().chain(removals(query, &items, rest)).collect()
        }
        (Facet::Add(_) | Facet::Replace(_), _) => append(query, &items, &wanted),
        (Facet::Remove(_), _) => {
            removals(query, &items, &conditions.into_iter().filter(is_wanted).collect::<Vec<_>>())
        }
        (Facet::Clear, _) => removals(query, &items, &conditions),
    }
}

/// The indexes of the items that are conditions on `field`.
fn conditions(query: Query<'_>, items: &[Element<'_>], field: FieldId) -> Vec<usize> {
    let is_or = |index: Option<usize>| {
        index.and_then(|it| items.get(it)).is_some_and(|it| it.kind() == Kind::Or)
    };
    if query.config.syntax.and_first && (0..items.len()).any(|it| is_or(Some(it))) {
        return Vec::new();
    }
    let keys = &query.reading.keys;
    let is_condition = |&index: &usize| {
        let range = items[index].range();
        let key =
            keys.binary_search_by_key(&range.start, |key| key.key.start).ok().map(|it| &keys[it]);
        let next = || {
            (index + 1..items.len())
                .find(|&it| !query.config.syntax.lift_not || items[it].kind() != Kind::UTerm)
        };
        key.is_some_and(|key| key.field == field && !key.is_ambiguous && key.value.end <= range.end)
            && !is_or(index.checked_sub(1))
            && !is_or(next())
    };
    (0..items.len()).filter(is_condition).collect()
}

fn qualifier(query: Query<'_>, field: FieldId, value: &str) -> String {
    let (dialect, field) = (&query.config.dialect, query.config.field(field));
    let mut text = String::new();
    write_literal(&field.key, dialect, &mut text);
    text.push(':');
    // A range is a value too, where the field has an order.
    match querybox_syntax::lexical::scan_range(value, 0) {
        scan if field.field_type.is_ordered()
            && scan.found == 5
            && scan.parts[4].end == value.len() =>
        {
            text.push_str(value)
        }
        _ => write_literal(value, dialect, &mut text),
    }
    text
}

/// A text by which two spellings of one condition compare equal.
fn meaning(query: Query<'_>, text: &str) -> String {
    let tree = query.config.dialect.parse(text);
    let expr =
        Reading::of_query(text, &tree, FieldId::DEFAULT, query.config, &mut Diagnostics::new(0))
            .expr;
    match &expr {
        Expr::Term(term)
            if let querybox_query::expr::Value::Word(it)
            | querybox_query::expr::Value::Phrase(it, 0) = &term.value =>
        {
            format!("={it}")
        }
        expr => print::canonical(expr, query.config),
    }
}

/// Removes the items at `indexes`, each with the AND and the space that joined it to the rest.
fn removals(query: Query<'_>, items: &[Element<'_>], indexes: &[usize]) -> Vec<Edit> {
    let mut ranges: Vec<Range<usize>> = Vec::new();
    // The items before this index are all removed, so what is next has no neighbour before it.
    let mut leading = 0;
    for &index in indexes {
        let is_and = |index: usize| items.get(index).is_some_and(|it| it.kind() == Kind::And);
        let range = if index == leading {
            leading = index + 1 + usize::from(is_and(index + 1));
            items[index].range().start
                ..items.get(leading).map_or(query.text.len(), |it| it.range().start)
        } else {
            let previous = index - 1 - usize::from(index > 1 && is_and(index - 1));
            items[previous].range().end..items[index].range().end
        };
        match ranges.last_mut() {
            Some(last) if last.end >= range.start => last.end = last.end.max(range.end),
            _ => ranges.push(range),
        }
    }
    let joins_words = |range: &Range<usize>| {
        range.start > 0 && query.text[range.end..].starts_with(|c| !is_space(c))
    };
    ranges
        .into_iter()
        .map(|range| Edit::new(range.clone(), if joins_words(&range) { " " } else { "" }))
        .collect()
}

/// Adds `condition` so that it narrows the whole query, however that ends.
fn append(query: Query<'_>, items: &[Element<'_>], condition: &str) -> Vec<Edit> {
    let text = query.text;
    let (Some(first), Some(last), false) =
        (items.first(), items.last(), matches!(query.reading.expr, Expr::All))
    else {
        return vec![Edit::new(0..text.len(), condition)];
    };
    let mut diagnostics = Diagnostics::new(query.config.limits.diagnostics);
    let read =
        Reading::of_query(text, query.tree, query.field, query.config, &mut diagnostics).expr;
    let is_broken = diagnostics.errors() > 0
        && diagnostics.finish().iter().any(|it| it.code != Code::WrongType);
    let (start, end) = (first.range().start, last.range().end);
    if is_broken {
        // What is unfinished would swallow the condition, so write out how it was read.

        let (open, close) = if query.config.syntax.and_first && matches!(read, Expr::Or(_)) {
            ("(", ")")
        } else {
            ("", "")
        };
        return vec![Edit::new(
            0..text.len(),
            format!("{open}{}{close} {condition}", print::canonical(&read, query.config)),
        )];
    }
    let guard = if ends_in_escape(&text[..end]) { "\\" } else { "" };
    let ends_in_key = last.descendants().any(|it| {
        it.range().end == end && Qualifier::cast(it).is_some_and(|it| it.value.is_none())
    });
    if ends_in_key
        || (query.config.syntax.and_first && items.iter().any(|it| it.kind() == Kind::Or))
    {
        return vec![
            Edit::new(start..start, "("),
            Edit::new(end..end, format!("{guard}) {condition}")),
        ];
    }
    vec![Edit::new(end..end, format!("{guard} {condition}"))]
}
