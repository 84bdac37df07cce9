//! Says what a reading means, in whole clauses of the searcher's language.
//!
//! A negation is carried down to each condition, so that no clause needs a "not" before it.

use std::ops::Bound;

use querybox_data::case;
use querybox_meaning::words::{as_typed, has_content};
use querybox_meaning::{FieldType, Point};
use querybox_messages::{Argument, Catalogue, Message, say};
use querybox_query::expr::{Expr, Term, Value};
use querybox_query::value::Interval;
use querybox_query::{Config, FieldId, MinMatch, list};

use crate::wording::Wording;

/// One sentence, such as `Title has “dune”, and Year is at least 1965.`
///
/// `unset_mm_is_all` says whether the engine needs all the words of a list that has no `mm`.
pub fn explain(expr: &Expr<'_>, wording: Wording<'_>, unset_mm_is_all: bool) -> String {
    let conditions = Explainer::new(wording, unset_mm_is_all).clause(expr, FieldId::DEFAULT);
    wording.catalogue.word(&say::sentence(capitalised(&conditions)))
}

/// The same without its capital and full stop, for a condition that stands in `scope`.
pub(crate) fn clause(expr: &Expr<'_>, scope: FieldId, wording: Wording<'_>) -> String {
    Explainer::new(wording, false).clause(expr, scope)
}

pub(crate) fn capitalised(clause: &str) -> String {
    let (open, rest) = clause.split_at(clause.bytes().take_while(|&byte| byte == b'(').count());
    let (first, rest) = rest.split_at(rest.chars().next().map_or(0, char::len_utf8));
    [open, &case::upper(first), rest].concat()
}

struct Explainer<'c> {
    wording: Wording<'c>,
    config: &'c Config,
    catalogue: &'c Catalogue,
    unset_mm_is_all: bool,
}

#[derive(Clone, Copy)]
struct Context {
    scope: FieldId,
    /// The nested field whose child is being described, or else the default field.
    nest: FieldId,
    /// False under an odd number of negations.
    holds: bool,
    /// Whether several conditions need parentheses round them here.
    is_nested: bool,
}

/// How many of some values a record must have.
#[derive(Clone, Copy, PartialEq)]
enum Amount {
    All,
    Any,
    Enough,
}

impl<'c> Explainer<'c> {
    fn new(wording: Wording<'c>, unset_mm_is_all: bool) -> Self {
        Explainer { wording, config: wording.config, catalogue: wording.catalogue, unset_mm_is_all }
    }

    fn clause(&self, expr: &Expr<'_>, scope: FieldId) -> String {
        self.expr(
            expr,
            Context { scope, nest: self.config.nest_of(scope), holds: true, is_nested: false },
        )
    }

    fn expr(&self, expr: &Expr<'_>, context: Context) -> String {
        self.catalogue.word(&match expr {
            _ if let Some(nest) = self.child_asked_by(expr, context) => {
                self.child(expr, nest, context)
            }
            Expr::Group(_) if let Some(words) = expr.identifier_words() => {
                return self.identifier(expr, words, context);
            }
            Expr::Group(group) => {
                return self.expr(&group.inner, Context { scope: group.field, ..context });
            }
            Expr::Required(inner) | Expr::Boost(inner, _) => return self.expr(inner, context),
            Expr::Not(inner) => {
                return self.expr(inner, Context { holds: !context.holds, ..context });
            }
            Expr::List(parts) => return self.list(parts, context),
            Expr::And(parts) => {
                return self.joined(
                    self.runs(&Vec::from_iter(parts), Amount::All, context),
                    Amount::All,
                    context,
                );
            }
            Expr::Or(parts) => {
                return self.joined(
                    self.runs(&Vec::from_iter(parts), Amount::Any, context),
                    Amount::Any,
                    context,
                );
            }
            _ => self.condition(expr, context.holds),
        })
    }

