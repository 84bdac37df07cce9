//! Writes AND, OR and NOT, and puts the words that can share a leaf into one.

use querybox_plan::budget;
use querybox_plan::tree::{Conjunction, Exact, GroupKind, Occur, Plan, Slot, Word};
use querybox_query::{FieldId, MinMatch};

use super::operands::{Item, Operands, Sign};
use super::{Tally, Writer, words};
use crate::clause::{Clause, Mm};
use crate::settings::Style;

/// A block join has a clause for the children's path, and two for its parents.
const CLAUSES_A_JOIN: usize = 3;

impl budget::Writer for Writer<'_> {
    type Output = Clause;

    #[inline]
    fn write(&mut self, plan: &Plan<'_>, is_compact: bool) -> Option<(Clause, usize)> {
        self.limit = self.index.settings.clauses / if is_compact { 1 } else { self.times_parsed() };
        (self.is_compact, self.tally) = (is_compact, Tally::default());
        self.text.clear();
        let clause = self.clause(plan);
        (!self.is_over()).then_some((clause, self.tally.cost))
    }

    fn tokens(&self, word: &Word<'_>) -> usize {
        words::simple(word)
            .map_or_else(|| words::write(word, false, &mut String::new()), |(_, tokens)| tokens)
    }

    fn price(&self, slot: Slot) -> usize {
        self.index.fields(slot).per_token
    }
}

impl Writer<'_> {
    fn clause(&mut self, plan: &Plan<'_>) -> Clause {
        match plan {
            _ if self.is_over() => Clause::All,
            _ if self.is_inline()
                && let Some(leaf) = self.inline(plan) =>
            {
                leaf
            }
            Plan::All => {
                self.tally.cost += 1;
                Clause::All
            }
            Plan::Word(word) => {
                self.leaf(&[Item { word, sign: Sign::None }], self.list_mm(word.slot))
            }
            Plan::Exact(exact) => self.exact(exact),
            Plan::WildPhrase(phrase) => self.wild_phrase(phrase),
            Plan::Near(near) => self.near(near),
            Plan::Child(child) => {
                self.tally.cost += CLAUSES_A_JOIN;
                let path = format!("/{}", self.rules.config.path(child.field, "/"));
                Clause::Child(Box::new(self.clause(&child.inner)), path.into())
            }
            Plan::And(and) => self.conjunction(and),
            Plan::Or(parts) => self.disjunction(parts),
            Plan::Not(inner) => {
                self.tally.cost += 1;
                self.clause(inner).negated()
            }
            Plan::Boost(inner, weight) => {
                Clause::Boost(Box::new(self.clause(inner)), (*weight).into())
            }
            Plan::Group(group) => self.clause(&group.inner),
        }
    }

    #[inline(never)]
    fn conjunction(&mut self, and: &Conjunction<'_>) -> Clause {
        let mut operands = Operands::default();
        self.all_of(and.members, and.field, and.is_list, &mut operands);
        if let Some(items) = operands.only_leaf() {
            return self.every(items);
        }
        let excluded = self.bundles(&operands.values);
        let mut clauses = operands.finish(|items| self.every(items));
        clauses.extend(excluded.into_iter().map(Clause::negated));
        self.tally.cost += usize::from(clauses.iter().all(Clause::is_negative));
        Clause::join(Clause::And, clauses)
    }

    /// Adds `members` to a conjunction in `field`, and opens those whose words can join its leaf.
    fn all_of<'p>(
        &mut self,
        members: &'p [Plan<'p>],
        field: FieldId,
        is_list: bool,
        operands: &mut Operands<'p>,
    ) {
        for member in members {
            match member {
                Plan::Word(word) if is_list && word.occur == Occur::Should => {
                    operands.put(word, Sign::None)
                }
                Plan::Word(word) => operands.put(word, Sign::Plus),
                _ if self.is_over() => return,
                Plan::Not(Plan::Word(word)) => operands.put(word, Sign::Minus),
                Plan::Not(inner) if let Some(exact) = self.bundled(inner) => {
                    operands.values.push(exact)
                }
                // Under a loose `mm`, the words of another list must be counted on their own.
                Plan::And(and)
                    if and.is_list
                        && self.rules.needs_all(field)
                        && self.rules.needs_all(and.field)
                        || !and.is_list && self.may_open(field) =>
                {
                    self.all_of(and.members, field, and.is_list, operands)
                }
                Plan::Group(group)
                    if is_typed(group.kind)
                        && !self.is_inline()
                        && group.field == field
                        && self.may_open(field) =>
                {
                    self.all_of(member.children(), field, false, operands)
                }
                _ => operands.clauses.push(self.clause(member)),
            }
        }
    }

    /// Whether required words may join the leaf of a list. Under an `mm` such as `50%`, they would
    /// let a short list match with none of its own words.
    fn may_open(&self, field: FieldId) -> bool {
        match self.rules.config.min_match(field) {
            MinMatch::Unset => self.search.style != Style::Handler,
            MinMatch::All => true,
            min_match => min_match.fixed().is_some_and(|least| least > 0),
        }
    }

    #[inline(never)]
    fn disjunction(&mut self, parts: &[Plan<'_>]) -> Clause {
        if let Some(items) = self.all_negated(parts) {
            self.tally.cost += 1;
            return self.leaf(&items, Mm::All).negated();
        }
        let mut operands = Operands::default();
        self.any_of(parts, &mut operands);
        let bundles = self.bundles(&operands.values);
        let mut clauses = operands.finish(|items| self.any(items));
        clauses.extend(bundles);
        Clause::join(Clause::Or, clauses)
    }

    fn any_of<'p>(&mut self, parts: &'p [Plan<'p>], operands: &mut Operands<'p>) {
        for part in parts {
            match part {
                Plan::Word(word) => operands.put(word, Sign::None),
                _ if self.is_over() => return,
                _ if let Some(exact) = self.bundled(part) => operands.values.push(exact),
                Plan::Or(inner) => self.any_of(inner, operands),
                Plan::Group(group) if is_typed(group.kind) => {
                    self.any_of(part.children(), operands)
                }
                _ => operands.clauses.push(self.clause(part)),
            }
        }
    }

    /// The words of `-a OR -b`, which by De Morgan's law is the complement of one leaf that needs them all.
    fn all_negated<'p>(&self, parts: &'p [Plan<'p>]) -> Option<Vec<Item<'p>>> {
        let negated = |part: &'p Plan<'p>| match (part, part.children()) {
            (Plan::Not(_), [Plan::Word(word)]) if self.ignores_mm(word) => {
                Some(Item { word, sign: Sign::None })
            }
            _ => None,
        };
        let items: Vec<Item<'p>> = parts.iter().map(negated).collect::<Option<_>>()?;
        items.iter().all(|item| item.word.slot == items[0].word.slot).then_some(items)
    }

    /// `plan` as one value of a bundle, if clauses must be saved and it can be one.
    #[inline]
    fn bundled<'p>(&self, plan: &'p Plan<'p>) -> Option<&'p Exact<'p>> {
        let Plan::Exact(exact) = plan else { return None };
        (self.is_compact && exact.listable_in().is_some()).then_some(exact)
    }
}

/// Whether the group is parentheses. A box and an alias always get clauses of their own.
fn is_typed(kind: GroupKind) -> bool {
    matches!(kind, GroupKind::Parentheses | GroupKind::Aside)
}
