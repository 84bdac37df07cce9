//! `a NEAR/3 b`, which binds tighter than every other binary operator.

use querybox_meaning::{FieldType, GroupKind};
use querybox_messages::{Code, Severity, say};
use querybox_syntax::lexical::is_key_operator;
use querybox_syntax::{Edit, Element};

use crate::expr::{Expr, Value};
use crate::read::sequence::Run;
use crate::read::{Reader, Scope};
use crate::{Config, FieldId};

/// The one text field of two operands, if each is a word, a wildcard word or a choice of those.
pub(crate) fn shared_field(operands: [&Expr<'_>; 2], config: &Config) -> Option<FieldId> {
    let [first, second] = operands.map(field_of);
    first.filter(|&field| first == second && config.field(field).field_type == FieldType::Text)
}

fn field_of(operand: &Expr<'_>) -> Option<FieldId> {
    match operand {
        Expr::Term(term) if matches!(term.value, Value::Word(_) | Value::Wildcard(_)) => {
            Some(term.field)
        }
        Expr::Group(group) if matches!(group.kind, GroupKind::Parentheses | GroupKind::Aside) => {
            field_of(&group.inner)
        }
        Expr::Or(parts) => {
            parts.iter().map(field_of).reduce(|one, other| one.filter(|_| one == other))?
        }
        _ => None,
    }
}

impl<'a> Reader<'a, '_> {
    /// Joins `right` to the last term of `run`: by NEAR if both can take that, and else by AND.
    #[inline(never)]
    pub(super) fn add_near(
        &mut self,
        operator: Element<'_>,
        right: Expr<'a>,
        run: &mut Run<'a, '_>,
        scope: Scope,
    ) {
        let text = run.lengthened_term();
        let Some(last) = run.terms.last_mut() else { return };
        let (left, right) =
            (scope.operand(std::mem::replace(last, Expr::NOTHING)), scope.operand(right));
        *last = if left.is_nothing() || right.is_nothing() {
            Expr::join(Expr::And, vec![left, right])
        } else if shared_field([&left, &right], self.config).is_some() {
            let distance = self.config.dialect.distance(self.source(operator)).unwrap_or_default();
            Expr::Near(Box::new([left, right]), distance)
        } else {
            let lacks_key = field_of(&right) == Some(scope.field) && field_of(&left).is_some();
            self.bad_near_operand(operator, text, lacks_key);
            let is_chain = std::mem::replace(&mut run.ends_in_failed_near, true);
            both(left, right, is_chain, scope)
        };
    }

    fn bad_near_operand(
        &mut self,
        operator: Element<'_>,
        text: std::ops::Range<usize>,
        lacks_key: bool,
    ) {
        let key = self.keys.last().filter(|key| lacks_key && key.key.start == text.start);
        let key = key.filter(|key| {
            self.text
                .get(key.value.end..operator.range().start)
                .is_some_and(|gap| gap.trim().is_empty())
        });
        let key = key.filter(|key| self.config.field(key.field).field_type == FieldType::Text);
        // In parentheses, the `a:` of `title:a:b` would be a key.
        let key = key.filter(|key| {
            self.text[key.value.clone()].starts_with('(')
                || !self.text[key.value.clone()].contains(is_key_operator)
        });
        let over_both = key.map(|key| {
            (
                key.field,
                vec![Edit::new(key.value.start..key.value.start, "("), self.closer(text.end, ")")],
            )
        });
        let (typed, and) = (self.source(operator), self.config.syntax.and[0].as_str());
        let Some(warning) =
            self.diagnostics.add(Code::NearOperand, Severity::Warning, operator.range())
        else {
            return;
        };
        warning.said = say::near_operand(typed);
        if let Some((field, edits)) = over_both {
            warning.fix(say::search_field(self.config.label(field)), edits);
        }
        warning.fix(say::change_to(and), vec![Edit::new(operator.range(), and)]);
    }
}

/// The two as one term. A chain goes into one group, so that it does not nest ever deeper.
fn both<'a>(mut left: Expr<'a>, right: Expr<'a>, is_chain: bool, scope: Scope) -> Expr<'a> {
    if is_chain
        && let Expr::Group(group) = &mut left
        && let Expr::And(parts) = &mut group.inner
    {
        parts.push(right);
        return left;
    }
    Expr::And(vec![left, right]).grouped(scope.text, GroupKind::Parentheses)
}
