//! Reads the items of a query or group, leaving out those that are stray.

use std::ops::Range;

use querybox_data::push_with;
use querybox_meaning::GroupKind;
use querybox_syntax::ast::Unary;
use querybox_syntax::{Element, Kind};

use super::{Around, Found, Reader, Scope};
use crate::expr::{Expr, Term, Value};
use crate::items::Items;

/// The terms of a query or group so far, and what joins them.
pub(super) struct Run<'a, 't> {
    pub(super) terms: Vec<Expr<'a>>,
    /// What joins each term to the one before it.
    pub(super) links: Links,
    /// Whether any of those is an AND or OR.
    pub(super) has_operator: bool,
    /// The same operators as a diagnostic needs them. A quiet reading keeps none.
    pub(super) joints: Vec<Joint>,
    around: Around<'t>,
    /// The last term's text.
    last: Range<usize>,
    /// Where its operand starts, if all of it is a negation. A quiet reading does not note it.
    last_operand: Option<usize>,
    /// Whether stray input follows the pending operator, and is reported in its place.
    stray_follows: bool,
    /// A negation that a stray parenthesis has parted from its term.
    parted_negation: Option<Element<'t>>,
    /// Whether the last term is a NEAR that had to be read as AND.
    pub(super) ends_in_failed_near: bool,
}

/// An AND or OR between two terms, as a diagnostic needs it. A quiet reading keeps none.
pub(super) struct Joint {
    /// The index of the term after it.
    pub(super) index: usize,
    pub(super) is_or: bool,
    pub(super) operator: Range<usize>,
    /// The term before it.
    pub(super) before: Range<usize>,
    /// Where that term's operand starts, if it is a negation.
    pub(super) before_operand: Option<usize>,
    /// The term after it.
    pub(super) after: Range<usize>,
}

/// What joins a term to the one before it.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Link {
    Adjacent,
    And,
    Or,
}

/// What joins each term of a run to the one before it.
pub(super) type Links = smallvec::SmallVec<[Link; 16]>;

impl<'a, 'r> Reader<'a, 'r> {
    /// Reads the items of `parent`, which end at `end`.
    pub(super) fn sequence(&mut self, parent: Element<'r>, end: usize, scope: Scope) -> Found<'a> {
        let mut items = Items(parent.children_from(self.window_start(parent)));
        let capacity = items.0.size_hint().0 / 2 + 1;
        let Some(first) = items.next() else { return Expr::NOTHING.of(parent) };
        let (start, errors) = (first.range().start, self.diagnostics.errors());
        let mut run = Run::new(start, end, capacity);
        run.around.parent = Some(parent);
        let mut next = Some(first);
        while let Some(item) = next.filter(|item| item.range().start <= self.window.end) {
            next = items.next();
            match item.token_text() {
                // A habit has read it as part of the last term.
                _ if item.range().end <= run.last.end => {}
                Some(word)
                    if item.kind() == Kind::Word
                        && run.expects_any_term()
                        && self.is_plain_word(word, scope) =>
                {
                    run.add_word(&self.text[item.range()], item.range(), scope)
                }
                _ => self.item(item, next, &mut run, scope),
            }
        }
        if let Some((operator, previous_end)) = run.around.operator.filter(|_| !run.stray_follows) {
            self.operator_without_term_after(operator, previous_end);
        }
        let sound = (self.diagnostics.errors() == errors).then_some(start..run.last.end);
        Found { expr: self.apply_precedence(&mut run, sound, scope), end: run.last.end }
    }

    #[inline]
    fn item(
        &mut self,
        item: Element<'r>,
        next: Option<Element<'r>>,
        run: &mut Run<'a, 'r>,
        scope: Scope,
    ) {
        (run.around.previous_end, run.around.item) = (run.around.item.end, item.range());
        let kind = item.kind();
        let is_operator = matches!(kind, Kind::And | Kind::Or | Kind::Near | Kind::StrayOperator);
        let is_joint = is_operator && run.around.operator.is_none() && !run.terms.is_empty();
        // Most items can be no mistake, and only a mistake looks at what is around it.
        let is_text = matches!(kind, Kind::Word | Kind::Phrase) && scope.field == scope.text;
        if !is_joint && !is_text {
            self.around = Around { next, ..run.around.clone() };
        }
        let found = match kind {
            _ if is_operator
                && let Some(word) = self.dangling_keyword(item, next, is_joint, scope) =>
            {
                word.of(item)
            }
            _ if is_joint => return run.expect_operand_of(item),
            Kind::And | Kind::Or | Kind::Near | Kind::StrayOperator => {
                run.stray_follows = true;
                return self.operator_without_term_before(item);
            }
            Kind::StrayParen | Kind::StrayTilde | Kind::UnclosedQuote => {
                run.stray_follows = true;
                return self.stray(item);
            }
            _ if next.is_some_and(|element| element.kind() == Kind::StrayParen)
                && self.is_parted_negation(item) =>
            {
                return run.parted_negation = Some(item);
            }

            _ => self.term(item, scope),
        };
        self.add_term(found, item, run, scope);
    }

    #[inline]
    fn add_term(
        &mut self,
        Found { mut expr, end }: Found<'a>,
        item: Element<'r>,
        run: &mut Run<'a, 'r>,
        scope: Scope,
    ) {
        let text = item.range().start..end;
        run.around.item.end = text.end;
        if run.parted_negation.take().is_some() {
            expr = scope.operand(expr).negated();
        }
        run.around.after_word = ends_in_word(&expr, scope);
        match run.around.operator.take() {
            Some((operator, _)) if operator.kind() == Kind::Near => {
                (run.last.end, run.last_operand) = (text.end, None);
                return self.add_near(operator, expr, run, scope);
            }
            Some((operator, _)) => run.link(operator, !self.diagnostics.is_quiet()),
            None => run.links.push(Link::Adjacent),
        }
        (run.last, run.ends_in_failed_near) = (text, false);
        if !self.diagnostics.is_quiet() {
            run.last_operand =
                Unary::cast(item).and_then(|unary| Some(unary.operand?.range().start));
        }
        run.terms.push(expr);
    }

    /// Whether `item` is the negation of `NOT )moss` or `-)moss`, given that a stray `)` is next.
    #[cold]
    fn is_parted_negation(&self, item: Element<'_>) -> bool {
        let rest = &self.text[item.range().end..];
        let lacks_operand = |unary: Unary<'_>| {
            unary.operator.kind() == Kind::Not && unary.operand.is_none() && unary.stray.is_none()
        };
        let term = match Unary::cast(item) {
            Some(unary) if lacks_operand(unary) => rest.trim_start_matches([')', '）', ' ']),
            None if item.token_text() == Some("-") => rest.trim_start_matches([')', '）']),
            _ => return false,
        };
        let word = term.split(' ').next().unwrap_or_default();
        term.starts_with(|c: char| c.is_alphanumeric() || "(\"“„«".contains(c))
            && self.config.dialect.keyword(word).is_none()
    }
}

