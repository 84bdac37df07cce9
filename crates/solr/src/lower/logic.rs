//! Lowers AND, OR and NOT, collapsing the terms that can share a leaf.

use querybox_meaning::GroupKind;
use querybox_meaning::words::bounded_weight;
use querybox_query::expr::{Expr, Term, Value};

use super::leaf::{Item, Sign};
use super::operands::Operands;
use super::{Lowering, Place, Thrift};
use crate::Style;
use crate::clause::Clause;

impl<'t> Lowering<'t> {
    /// Lowers an expression that is not absent.
    pub(super) fn clause<'e>(&mut self, expr: &'e Expr<'e>, place: Place) -> Clause
    where
        't: 'e,
    {
        if self.is_over() {
            return Clause::All;
        }
        if self.is_inline()
            && let Some(leaf) = self.inline(expr)
        {
            return leaf;
        }
        if let Some(item) = self.item(expr, Sign::Plain) {
            return self
                .leaf(&[Item { may_be_cut: place.is_top, ..item }], self.list_needs(item.slot));
        }
        let within = Place { is_top: false, ..place };
        match expr {
            Expr::All => {
                self.tally.cost += 1;
                Clause::All
            }
            Expr::Raw(raw) => self.exact(&raw.field, &raw.value),
            Expr::Term(term) if let Value::WildPhrase(found, slop) = &term.value => {
                self.wild_phrase(term, found, *slop)
            }
            Expr::Term(term) => self.exact_term(term),
            Expr::Near(operands, distance) => self.near(operands, *distance, within),
            Expr::Alias(index) => {
                let alias = self.config.aliases[*index].expr.as_ref().unwrap_or(&Expr::All);
                self.clause(alias, Place { scope: querybox_query::FieldId::DEFAULT, is_top: false })
            }
            Expr::Group(group) => {
                if let GroupKind::Box(index) = group.kind {
                    self.box_index = index;
                }
                self.clause(&group.inner, Place { scope: group.field, ..place })
            }
            Expr::Required(inner) => self.clause(inner, within),
            Expr::Not(inner) => {
                self.tally.cost += 1;
                self.clause(inner, within).negated()
            }
            Expr::Boost(inner, _) if self.boosts >= Self::MOST_BOOSTS => self.clause(inner, within),
            Expr::Boost(inner, weight) => {
                self.boosts += 1;
                let inner = self.clause(inner, within);
                self.boosts -= 1;
                Clause::Boost(Box::new(inner), bounded_weight(weight).into())
            }
            Expr::Or(_) => self.disjunction(expr, within),
            Expr::List(parts)
                if !self.needs_all(place.scope)
                    && parts.iter().any(|it| it.identifier_words().is_some()) =>
            {
                self.with_identifiers(parts, within)
            }
            Expr::List(parts) => self.conjunction(parts, Sign::Plain, place),
            Expr::And(parts) => self.conjunction(parts, Sign::Required, place),
        }
    }

    /// Under a loose `mm`, a citation must find a record that lacks its DOI: as words, that can be waived.
    #[inline(never)]
    fn with_identifiers<'e>(&mut self, parts: &'e [Expr<'e>], place: Place) -> Clause
    where
        't: 'e,
    {
        let as_words = |part: &Expr<'e>| match part.identifier_words() {
            Some(Expr::List(words)) => words.clone(),
            words => vec![words.unwrap_or(part).clone()],
        };
        // To nest this would double the work at each level.
        if parts.iter().any(|part| part.identifier_words().is_none() && !part.is_plain(place.scope))
        {
            return self.conjunction(parts, Sign::Plain, place);
        }
        let words: Vec<Expr<'_>> = parts.iter().flat_map(as_words).collect();
        Clause::Or(vec![
            self.conjunction(parts, Sign::Plain, place),
            self.conjunction(&words, Sign::Plain, place),
        ])
    }

