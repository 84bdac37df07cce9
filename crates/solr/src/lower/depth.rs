//! Rewrites a search that nests too deep for Solr as a shallower one with the same hits.
//!
//! Solr's threads have 256 KB of stack, which about 100 nested Boolean queries overflow.

use querybox_query::expr::Expr;

use super::absent::Absent;

pub(super) const MOST_LEVELS: usize = 60;
/// How many parts may be copied in all, which bounds the work for a search with many deep branches.
const MOST_COPIED: usize = 100_000;

/// How many Boolean queries nest in `expr`, at most.
pub(super) fn levels(expr: &Expr<'_>, absent: Absent<'_>) -> usize {
    let below = expr.children().iter().map(|child| levels(child, absent)).max().unwrap_or(0);
    levels_above(below, expr, absent)
}

/// The levels of `expr`, whose deepest child has `below`.
fn levels_above(below: usize, expr: &Expr<'_>, absent: Absent<'_>) -> usize {
    match expr.children().len() {
        0 => usize::from(!absent.is(expr)),
        _ if below == 0 => 0,
        count => below + usize::from(count > 1 || matches!(expr, Expr::Not(_))),
    }
}

/// The levels of `expr`, and the way up from its deepest term: each child's index and levels.
fn deepest_path(expr: &Expr<'_>, absent: Absent<'_>) -> (usize, Vec<(usize, usize)>) {
    let paths = expr.children().iter().map(|child| deepest_path(child, absent)).enumerate();
    let Some((index, (below, mut path))) = paths.max_by_key(|(_, (levels, _))| *levels) else {
        return (levels_above(0, expr, absent), Vec::new());
    };
    path.push((index, below));
    (levels_above(below, expr, absent), path)
}

/// `expr` with at most about [`MOST_LEVELS`], unless that takes too many copies.
pub(super) fn balanced<'a>(expr: &Expr<'a>, absent: Absent<'_>) -> Option<Expr<'a>> {
    balance(expr.clone(), absent, &mut { MOST_COPIED })
}

/// Takes out a group from halfway down. The rest finds more where that group matches, or else
/// fewer, so the whole is `(wider AND group) OR narrower`, with the group negated in the second case.
fn balance<'a>(mut expr: Expr<'a>, absent: Absent<'_>, room: &mut usize) -> Option<Expr<'a>> {
    let (all, mut steps) = deepest_path(&expr, absent);
    if all <= MOST_LEVELS {
        return Some(expr);
    }
    *room = room.checked_sub(size(&expr))?;
    let (mut narrower, mut path) = (expr.clone(), Vec::new());
    let (mut group, mut left, mut is_negated) = (&expr, all, false);
    while !matches!(group, Expr::Group(_)) || left > all / 2 {
        is_negated ^= matches!(group, Expr::Not(_));
        let (index, below) = steps.pop()?;
        path.push(index);
        (group, left) = (&group.children()[index], below);
    }
    let sign = |it: Expr<'a>| if is_negated { it.negated() } else { it };
    let group = std::mem::replace(at(&mut expr, &path), sign(Expr::All));
    *at(&mut narrower, &path) = if is_negated { Expr::All } else { Expr::All.negated() };
    let [wider, group, narrower] =
        [expr, sign(group), narrower].map(|it| balance(it, absent, room));
    Some(Expr::Or(vec![Expr::And(vec![wider?, group?]), narrower?]))
}

fn at<'e, 'a>(expr: &'e mut Expr<'a>, path: &[usize]) -> &'e mut Expr<'a> {
    path.iter().fold(expr, |it, &index| &mut it.children_mut()[index])
}

fn size(expr: &Expr<'_>) -> usize {
    1 + expr.children().iter().map(size).sum::<usize>()
}
