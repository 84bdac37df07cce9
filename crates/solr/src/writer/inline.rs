//! The inline style's leaf: a whole box, with its logic inside as `+`, `OR`, `NOT` and parentheses.

use querybox_plan::tree::{GroupKind, Plan, Slot};

use super::{Writer, words};
use crate::clause::{Clause, Leaf, Mm};

impl Writer<'_> {
    /// `plan` as one leaf, if its words can share one.
    pub(super) fn inline(&mut self, plan: &Plan<'_>) -> Option<Clause> {
        // A lone negation goes before its leaf, where it also works beside other boxes.
        if matches!(plan, Plan::Not(_)) {
            return None;
        }
        let slot = shared_slot(plan).filter(|slot| self.rules.needs_all(slot.field))?;
        let (start, before) = (self.text.len(), self.tally.cost);
        let extended = !self.index.settings.dismax;
        let mut leaf = Leaf {
            is_bare: false,
            slot,
            extended,
            mm: Mm::All,
            has_exact_slop: false,
            text: start..start,
        };
        self.write_bare(plan, &mut leaf);
        self.count_leaf(slot, (self.tally.cost - before) / self.index.fields(slot).per_token, true);
        Some(Clause::Leaf(Leaf { text: start..self.text.len(), ..leaf }))
    }

    fn write_bare(&mut self, plan: &Plan<'_>, leaf: &mut Leaf) {
        match plan {
            Plan::Or(parts) => {
                leaf.mm = Mm::One;
                if let [only] = &parts[..] {
                    return self.write_bare(only, leaf);
                }
                for (index, part) in parts.iter().enumerate() {
                    self.text.push_str(if index > 0 { " OR " } else { "" });
                    self.write_operand(part, leaf);
                }
            }
            Plan::And(_) | Plan::Not(_) => self.write_conjunction(plan, leaf),
            _ => self.write_operand(plan, leaf),
        }
    }

    fn write_conjunction(&mut self, plan: &Plan<'_>, leaf: &mut Leaf) {
        let mut members = Vec::new();
        conjuncts(plan, &mut members);
        let positives = members.iter().filter(|member| !matches!(member, Plan::Not(_))).count();
        // Edismax gives a group with nothing positive its `*:*`; dismax does not.
        leaf.extended |= positives == 0;
        self.tally.cost += usize::from(positives == 0);
        for (index, member) in members.into_iter().enumerate() {
            self.text.push_str(if index > 0 { " " } else { "" });
            match member {
                Plan::Not(inner) => self.write_signed("NOT ", inner, leaf),
                Plan::Or(parts) if positives == 1 && parts.len() > 1 => {
                    self.write_bare(member, leaf)
                }
                _ => self.write_signed("+", member, leaf),
            }
        }
    }

    fn write_signed(&mut self, sign: &str, plan: &Plan<'_>, leaf: &mut Leaf) {
        let start = self.text.len();
        self.text.push_str(sign);
        self.write_operand(plan, leaf);
        // Edismax would cut `(+"a b"` into `(+` and the phrase, and lose the sign.
        if self.text[leaf.text.start..start].ends_with('(') && self.text[start..].starts_with("+\"")
        {
            self.text.insert(start, ' ');
        }
    }

    fn write_operand(&mut self, plan: &Plan<'_>, leaf: &mut Leaf) {
        match plan {
            _ if self.is_over() => {}
            Plan::Word(word) => {
                leaf.extended |= !words::suits_dismax(word);
                if self.is_compound(word) {
                    leaf.mm = Mm::One;
                }
                self.word(word);
            }
            Plan::Boost(inner, weight) => {
                self.write_operand(inner, leaf);
                self.text.extend(["^", weight]);
            }
            _ => {
                // Dismax escapes parentheses.
                leaf.extended = true;
                self.text.push('(');
                self.write_bare(
                    if let Plan::Group(group) = plan { &group.inner } else { plan },
                    leaf,
                );
                self.text.push(')');
            }
        }
    }
}

/// The one slot of all the words in `plan`, if it has nothing but words.
fn shared_slot(plan: &Plan<'_>) -> Option<Slot> {
    match plan {
        Plan::Word(word) => Some(word.slot),
        Plan::Group(group) if matches!(group.kind, GroupKind::Box | GroupKind::Alias) => None,
        _ => {
            let (first, rest) = plan.children().split_first()?;
            shared_slot(first)
                .filter(|slot| rest.iter().all(|part| shared_slot(part) == Some(*slot)))
        }
    }
}

fn conjuncts<'p>(plan: &'p Plan<'p>, members: &mut Vec<&'p Plan<'p>>) {
    match plan {
        Plan::And(and) => and.members.iter().for_each(|member| conjuncts(member, members)),
        _ => members.push(plan),
    }
}
