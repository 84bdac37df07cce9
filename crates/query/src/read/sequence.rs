//! Reads the items of a query or group, leaving out those that are stray.

use querybox_syntax::ast::Unary;
use querybox_syntax::{Element, Kind};

use super::precedence::{Joint, Link};
use super::{Around, Reader, Scope};
use crate::expr::{Expr, Term, Value};

impl<'a, 'r> Reader<'a, 'r> {
    /// Reads the items of `parent`, which end at `end`.
    pub(super) fn sequence(&mut self, parent: Element<'r>, end: usize, scope: Scope) -> Expr<'a> {
        let hidden = |kind| {
            matches!(kind, Kind::Whitespace | Kind::LeftParen | Kind::RightParen | Kind::Missing)
        };
        let children = parent.children();
        let mut terms = Vec::with_capacity(children.size_hint().0 / 2 + 1);
        let mut items = children.filter(|it| !hidden(it.kind())).peekable();
        let (mut links, mut joints, errors) = (Vec::new(), Vec::new(), self.diagnostics.errors());
        let Some(first) = items.peek().map(|it| it.range().start) else { return Expr::NOTHING };
        let mut around = Around { item: first..first, end, ..Around::default() };
        let (mut last_item, mut last_term, mut stray_follows) = (None, first..first, false);

        while let Some(item) = items.next() {
            if item.range().start < self.taken {
                continue;
            }
            (around.previous_end, around.item) = (around.item.end, item.range());
            let kind = item.kind();
            let is_joint = matches!(kind, Kind::And | Kind::Or)
                && around.operator.is_none()
                && !terms.is_empty();
            // Most items can be no mistake, and only a mistake looks at what is around it.
            let is_text = matches!(kind, Kind::Word | Kind::Phrase) && scope.field == scope.text;
            if !is_joint && !is_text {
                self.around = Around { next: items.peek().copied(), ..around.clone() };
            }
            match kind {
                _ if is_joint => {
                    (around.operator, around.after_word, stray_follows) =
                        (Some((item, around.previous_end)), false, false);
                }
                Kind::And | Kind::Or | Kind::StrayOperator => {
                    self.operator_without_term_before(item);
                    stray_follows = true;
                }
                Kind::StrayParen | Kind::StrayTilde | Kind::UnclosedQuote => {
                    self.stray(item);
                    stray_follows = true;
                }
                _ => {
                    let expr = if kind == Kind::Word {
                        self.word(item.range(), scope)
                    } else {
                        self.term(item, scope)
                    };
                    around.item.end = around.item.end.max(self.taken);
                    if let Some((operator, _)) = around.operator.take() {
                        let is_or = operator.kind() == Kind::Or;
                        links.reserve(terms.capacity() - links.len());
                        links.resize(terms.len(), Link::Adjacent);
                        links.push(if is_or { Link::Or } else { Link::And });
                        if !self.diagnostics.is_quiet() {
                            let operand = last_item.and_then(Unary::cast).and_then(|it| it.operand);
                            joints.push(Joint {
                                index: terms.len(),
                                is_or,
                                operator: operator.range(),
                                before: last_term,
                                before_operand: operand.map(|it| it.range().start),
                                after: around.item.clone(),
                            });
                        }
                    }
                    around.after_word = ends_in_word(&expr, scope);
                    (last_item, last_term) = (Some(item), around.item.clone());
                    terms.push(expr);
                }
            }
        }
        if let Some((operator, previous_end)) = around.operator.filter(|_| !stray_follows) {
            self.operator_without_term_after(operator, previous_end);
        }
        let sound = (self.diagnostics.errors() == errors).then_some(first..last_term.end);
        self.apply_precedence(terms, links, &joints, sound, scope)
    }
}

fn ends_in_word(expr: &Expr<'_>, scope: Scope) -> bool {
    match expr {
        Expr::Term(Term { field, value: Value::Word(_) | Value::Wildcard(_), .. }) => {
            *field == scope.field
        }
        Expr::List(words) => words.last().is_some_and(|last| ends_in_word(last, scope)),
        Expr::Group(group) => group.origin == crate::expr::Origin::Either,
        _ => false,
    }
}