    fn conjunction<'e>(&mut self, parts: &'e [Expr<'e>], sign: Sign, place: Place) -> Clause
    where
        't: 'e,
    {
        let mut operands = Operands::default();
        self.all_of(parts, sign, place, &mut operands);
        if let Some(bag) = operands.only_bag() {
            return self.every(bag);
        }
        let excluded = self.bundles(&operands.values);
        let mut clauses = operands.finish(|bag| self.every(bag));
        clauses.extend(excluded.into_iter().map(Clause::negated));
        self.tally.cost += usize::from(clauses.iter().all(Clause::is_negative));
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
            if let Expr::Term(term) = part
                && sign == Sign::Plain
                && self.is_surplus(term, place, operands)
            {
                continue;
            }
            if let Some(mut item) = self.item(part, sign) {
                if item.slot.field != place.scope || item.slot.phrase_qf {
                    item.sign = Sign::Required;
                }
                item.may_be_cut = place.is_top && item.sign == Sign::Plain;
                operands.put(item);
                continue;
            }
            match part {
                Expr::Not(inner) if let Some(item) = self.item(inner, Sign::Excluded) => {
                    operands.put(item)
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
                Expr::Group(group)
                    if group.kind == GroupKind::Aside
                        && sign == Sign::Plain
                        && !self.needs_all(place.scope) =>
                {
                    let words =
                        if let Expr::List(words) = &group.inner { words } else { part.children() };
                    self.all_of(words, Sign::Plain, place, operands)
                }
                // Other parentheses round words under a looser `mm` hold a list of their own.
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

    /// Whether `term` is a word of a list that may be cut, and is already sure not to be written.
    #[inline]
    fn is_surplus(&mut self, term: &Term<'_>, place: Place, operands: &mut Operands<'_>) -> bool {
        let is_listed =
            place.is_top && term.field == place.scope && matches!(term.value, Value::Word(_));
        if self.thrift == Thrift::None || !is_listed || !self.index.suits_a_leaf(term) {
            return false;
        }
        operands.listed_words += 1;
        let is_surplus = operands.listed_words > 2 && self.thrift == Thrift::Cut { room: 0 };
        if is_surplus {
            self.leave_out(term);
        }
        is_surplus
    }

    /// Whether required terms may join a list's leaf. Under an `mm` such as `50%`, they would let
    /// a short list match with none of its own words.
    fn may_collapse(&self, place: Place) -> bool {
        let mm = self.config.field(place.scope).mm.as_deref();
        mm.map_or(self.search.style != Style::Handler, |mm| {
            mm == "100%" || mm.parse::<u16>().is_ok_and(|least| least > 0)
        })
    }

    fn may_open(&self, group: &querybox_query::expr::Group<'_>, place: Place) -> bool {
        let keeps_shape = self.is_inline() && self.thrift == Thrift::None;
        let shares_list = group.field == place.scope && self.may_collapse(place);
        !matches!(group.kind, GroupKind::Box(_)) && !keeps_shape && shares_list
    }

    fn disjunction<'e>(&mut self, expr: &'e Expr<'e>, place: Place) -> Clause
    where
        't: 'e,
    {
        if let Some(bag) = self.all_negated(expr.children()) {
            self.tally.cost += 1;
            return self.leaf(&bag, crate::clause::Needs::All).negated();
        }
        let mut operands = Operands::default();
        self.any_of(expr.children(), place, &mut operands);
        let merged = self.bundles(&operands.values);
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
                _ if let Some(item) = self.item(part, Sign::Plain) => operands.put(item),
                _ if let Some(term) = self.mergeable(part) => operands.values.push(term),
                Expr::Or(_) | Expr::Required(_) => self.any_of(part.children(), place, operands),
                Expr::Group(group) if !matches!(group.kind, GroupKind::Box(_)) => {
                    self.any_of(part.children(), Place { scope: group.field, ..place }, operands);
                }
                _ => operands.clauses.push(self.clause(part, place)),
            }
        }
    }

    /// The terms of `-a OR -b`, which is the complement of one leaf that needs them all.
    fn all_negated<'e>(&self, parts: &'e [Expr<'e>]) -> Option<Vec<Item<'e>>> {
        let negated = |part: &'e Expr<'e>| match part {
            Expr::Not(inner) => self.item(inner, Sign::Plain).filter(|item| self.ignores_mm(item)),
            _ => None,
        };
        let bag: Vec<Item<'e>> = self.absent.without(parts).map(negated).collect::<Option<_>>()?;
        bag.iter().all(|item| item.slot == bag[0].slot).then_some(bag)
    }

    /// `expr` as one term of a leaf, if it is a term of a text field.
    #[cfg_attr(not(any(debug_assertions, target_family = "wasm")), inline(always))]
    pub(super) fn item<'e>(&self, expr: &'e Expr<'e>, sign: Sign) -> Option<Item<'e>> {
        let (term, boost) = match expr {
            Expr::Term(term) => (term, None),
            Expr::Boost(inner, weight) if let Expr::Term(term) = &**inner => {
                (term, Some(&**weight))
            }
            _ => return None,
        };
        self.index.suits_a_leaf(term).then(|| self.item_of(term, boost, sign))
    }
}
