//! Makes a plan fit an engine's limit on clauses.
//!
//! A plan that is too large is made compact: a repeated word counts once, and a list that every hit
//! must match keeps only the words that fit. Nothing else is dropped, since that would lose hits.

use std::borrow::Cow;
use std::collections::HashSet;

use bumpalo::Bump;
use querybox_meaning::words;
use querybox_messages::{Code, Diagnostics, say};
use querybox_query::expr::Value;

use crate::tree::*;

/// All the searches that one request counts may cost this many times the limit of one.
pub const COUNTING_BUDGETS: usize = 4;

/// A back end, as far as the budget needs to know it.
pub trait Writer {
    /// A finished query.
    type Output;

    /// The query for `plan` and its cost in clauses, unless that passes the limit. For a compact
    /// plan, it should save what clauses it can.
    fn write(&mut self, plan: &Plan<'_>, is_compact: bool) -> Option<(Self::Output, usize)>;

    /// How many tokens `word` is likely to become.
    fn tokens(&self, word: &Word<'_>) -> usize;

    /// The clauses that one token costs in `slot`.
    fn price(&self, slot: Slot) -> usize;
}

/// A query that fits.
pub struct Fitted<T> {
    /// The query.
    pub output: T,
    /// Its cost in clauses.
    pub cost: usize,
    /// The words that did not fit, in the first box that has any.
    left_out: Option<Origin>,
}

impl<T> Fitted<T> {
    /// Warns of the words that did not fit, if there are any.
    #[inline]
    pub fn warn(&self, diagnostics: &mut Diagnostics) {
        if let Some(origin) = self.left_out
            && let Some(warning) = diagnostics.warn_once(
                Code::WordsLeftOut,
                origin.box_index.map(|index| index as usize),
                origin.range(),
            )
        {
            warning.said = say::words_left_out();
        }
    }
}

/// Says that a search is refused for needing more than `limit` clauses.
pub fn refuse(limit: usize, diagnostics: &mut Diagnostics) {
    diagnostics.box_index = None;
    if let Some(error) = diagnostics.refuse(Code::TooManyClauses, 0..0) {
        error.said = say::too_many_clauses(limit);
    }
}

/// Writes `plan` in at most `limit` clauses, if that can be done.
#[inline]
pub fn fit<W: Writer>(plan: &Plan<'_>, limit: usize, writer: &mut W) -> Option<Fitted<W::Output>> {
    // Each member costs a clause, so a longer list than the limit need not be tried as it is.
    if plan.children().len() <= limit
        && let Some((output, cost)) = writer.write(plan, false)
    {
        return Some(Fitted { output, cost, left_out: None });
    }
    // The least that it can cost says how much room the rest of its words have.
    let least = compact(plan, limit, 0, writer)?;
    if least.left_out.is_some() {
        compact(plan, limit, limit - least.cost, writer)
    } else {
        Some(least)
    }
}

#[cold]
fn compact<W: Writer>(
    plan: &Plan<'_>,
    limit: usize,
    room: usize,
    writer: &mut W,
) -> Option<Fitted<W::Output>> {
    let arena = &crate::arena();
    let mut cutter = Cutter { arena, writer, room, unspent: Some(limit), left_out: None };
    let compact = cutter.alone(plan, true);
    let left_out = cutter.unspent.map(|_| cutter.left_out)?;
    writer.write(&compact, true).map(|(output, cost)| Fitted { output, cost, left_out })
}

struct Cutter<'p, 'w, W> {
    arena: &'p Bump,
    writer: &'w W,
    /// The clauses left for all but the first token of each list.
    room: usize,
    /// The limit less one token of each word that must stay, or `None` once it is passed.
    unspent: Option<usize>,
    left_out: Option<Origin>,
}

#[cfg(not(target_family = "wasm"))]
type Hashing = foldhash::fast::RandomState;
/// WebAssembly has nothing random to seed a hash with, so it needs no code for that.
#[cfg(target_family = "wasm")]
type Hashing = foldhash::fast::FixedState;

/// The words so far of one conjunction or disjunction.
struct Run<'p> {
    /// Each word's text, and all else that tells two words apart.
    seen: HashSet<(&'p str, Option<&'p str>, u64), Hashing>,
    has_cuttable: bool,
}

impl<'p, W: Writer> Cutter<'p, '_, W> {
    /// `is_needed` says whether every hit must match `plan`, so that to cut it only widens the search.
    fn alone(&mut self, plan: &'p Plan<'p>, is_needed: bool) -> Plan<'p> {
        let arena = self.arena;
        match *plan {
            Plan::And(and) => Plan::And(Conjunction {
                members: self.members(and.members, is_needed, &mut Run::new(plan)),
                ..and
            }),
            Plan::Or(parts) => Plan::Or(self.members(parts, false, &mut Run::new(plan))),
            Plan::Word(word) if is_needed => self.cut(&word, true).map_or(*plan, Plan::Word),
            Plan::Not(inner) => self.alone(inner, false).negated(arena),
            Plan::Boost(inner, weight) => {
                Plan::Boost(arena.alloc(self.alone(inner, false)), weight)
            }
            Plan::Group(group) => {
                let inner = self.alone(&group.inner, is_needed && group.kind != GroupKind::Alias);
                Plan::Group(arena.alloc(Group { inner, ..*group }))
            }
            Plan::Child(child) => {
                self.unspent = self.unspent.and_then(|left| left.checked_sub(1));
                Plan::Child(
                    arena.alloc(Child { inner: self.alone(&child.inner, is_needed), ..*child }),
                )
            }
            Plan::All | Plan::Word(_) | Plan::Exact(_) | Plan::WildPhrase(_) | Plan::Near(_) => {
                *plan
            }
        }
    }

    fn members(
        &mut self,
        all: &'p [Plan<'p>],
        is_needed: bool,
        run: &mut Run<'p>,
    ) -> &'p [Plan<'p>] {
        let mut kept = bumpalo::collections::Vec::with_capacity_in(all.len().min(16), self.arena);
        for member in all {
            let is_full =
                is_needed && run.has_cuttable && self.room == 0 && self.left_out.is_some();
            match member {
                _ if self.unspent.is_none() => break,
                Plan::Word(word @ Word { occur: Occur::Should, value: Value::Word(_), .. })
                    if is_full =>
                {
                    self.leave_out(word)
                }
                _ => kept.extend(self.member(member, is_needed, run)),
            }
        }
        kept.into_bump_slice()
    }

    fn spend(&mut self, word: &Word<'_>) {
        self.unspent = self.unspent.and_then(|left| left.checked_sub(self.writer.price(word.slot)));
    }

    fn member(
        &mut self,
        member: &'p Plan<'p>,
        is_needed: bool,
        run: &mut Run<'p>,
    ) -> Option<Plan<'p>> {
        match member {
            Plan::Word(word) if is_needed && word.occur == Occur::Should => {
                run.is_new(word, false).then_some(())?;
                self.cut(word, !std::mem::replace(&mut run.has_cuttable, true)).map(Plan::Word)
            }
            Plan::Word(word) => run.is_new(word, false).then(|| self.spend(word)).map(|()| *member),
            Plan::Not(Plan::Word(word)) => {
                run.is_new(word, true).then(|| self.spend(word)).map(|()| *member)
            }
            // The words of an aside belong to the list round it.
            Plan::Group(group) if group.kind == GroupKind::Aside => {
                let words =
                    if let Plan::And(and) = group.inner { and.members } else { member.children() };
                let members =
                    Some(self.members(words, is_needed, run)).filter(|kept| !kept.is_empty())?;
                let inner = Plan::And(Conjunction { field: group.field, is_list: true, members });
                Some(Plan::Group(self.arena.alloc(Group { inner, ..**group })))
            }
            _ => Some(self.alone(member, is_needed)),
        }
    }

    fn leave_out(&mut self, word: &Word<'_>) {
        let first = self.left_out.get_or_insert(word.origin);
        if first.box_index == word.origin.box_index {
            first.span =
                (first.span.0.min(word.origin.span.0), first.span.1.max(word.origin.span.1));
        }
    }

    /// As many of the tokens of `word` as there is room for. The first word of a list always keeps one.
    fn cut(&mut self, word: &Word<'p>, is_first: bool) -> Option<Word<'p>> {
        let Value::Word(text) = &word.value else { return Some(*word) };
        let (free, has_room) = (usize::from(is_first), is_first || self.room > 0);
        let (tokens, each) = if has_room {
            (self.writer.tokens(word), self.writer.price(word.slot))
        } else {
            (1, 1)
        };
        let affordable = self.room / each + free;
        if tokens <= affordable {
            self.room -= (tokens - free) * each;
            return Some(*word);
        }
        self.room = 0;
        self.leave_out(word);
        // A colon would have the kept part searched in two ways, at twice the cost.
        let end =
            (affordable > 0).then(|| words::starts(text).nth(affordable).unwrap_or(text.len()))?;
        let kept = text[..end].replace(querybox_syntax::lexical::is_key_operator, "-");
        let value = self.arena.alloc(Value::Word(Cow::Borrowed(self.arena.alloc_str(&kept))));
        Some(Word { value, simple_tokens: None, clean: None, ..*word })
    }
}

impl<'p> Run<'p> {
    fn new(plan: &Plan<'_>) -> Self {
        Run {
            seen: HashSet::with_capacity_and_hasher(
                plan.children().len().min(1024),
                Hashing::default(),
            ),
            has_cuttable: false,
        }
    }

    fn is_new(&mut self, word: &Word<'p>, is_negated: bool) -> bool {
        let (kind, amount) = match *word.value {
            Value::Phrase(_, slop) => (1, slop),
            Value::Fuzzy(_, edits) => (2, edits.into()),
            Value::Wildcard(_) => (3, 0),
            _ => (0, 0),
        };
        let sign = if is_negated { 2 } else { word.occur as u64 };
        let rest =
            (word.slot.field.index() as u64) << 32 | u64::from(amount) << 16 | kind << 8 | sign;
        self.seen.insert((word.value.text().unwrap_or_default(), word.weight, rest))
    }
}
