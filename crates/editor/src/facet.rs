//! Adds, replaces or removes a `key:value`, as a click on a facet does.
//!
//! An edit that keeps the rest as typed is tried first. It is read back, and if it would change any
//! other condition, the query is written out anew from its reading.

use std::ops::Range;

use querybox_messages::Diagnostics;
use querybox_query::expr::Expr;
use querybox_query::text::literal;
use querybox_query::{FieldId, KeyUse, Reading};
use querybox_syntax::lexical::{ends_in_escape, is_key_operator, is_space, scan_range};
use querybox_syntax::{Edit, Kind};

use crate::Query;
use crate::conditions::{self, Condition, identity};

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
    let Query { text, config, field: scope, .. } = query;
    let typed = match change {
        Facet::Add(value) | Facet::Replace(value) | Facet::Remove(value) => {
            qualifier(query, field, value)
        }
        Facet::Clear => String::new(),
    };
    let wanted = Reading::of_query(
        &typed,
        &config.dialect.parse(&typed),
        FieldId::DEFAULT,
        config,
        &mut Diagnostics::new(0),
    )
    .expr;
    let (mut kept, wanted_identity) =
        (conditions::of(&query.reading.expr), identity(&wanted, config));
    let is_wanted = |index: usize| identity(kept[index].expr, config) == wanted_identity;
    let mut dropped: Vec<(usize, Range<usize>)> = (0..kept.len())
        .filter_map(|at| Some((at, place_of(query, kept[at].expr, field)?)))
        .collect();
    match change {
        Facet::Add(_) if dropped.iter().any(|(index, _)| is_wanted(*index)) => return Vec::new(),
        Facet::Add(_) => dropped.clear(),
        Facet::Remove(_) => dropped.retain(|(index, _)| is_wanted(*index)),
        Facet::Replace(_) | Facet::Clear => {}
    }
    let adds = matches!(change, Facet::Add(_) | Facet::Replace(_));
    let added_at = dropped.first().map_or(kept.len(), |(index, _)| *index);
    let mut indexes = 0..;
    kept.retain(|_| {
        indexes.next().is_some_and(|at| dropped.binary_search_by_key(&at, |place| place.0).is_err())
    });
    kept.splice(added_at..added_at, adds.then_some(Condition { expr: &wanted, is_listed: false }));

    let (expected, errors) = (
        conditions::signature(&kept, scope, config),
        conditions::signature_of(text, scope, config).1,
    );
    let ranges: Vec<Range<usize>> = dropped.into_iter().map(|(_, range)| range).collect();
    let attempts = match ranges.split_first() {
        None if adds => appendings(text, &typed, kept.len() == 1, errors > 0),
        None => return Vec::new(),
        Some((first, rest)) if adds => vec![
            [Edit::new(first.clone(), &*typed)].into_iter().chain(removals(query, rest)).collect(),
        ],
        Some(_) => vec![removals(query, &ranges)],
    };

    let is_right = |edits: &Vec<Edit>| {
        let read =
            Edit::apply(text, edits).map(|edited| conditions::signature_of(&edited, scope, config));
        read.is_ok_and(|(signature, new_errors)| signature == expected && new_errors <= errors)
    };
    attempts
        .into_iter()
        .find(is_right)
        .unwrap_or_else(|| vec![Edit::new(0..text.len(), conditions::text(&kept, scope, config))])
}

/// Where `condition` was typed with its key and sign, if it is a value of `field`.
fn place_of(query: Query<'_>, condition: &Expr<'_>, field: FieldId) -> Option<Range<usize>> {
    let mut terms: Option<Range<usize>> = None;
    condition.each_term(&mut |term| {
        terms =
            Some(terms.as_ref().map_or(term.range().start, |range| range.start)..term.range().end)
    });
    let mut is_all_its_own = true;
    condition.each_term(&mut |term| {
        is_all_its_own &= term.field == field
            || query.config.nests(query.config.parent(term.field)).any(|nest| nest == field)
    });
    let (terms, keys) = (terms.filter(|_| is_all_its_own)?, &query.reading.keys);
    let reaches = |key: &&KeyUse| key.value.start <= terms.start && terms.end <= key.value.end;
    let earlier = &keys[..keys.partition_point(|key| key.key.start < terms.start)];
    let key = earlier[earlier.len().saturating_sub(8)..]
        .iter()
        .find(reaches)
        .filter(|key| key.field == field && !key.is_ambiguous)?;
    let is_its_value = match if let Expr::Boost(inner, _) = condition { inner } else { condition } {
        Expr::Group(group) => {
            group.field == field || query.text[key.value.clone()].starts_with('(')
        }
        inner => matches!(inner, Expr::Term(_)),
    };
    let sign = usize::from(query.text[..key.key.start].ends_with('+'));
    is_its_value.then(|| key.key.start - sign..key.value.end)
}

fn qualifier(query: Query<'_>, field: FieldId, value: &str) -> String {
    let (dialect, field) = (&query.config.dialect, query.config.field(field));
    // A range is a value too, where the field has an order.
    let scan = scan_range(value, 0);
    let is_range = field.is_ordered() && scan.found == 5 && scan.parts[4].end == value.len();
    format!(
        "{}:{}",
        literal(&field.key, dialect),
        if is_range { value.to_owned() } else { literal(value, dialect) }
    )
}

/// Removes each of `ranges`, with the AND and the space that joined it to the rest.
fn removals(query: Query<'_>, ranges: &[Range<usize>]) -> Vec<Edit> {
    let text = query.text;
    let is_and = |word: &&str| query.config.dialect.keyword(word) == Some(Kind::And);
    let mut edits: Vec<Edit> = Vec::new();
    for range in ranges {
        let done = edits.last().map_or(0, |edit| edit.range.end);
        let before = text[done.min(range.start)..range.start].trim_end_matches(is_space);
        let is_first = before.is_empty()
            && edits.first().is_none_or(|first| {
                edits.len() == 1 && text[..first.range.start].chars().all(is_space)
            });
        let range = if is_first {
            let after = text[range.end..].trim_start_matches(is_space);
            let and = after.split(is_space).next().filter(is_and).unwrap_or_default();
            range.start..text.len() - after[and.len()..].trim_start_matches(is_space).len()
        } else {
            let and = before.rsplit(is_space).next().filter(is_and).unwrap_or_default();
            done.min(range.start)
                + before[..before.len() - and.len()].trim_end_matches(is_space).len()
                ..range.end
        };
        match edits.last_mut() {
            Some(last) if last.range.end >= range.start => {
                last.range.end = last.range.end.max(range.end)
            }
            _ => edits.push(Edit::new(range, "")),
        }
    }
    edits
}

/// The ways to add `condition` at the end: as it is, or with parentheses round the rest.
fn appendings(text: &str, condition: &str, is_alone: bool, is_broken: bool) -> Vec<Vec<Edit>> {
    if is_alone {
        return vec![vec![Edit::new(0..text.len(), condition)]];
    }
    let (start, end) = (
        text.len() - text.trim_start_matches(is_space).len(),
        text.trim_end_matches(is_space).len(),
    );
    let guard = if ends_in_escape(&text[..end]) { "\\" } else { "" };
    let after = |closer: &str| Edit::new(end..end, format!("{guard}{closer} {condition}"));
    let enclosed = vec![Edit::new(start..start, "("), after(")")];
    // A key that still waits for its value would take the condition for that.
    if is_broken && text[..end].ends_with(is_key_operator) {
        vec![enclosed]
    } else {
        vec![vec![after("")], enclosed]
    }
}
