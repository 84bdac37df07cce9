//! Gives a flat run of terms and operators its shape, and says so where that may surprise.

use std::ops::Range;

use querybox_data::shortened;
use querybox_messages::{Code, Severity, say};
use querybox_syntax::Edit;

use super::sequence::{Joint, Link, Links, Run};
use super::{Reader, Scope};
use crate::expr::Expr;
use crate::{FieldId, print};

const MOST_GROUPS: usize = 500;

impl<'a> Reader<'a, '_> {
    /// Joins the terms of `run`. `sound` is their text, unless it has errors that a hint would only add to.
    #[inline(never)]
    pub(super) fn apply_precedence(
        &mut self,
        run: &mut Run<'a, '_>,
        sound: Option<Range<usize>>,
        scope: Scope,
    ) -> Expr<'a> {
        let (mut terms, links, joints) =
            (std::mem::take(&mut run.terms), &mut run.links, &run.joints);
        if !run.has_operator {
            return list(terms);
        }
        let count = terms.len();

        let syntax = &self.config.syntax;
        let trap = joints
            .iter()
            .position(|joint| joint.is_or && is_adjacent_negation(&terms, links, joint.index - 1));
        let trap = trap.filter(|_| !syntax.and_first);
        if syntax.lift_not {
            (terms, *links) = lift_negations(terms, std::mem::take(links));
        }
        let tighter =
            if syntax.and_first { [Link::And, Link::Adjacent] } else { [Link::Or, Link::And] };
        for link in tighter {
            let alike = links[1..].iter().filter(|other| **other == link).count();
            if 0 < alike && alike + 1 < links.len() {
                fold(&mut terms, links, link, scope);
            }
        }
        // One kind of link is left.
        let expr = join(terms, links.get(1).copied().unwrap_or(Link::Adjacent), scope);

        let ors = joints.iter().filter(|joint| joint.is_or).count();
        match (sound, trap) {
            (Some(_), Some(_)) if syntax.lift_not => {}
            (Some(_), Some(trap)) => self.not_before_or(&joints[trap..]),
            (Some(text), None) if ors > 0 && ors < count - 1 => {
                self.mixed_operators(&expr, scope.field, joints, &text, count)
            }
            _ => {}
        }
        expr
    }

    fn not_before_or(&mut self, joints: &[Joint]) {
        let negation = joints[0].before.clone();
        let chain = joints
            .iter()
            .zip(joints[0].index..)
            .take_while(|(joint, index)| joint.is_or && joint.index == *index)
            .count();
        let close = self.closer(joints[chain - 1].after.end, ")");
        let operand = joints[0].before_operand;
        let range = negation.start..joints[0].operator.end;
        let Some(warning) = self.diagnostics.add(Code::NotBeforeOr, Severity::Warning, range)
        else {
            return;
        };
        warning.said = say::not_before_or();
        if let Some(start) = operand {
            warning.fix(
                say::exclude_alternatives(),
                vec![Edit::new(start..start, "("), close.clone()],
            );
        }
        warning
            .fix(say::keep_reading(), vec![Edit::new(negation.start..negation.start, "("), close]);
    }

    fn mixed_operators(
        &mut self,
        expr: &Expr<'_>,
        field: FieldId,
        joints: &[Joint],
        text: &Range<usize>,
        count: usize,
    ) {
        let Some(first) = joints.iter().find(|joint| joint.is_or) else { return };
        if self.diagnostics.is_full() {
            self.diagnostics.add(Code::MixedOperators, Severity::Hint, first.operator.clone());
            return;
        }
        let fixes = [
            (say::group_ors(), or_chains(joints)),
            (say::group_others(), runs_between_ors(joints, text, count)),
        ];
        // No one would click a fix of thousands of edits, and an answer would have to carry it.
        let parenthesised = |range: &Range<usize>| {
            [Edit::new(range.start..range.start, "("), self.closer(range.end, ")")]
        };
        let fixes = fixes.into_iter().filter(|(_, groups)| groups.len() <= MOST_GROUPS);
        let fixes: Vec<_> = fixes
            .map(|(label, groups)| (label, groups.iter().flat_map(parenthesised).collect()))
            .collect();
        let reading = print::start_of_explicit(expr, field, self.config);
        let Some(hint) =
            self.diagnostics.add(Code::MixedOperators, Severity::Hint, first.operator.clone())
        else {
            return;
        };
        hint.said = say::mixed_operators(shortened(&reading, 120).into_owned());
        fixes.into_iter().for_each(|(label, edits)| hint.fix(label, edits));
        if self.config.syntax.and_first {
            hint.fixes.reverse();
        }
    }
}

