//! Makes a plan fit an engine's limit on clauses.
//!
//! A plan that is too large is made compact: a repeated word counts once, and a list that every hit
//! must match keeps only the words that fit. Nothing else is dropped, since that would lose hits.

use std::collections::HashSet;
use std::hash::{Hash, Hasher};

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

    /// How many tokens `word` is likely to become, and the clauses that each of them costs.
    fn price(&mut self, word: &Word<'_>) -> (usize, usize);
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
    let least = compact(plan, 0, writer)?;
    if least.left_out.is_some() { compact(plan, limit - least.cost, writer) } else { Some(least) }
}

#[cold]
fn compact<W: Writer>(plan: &Plan<'_>, room: usize, writer: &mut W) -> Option<Fitted<W::Output>> {
    let mut cutter = Cutter { room, left_out: None, price: &mut |word| writer.price(word) };
    let compact = cutter.alone(plan, true);
    let left_out = cutter.left_out;
    writer.write(&compact, true).map(|(output, cost)| Fitted { output, cost, left_out })
}

struct Cutter<'c> {
    /// The clauses left for all but the first token of each list.
    room: usize,
    left_out: Option<Origin>,
    price: &'c mut dyn FnMut(&Word<'_>) -> (usize, usize),
}

/// The words so far of one conjunction or disjunction.
struct Run<'p> {
    seen: HashSet<Seen<'p>>,
    has_cuttable: bool,
}

/// A word's text, and all else that tells two words apart. For speed, a plain word hashes
/// its text alone.
#[derive(PartialEq, Eq)]
struct Seen<'p>(&'p str, (bool, Occur, Slot, Option<&'p str>, char, u16));

impl Hash for Seen<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write(self.0.as_bytes());
        // One word under thousands of weights or slops must not make one long chain.
        if let (.., weight, _, amount) = self.1
            && (weight.is_some() || amount > 0)
        {
            (weight, amount).hash(state);
        }
    }
}

impl Cutter<'_> {
    /// `is_needed` says whether every hit must match `plan`, so that to cut it only widens the search.
    fn alone<'p>(&mut self, plan: &'p Plan<'p>, is_needed: bool) -> Plan<'p> {
        let mut members = |members: &'p [Plan<'p>], is_needed| {
            let mut run =
                Run { seen: HashSet::with_capacity(members.len().min(1024)), has_cuttable: false };
            members.iter().filter_map(|member| self.member(member, is_needed, &mut run)).collect()
        };
        match plan {
            Plan::And(and) => {
                Plan::And(Conjunction { members: members(&and.members, is_needed), ..*and })
            }
            Plan::Or(parts) => Plan::Or(members(parts, false)),
            Plan::Word(word) if is_needed => {
                self.cut(word, true).map_or_else(|| plan.clone(), Plan::Word)
            }
            Plan::Not(inner) => self.alone(inner, false).negated(),
            Plan::Boost(inner, weight) => Plan::Boost(Box::new(self.alone(inner, false)), weight),
            Plan::Group(group) => {
                let inner = self.alone(&group.inner, is_needed && group.kind != GroupKind::Alias);
                Plan::Group(Box::new(Group { inner, ..**group }))
            }
            Plan::All | Plan::Word(_) | Plan::Exact(_) | Plan::WildPhrase(_) | Plan::Near(_) => {
                plan.clone()
            }
        }
    }

    fn member<'p>(
        &mut self,
        member: &'p Plan<'p>,
        is_needed: bool,
        run: &mut Run<'p>,
    ) -> Option<Plan<'p>> {
        match member {
            Plan::Word(word) if is_needed && word.occur == Occur::Should => {
                let is_full = self.room == 0 && run.has_cuttable && self.left_out.is_some();
                if is_full && matches!(word.value, Value::Word(_)) {
                    self.leave_out(word);
                    return None;
                }
                run.is_new(word, false).then_some(())?;
                self.cut(word, !std::mem::replace(&mut run.has_cuttable, true)).map(Plan::Word)
            }
            Plan::Word(word) => run.is_new(word, false).then(|| member.clone()),
            Plan::Not(inner) if let Plan::Word(word) = &**inner => {
                run.is_new(word, true).then(|| member.clone())
            }
            // The words of an aside belong to the list round it.
            Plan::Group(group) if group.kind == GroupKind::Aside => {
                let words = if let Plan::And(and) = &group.inner {
                    &and.members
                } else {
                    member.children()
                };
                let members: Vec<_> =
                    words.iter().filter_map(|word| self.member(word, is_needed, run)).collect();
                (!members.is_empty()).then_some(())?;
                let inner = Plan::And(Conjunction { field: group.field, is_list: true, members });
                Some(Plan::Group(Box::new(Group { inner, ..**group })))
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
    fn cut<'p>(&mut self, word: &Word<'p>, is_first: bool) -> Option<Word<'p>> {
        let Value::Word(text) = &word.value else { return Some(word.clone()) };
        let (free, has_room) = (usize::from(is_first), is_first || self.room > 0);
        let (tokens, each) = if has_room { (self.price)(word) } else { (1, 1) };
        let affordable = self.room / each + free;
        if tokens <= affordable {
            self.room -= (tokens - free) * each;
            return Some(word.clone());
        }
        self.room = 0;
        self.leave_out(word);
        // A colon would have the kept part searched in two ways, at twice the cost.
        let end =
            (affordable > 0).then(|| words::starts(text).nth(affordable).unwrap_or(text.len()))?;
        let kept = text[..end].replace(querybox_syntax::lexical::is_key_operator, "-");
        Some(Word { value: Value::Word(kept.into()), clean: None, ..*word })
    }
}

impl<'p> Run<'p> {
    fn is_new(&mut self, word: &'p Word<'p>, is_negated: bool) -> bool {
        let (kind, amount) = match word.value {
            Value::Phrase(_, slop) => ('"', slop),
            Value::Fuzzy(_, edits) => ('~', edits.into()),
            Value::Wildcard(_) => ('*', 0),
            _ => (' ', 0),
        };
        let rest = (is_negated, word.occur, word.slot, word.weight, kind, amount);
        self.seen.insert(Seen(word.value.text().unwrap_or_default(), rest))
    }
}
