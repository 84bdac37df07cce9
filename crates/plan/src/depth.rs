//! Rewrites a plan that nests too deep for an engine as a shallower one with the same hits.

use querybox_query::FieldId;

use crate::tree::{Conjunction, Plan};

/// How many parts may be copied in all, which bounds the work for a plan with many deep branches.
const MOST_COPIED: usize = 100_000;

/// An expansion leaves a negated constant, of two levels, so a shallower plan gains nothing by one.
const FEWEST_LEVELS: usize = 5;

/// How many Boolean queries nest in `plan`, at most.
pub fn levels(plan: &Plan<'_>) -> usize {
    plan.children().iter().map(levels).max().map_or(1, |below| below + own_levels(plan))
}

/// `plan` with at most about `most` levels, unless that takes too many copies.
pub fn balanced<'p>(plan: &Plan<'p>, most: usize) -> Option<Plan<'p>> {
    balance(plan.clone(), most.max(FEWEST_LEVELS), &mut { MOST_COPIED })
}

/// Shannon expansion round the part `g` that lies halfway down: `f(g)` is `(f(all) AND g) OR
/// f(nothing)`, since `f` finds more as `g` does. Under an odd number of NOTs, `g` is negated and
/// the two constants swap. So `a OR (b AND g)` becomes `((a OR b) AND g) OR a`.
fn balance<'p>(mut plan: Plan<'p>, most: usize, room: &mut usize) -> Option<Plan<'p>> {
    let (all, mut path) = deepest_path(&plan);
    if all <= most {
        return Some(plan);
    }
    *room = room.checked_sub(size(&plan))?;
    path.drain(..path.iter().rposition(|(_, levels)| *levels <= all / 2)?);
    let (place, is_negated) = follow(&mut plan, &path)?;
    let signed = |plan: Plan<'p>| if is_negated { plan.negated() } else { plan };
    let part = signed(std::mem::replace(place, signed(Plan::All)));
    let mut narrower = plan.clone();
    *follow(&mut narrower, &path)?.0 = if is_negated { Plan::All } else { Plan::All.negated() };
    let [wider, part, narrower] = [plan, part, narrower].map(|half| balance(half, most, room));
    let both =
        Conjunction { field: FieldId::DEFAULT, is_list: false, members: vec![wider?, part?] };
    Some(Plan::Or(vec![Plan::And(both), narrower?]))
}

fn own_levels(plan: &Plan<'_>) -> usize {
    usize::from(plan.children().len() > 1 || matches!(plan, Plan::Not(_)))
}

/// The levels of `plan`, and the way up from its deepest term: each child's index and levels.
fn deepest_path(plan: &Plan<'_>) -> (usize, Vec<(usize, usize)>) {
    let paths = plan.children().iter().map(deepest_path).enumerate();
    let Some((index, (below, mut path))) = paths.max_by_key(|(_, (levels, _))| *levels) else {
        return (1, Vec::new());
    };
    path.push((index, below));
    (below + own_levels(plan), path)
}

/// The part at the start of the way up `path`, and whether an odd number of NOTs lie above it.
fn follow<'a, 'p>(
    plan: &'a mut Plan<'p>,
    path: &[(usize, usize)],
) -> Option<(&'a mut Plan<'p>, bool)> {
    path.iter().rev().try_fold((plan, false), |(plan, is_negated), (index, _)| match plan {
        Plan::And(Conjunction { members, .. }) | Plan::Or(members) => {
            Some((&mut members[*index], is_negated))
        }
        Plan::Not(inner) => Some((&mut **inner, !is_negated)),
        Plan::Boost(inner, _) => Some((&mut **inner, is_negated)),
        Plan::Group(group) => Some((&mut group.inner, is_negated)),
        _ => None,
    })
}

fn size(plan: &Plan<'_>) -> usize {
    1 + plan.children().iter().map(size).sum::<usize>()
}
