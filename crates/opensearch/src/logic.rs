//! Writes AND, OR and NOT.

use querybox_plan::budget;
use querybox_plan::tree::{GroupKind, Occur, Plan, Slot, Word};

use crate::query::Query;
use crate::text;
use crate::writer::{Tally, Writer};

/// A `nested` query is a clause, and so is its filter on the path.
const CLAUSES_A_JOIN: usize = 2;

/// The members of a conjunction.
#[derive(Default)]
struct Members<'p> {
    /// The words that share the list's `mm`.
    should: Vec<&'p Word<'p>>,
    must: Vec<&'p Word<'p>>,
    must_not: Vec<&'p Plan<'p>>,
    others: Vec<Query>,
}

impl budget::Writer for Writer<'_> {
    type Output = Query;

    fn write(&mut self, plan: &Plan<'_>, is_compact: bool) -> Option<(Query, usize)> {
        self.tally = Tally { is_compact, cost: self.base_cost, ..Tally::default() };
        let query = self.query(plan);
        (!self.is_over()).then_some((query, self.tally.cost))
    }

    fn tokens(&self, word: &Word<'_>) -> usize {
        text::write(word, &mut String::new())
    }

    fn price(&self, slot: Slot) -> usize {
        self.fields(slot).len()
    }
}

impl Writer<'_> {
    pub(crate) fn query(&mut self, plan: &Plan<'_>) -> Query {
        match plan {
            _ if self.is_over() => Query::everything(),
            Plan::All => {
                self.tally.cost += 1;
                Query::everything()
            }
            Plan::Word(word) => self.words(&[word], false),
            Plan::Exact(exact) => self.exact(exact),
            Plan::WildPhrase(phrase) => self.wild_phrase(phrase),
            Plan::Near(near) => self.near(near),
            Plan::Child(child) => {
                self.tally.cost += CLAUSES_A_JOIN;
                Query::Nested(
                    Box::new(self.query(&child.inner)),
                    self.rules.config.path(child.field, "."),
                )
            }
            Plan::And(_) => self.conjunction(plan),
            Plan::Or(parts) => self.disjunction(parts.iter().collect()),
            Plan::Not(inner) => self.exclusion(vec![inner]),
            Plan::Boost(inner, weight) => {
                Query::Boost(Box::new(self.query(inner)), (*weight).to_owned())
            }
            Plan::Group(group) => self.query(&group.inner),
        }
    }

    fn conjunction(&mut self, and: &Plan<'_>) -> Query {
        let mut members = Members::default();
        self.gather(and.children(), &mut members);
        let Members { should, mut must, must_not, others } = members;
        let (boosts, mut queries) = (self.phrase_boosts(&should), Vec::new());
        match should[..] {
            [first, _, ..] if !self.rules.needs_all(first.slot.field) => {
                queries.push(self.words(&should, true))
            }
            _ => must = if must.is_empty() { should } else { [should, must].concat() },
        }
        while let Some(slot) = must.first().map(|word| word.slot) {
            let rest = must.extract_if(.., |word| word.slot != slot).collect();
            queries.push(self.words(&must, false));
            must = rest;
        }
        queries.extend(others);
        queries.extend((!must_not.is_empty()).then(|| self.exclusion(must_not)));
        Query::all(queries, boosts)
    }

    fn gather<'p>(&mut self, parts: &'p [Plan<'p>], members: &mut Members<'p>) {
        for part in parts {
            match part {
                Plan::Word(word) if word.occur == Occur::Should => members.should.push(word),
                Plan::Word(word) => members.must.push(word),
                Plan::Not(inner) => members.must_not.push(inner),
                Plan::And(and) if !and.is_list => self.gather(and.members, members),
                Plan::Group(group) if group.kind == GroupKind::Aside => {
                    let is_list = matches!(group.inner, Plan::And(_));
                    self.gather(
                        if is_list { group.inner.children() } else { part.children() },
                        members,
                    )
                }
                _ if self.is_over() => return,
                _ => members.others.push(self.query(part)),
            }
        }
    }

    fn disjunction(&mut self, mut parts: Vec<&Plan<'_>>) -> Query {
        let mut values = Vec::new();
        parts.retain(|part| match part {
            Plan::Exact(exact) if exact.listable_in().is_some() => {
                values.push(exact);
                false
            }
            _ => true,
        });
        let mut queries = self.any_value(&values);
        for part in parts {
            queries.extend((!self.is_over()).then(|| self.query(part)));
        }
        Query::any(queries)
    }

    fn exclusion(&mut self, parts: Vec<&Plan<'_>>) -> Query {
        self.tally.cost += 1;
        self.disjunction(parts).negated()
    }
}