    /// The outermost child that `expr` asks for. Of `contributor:tol`, the plain clause says enough.
    fn child_asked_by(&self, expr: &Expr<'_>, context: Context) -> Option<FieldId> {
        let nest = self.config.opened(context.nest, expr.field()?).last()?;
        (!matches!(expr, Expr::Term(term) if term.field == nest)).then_some(nest)
    }

    #[inline(never)]
    fn child(&self, expr: &Expr<'_>, nest: FieldId, context: Context) -> Message {
        let conditions =
            self.expr(expr, Context { nest, holds: true, is_nested: false, ..context });
        let label = self.config.label(nest);
        if context.holds {
            say::has_child(conditions, label)
        } else {
            say::has_no_child(conditions, label)
        }
    }

    #[inline(never)]
    fn condition(&self, expr: &Expr<'_>, holds: bool) -> Message {
        match expr {
            Expr::Term(term) if self.is_text(term.field) && term.value.text().is_some() => {
                self.has(&[term], Amount::All, holds)
            }
            Expr::Term(term) => {
                self.is(self.subject(term.field), &term.value, self.value(term), holds)
            }
            Expr::Raw(raw) => self.is(
                raw.field.clone().into(),
                &raw.value,
                self.word(raw.value.text().unwrap_or_default()),
                holds,
            ),
            Expr::Near(operands, distance) => self.near(operands, *distance, holds),
            Expr::Alias(index) => {
                let alias = &self.config.aliases[*index];
                let label =
                    Argument::Label { name: alias.name.clone(), label: alias.label.clone() };
                if holds { say::alias_applies(label) } else { say::alias_applies_not(label) }
            }
            _ if holds => say::everything(),
            _ => say::nothing(),
        }
    }

    fn identifier(&self, group: &Expr<'_>, words: &Expr<'_>, context: Context) -> String {
        let parts = group.children().iter().flat_map(Expr::children).take(1).chain([words]);
        self.joined(
            parts.map(|part| self.expr(part, Context { is_nested: true, ..context })).collect(),
            Amount::Any,
            context,
        )
    }

