//! The inline style's leaf: a whole box, with its logic inside as `+`, `OR`, `NOT` and parentheses.

use querybox_meaning::GroupKind;
use querybox_meaning::words::bounded_weight;
use querybox_query::expr::Expr;

use super::leaf::Sign;
use super::{Lowering, Thrift, terms};
use crate::clause::{Clause, Leaf, Needs, Slot};

impl Lowering<'_> {
    /// `expr` as one leaf, if the style asks for that and its terms can share one.
    #[inline]
    pub(super) fn inline(&mut self, expr: &Expr<'_>) -> Option<Clause> {
        // A lone negation goes before its leaf, where it also works beside other boxes.
        if !self.is_inline() || self.thrift != Thrift::None || matches!(expr, Expr::Not(_)) {
            return None;
        }
        let mut slot = None;
        let slot = self
            .shares_slot(expr, &mut slot)
            .then_some(slot)
            .flatten()
            .filter(|it| self.needs_all(it.field))?;
        let mut leaf = Leaf {
            is_bare: false,
            slot,
            extended: !self.index.settings.dismax,
            needs: Needs::All,
            has_exact_slop: false,
            text: self.text.len()..self.text.len(),
        };
        let before = self.tally.cost;
        self.write_bare(expr, &mut leaf);
        self.count_leaf(slot, (self.tally.cost - before) / self.index.fields(slot).per_token, true);
        Some(self.ended(leaf))
    }

    fn shares_slot(&self, expr: &Expr<'_>, slot: &mut Option<Slot>) -> bool {
        match expr {
            _ if let Some(item) = self.item(expr, Sign::Plain) => {
                *slot.get_or_insert(item.slot) == item.slot
            }
            Expr::All | Expr::Term(_) | Expr::Raw(_) | Expr::Alias(_) | Expr::Near(..) => false,
            Expr::Group(group) if matches!(group.kind, GroupKind::Box(_)) => false,
            _ => self.absent.without(expr.children()).all(|child| self.shares_slot(child, slot)),
        }
    }

    fn write_bare(&mut self, expr: &Expr<'_>, leaf: &mut Leaf) {
        let mut members = Vec::new();
        match expr {
            Expr::Or(parts) => {
                leaf.needs = Needs::Any;
                self.absent.without(parts).for_each(|part| members.push(part));
                if let [only] = members[..] {
                    return self.write_bare(only, leaf);
                }
                for (index, part) in members.into_iter().enumerate() {
                    self.text.push_str(if index > 0 { " OR " } else { "" });
                    self.write_operand(part, leaf);
                }
            }
            Expr::List(_) | Expr::And(_) | Expr::Not(_) => {
                self.conjuncts(expr, &mut members);
                let positives = members.iter().filter(|it| !matches!(it, Expr::Not(_))).count();
                // Edismax gives a group with nothing positive its `*:*`; dismax does not.
                leaf.extended |= positives == 0;
                self.tally.cost += usize::from(positives == 0);
                for (index, member) in members.into_iter().enumerate() {
                    self.text.push_str(if index > 0 { " " } else { "" });
                    match member {
                        Expr::Not(inner) => self.write_signed("NOT ", inner, leaf),
                        Expr::Or(parts)
                            if positives == 1 && self.absent.without(parts).count() > 1 =>
                        {
                            self.write_bare(member, leaf)
                        }
                        _ => self.write_signed("+", member, leaf),
                    }
                }
            }
            _ => self.write_operand(expr, leaf),
        }
    }

    fn conjuncts<'e>(&self, expr: &'e Expr<'e>, members: &mut Vec<&'e Expr<'e>>) {
        match expr {
            Expr::List(_) | Expr::And(_) | Expr::Required(_) => {
                self.absent.without(expr.children()).for_each(|part| self.conjuncts(part, members));
            }
            _ => members.push(expr),
        }
    }

    fn write_signed(&mut self, sign: &str, expr: &Expr<'_>, leaf: &mut Leaf) {
        let start = self.text.len();
        self.text.push_str(sign);
        self.write_operand(expr, leaf);
        // Edismax would cut `(+"a b"` into `(+` and the phrase, and lose the sign.
        if self.text[leaf.text.start..start].ends_with('(') && self.text[start..].starts_with("+\"")
        {
            self.text.insert(start, ' ');
        }
    }

    fn write_operand(&mut self, expr: &Expr<'_>, leaf: &mut Leaf) {
        match expr {
            _ if self.is_over() => {}
            _ if let Some(item) = self.item(expr, Sign::Plain) => {
                let it = self.examine(&item);
                leaf.extended |= !terms::suits_dismax(it);
                if terms::is_compound(it) {
                    leaf.needs = Needs::Any;
                }
                self.tally.cost += self.write(it);
            }
            Expr::Required(inner) => self.write_operand(inner, leaf),
            Expr::Boost(inner, weight) => {
                self.boosts += 1;
                self.write_operand(inner, leaf);
                self.boosts -= 1;
                if self.boosts < Self::MOST_BOOSTS {
                    self.text.extend(["^", bounded_weight(weight)]);
                }
            }
            _ => {
                // Dismax escapes parentheses.
                leaf.extended = true;
                self.text.push('(');
                self.write_bare(
                    if let Expr::Group(group) = expr { &group.inner } else { expr },
                    leaf,
                );
                self.text.push(')');
            }
        }
    }
}
