//! The conditions of a search as a results page lists them, each with the query that lacks it.

use querybox_data::shortened;
use querybox_meaning::GroupKind;
use querybox_messages::say;
use querybox_query::FieldId;
use querybox_query::expr::{Expr, Value};
use querybox_query::list::shares_mm;
use serde::Serialize;

use crate::alternatives::typed;
use crate::conditions::{self, Condition};
use crate::explain::{capitalised, clause};
use crate::wording::Wording;

const MOST: usize = 12;
const LONGEST_LABEL: usize = 160;

/// One condition that every hit meets.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct SummaryCondition {
    /// What it asks for.
    pub label: String,
    /// The whole query less this condition, to search with no default field.
    pub without: String,
    /// The key of its field, if it is one value there.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub field: Option<String>,
    /// That value, by which a site can find a label of its own.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub value: Option<String>,
}

/// The first conditions of a search.
#[derive(Default)]
pub struct Removable {
    /// In the order that they were typed in.
    pub conditions: Vec<SummaryCondition>,
    /// How many more there are.
    pub more: usize,
    /// Whether the search is only words and phrases.
    pub is_plain: bool,
}

/// The conditions of `expr`. The words of its list count as one.
pub fn removable(expr: &Expr<'_>, wording: Wording<'_>) -> Removable {
    let config = wording.config;
    let (all, scope) = conditions::with_scope(expr, config);
    let is_word = |condition: &Condition<'_>| {
        let has_two_readings = matches!(condition.expr, Expr::Group(group) if matches!(group.kind, GroupKind::Either | GroupKind::Identifier));
        condition.is_listed && (shares_mm(condition.expr, scope, config) || has_two_readings)
    };
    // Each is known by the index of its first member.
    let first_word = all.iter().position(is_word);
    let owners: Vec<usize> = (0..all.len())
        .map(|index| first_word.filter(|_| is_word(&all[index])).unwrap_or(index))
        .collect();
    let mut firsts = (0..all.len()).filter(|&index| owners[index] == index);
    let condition = |first: usize| {
        let members = |are_own: bool| -> Vec<Condition<'_>> {
            all.iter()
                .zip(&owners)
                .filter(|(_, owner)| (**owner == first) == are_own)
                .map(|(member, _)| member.clone())
                .collect()
        };
        let (field, value) =
            one_value(all[first].expr, wording).filter(|_| Some(first) != first_word).unzip();
        let label = label(&members(true), Some(first) == first_word, scope, wording);
        let without = conditions::whole_text(&members(false), scope, config);
        SummaryCondition {
            label: shortened(&label, LONGEST_LABEL).into_owned(),
            without,
            field,
            value,
        }
    };
    let conditions = firsts.by_ref().take(MOST).map(condition).collect();
    Removable { conditions, more: firsts.count(), is_plain: all.iter().all(is_word) }
}

fn label(
    members: &[Condition<'_>],
    are_words: bool,
    scope: FieldId,
    wording: Wording<'_>,
) -> String {
    let words = |exprs: &mut dyn Iterator<Item = &Expr<'_>>| {
        let mut terms = Vec::new();
        exprs.for_each(|expr| expr.each_sought(&mut |term| terms.push(term)));
        let are_bare = terms.iter().all(|term| matches!(term.value, Value::Word(_)));
        (scope == FieldId::DEFAULT && are_bare).then(|| say::word(typed(&terms)))
    };
    let short = match members[0].expr {
        _ if are_words => words(&mut members.iter().map(|member| member.expr)),
        Expr::Not(inner) if inner.is_plain(scope) => {
            words(&mut [&**inner].into_iter()).map(say::excluding)
        }
        _ => None,
    };
    match (short, members) {
        (Some(short), _) => wording.catalogue.word(&short),
        (None, [only]) => capitalised(&clause(only.expr, scope, wording)),
        _ => capitalised(&clause(
            &Expr::List(members.iter().map(|member| member.expr.clone()).collect()),
            scope,
            wording,
        )),
    }
}

fn one_value(expr: &Expr<'_>, wording: Wording<'_>) -> Option<(String, String)> {
    let Expr::Term(term) = (if let Expr::Not(inner) = expr { inner } else { expr }) else {
        return None;
    };
    let (Value::Word(text) | Value::Phrase(text, 0)) = &term.value else { return None };
    (term.field != FieldId::DEFAULT)
        .then(|| (wording.config.field(term.field).key.clone(), text.to_string()))
}
