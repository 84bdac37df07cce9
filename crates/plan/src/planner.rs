//! Makes the plan of a reading. A part of which the index holds nothing gives `None` and is left
//! out, because on its own it would match no record and take the whole search with it.

use std::borrow::Cow;

use bumpalo::Bump;
use bumpalo::collections::Vec as ArenaVec;
use querybox_meaning::words::{self, Token, bounded_weight};
use querybox_meaning::{self as meaning, FieldType};
use querybox_messages::Diagnostics;
use querybox_query::expr::{self, Expr, Term, Value};
use querybox_query::{Config, FieldId, MinMatch, list};
use querybox_syntax::lexical::has_byte;

use crate::nested::Joins;
use crate::tree::*;
use crate::warnings::{Warning, is_too_complex};

/// Nested weights multiply, and Lucene refuses a product that overflows.
const MOST_BOOSTS: u8 = 4;

/// All that a plan depends on beside the reading.
#[derive(Clone, Copy)]
pub struct Rules<'p> {
    /// The configuration.
    pub config: &'p Config,
    /// The words that the index drops, as [`words::stop_list`] gives them.
    pub stop_words: &'p [String],
    /// Whether a list needs all its words where the configuration has no `mm`.
    pub unset_mm_is_all: bool,
}

type Plans<'p> = ArenaVec<'p, Plan<'p>>;

struct Planner<'p> {
    rules: Rules<'p>,
    arena: &'p Bump,
    joins: Joins<'p>,
    /// Whether no field is nested or has scripts, so that a term is searched in just its own.
    is_flat: bool,
    /// False where nothing else would be left, so that the words must be sent as they are.
    drops_words: bool,
    warnings: Vec<(Option<u32>, Warning<'p>)>,
    /// The ANDs and ORs so far that have a word. Each costs a clause, however it is cut.
    least_cost: usize,
}

/// What lies round an expression.
#[derive(Clone, Copy)]
struct Context {
    /// The field whose words form a list here.
    scope: FieldId,
    /// For a word that shares the `mm` of a list, the field that the list's script has chosen.
    listed_in: Option<FieldId>,
    /// The nested field whose child it is about, or else the default field.
    nest: FieldId,
    box_index: Option<u32>,
    boosts: u8,
    /// Inside an alias, or one reading of an ambiguous key, a searcher has lost nothing.
    is_silent: bool,
}

impl<'p> Rules<'p> {
    /// The plan of `expr`, unless it is plainly past the limit on clauses. `diagnostics` gets a
    /// warning of each part that is not searched as typed.
    #[inline]
    pub fn plan(
        self,
        expr: &'p Expr<'p>,
        arena: &'p Bump,
        diagnostics: &mut Diagnostics,
    ) -> Option<Plan<'p>> {
        let mut planner = Planner {
            rules: self,
            arena,
            is_flat: !self.config.has_nested() && !self.config.has_scripts(),
            joins: Joins::new(self.config, arena),
            drops_words: true,
            warnings: Vec::new(),
            least_cost: 0,
        };
        let top = Context {
            scope: FieldId::DEFAULT,
            listed_in: None,
            nest: FieldId::DEFAULT,
            box_index: None,
            boosts: 0,
            is_silent: false,
        };
        let mut plan = planner.plan(expr, top);
        if plan.is_none() {
            planner.drops_words = false;
            plan = planner.plan(expr, top).or(Some(Plan::All));
        }
        (!planner.is_over()).then_some(())?;
        for (box_index, warning) in planner.warnings {
            warning.report(box_index, self.config, diagnostics);
        }
        plan
    }

    /// Whether a list in `field` needs all its words.
    #[inline]
    pub fn needs_all(self, field: FieldId) -> bool {
        match self.config.min_match(field) {
            MinMatch::Unset => self.unset_mm_is_all,
            min_match => matches!(min_match, MinMatch::All),
        }
    }
}

