//! Makes the plan for one child. An engine's join sees only that child, so a condition on the record
//! must move out of it: `contributor:(tol year:1990)` becomes `year:1990 AND contributor:(tol)`.

use bumpalo::Bump;
use querybox_query::{Config, FieldId};

use crate::tree::{Child, Conjunction, ExactField, GroupKind, Plan};

/// The parts that one search may look at while it moves conditions out. Each move may copy the rest.
const MOST_STEPS: usize = 200_000;
const MOST_MOVES: usize = 32;

pub(crate) struct Joins<'p> {
    config: &'p Config,
    arena: &'p Bump,
    /// `None` once the search has proved too large.
    steps: Option<usize>,
}

/// A plan `f` split round its part `g` that is about the record: `f` is `(g AND with) OR without`.
/// This is Shannon expansion, where `f` finds more as `g` does.
struct Split<'p> {
    outer: Plan<'p>,
    with: Plan<'p>,
    without: Plan<'p>,
}

/// What the conditions of a plan are about: the child at hand, or a record round that child.
#[derive(Clone, Copy, PartialEq)]
enum About {
    Neither,
    Child,
    Record,
    Both,
}

impl About {
    fn and(self, other: About) -> About {
        match (self, other) {
            (About::Neither, one) | (one, About::Neither) => one,
            _ if self == other => self,
            _ => About::Both,
        }
    }
}

const NOTHING: Plan<'static> = Plan::Not(&Plan::All);

impl<'p> Joins<'p> {
    pub(crate) fn new(config: &'p Config, arena: &'p Bump) -> Self {
        Joins { config, arena, steps: Some(MOST_STEPS) }
    }

    pub(crate) fn is_over(&self) -> bool {
        self.steps.is_none()
    }

    /// The records with a child of the nested `field` that meets `inner`.
    pub(crate) fn child(&mut self, field: FieldId, inner: Plan<'p>) -> Plan<'p> {
        self.join(field, inner, MOST_MOVES)
    }

    fn join(&mut self, field: FieldId, inner: Plan<'p>, moves: usize) -> Plan<'p> {
        let Some(Split { outer, with, without }) = self.split(field, inner) else {
            return Plan::Child(self.arena.alloc(Child { field, inner }));
        };
        if moves == 0 || self.is_over() {
            self.steps = None;
            return NOTHING;
        }
        let members = self.arena.alloc([outer, self.join(field, with, moves - 1)]);
        let both = Plan::And(Conjunction { field: FieldId::DEFAULT, is_list: false, members });
        match without {
            Plan::Not(Plan::All) => both,
            _ => Plan::Or(self.arena.alloc([both, self.join(field, without, moves - 1)])),
        }
    }

    fn split(&mut self, nest: FieldId, plan: Plan<'p>) -> Option<Split<'p>> {
        let arena = self.arena;
        match (self.about(nest, &plan), plan) {
            (About::Neither | About::Child, _) => None,
            (About::Record, _) => Some(Split { outer: plan, with: Plan::All, without: NOTHING }),
            (_, Plan::And(_) | Plan::Or(_)) => self.split_members(nest, plan),
            (_, Plan::Not(inner)) => self.split(nest, *inner).map(|split| Split {
                outer: split.outer.negated(arena),
                with: split.without.negated(arena),
                without: split.with.negated(arena),
            }),
            _ => self.split(nest, *plan.children().first()?),
        }
    }

    /// The members that are about the record move together, so that the words of a list stay one.
    fn split_members(&mut self, nest: FieldId, plan: Plan<'p>) -> Option<Split<'p>> {
        let (arena, is_or) = (self.arena, matches!(plan, Plan::Or(_)));
        let joined = |members: &[Plan<'p>]| match (plan, &*arena.alloc_slice_copy(members)) {
            (Plan::And(_), members)
                if members.iter().any(|member| matches!(member, Plan::Not(Plan::All))) =>
            {
                NOTHING
            }
            (Plan::And(and), members) => Plan::And(Conjunction { members, ..and }),
            (_, members) => Plan::Or(members),
        };
        let (outer, mut own): (Vec<_>, Vec<_>) =
            plan.children().iter().partition(|member| self.about(nest, member) == About::Record);
        if !outer.is_empty() {
            let (with, without) =
                if is_or { (Plan::All, joined(&own)) } else { (joined(&own), NOTHING) };
            return Some(Split { outer: joined(&outer), with, without });
        }
        let (index, split) = own
            .iter()
            .enumerate()
            .find_map(|(index, member)| Some((index, self.split(nest, *member)?)))?;
        let [with, without] = [split.with, split.without].map(|member| {
            own[index] = member;
            joined(&own)
        });
        Some(Split { with, without, ..split })
    }

    fn about(&mut self, nest: FieldId, plan: &Plan<'_>) -> About {
        self.steps = self.steps.and_then(|steps| steps.checked_sub(1));
        let holder = match plan {
            _ if self.is_over() => return About::Neither,
            Plan::Word(word) => self.config.nest_of(word.slot.field),
            Plan::WildPhrase(phrase) => self.config.nest_of(phrase.typed.slot.field),
            Plan::Near(near) => self.config.nest_of(near.field),
            Plan::Exact(exact) => match exact.field {
                ExactField::Typed(field) | ExactField::Text(field) => self.config.nest_of(field),
                ExactField::Raw(_) => FieldId::DEFAULT,
            },
            Plan::Child(child) => self.config.parent(child.field),
            Plan::Group(group) if group.kind == GroupKind::Alias => FieldId::DEFAULT,
            Plan::All
            | Plan::And(_)
            | Plan::Or(_)
            | Plan::Not(_)
            | Plan::Boost(..)
            | Plan::Group(_) => {
                let each = plan.children().iter().map(|part| self.about(nest, part));
                return each.fold(About::Neither, About::and);
            }
        };
        if holder == nest { About::Child } else { About::Record }
    }
}