    /// The words of a list go into one clause, wherever they stand in it.
    #[inline(never)]
    fn list(&self, parts: &[Expr<'_>], context: Context) -> String {
        let (mut words, mut rest) = (Vec::new(), Vec::new());
        list::members(
            parts,
            &mut |member| match list::shares_mm(member, context.scope, self.config) {
                true => member.each_term(&mut |term| words.push(term)),
                false => rest.push(member),
            },
        );
        if !rest.is_empty() || words.iter().any(|term| term.value.text().is_some_and(has_content)) {
            words.retain(|term| term.value.text().is_some_and(has_content));
        }
        let amount =
            match self.config.min_match(list::field_of_words(parts, context.scope, self.config)) {
                MinMatch::All => Amount::All,
                MinMatch::Unset if self.unset_mm_is_all => Amount::All,
                min_match if min_match.fixed() == Some(1) => Amount::Any,
                _ => Amount::Enough,
            };
        let mut clauses = Vec::from_iter(
            (!words.is_empty())
                .then(|| self.catalogue.word(&self.has(&words, amount, context.holds))),
        );
        clauses.extend(self.runs(
            &rest,
            Amount::All,
            Context { is_nested: context.is_nested || !clauses.is_empty(), ..context },
        ));
        self.joined(clauses, Amount::All, context)
    }

    /// A clause for each part, but one for each run of terms in the same field.
    #[inline(never)]
    fn runs(&self, parts: &[&Expr<'_>], amount: Amount, context: Context) -> Vec<String> {
        fn term<'e>(expr: &'e Expr<'e>) -> Option<&'e Term<'e>> {
            if let Expr::Term(term) = expr { Some(term) } else { None }
        }
        let field = |part: &Expr<'_>| {
            let is_listable = |term: &&Term<'_>| match &term.value {
                Value::Interval(interval) => {
                    amount == Amount::Any
                        && matches!(**interval, Interval::Exactly(Point::Number(_)))
                }
                value => {
                    value.text().is_some() && (self.is_text(term.field) || amount == Amount::Any)
                }
            };
            let is_one_record =
                |field: &FieldId| self.config.nest_inside(context.nest, *field) == context.nest;
            term(part).filter(is_listable).map(|term| term.field).filter(is_one_record)
        };
        let is_nested = context.is_nested || parts.len() > 1;
        let mut clauses = Vec::new();
        for run in parts.chunk_by(|a, b| field(a).is_some() && field(a) == field(b)) {
            clauses.push(match run {
                [only] => self.expr(only, Context { is_nested, ..context }),
                _ => self.catalogue.word(&self.has(
                    &run.iter().filter_map(|part| term(part)).collect::<Vec<_>>(),
                    amount,
                    context.holds,
                )),
            });
        }
        clauses
    }

    fn joined(&self, mut clauses: Vec<String>, amount: Amount, context: Context) -> String {
        let needs_parentheses = context.is_nested && clauses.len() > 1;
        let joined = self.join(&mut clauses, (amount == Amount::All) == context.holds);
        if needs_parentheses { format!("({joined})") } else { joined }
    }

    /// Joins by halves, so that a long run costs neither deep recursion nor quadratic copying.
    fn join(&self, clauses: &mut [String], needs_both: bool) -> String {
        if clauses.len() < 2 {
            return clauses.first_mut().map(std::mem::take).unwrap_or_default();
        }
        let (first, second) = clauses.split_at_mut(clauses.len() / 2);
        let (first, second) = (self.join(first, needs_both), self.join(second, needs_both));
        self.catalogue.word(&if needs_both {
            say::both(first, second)
        } else {
            say::either(first, second)
        })
    }

    /// The clause about `terms`, which are of one field.
    fn has(&self, terms: &[&Term<'_>], amount: Amount, holds: bool) -> Message {
        let field = self.subject(terms[0].field);
        match (amount, holds) {
            (_, true) if !self.is_text(terms[0].field) => {
                say::is(field, self.values(terms, Amount::Any))
            }
            (_, false) if !self.is_text(terms[0].field) => {
                say::is_not(field, self.values(terms, Amount::Any))
            }
            (_, false) if terms.len() == 1 => say::has_not(field, self.values(terms, amount)),
            (Amount::Enough, true) if terms.len() > 1 => {
                say::has_enough(field, self.values(terms, Amount::All))
            }
            (_, true) => say::has(field, self.values(terms, amount)),
            (Amount::All, false) => say::lacks_one(field, self.values(terms, Amount::All)),
            (Amount::Any, false) => say::has_none(field, self.values(terms, Amount::All)),
            (Amount::Enough, false) => say::has_too_few(field, self.values(terms, Amount::All)),
        }
    }

    fn is(&self, field: Argument, value: &Value<'_>, worded: String, holds: bool) -> Message {
        let range = if let Value::Interval(interval) = value { range(interval) } else { None };
        let is_any = matches!(value, Value::Exists)
            || matches!(value, Value::Interval(it) if **it == Interval::Between(Bound::Unbounded, Bound::Unbounded));
        match (range, holds) {
            (_, true) if is_any => say::is_given(field),
            (_, false) if is_any => say::is_not_given(field),
            (Some(range), true) => say::lies(field, range),
            (Some(range), false) => say::lies_not(field, range),
            (None, true) => say::is(field, worded),
            (None, false) => say::is_not(field, worded),
        }
    }

    fn near(&self, operands: &[Expr<'_>; 2], distance: u16, holds: bool) -> Message {
        let mut field = FieldId::DEFAULT;
        let [first, second] = operands.each_ref().map(|operand| {
            let mut terms = Vec::new();
            operand.each_term(&mut |term| terms.push(term));
            field = terms.first().map_or(field, |term| term.field);
            self.values(&terms, Amount::Any)
        });
        let (distance, field) = (usize::from(distance), self.subject(field));
        if holds {
            say::has_near(distance, field, first, second)
        } else {
            say::has_not_near(distance, field, first, second)
        }
    }

    fn values(&self, terms: &[&Term<'_>], amount: Amount) -> String {
        let mut values: Vec<String> = terms.iter().map(|term| self.value(term)).collect();
        let last = values.pop().unwrap_or_default();
        match (values.join(", "), amount) {
            _ if values.is_empty() => last,
            (first, Amount::Any) => self.catalogue.word(&say::list_or(first, last)),
            (first, _) => self.catalogue.word(&say::list_and(first, last)),
        }
    }

    fn value(&self, term: &Term<'_>) -> String {
        let label = |text: &str| self.wording.label(term.field, text);
        self.catalogue.word(&match &term.value {
            Value::Word(text) | Value::Phrase(text, 0) if let Some(label) = label(text) => {
                return self.word(label);
            }
            Value::Word(word) if self.is_text(term.field) => {
                return self.word(
                    Some(word.trim_end_matches([',', '.', ';', ':']))
                        .filter(|bare| has_content(bare))
                        .unwrap_or(word),
                );
            }
            Value::Phrase(text, 0) if self.is_text(term.field) => say::phrase(text.to_string()),
            Value::Word(text) | Value::Phrase(text, 0) => {
                return self.word(text);
            }
            Value::Phrase(text, slop) => say::loose_phrase(usize::from(*slop), text.to_string()),
            Value::WildPhrase(found, _) => say::phrase_pattern(as_typed(found)),
            Value::Wildcard(found) => say::pattern(as_typed(found)),
            Value::Fuzzy(text, _) => say::spelt_like(text.to_string()),
            Value::Interval(interval) => {
                return label(&interval.to_string())
                    .map_or_else(|| interval.to_string(), |label| self.word(label));
            }
            Value::Exists => return String::new(),
        })
    }

    fn word(&self, text: &str) -> String {
        self.catalogue.word(&say::word(text.to_owned()))
    }

    fn subject(&self, field: FieldId) -> Argument {
        if self.config.field(field).label.is_empty() {
            say::the_record().into()
        } else {
            self.config.label(field)
        }
    }

    fn is_text(&self, field: FieldId) -> bool {
        self.config.field(field).field_type == FieldType::Text
    }
}

/// Where the values of `interval` lie, unless it is one number or has no end.
fn range(interval: &Interval) -> Option<Message> {
    use Bound::{Excluded, Included, Unbounded};
    let is_date = |point: &Point| matches!(point, Point::Period(_) | Point::Relative(_));
    let one_end = |point: &Point, date: fn(String) -> Message, other: fn(String) -> Message| {
        if is_date(point) { date(point.to_string()) } else { other(point.to_string()) }
    };
    let (low, high) = match interval {
        Interval::Exactly(point) => return is_date(point).then(|| say::during(point.to_string())),
        Interval::Between(low, high) => (low, high),
    };
    Some(match (low, high) {
        (Unbounded, Unbounded) => return None,
        (Included(low), Unbounded) => one_end(low, say::since, say::at_least),
        (Excluded(low), Unbounded) => one_end(low, say::after, say::more_than),
        (Unbounded, Included(high)) => one_end(high, say::until, say::at_most),
        (Unbounded, Excluded(high)) => one_end(high, say::before, say::less_than),
        (Included(from) | Excluded(from), Included(to) | Excluded(to)) => {
            let (from, to) = (from.to_string(), to.to_string());
            match (low, high) {
                (Included(_), Included(_)) => say::from_to(to, from),
                (Included(_), _) => say::from_to_but(to.clone(), to, from),
                (_, Included(_)) => say::from_to_but(from.clone(), to, from),
                _ => say::from_to_but(say::list_and(from.clone(), to.clone()), to, from),
            }
        }
    })
}