impl<'p> Planner<'p> {
    fn plan(&mut self, expr: &'p Expr<'p>, context: Context) -> Option<Plan<'p>> {
        let earlier = self.warnings.len();
        let plan = match self.rules.config.has_nested() {
            true => self.in_its_nest(expr, context),
            false => self.plan_if_indexed(expr, context),
        };
        // Only the largest part that is left out gets a warning.
        if plan.is_none() {
            self.warnings.truncate(earlier);
        }
        plan
    }

    fn is_over(&self) -> bool {
        self.least_cost > self.rules.config.limits.clauses || self.joins.is_over()
    }

    /// A term or group of a child's field asks for one such child, unless that child is already open.
    #[inline(never)]
    fn in_its_nest(&mut self, expr: &'p Expr<'p>, context: Context) -> Option<Plan<'p>> {
        let (config, field) = (self.rules.config, expr.field().unwrap_or(FieldId::DEFAULT));
        let inner = match expr {
            Expr::Term(Term { value: Value::Exists, .. })
                if config.field(field).nested.is_some() =>
            {
                Plan::All
            }
            _ => self.plan_if_indexed(
                expr,
                Context { nest: config.nest_inside(context.nest, field), ..context },
            )?,
        };
        Some(
            config
                .opened(context.nest, field)
                .fold(inner, |inner, nest| self.joins.child(nest, inner)),
        )
    }

    fn plan_if_indexed(&mut self, expr: &'p Expr<'p>, context: Context) -> Option<Plan<'p>> {
        match expr {
            _ if self.is_over() => None,
            Expr::All => Some(Plan::All),
            Expr::Term(term) => self.term(term, context),
            Expr::Raw(raw) => Some(Plan::Exact(Exact {
                field: ExactField::Raw(&raw.field),
                value: &raw.value,
                spellings: &[],
            })),
            Expr::Alias(index) => self.alias(*index, context),
            Expr::List(parts) => self.list(parts, context),
            Expr::And(parts) => conjunction(context.scope, false, self.operands(parts, context)),
            Expr::Or(parts) => {
                let parts = self.operands(parts, context).into_bump_slice();
                (!parts.is_empty()).then_some(Plan::Or(parts))
            }
            Expr::Not(inner) => Some(self.plan(inner, context)?.negated(self.arena)),
            Expr::Required(inner) => self.plan(inner, context),
            Expr::Group(group) => self.group(group, context),
            Expr::Boost(inner, weight) => self.boost(inner, weight, Occur::Must, context),
            Expr::Near(operands, distance) => self.near(operands, *distance, context),
        }
    }

    fn alias(&mut self, index: usize, context: Context) -> Option<Plan<'p>> {
        let scope = FieldId::DEFAULT;
        let inside = Context { scope, nest: FieldId::DEFAULT, is_silent: true, ..context };
        let inner = self.plan(self.rules.config.aliases[index].expr.as_ref()?, inside)?;
        Some(self.grouped(scope, GroupKind::Alias, inner))
    }

    fn operands(&mut self, parts: &'p [Expr<'p>], context: Context) -> Plans<'p> {
        let mut plans = Plans::with_capacity_in(parts.len(), self.arena);
        for part in parts {
            match part {
                Expr::Term(term) if let Some(word) = self.plain(term, Occur::Must, context) => {
                    plans.push(Plan::Word(word))
                }
                _ if let Some(plan) = self.plan(part, context) => plans.push(plan),
                _ => self.note_left_out(part, context),
            }
        }
        self.least_cost += usize::from(plans.iter().any(|plan| matches!(plan, Plan::Word(_))));
        plans
    }

    fn note_left_out(&mut self, part: &'p Expr<'p>, context: Context) {
        if !context.is_silent && !self.is_over() {
            self.warnings.push((context.box_index, Warning::LeftOut(part)));
        }
    }

    fn group(&mut self, typed: &'p expr::Group<'p>, context: Context) -> Option<Plan<'p>> {
        let (mut inside, mut kind) =
            (Context { scope: typed.field, ..context }, GroupKind::Parentheses);
        inside.is_silent |= typed.kind == meaning::GroupKind::Either;
        if let meaning::GroupKind::Box(index) = typed.kind {
            (inside.box_index, kind) = (index.map(|index| index as u32), GroupKind::Box);
        }
        self.plan(&typed.inner, inside).map(|inner| self.grouped(typed.field, kind, inner))
    }

    fn boost(
        &mut self,
        inner: &'p Expr<'p>,
        weight: &'p str,
        occur: Occur,
        context: Context,
    ) -> Option<Plan<'p>> {
        let (weight, inside) = (
            bounded_weight(weight),
            Context { boosts: context.boosts.saturating_add(1), ..context },
        );
        Some(match self.plan(inner, inside)? {
            Plan::Word(word) => Plan::Word(Word { weight: Some(weight), occur, ..word }),
            inner if inside.boosts > MOST_BOOSTS => inner,
            inner => Plan::Boost(self.arena.alloc(inner), weight),
        })
    }

    fn list(&mut self, parts: &'p [Expr<'p>], context: Context) -> Option<Plan<'p>> {
        let mut members = Plans::with_capacity_in(parts.len(), self.arena);
        let field = list::field_of_words(parts, context.scope, self.rules.config);
        let context = Context { listed_in: (field != context.scope).then_some(field), ..context };
        if field == context.scope && self.rules.needs_all(field) {
            for part in parts {
                match part {
                    Expr::Term(term)
                        if term.field == context.scope
                            && let Some(word) = self.plain(term, Occur::Should, context) =>
                    {
                        members.push(Plan::Word(word))
                    }
                    Expr::Required(inner)
                        if let Expr::Term(term) = &**inner
                            && let Some(word) = self.plain(term, Occur::Must, context) =>
                    {
                        members.push(Plan::Word(word))
                    }
                    _ => self.add_member(part, context, &mut members),
                }
            }
        } else if !self.rules.needs_all(field)
            && parts.iter().any(|part| part.identifier_words().is_some())
        {
            return self.citation(parts, context);
        } else {
            list::members(parts, &mut |part| self.add_member(part, context, &mut members));
        }
        conjunction(field, true, members)
    }

    /// The fast path, for a word or phrase in ASCII that the index holds in its usual fields.
    #[cfg_attr(not(any(debug_assertions, target_family = "wasm")), inline(always))]
    fn plain(&self, term: &'p Term<'p>, occur: Occur, context: Context) -> Option<Word<'p>> {
        let (Value::Word(text) | Value::Phrase(text, _)) = &term.value else { return None };
        let config = self.rules.config;
        if !self.is_flat || !list::is_word(term, config) || list::uses_phrase_fields(term, config) {
            return None;
        }
        let word = Word::new(Slot { field: term.field, is_for_phrases: false }, &term.value);
        let is_ascii = word.simple_tokens.is_some() || !has_byte(text, |byte| !byte.is_ascii());
        if !is_ascii || self.is_dropped(text) {
            return None;
        }
        Some(Word {
            occur,
            origin: Origin { box_index: context.box_index, span: term.span },
            ..word
        })
    }

    /// Under a loose `mm`, a citation must find a record that lacks its identifier. So in
    /// `peat bog 0306406152 year:1990` the ISBN is required, or else it is one more word of the list.
    #[inline(never)]
    fn citation(&mut self, parts: &'p [Expr<'p>], context: Context) -> Option<Plan<'p>> {
        let (mut as_identifiers, mut as_words, mut others) =
            std::array::from_fn(|_| Plans::new_in(self.arena)).into();
        list::members(parts, &mut |part| {
            let words = part.identifier_words().map(Expr::listed);
            if words.is_none() && !list::shares_mm(part, context.scope, self.rules.config) {
                return self.add_member(part, context, &mut others);
            }
            self.add_member(part, context, &mut as_identifiers);
            for word in words.unwrap_or(std::slice::from_ref(part)) {
                self.add_member(word, context, &mut as_words);
            }
        });
        let readings = [as_identifiers, as_words]
            .map(|members| conjunction(context.listed_in.unwrap_or(context.scope), true, members));
        let either = Plan::Or(self.slice(readings.into_iter().flatten()));
        if others.is_empty() {
            return Some(either);
        }
        others.insert(0, either);
        conjunction(context.scope, false, others)
    }

    #[inline(never)]
    fn add_member(&mut self, part: &'p Expr<'p>, context: Context, members: &mut Plans<'p>) {
        match self.member(part, context) {
            Some(plan) => members.push(plan),
            // No one misses a stop word among the other words of a list.
            None if matches!(part, Expr::Term(Term { field, .. }) if *field == context.scope) => {}
            None if matches!(part, Expr::Group(group) if group.field == context.scope) => {}
            None => self.note_left_out(part, context),
        }
    }

    #[inline]
    fn member(&mut self, part: &'p Expr<'p>, context: Context) -> Option<Plan<'p>> {
        match part {
            _ if !list::shares_mm(part, context.scope, self.rules.config) => {
                self.plan(part, Context { listed_in: None, ..context })
            }
            Expr::Term(term) => self.word(term, Occur::Should, context).map(Plan::Word),
            Expr::Boost(inner, weight) => self.boost(inner, weight, Occur::Should, context),
            _ => self.aside(part, context),
        }
    }

    fn aside(&mut self, aside: &'p Expr<'p>, context: Context) -> Option<Plan<'p>> {
        let inner = self.member(aside.children().first()?, context)?;
        Some(self.grouped(context.scope, GroupKind::Aside, inner))
    }

    #[inline]
    fn term(&mut self, term: &'p Term<'p>, context: Context) -> Option<Plan<'p>> {
        match &term.value {
            _ if let Some(word) = self.plain(term, Occur::Must, context) => Some(Plan::Word(word)),
            _ if list::is_word(term, self.rules.config) => {
                self.word(term, Occur::Must, context).map(Plan::Word)
            }
            Value::WildPhrase(pattern, slop) => {
                Some(self.wild_phrase(term, pattern, *slop, context))
            }
            _ => self.exact(term, context),
        }
    }

    #[inline]
    fn word(&mut self, term: &'p Term<'p>, occur: Occur, context: Context) -> Option<Word<'p>> {
        let value = match &term.value {
            Value::Word(text) | Value::Phrase(text, _) if self.is_dropped(text) => return None,
            Value::Wildcard(text) | Value::Fuzzy(text, _) if self.is_too_complex(term, context) => {
                self.arena.alloc(Value::Word(self.kept(&words::as_typed(text))))
            }
            value => value,
        };
        Some(self.word_of(term, value, occur, context))
    }

    #[inline]
    fn word_of(
        &self,
        term: &Term<'_>,
        value: &'p Value<'p>,
        occur: Occur,
        context: Context,
    ) -> Word<'p> {
        let config = self.rules.config;
        let clean = value.text().and_then(|text| config.clean_spelling(text));
        let field = context.listed_in.unwrap_or_else(|| list::field_of(term, config));
        let slot = Slot { field, is_for_phrases: list::uses_phrase_fields(term, config) };
        Word {
            clean: clean.map(|clean| &*self.arena.alloc(value.with_text(self.kept(&clean)))),
            origin: Origin { box_index: context.box_index, span: term.span },
            occur,
            ..Word::new(slot, value)
        }
    }

    fn exact(&mut self, term: &'p Term<'p>, context: Context) -> Option<Plan<'p>> {
        let (config, field) = (self.rules.config, self.rules.config.field(term.field));
        let is_text = field.field_type == FieldType::Text;
        let spellings = match &term.value {
            Value::Word(text) | Value::Phrase(text, _) if is_text && self.is_dropped(text) => {
                return None;
            }
            Value::Word(text) | Value::Phrase(text, _) => match field.identifier {
                Some(scheme) => scheme.forms(text),
                None => config
                    .clean_spelling(text)
                    .map(|clean| vec![text.to_string(), clean])
                    .unwrap_or_default(),
            },
            Value::Wildcard(text) | Value::Fuzzy(text, _) if self.is_too_complex(term, context) => {
                vec![words::as_typed(text)]
            }
            _ => Vec::new(),
        };
        let spellings = self.slice(spellings.iter().map(|text| &*self.arena.alloc_str(text)));
        let field =
            if is_text { ExactField::Text(term.field) } else { ExactField::Typed(term.field) };
        Some(Plan::Exact(Exact { field, value: &term.value, spellings }))
    }

    #[inline(never)]
    fn wild_phrase(
        &mut self,
        term: &'p Term<'p>,
        pattern: &str,
        slop: u16,
        context: Context,
    ) -> Plan<'p> {
        let typed = self.word_of(
            term,
            self.arena.alloc(Value::Phrase(self.kept(&words::as_typed(pattern)), slop)),
            Occur::Must,
            context,
        );
        let mut tokens =
            self.tokens(self.rules.config.clean_spelling(pattern).as_deref().unwrap_or(pattern));
        if self.is_too_complex(term, context) || !tokens.iter().flatten().any(|token| token.is_wild)
        {
            tokens = &[];
        }
        Plan::WildPhrase(self.arena.alloc(WildPhrase { typed, tokens, slop }))
    }

    #[inline(never)]
    fn near(
        &mut self,
        operands: &'p [Expr<'p>; 2],
        distance: u16,
        context: Context,
    ) -> Option<Plan<'p>> {
        let (mut field, mut typed) = (context.scope, String::new());
        let sides = operands.each_ref().map(|operand| {
            let mut side = Vec::new();
            operand.each_term(&mut |term| {
                field = term.field;
                typed.extend(term.value.text());
                side.extend(self.spellings(term, context));
            });
            self.slice(side)
        });
        // With nothing of one side in the index, there is no place to compare the other's with.
        if sides.iter().any(|side| side.is_empty()) {
            return self.operands(operands, context).pop();
        }
        let field = self.rules.config.for_script(field, &typed);
        Some(Plan::Near(self.arena.alloc(Near { field, sides, distance })))
    }

    fn spellings(&mut self, term: &'p Term<'p>, context: Context) -> Vec<Operand<'p>> {
        let Some(word) = self.word(term, Occur::Must, context) else { return Vec::new() };
        let operand = |value: &Value<'_>| {
            let pattern = match value {
                Value::Wildcard(pattern) => pattern.to_string(),
                word => words::as_pattern(word.text().unwrap_or_default()),
            };
            Operand {
                text: self.arena.alloc_str(&words::as_typed(&pattern)),
                tokens: self.tokens(&pattern),
                origin: word.origin,
            }
        };
        word.clean.into_iter().chain([word.value]).map(operand).collect()
    }

    fn tokens(&self, pattern: &str) -> Tokens<'p> {
        self.slice(words::tokens(pattern).into_iter().map(|Token { text, is_wild }| {
            let is_kept = is_wild || !words::is_unindexed(&text, self.rules.stop_words);
            is_kept.then(|| Token { text: &*self.arena.alloc_str(&text), is_wild })
        }))
    }

    fn kept(&self, text: &str) -> Cow<'p, str> {
        Cow::Borrowed(self.arena.alloc_str(text))
    }

    fn slice<T: Copy>(&self, items: impl IntoIterator<Item = T>) -> &'p [T] {
        ArenaVec::from_iter_in(items, self.arena).into_bump_slice()
    }

    fn grouped(&self, field: FieldId, kind: GroupKind, inner: Plan<'p>) -> Plan<'p> {
        Plan::Group(self.arena.alloc(Group { field, kind, inner }))
    }

    #[inline]
    fn is_dropped(&self, text: &str) -> bool {
        self.drops_words && words::is_unindexed(text, self.rules.stop_words)
    }

    /// Whether Lucene would refuse to expand `term`, of which the searcher is then warned.
    fn is_too_complex(&mut self, term: &'p Term<'p>, context: Context) -> bool {
        let is_too_complex = is_too_complex(&term.value);
        self.warnings
            .extend(is_too_complex.then_some((context.box_index, Warning::TooComplex(term))));
        is_too_complex
    }
}

fn conjunction(field: FieldId, is_list: bool, members: Plans<'_>) -> Option<Plan<'_>> {
    let members = members.into_bump_slice();
    (!members.is_empty()).then_some(Plan::And(Conjunction { field, is_list, members }))
}
