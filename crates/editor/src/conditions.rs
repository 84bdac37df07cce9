//! The conditions that every hit of a query must meet, as a list that can be changed and compared.

use querybox_meaning::{FieldType, GroupKind};
use querybox_messages::Diagnostics;
use querybox_query::expr::{Expr, Value};
use querybox_query::list::{is_loose, shares_mm};
use querybox_query::{Config, FieldId, Reading, print};

/// One condition.
#[derive(Clone)]
pub(crate) struct Condition<'e> {
    pub(crate) expr: &'e Expr<'e>,
    /// Whether it stands in the query's own list with no sign or operator, where `mm` may waive a word.
    pub(crate) is_listed: bool,
}

/// What two queries have in common if they find the same: each condition, and whether `mm` may waive it.
pub(crate) type Signature = Vec<(String, bool)>;

/// The conditions of a whole query.
pub(crate) fn of<'e>(expr: &'e Expr<'e>) -> Vec<Condition<'e>> {
    fn add<'e>(expr: &'e Expr<'e>, is_listed: bool, all: &mut Vec<Condition<'e>>) {
        match expr {
            Expr::All => {}
            Expr::Group(group) if group.kind == GroupKind::Box(None) => {
                add(&group.inner, is_listed, all)
            }
            Expr::Group(group)
                if matches!(group.kind, GroupKind::Box(_)) && group.field == FieldId::DEFAULT =>
            {
                add(&group.inner, is_listed, all)
            }
            Expr::List(parts) if is_listed => parts.iter().for_each(|part| add(part, true, all)),
            Expr::And(_) | Expr::Required(_) => {
                expr.children().iter().for_each(|part| add(part, false, all))
            }
            _ => all.push(Condition { expr, is_listed }),
        }
    }
    let mut all = Vec::new();
    add(expr, true, &mut all);
    all
}

/// The same, and the field that they stand in. The group of a child is one condition.
pub(crate) fn with_scope<'e>(expr: &'e Expr<'e>, config: &Config) -> (Vec<Condition<'e>>, FieldId) {
    match expr {
        Expr::Group(group) if config.nest_of(group.field) != FieldId::DEFAULT => {
            (vec![Condition { expr, is_listed: false }], FieldId::DEFAULT)
        }
        Expr::Group(group) if group.kind == GroupKind::Box(None) => (of(expr), group.field),
        _ => (of(expr), FieldId::DEFAULT),
    }
}

pub(crate) fn signature(
    conditions: &[Condition<'_>],
    scope: FieldId,
    config: &Config,
) -> Signature {
    let mut signature = Vec::new();
    conditions.iter().for_each(|condition| sign(condition, scope, config, &mut signature));
    if !is_loose(scope, config)
        || signature.iter().filter(|(_, may_be_waived)| *may_be_waived).count() < 2
    {
        signature.iter_mut().for_each(|(_, may_be_waived)| *may_be_waived = false);
    }
    signature
}

/// The signature of `text`, and how many errors it has.
pub(crate) fn signature_of(text: &str, scope: FieldId, config: &Config) -> (Signature, usize) {
    let mut diagnostics = Diagnostics::new(0);
    let reading =
        Reading::of_query(text, &config.dialect.parse(text), scope, config, &mut diagnostics);
    (signature(&of(&reading.expr), scope, config), diagnostics.errors())
}

/// A text by which two spellings of one condition compare equal.
pub(crate) fn identity(expr: &Expr<'_>, config: &Config) -> String {
    match expr {
        Expr::Term(term)
            if let Value::Word(text) | Value::Phrase(text, 0) = &term.value
                && !has_words(term.field, text, config) =>
        {
            format!("{}={text}", term.field.index())
        }
        Expr::Group(group) if matches!(group.inner, Expr::Or(_)) => identity(&group.inner, config),
        _ => print::explicit(expr, config),
    }
}

/// Query text with just these conditions, for a box of the field `scope`.
pub(crate) fn text(conditions: &[Condition<'_>], scope: FieldId, config: &Config) -> String {
    print::canonical_within(&joined(conditions, scope, config), scope, config)
}

/// The same as a whole query, to be read with no default field. With no conditions, it is empty.
pub(crate) fn whole_text(conditions: &[Condition<'_>], scope: FieldId, config: &Config) -> String {
    match joined(conditions, scope, config) {
        expr if scope == FieldId::DEFAULT => print::canonical(&expr, config),
        expr => print::canonical(&expr.grouped(scope, GroupKind::Box(None)), config),
    }
}

fn joined<'e>(conditions: &[Condition<'e>], scope: FieldId, config: &Config) -> Expr<'e> {
    // Without its sign, a word would share the list's `mm`, or its script.
    let needs_signs =
        conditions.len() > 1 && (is_loose(scope, config) || config.variants(scope).count() > 1);
    let member = |condition: &Condition<'e>| {
        let expr = match condition.expr {
            Expr::Group(group)
                if matches!(group.kind, GroupKind::Box(_)) && group.field == scope =>
            {
                group.inner.clone().grouped(scope, GroupKind::Parentheses)
            }
            expr => expr.clone(),
        };
        let would_join = shares_mm(&expr, scope, config) || expr.identifier_words().is_some();
        match expr {
            Expr::Or(_) | Expr::List(_) if conditions.len() > 1 => {
                expr.grouped(scope, GroupKind::Parentheses)
            }
            _ if needs_signs && would_join && !condition.is_listed => {
                // A sign before a dash or a combining mark would be read as part of the word.
                let takes_sign = print::canonical_within(&expr, scope, config)
                    .starts_with(|c: char| c.is_alphanumeric() || "\"(".contains(c));
                Expr::Required(Box::new(if takes_sign {
                    expr
                } else {
                    expr.grouped(scope, GroupKind::Parentheses)
                }))
            }
            _ => expr,
        }
    };
    Expr::join(Expr::List, conditions.iter().map(member).collect())
}

fn sign(condition: &Condition<'_>, scope: FieldId, config: &Config, signature: &mut Signature) {
    match condition.expr {
        Expr::Group(group) if group.kind == GroupKind::Aside && condition.is_listed => {
            of(&group.inner).iter().for_each(|inner| sign(inner, scope, config, signature))
        }
        expr => signature
            .push((identity(expr, config), condition.is_listed && shares_mm(expr, scope, config))),
    }
}

/// Whether `text` is more than one word of a text field, where quotes make a difference.
fn has_words(field: FieldId, text: &str, config: &Config) -> bool {
    config.field(field).field_type == FieldType::Text && querybox_meaning::words::count(text) > 1
}
