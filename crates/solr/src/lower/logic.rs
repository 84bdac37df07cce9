//! Lowers AND, OR and NOT, collapsing the terms that can share a leaf.

use querybox_query::FieldType;
use querybox_query::expr::{Expr, Origin, Term, Value};

use super::leaf::{Bag, Item, Sign};
use super::{Lowering, Place, Thrift};
use crate::clause::Clause;

/// The operands of one AND or OR: clauses, and terms that wait in bags for their neighbours.
#[derive(Default)]
struct Operands<'e> {
    clauses: Vec<Clause>,
    /// Each with how many clauses come before it.
    bags: Vec<(usize, Bag<'e>)>,
    /// Exact values that may become one `{!terms}`.
    values: Vec<&'e Term<'e>>,
}

impl<'t> Lowering<'t> {
    /// Lowers an expression that is not absent.
    pub(super) fn clause<'e>(&mut self, expr: &'e Expr<'e>, place: Place) -> Clause
    where
        't: 'e,
    {
        if self.is_over() {
            return Clause::All;
        }
        if let Some(leaf) = self.inline(expr) {
            return leaf;
        }
        if let Some(item) = self.item(expr, Sign::Plain) {
            return self
                .leaf(&[Item { may_be_cut: place.is_top, ..item }], self.list_needs(item.slot));
        }
        let within = Place { is_top: false, ..place };
        match expr {
            Expr::All => {
                self.cost += 1;
                Clause::All
            }
            Expr::Raw(raw) => self.exact(&raw.field, &raw.value),
            Expr::Term(term) => self.exact(&self.config.field(term.field).solr_field, &term.value),
            Expr::Alias(index) => {
                let alias = self.config.aliases[*index].expr.as_ref().unwrap_or(&Expr::All);
                self.clause(alias, Place { scope: querybox_query::FieldId::DEFAULT, is_top: false })
            }
            Expr::Group(group) => {
                if let Origin::Box(index) = group.origin {
                    self.box_index = index;
                }
                self.clause(&group.inner, Place { scope: group.field, ..place })
            }
            Expr::Required(inner) => self.clause(inner, within),
            Expr::Not(inner) => {
                self.cost += 1;
                self.clause(inner, within).negated()
            }
            Expr::Boost(inner, _) if self.boosts >= Self::MOST_BOOSTS => self.clause(inner, within),
            Expr::Boost(inner, weight) => {
                self.boosts += 1;
                let inner = self.clause(inner, within);
                self.boosts -= 1;
                Clause::Boost(Box::new(inner), weight.clone())
            }
            Expr::Or(_) => self.disjunction(expr, within),
            Expr::List(parts) => self.conjunction(parts, Sign::Plain, place),
            Expr::And(parts) => self.conjunction(parts, Sign::Required, place),
        }
    }

