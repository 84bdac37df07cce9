//! The reading of a query as a tree: precedence applied, keys resolved and values typed.

use std::borrow::Cow;
use std::ops::Range;

use crate::FieldId;
use crate::value::Interval;

/// What a query, or a part of one, means.
#[derive(Clone, Debug)]
pub enum Expr<'a> {
    /// Every document. It stands only at the root.
    All,
    /// One value in one search field.
    Term(Term<'a>),
    /// One value in a Solr field that a queryset names.
    Raw(Box<Raw>),
    /// The alias with this index in the configuration.
    Alias(usize),
    /// Adjacent terms. The plain ones of the enclosing group's field share its `mm`.
    List(Vec<Expr<'a>>),
    /// The intersection.
    And(Vec<Expr<'a>>),
    /// The union.
    Or(Vec<Expr<'a>>),
    /// The complement.
    Not(Box<Expr<'a>>),
    /// `+term`, which `mm` cannot waive.
    Required(Box<Expr<'a>>),
    /// Parentheses, or a form's box.
    Group(Box<Group<'a>>),
    /// `term^2`. The weight is a short decimal number.
    Boost(Box<Expr<'a>>, Box<str>),
}

/// One value in one search field.
#[derive(Clone, Debug)]
pub struct Term<'a> {
    /// Where it is looked for.
    pub field: FieldId,
    /// Its start and end in the query text.
    pub span: (u32, u32),
    /// What is looked for.
    pub value: Value<'a>,
}

/// What a term looks for. Text has its escapes resolved.
#[derive(Clone, Debug)]
pub enum Value<'a> {
    /// A word; on a keyword field, the exact value.
    Word(Cow<'a, str>),
    /// A phrase with its slop; on a keyword field, the exact value.
    Phrase(Cow<'a, str>, u16),
    /// A word with wildcards, in the form that [`crate::text::pattern`] reads.
    Wildcard(Cow<'a, str>),
    /// A word, give or take this many edits.
    Fuzzy(Cow<'a, str>, u8),
    /// Any value at all.
    Exists,
    /// A number or a period, or a range of them.
    Interval(Box<Interval>),
}

/// One value in a Solr field that the configuration does not describe.
#[derive(Clone, Debug)]
pub struct Raw {
    /// The Solr field's name, checked to hold no syntax.
    pub field: String,
    /// A phrase, or an interval of text.
    pub value: Value<'static>,
}

/// Parentheses, or a form's box.
#[derive(Clone, Debug)]
pub struct Group<'a> {
    /// The field of the terms inside that name none.
    pub field: FieldId,
    /// What made the group.
    pub origin: Origin,
    /// What it holds.
    pub inner: Expr<'a>,
}

/// What made a group.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// Parentheses, typed or needed.
    Parentheses,
    /// The two readings of a key that may be a word of a title.
    Either,
    /// The box with this index in a form, or a lone query with a default field.
    Box(Option<usize>),
}

impl Term<'_> {
    /// Its place in the query text.
    pub fn range(&self) -> Range<usize> {
        self.span.0 as usize..self.span.1 as usize
    }
}

impl<'a> Expr<'a> {
    /// What a broken part reads as. No finished reading holds it.
    pub(crate) const NOTHING: Self = Expr::List(Vec::new());

    pub(crate) fn is_nothing(&self) -> bool {
        matches!(self, Expr::List(items) if items.is_empty())
    }

    pub(crate) fn term(field: FieldId, range: &Range<usize>, value: Value<'a>) -> Self {
        Expr::Term(Term { field, span: (range.start as u32, range.end as u32), value })
    }

    /// Joins what is left of `parts`, where one part needs no joining.
    pub(crate) fn join(make: fn(Vec<Self>) -> Self, mut parts: Vec<Self>) -> Self {
        if parts.iter().any(Expr::is_nothing) {
            parts.retain(|part| !part.is_nothing());
        }
        if parts.len() > 1 { make(parts) } else { parts.pop().unwrap_or(Expr::NOTHING) }
    }

    pub(crate) fn grouped(self, field: FieldId, origin: Origin) -> Self {
        if self.is_nothing() {
            self
        } else {
            Expr::Group(Box::new(Group { field, origin, inner: self }))
        }
    }

    pub(crate) fn negated(self) -> Self {
        if self.is_nothing() { self } else { Expr::Not(Box::new(self)) }
    }

    /// The expressions directly inside this one.
    pub fn children(&self) -> &[Self] {
        match self {
            Expr::All | Expr::Term(_) | Expr::Raw(_) | Expr::Alias(_) => &[],
            Expr::List(parts) | Expr::And(parts) | Expr::Or(parts) => parts,
            Expr::Not(inner) | Expr::Required(inner) | Expr::Boost(inner, _) => {
                std::slice::from_ref(inner)
            }
            Expr::Group(group) => std::slice::from_ref(&group.inner),
        }
    }

    pub(crate) fn to_static(&self) -> Expr<'static> {
        let all = |parts: &[Self]| parts.iter().map(Expr::to_static).collect();
        match self {
            Expr::All => Expr::All,
            Expr::Term(Term { field, span, value }) => {
                Expr::Term(Term { field: *field, span: *span, value: value.to_static() })
            }
            Expr::Raw(raw) => Expr::Raw(raw.clone()),
            Expr::Alias(index) => Expr::Alias(*index),
            Expr::List(parts) => Expr::List(all(parts)),
            Expr::And(parts) => Expr::And(all(parts)),
            Expr::Or(parts) => Expr::Or(all(parts)),
            Expr::Not(inner) => Expr::Not(Box::new(inner.to_static())),
            Expr::Required(inner) => Expr::Required(Box::new(inner.to_static())),
            Expr::Group(group) => group.inner.to_static().grouped(group.field, group.origin),
            Expr::Boost(inner, weight) => Expr::Boost(Box::new(inner.to_static()), weight.clone()),
        }
    }
}

impl Value<'_> {
    fn to_static(&self) -> Value<'static> {
        let own = |text: &str| Cow::Owned(text.to_owned());
        match self {
            Value::Word(text) => Value::Word(own(text)),
            Value::Phrase(text, slop) => Value::Phrase(own(text), *slop),
            Value::Wildcard(text) => Value::Wildcard(own(text)),
            Value::Fuzzy(text, edits) => Value::Fuzzy(own(text), *edits),
            Value::Exists => Value::Exists,
            Value::Interval(interval) => Value::Interval(interval.clone()),
        }
    }
}
