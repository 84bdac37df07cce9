//! Splits a query into the boxes of an advanced form, so that the form finds what the query found.
//!
//! The text of each box is read back. If it means anything else there, its conditions go to the box
//! with no field, which can hold any.

use querybox_meaning::GroupKind;
use querybox_query::expr::Expr;
use querybox_query::text::literal;
use querybox_query::{Config, FieldId, Join};
use serde::{Serialize, Serializer};

use crate::conditions::{self, Condition};

/// A query as the boxes of a form. In JSON, it is itself a request.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Form {
    /// Those that are not blank, in the form's order.
    pub boxes: Vec<FormBox>,
    /// How they are combined.
    #[serde(serialize_with = "serialize_join")]
    #[cfg_attr(feature = "schema", schemars(extend("enum" = ["and", "or"]), with = "String"))]
    pub join: Join,
}

/// One box of a form, and its text.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema), schemars(rename = "FilledBox"))]
#[non_exhaustive]
pub struct FormBox {
    /// Its key as the form has it. The box for what is left has none.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "schema", schemars(with = "String"))]
    pub field: Option<String>,
    /// Its text.
    pub query: String,
}

fn serialize_join<S: Serializer>(join: &Join, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(if *join == Join::Or { "or" } else { "and" })
}

/// `expr` in a form whose boxes have these keys and fields.
pub fn split(expr: &Expr<'_>, fields: &[(&str, FieldId)], config: &Config) -> Form {
    let (all, scope) = conditions::with_scope(expr, config);
    if let [Condition { expr: Expr::Or(parts), .. }] = all[..] {
        let choices = parts.iter().map(|expr| Condition { expr, is_listed: false }).collect();
        let form = Splitter { config, scope, join: Join::Or }.form(choices, fields);
        if form.boxes.len() > 1 {
            return form;
        }
    }
    Splitter { config, scope, join: Join::And }.form(all, fields)
}

struct Splitter<'c> {
    config: &'c Config,
    /// The field that the query's own list stands in.
    scope: FieldId,
    join: Join,
}

impl Splitter<'_> {
    fn form(&self, mut left: Vec<Condition<'_>>, fields: &[(&str, FieldId)]) -> Form {
        let (mut boxes, mut place_of_rest) = (Vec::new(), None);
        for &(key, field) in fields {
            if field == FieldId::DEFAULT {
                place_of_rest.get_or_insert(boxes.len());
                continue;
            }
            let mut taken = 0;
            // A box of a child's field is one child, so it takes one condition.
            let most = if self.config.nest_of(field) == FieldId::DEFAULT { usize::MAX } else { 1 };
            let (own, others): (Vec<_>, Vec<_>) = left.iter().cloned().partition(|condition| {
                let fits = taken < most && self.fits(condition.expr, field);
                taken += usize::from(fits);
                fits
            });
            if let Some(query) = self.text(own, field) {
                boxes.push(FormBox { field: Some(key.to_owned()), query });
                left = others;
            }
        }
        if !left.is_empty() {
            let query = self.as_one(&left, &|conditions| {
                Some(conditions::whole_text(conditions, self.scope, self.config))
            });
            boxes.insert(
                place_of_rest.unwrap_or(boxes.len()),
                FormBox { field: None, query: query.unwrap_or_default() },
            );
        }
        Form { boxes, join: self.join }
    }

    fn fits(&self, expr: &Expr<'_>, field: FieldId) -> bool {
        match expr {
            _ if self.config.nest_of(field) != FieldId::DEFAULT => expr.field() == Some(field),
            Expr::Term(term) => term.field == field,
            Expr::All | Expr::Raw(_) | Expr::Alias(_) => false,
            _ => expr.children().iter().all(|part| self.fits(part, field)),
        }
    }

    /// Gives `write` the conditions, which under OR are one.
    fn as_one(
        &self,
        members: &[Condition<'_>],
        write: &dyn Fn(&[Condition<'_>]) -> Option<String>,
    ) -> Option<String> {
        if self.join == Join::And || members.len() == 1 {
            return write(members);
        }
        let either = Expr::Or(members.iter().map(|member| member.expr.clone()).collect());
        write(&[Condition { expr: &either, is_listed: false }])
    }

    fn text(&self, mut own: Vec<Condition<'_>>, field: FieldId) -> Option<String> {
        own.first()?;
        // In the query's list, a term of another field was required.
        own.iter_mut().for_each(|condition| condition.is_listed &= field == self.scope);
        self.as_one(&own, &|members| match members {
            [Condition { expr: Expr::Group(group), .. }]
                if group.field == field && group.kind != GroupKind::Either =>
            {
                self.checked_text(&conditions::of(&group.inner), field)
            }
            _ => self.checked_text(members, field),
        })
    }

    /// The shortest text that means `members` in a box of `field`.
    fn checked_text(&self, members: &[Condition<'_>], field: FieldId) -> Option<String> {
        let config = self.config;
        let (text, wanted) = (
            conditions::text(members, field, config),
            conditions::signature(members, field, config),
        );
        // A range is printed with its key, which its own box does not need.
        let bare = text
            .strip_prefix(&literal(&config.field(field).key, &config.dialect))
            .map(|rest| rest.trim_start_matches(':'));
        let dashed = bare.and_then(|bare| {
            Some(bare.strip_prefix('[')?.strip_suffix(']')?.replacen(" TO ", "-", 1))
        });
        let mut texts = dashed.as_deref().into_iter().chain(bare).chain([&*text]);
        texts
            .find(|text| conditions::signature_of(text, field, config) == (wanted.clone(), 0))
            .map(str::to_owned)
    }
}
