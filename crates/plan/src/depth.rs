//! Rewrites a plan that nests too deep for an engine as a shallower one with the same hits.

use bumpalo::Bump;
use querybox_query::FieldId;

use crate::tree::{Conjunction, Group, Plan};

/// How many parts may be copied in all, which bounds the work for a plan with many deep branches.
const MOST_COPIED: usize = 100_000;

/// An expansion leaves a negated constant, of two levels, so a shallower plan gains nothing by one.
const FEWEST_LEVELS: usize = 5;

/// A join is a query of its own, round one that keeps to the children.
const LEVELS_A_JOIN: usize = 2;

/// A way up from a part: at each step the child's index, and its levels.
type Path = [(usize, usize)];

/// How many Boolean queries nest in `plan`, at most.
pub fn levels(plan: &Plan<'_>) -> usize {
    match plan {
        Plan::Child(child) => LEVELS_A_JOIN + levels(&child.inner),
        _ => plan.children().iter().map(levels).max().map_or(1, |below| below + own_levels(plan)),
    }
}

/// `plan` with at most about `most` levels, unless that takes too many copies. A child's condition stays as it is.
pub fn balanced<'p>(plan: Plan<'p>, most: usize, arena: &'p Bump) -> Option<Plan<'p>> {
    let most = most.max(FEWEST_LEVELS);
    balance(plan, most, &mut { MOST_COPIED }, arena)
        .filter(|plan| levels(plan) <= most + most / 3 + 2)
}

/// Shannon expansion round the part `g` that lies halfway down: `f(g)` is `(f(all) AND g) OR
/// f(nothing)`, since `f` finds more as `g` does. Under an odd number of NOTs, `g` is negated and
/// the two constants swap. So `a OR (b AND g)` becomes `((a OR b) AND g) OR a`.
fn balance<'p>(plan: Plan<'p>, most: usize, room: &mut usize, arena: &'p Bump) -> Option<Plan<'p>> {
    let (all, path) = deepest_path(&plan);
    if all <= most {
        return Some(plan);
    }
    *room = room.checked_sub(size(&plan))?;
    let path = &path[path.iter().rposition(|(_, levels)| *levels <= all / 2)?..];
    let (part, is_negated) = path.iter().rev().fold((plan, false), |(plan, is_negated), step| {
        (plan.children()[step.0], is_negated != matches!(plan, Plan::Not(_)))
    });
    let signed = |plan: Plan<'p>, is_negated| if is_negated { plan.negated(arena) } else { plan };
    let with = |is_nothing| replaced(plan, path, signed(Plan::All, is_nothing), arena);
    let halves = [with(is_negated), signed(part, is_negated), with(!is_negated)];
    let [wider, part, narrower] = halves.map(|half| balance(half, most, room, arena));
    let members = arena.alloc([wider?, part?]);
    let both = Conjunction { field: FieldId::DEFAULT, is_list: false, members };
    Some(Plan::Or(arena.alloc([Plan::And(both), narrower?])))
}

fn own_levels(plan: &Plan<'_>) -> usize {
    usize::from(plan.children().len() > 1 || matches!(plan, Plan::Not(_)))
}

/// The levels of `plan`, and the way up from its deepest term.
fn deepest_path(plan: &Plan<'_>) -> (usize, Vec<(usize, usize)>) {
    let paths = plan.children().iter().map(deepest_path).enumerate();
    let Some((index, (below, mut path))) = paths.max_by_key(|(_, (levels, _))| *levels) else {
        return (1, Vec::new());
    };
    path.push((index, below));
    (below + own_levels(plan), path)
}

/// `plan` with `new` at the start of `path`.
fn replaced<'p>(plan: Plan<'p>, path: &Path, new: Plan<'p>, arena: &'p Bump) -> Plan<'p> {
    let Some(((index, _), rest)) = path.split_last() else { return new };
    let members = arena.alloc_slice_copy(plan.children());
    members[*index] = replaced(members[*index], rest, new, arena);
    match plan {
        Plan::And(and) => Plan::And(Conjunction { members, ..and }),
        Plan::Not(_) => Plan::Not(&members[0]),
        Plan::Boost(_, weight) => Plan::Boost(&members[0], weight),
        Plan::Group(group) => Plan::Group(arena.alloc(Group { inner: members[0], ..*group })),
        _ => Plan::Or(members),
    }
}

fn size(plan: &Plan<'_>) -> usize {
    1 + plan.children().iter().map(size).sum::<usize>()
}