impl<'a, 't> Run<'a, 't> {
    #[inline]
    fn new(start: usize, end: usize, capacity: usize) -> Self {
        Run {
            terms: Vec::with_capacity(capacity),
            links: Links::new(),
            has_operator: false,
            joints: Vec::new(),
            around: Around { item: start..start, end, ..Around::default() },
            last: start..start,
            last_operand: None,
            stray_follows: false,
            parted_negation: None,
            ends_in_failed_near: false,
        }
    }

    /// Whether no operator waits for its operand.
    #[inline]
    fn expects_any_term(&self) -> bool {
        self.around.operator.is_none() && self.parted_negation.is_none()
    }

    /// The fast path, for a plain word with no operator before it.
    #[inline]
    fn add_word(&mut self, word: &'a str, range: Range<usize>, scope: Scope) {
        push_with(&mut self.terms, || Expr::term(scope.field, &range, Value::Word(word.into())));
        self.links.push(Link::Adjacent);
        (self.around.item, self.around.after_word) = (range.clone(), true);
        (self.last, self.last_operand, self.ends_in_failed_near) = (range, None, false);
    }

    fn expect_operand_of(&mut self, operator: Element<'t>) {
        self.around.operator = Some((operator, self.around.previous_end));
        (self.around.after_word, self.stray_follows) = (false, false);
    }

    /// Notes the AND or OR between the last term and the item at hand.
    #[inline]
    fn link(&mut self, operator: Element<'_>, keeps_joints: bool) {
        let is_or = operator.kind() == Kind::Or;
        self.has_operator = true;
        self.links.push(if is_or { Link::Or } else { Link::And });
        if keeps_joints {
            self.joints.push(Joint {
                index: self.terms.len(),
                is_or,
                operator: operator.range(),
                before: self.last.clone(),
                before_operand: self.last_operand,
                after: self.around.item.clone(),
            });
        }
    }

    /// The text of the last term, which a NEAR has just made longer.
    pub(super) fn lengthened_term(&mut self) -> Range<usize> {
        if let Some(joint) =
            self.joints.last_mut().filter(|joint| joint.index + 1 == self.terms.len())
        {
            joint.after.end = self.last.end;
        }
        self.last.clone()
    }
}

#[inline]
fn ends_in_word(expr: &Expr<'_>, scope: Scope) -> bool {
    let last = if let Expr::List(words) = expr { words.last() } else { Some(expr) };
    match last {
        Some(Expr::Term(Term { field, value: Value::Word(_) | Value::Wildcard(_), .. })) => {
            *field == scope.field
        }
        Some(Expr::Group(group)) => matches!(group.kind, GroupKind::Either | GroupKind::Identifier),
        _ => false,
    }
}