    fn conjunction<'e>(&mut self, parts: &'e [Expr<'e>], sign: Sign, place: Place) -> Clause
    where
        't: 'e,
    {
        let mut operands = Operands::default();
        self.all_of(parts, sign, place, &mut operands);
        if operands.clauses.is_empty() && operands.values.is_empty() && operands.bags.len() == 1 {
            return operands.bags.pop().map_or(Clause::All, |(_, bag)| self.every(bag));
        }
        let excluded = self.terms(&operands.values);
        let mut clauses = operands.finish(|bag| self.every(bag));
        clauses.extend(excluded.into_iter().map(Clause::negated));
        self.cost += usize::from(clauses.iter().all(Clause::is_negative));
        Clause::join(Clause::And, clauses)
    }

    /// Adds `parts` to a conjunction. `sign` is that of the plain terms among them.
    fn all_of<'e>(
        &mut self,
        parts: &'e [Expr<'e>],
        sign: Sign,
        place: Place,
        operands: &mut Operands<'e>,
    ) where
        't: 'e,
    {
        for part in self.absent.without(parts) {
            if self.is_over() {
                return;
            }
            if let Some(mut item) = self.item(part, sign) {
                if item.slot.field != place.scope || item.slot.phrase_qf {
                    item.sign = Sign::Required;
                }
                item.may_be_cut = place.is_top && item.sign == Sign::Plain;
                operands.put(item, parts.len());
                continue;
            }
            match part {
                Expr::Not(inner) if let Some(item) = self.item(inner, Sign::Excluded) => {
                    operands.put(item, parts.len())
                }
                Expr::Not(inner) if let Some(term) = self.mergeable(inner) => {
                    operands.values.push(term)
                }
                Expr::Required(_) => self.all_of(part.children(), Sign::Required, place, operands),
                Expr::And(inner) if self.may_collapse(place) => {
                    self.all_of(inner, Sign::Required, place, operands)
                }
                Expr::List(inner) if self.needs_all(place.scope) => {
                    self.all_of(inner, Sign::Plain, place, operands)
                }
                // Parentheses round words under a looser `mm` hold a list of their own.
                Expr::Group(group) if self.may_open(group, place) => {
                    self.all_of(
                        part.children(),
                        Sign::Required,
                        Place { scope: group.field, ..place },
                        operands,
                    );
                }
                _ => operands.clauses.push(self.clause(part, place)),
            }
        }
    }

    /// Whether required terms may join a list's leaf. Under an `mm` such as `50%`, they would let
    /// a short list match with none of its own words.
    fn may_collapse(&self, place: Place) -> bool {
        let mm = self.config.field(place.scope).mm.as_deref();
        mm.is_none_or(|mm| mm == "100%" || mm.parse::<u16>().is_ok_and(|least| least > 0))
    }

    fn may_open(&self, group: &querybox_query::expr::Group<'_>, place: Place) -> bool {
        let keeps_shape = self.is_inline && self.thrift == Thrift::None;
        let shares_list = group.field == place.scope && self.may_collapse(place);
        !matches!(group.origin, Origin::Box(_)) && !keeps_shape && shares_list
    }

    fn disjunction<'e>(&mut self, expr: &'e Expr<'e>, place: Place) -> Clause
    where
        't: 'e,
    {
        if let Some(bag) = self.all_negated(expr.children()) {
            self.cost += 1;
            return self.leaf(&bag, crate::clause::Needs::All).negated();
        }
        let mut operands = Operands::default();
        self.any_of(expr.children(), place, &mut operands);
        let merged = self.terms(&operands.values);
        let mut clauses = operands.finish(|bag| self.any(bag));
        clauses.extend(merged);
        Clause::join(Clause::Or, clauses)
    }

    fn any_of<'e>(&mut self, parts: &'e [Expr<'e>], place: Place, operands: &mut Operands<'e>)
    where
        't: 'e,
    {
        for part in self.absent.without(parts) {
            match part {
                _ if self.is_over() => return,
                _ if let Some(item) = self.item(part, Sign::Plain) => {
                    operands.put(item, parts.len())
                }
                _ if let Some(term) = self.mergeable(part) => operands.values.push(term),
                Expr::Or(_) | Expr::Required(_) => self.any_of(part.children(), place, operands),
                Expr::Group(group) if !matches!(group.origin, Origin::Box(_)) => {
                    self.any_of(part.children(), Place { scope: group.field, ..place }, operands);
                }
                _ => operands.clauses.push(self.clause(part, place)),
            }
        }
    }

    /// The terms of `-a OR -b`, which is the complement of one leaf that needs them all.
    fn all_negated<'e>(&self, parts: &'e [Expr<'e>]) -> Option<Bag<'e>> {
        let negated = |part: &'e Expr<'e>| match part {
            Expr::Not(inner) => self.item(inner, Sign::Plain).filter(|item| self.ignores_mm(item)),
            _ => None,
        };
        let bag: Bag<'e> = self.absent.without(parts).map(negated).collect::<Option<_>>()?;
        bag.iter().all(|item| item.slot == bag[0].slot).then_some(bag)
    }

    /// `expr` as one term of a leaf, if it is a term of a text field.
    #[inline]
    pub(super) fn item<'e>(&self, expr: &'e Expr<'e>, sign: Sign) -> Option<Item<'e>> {
        let (term, boost) = match expr {
            Expr::Term(term) => (term, None),
            Expr::Boost(inner, weight) if let Expr::Term(term) = &**inner => {
                (term, Some(&**weight))
            }
            _ => return None,
        };
        let field = self.config.field(term.field);
        let phrase_qf = field.phrase_qf.is_some() && matches!(term.value, Value::Phrase(..));
        let slot = crate::clause::Slot { field: term.field, phrase_qf };
        (field.field_type == FieldType::Text).then_some(Item {
            term,
            boost,
            slot,
            sign,
            may_be_cut: false,
        })
    }
}

impl<'e> Operands<'e> {
    #[inline]
    fn put(&mut self, item: Item<'e>, siblings: usize) {
        match self.bags.iter_mut().find(|(_, bag)| bag[0].slot == item.slot) {
            Some((_, bag)) => bag.push(item),
            None => {
                let mut bag = Vec::with_capacity(siblings.clamp(4, 24));
                bag.push(item);
                self.bags.push((self.clauses.len(), bag));
            }
        }
    }

    /// The clauses, with each bag's in the place of its first term.
    fn finish(mut self, mut lower: impl FnMut(Bag<'e>) -> Clause) -> Vec<Clause> {
        for (earlier, (before, bag)) in self.bags.into_iter().enumerate() {
            self.clauses.insert(before + earlier, lower(bag));
        }
        self.clauses
    }
}
