//! Adds, excludes, replaces or removes a `key:value`, as a click on a facet does.
//!
//! An edit that keeps the rest as typed is tried first. It is read back, and if it would change any
//! other condition, the query is written out anew from its reading.

use std::ops::Range;

use querybox_meaning::GroupKind;
use querybox_messages::Diagnostics;
use querybox_query::expr::Expr;
use querybox_query::text::literal;
use querybox_query::{FieldId, KeyUse, Reading, print};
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
    /// Stop requiring, allowing or excluding this value.
    Remove(&'v str),
    /// Drop all of the field's conditions.
    Clear,
    /// Leave out the records with this value.
    Exclude(&'v str),
    /// Allow this value too, beside those that the field's last condition allows.
    Alternative(&'v str),
}

/// One of the query's conditions on the field.
struct Own<'e> {
    /// Its place among all the conditions.
    index: usize,
    /// Where it was typed, with its key and its sign.
    range: Range<usize>,
    is_negated: bool,
    /// The values of which it asks for one. It has none if it is other logic.
    choices: Vec<&'e Expr<'e>>,
}

/// The edits that make `change` to `field`, in order.
///
/// Only a `key:value` that every hit must match, or must not, counts as a condition: one that is in
/// parentheses or beside an OR is the searcher's own logic, and stays.
pub fn facet_edits(query: Query<'_>, field: FieldId, change: Facet<'_>) -> Vec<Edit> {
    let all = conditions::of(&query.reading.expr);
    let own: Vec<Own<'_>> = all
        .iter()
        .enumerate()
        .filter_map(|(index, condition)| Own::of(query, index, condition.expr, field))
        .collect();
    let (dropped, typed) = match change {
        Facet::Clear => (own.iter().collect(), String::new()),
        Facet::Add(value)
        | Facet::Replace(value)
        | Facet::Remove(value)
        | Facet::Exclude(value)
        | Facet::Alternative(value) => Click::new(query, field, value).outcome(change, &own),
    };
    edits(query, all, &dropped, &typed)
}

impl<'e> Own<'e> {
    fn of(query: Query<'_>, index: usize, condition: &'e Expr<'e>, field: FieldId) -> Option<Self> {
        fn choices<'e>(expr: &'e Expr<'e>, field: FieldId, all: &mut Vec<&'e Expr<'e>>) -> bool {
            match expr {
                Expr::Term(term) if term.field == field => {
                    all.push(expr);
                    true
                }
                Expr::Or(_) | Expr::Group(_) => {
                    expr.children().iter().all(|part| choices(part, field, all))
                }
                _ => false,
            }
        }
        let (is_negated, inner) =
            if let Expr::Not(inner) = condition { (true, &**inner) } else { (false, condition) };
        let (mut range, mut all) = (place_of(query, inner, field)?, Vec::new());
        if is_negated {
            let (before, not) =
                (query.text[..range.start].trim_end_matches(is_space), &query.config.syntax.not);
            let sign = ["-", "!"]
                .into_iter()
                .chain(not.iter().map(String::as_str))
                .find(|sign| before.ends_with(sign));
            range.start = sign.map_or(range.start, |sign| before.len() - sign.len());
        }
        if !choices(inner, field, &mut all) {
            all.clear();
        }
        Some(Own { index, range, is_negated, choices: all })
    }
}

/// A click on one value.
struct Click<'q> {
    query: Query<'q>,
    field: FieldId,
    /// As `key:value`.
    typed: String,
    identity: String,
}

impl<'q> Click<'q> {
    fn new(query: Query<'q>, field: FieldId, value: &str) -> Self {
        let typed = qualifier(query, field, value);
        Click { query, field, identity: identity(&read(&typed, query), query.config), typed }
    }