/// The text of each chain of terms that are joined by OR.
fn or_chains(joints: &[Joint]) -> Vec<Range<usize>> {
    let chains =
        joints.chunk_by(|one, next| one.is_or && next.is_or && next.index == one.index + 1);
    chains
        .filter(|chain| chain[0].is_or)
        .map(|chain| chain[0].before.start..chain[chain.len() - 1].after.end)
        .collect()
}

/// The text of each run of several terms with no OR in it, among the `count` terms of `text`.
fn runs_between_ors(joints: &[Joint], text: &Range<usize>, count: usize) -> Vec<Range<usize>> {
    let (mut runs, mut start, mut first) = (Vec::new(), text.start, 0);
    for joint in joints.iter().filter(|joint| joint.is_or) {
        runs.extend((joint.index - first > 1).then_some(start..joint.before.end));
        (start, first) = (joint.after.start, joint.index);
    }
    runs.extend((count - first > 1).then_some(start..text.end));
    runs
}

/// Whether the term at `index` is a negation with a term, and no operator, before it.
fn is_adjacent_negation(terms: &[Expr<'_>], links: &[Link], index: usize) -> bool {
    index > 0 && links[index] == Link::Adjacent && matches!(terms[index], Expr::Not(_))
}

/// Moves the negations that stand between a term and an OR to after that OR's last operand.
fn lift_negations<'a>(terms: Vec<Expr<'a>>, links: Links) -> (Vec<Expr<'a>>, Links) {
    let (mut out, mut lifted) = (Vec::new(), Vec::new());
    // How many of `out` come before the negations at its end.
    let (mut kept, mut follows_a_term) = (0, false);
    for (term, link) in terms.into_iter().zip(links) {
        if link == Link::Adjacent && term.is_nothing() && !out.is_empty() {
            continue;
        }
        if link == Link::Or {
            lifted.extend(out.drain(kept..));
        }
        let steps_aside = follows_a_term && link == Link::Adjacent && matches!(term, Expr::Not(_));
        if link == Link::Adjacent && !steps_aside {
            out.splice(kept..kept, lifted.drain(..));
        }
        follows_a_term |= !term.is_nothing();
        out.push((term, link));
        if !steps_aside {
            kept = out.len();
        }
    }
    out.splice(kept..kept, lifted);
    out.into_iter().unzip()
}

/// Replaces each run of terms that `link` joins with one term.
fn fold(terms: &mut Vec<Expr<'_>>, links: &mut Links, link: Link, scope: Scope) {
    let (mut read, mut written) = (0, 0);
    while read < terms.len() {
        let length = 1 + links[read + 1..].iter().take_while(|other| **other == link).count();
        if length > 1 {
            let run = terms[read..read + length]
                .iter_mut()
                .map(|term| std::mem::replace(term, Expr::NOTHING));
            terms[written] = join(run.collect(), link, scope);
        } else if written < read {
            terms.swap(written, read);
        }
        links[written] = links[read];
        (read, written) = (read + length, written + 1);
    }
    terms.truncate(written);
    links.truncate(written);
}

fn join(mut terms: Vec<Expr<'_>>, link: Link, scope: Scope) -> Expr<'_> {
    if link == Link::Adjacent {
        return list(terms);
    }
    let make = if link == Link::And { Expr::And } else { Expr::Or };

    for words in terms.iter_mut().filter(|term| matches!(term, Expr::List(_))) {
        *words = scope.operand(std::mem::replace(words, Expr::NOTHING));
    }
    Expr::join(make, terms)
}

/// Adjacent terms, where one that is several words adds them all.
pub(super) fn list(mut terms: Vec<Expr<'_>>) -> Expr<'_> {
    if terms.len() < 2 {
        return terms.pop().unwrap_or(Expr::NOTHING);
    }
    if !terms.iter().any(|term| matches!(term, Expr::List(_))) {
        return Expr::List(terms);
    }
    let mut flat = Vec::with_capacity(terms.len() + 2);
    for term in terms {
        match term {
            Expr::List(words) => flat.extend(words),
            term => flat.push(term),
        }
    }
    Expr::join(Expr::List, flat)
}