    /// The conditions that go, and the text of those that come.
    fn outcome<'o>(&self, change: Facet<'_>, own: &'o [Own<'o>]) -> (Vec<&'o Own<'o>>, String) {
        let has_it = |own: &Own<'_>| own.choices.iter().any(|choice| self.is(choice));
        let is_there = |is_negated: bool| {
            own.iter()
                .any(|own| own.is_negated == is_negated && own.choices.len() == 1 && has_it(own))
        };
        let last = own.iter().rfind(|own| !own.is_negated && !own.choices.is_empty());
        // Each of these loses the value, or else all of it goes.
        let loses_it = |own: &Own<'_>| {
            has_it(own)
                && (own.is_negated || matches!(change, Facet::Remove(_) | Facet::Exclude(_)))
        };
        let goes = |own: &Own<'_>| match change {
            Facet::Replace(_) => !own.is_negated,
            Facet::Alternative(_) => last.is_some_and(|last| last.index == own.index),
            _ => false,
        };
        let added = match change {
            Facet::Add(_) if is_there(false) => String::new(),
            Facet::Exclude(_) if is_there(true) => return (Vec::new(), String::new()),
            Facet::Exclude(_) => format!("-{}", self.typed),
            Facet::Remove(_) => String::new(),
            Facet::Alternative(_) if let Some(last) = last => {
                self.choice(last, Some(&read(&self.typed, self.query)))
            }
            _ => self.typed.clone(),
        };
        let rests = own.iter().filter(|own| loses_it(own)).map(|own| self.choice(own, None));
        let texts: Vec<String> = rests.chain([added]).filter(|text| !text.is_empty()).collect();
        (own.iter().filter(|own| loses_it(own) || goes(own)).collect(), texts.join(" "))
    }

    fn is(&self, choice: &Expr<'_>) -> bool {
        identity(choice, self.query.config) == self.identity
    }

    /// The text of `own` without this value, and with `added`.
    fn choice(&self, own: &Own<'_>, added: Option<&Expr<'_>>) -> String {
        let kept = own.choices.iter().copied().filter(|choice| !self.is(choice)).chain(added);
        let either =
            Expr::join(Expr::Or, kept.cloned().collect()).grouped(self.field, GroupKind::Box(None));
        let sign = if own.is_negated && !either.is_nothing() { "-" } else { "" };
        sign.to_owned() + &print::canonical(&either, self.query.config)
    }
}

fn read<'t>(text: &'t str, query: Query<'_>) -> Expr<'t> {
    let (config, quiet) = (query.config, &mut Diagnostics::new(0));
    Reading::of_query(text, &config.dialect.parse(text), FieldId::DEFAULT, config, quiet).expr
}

/// The edits that put the conditions in `typed` in the place of those that are `dropped`.
fn edits(
    query: Query<'_>,
    all: Vec<Condition<'_>>,
    dropped: &[&Own<'_>],
    typed: &str,
) -> Vec<Edit> {
    let Query { text, config, field: scope, .. } = query;
    let (wanted, adds) = (read(typed, query), !typed.is_empty());
    let is_kept = |index: &usize| dropped.binary_search_by_key(index, |own| own.index).is_err();
    let mut kept: Vec<Condition<'_>> =
        (0..all.len()).filter(is_kept).map(|index| all[index].clone()).collect();
    let (added_at, is_alone) =
        (dropped.first().map_or(kept.len(), |own| own.index), kept.is_empty());
    kept.splice(
        added_at..added_at,
        conditions::of(&wanted)
            .into_iter()
            .map(|condition| Condition { is_listed: false, ..condition }),
    );

    let (expected, errors) = (
        conditions::signature(&kept, scope, config),
        conditions::signature_of(text, scope, config).1,
    );
    let ranges: Vec<Range<usize>> = dropped.iter().map(|own| own.range.clone()).collect();
    let attempts = match ranges.split_first() {
        None if adds => appendings(text, typed, is_alone, errors > 0),
        None => return Vec::new(),
        Some((first, rest)) if adds => vec![
            [Edit::new(first.clone(), typed)].into_iter().chain(removals(query, rest)).collect(),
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
