//! The meaning in the form that the reader makes: it borrows its text, and has fields by index.

use std::borrow::Cow;
use std::ops::Range;

use querybox_meaning::GroupKind;

use crate::FieldId;
use crate::value::Interval;

/// What a query, or a part of one, means.
#[derive(Clone, Debug)]
pub enum Expr<'a> {
    /// Every document.
    All,
    /// One value in one search field.
    Term(Term<'a>),
    /// One value in a field of the index that a queryset names.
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
    /// `term^2`. The weight is a decimal number.
    Boost(Box<Expr<'a>>, Box<str>),
    /// `a NEAR/3 b`. Each operand is a word or a choice of words, all of one text field.
    Near(Box<[Expr<'a>; 2]>, u16),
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
#[derive(Clone, Debug, PartialEq)]
pub enum Value<'a> {
    /// A word; on a keyword field, the exact value.
    Word(Cow<'a, str>),
    /// A phrase with its slop; on a keyword field, the exact value.
    Phrase(Cow<'a, str>, u16),
    /// A word with wildcards, in the form that [`querybox_meaning::pattern`] reads.
    Wildcard(Cow<'a, str>),
    /// A phrase in the same form, with its slop.
    WildPhrase(Cow<'a, str>, u16),
    /// A word, give or take this many edits.
    Fuzzy(Cow<'a, str>, u8),
    /// Any value at all.
    Exists,
    /// A number or a period, or a range of them.
    Interval(Box<Interval>),
}

/// One value in a field of the index that the configuration does not describe.
#[derive(Clone, Debug)]
pub struct Raw {
    /// The field's name, checked to hold no syntax.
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
    pub kind: GroupKind,
    /// What it holds.
    pub inner: Expr<'a>,
}

impl Term<'_> {
    /// Its place in the query text.
    pub fn range(&self) -> Range<usize> {
        self.span.0 as usize..self.span.1 as usize
    }
}

impl<'a> Expr<'a> {
    /// What a broken part reads as. No finished reading holds it.
    pub const NOTHING: Self = Expr::List(Vec::new());

    /// Whether this is [`Expr::NOTHING`].
    #[inline]
    pub fn is_nothing(&self) -> bool {
        matches!(self, Expr::List(items) if items.is_empty())
    }

    /// Whether this is every document, with a weight or without.
    pub(crate) fn is_everything(&self) -> bool {
        match self {
            Expr::Boost(inner, _) => inner.is_everything(),
            _ => matches!(self, Expr::All),
        }
    }

    /// The term for `value`, which was typed at `range`.
    #[inline]
    pub fn term(field: FieldId, range: &Range<usize>, value: Value<'a>) -> Self {
        Expr::Term(Term { field, span: (range.start as u32, range.end as u32), value })
    }

    /// Joins what is left of `parts`, where one part needs no joining.
    #[inline]
    pub fn join(make: fn(Vec<Self>) -> Self, mut parts: Vec<Self>) -> Self {
        if parts.iter().any(Expr::is_nothing) {
            parts.retain(|part| !part.is_nothing());
        }
        if parts.len() > 1 { make(parts) } else { parts.pop().unwrap_or(Expr::NOTHING) }
    }

    /// This in a group, unless it is nothing.
    #[must_use]
    pub fn grouped(self, field: FieldId, kind: GroupKind) -> Self {
        if self.is_nothing() {
            self
        } else {
            Expr::Group(Box::new(Group { field, kind, inner: self }))
        }
    }

    /// The complement, unless it is nothing.
    #[must_use]
    pub fn negated(self) -> Self {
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
            Expr::Near(operands, _) => &operands[..],
        }
    }

    /// The field of a term, a group or a NEAR, by which it may ask for a child.
    pub fn field(&self) -> Option<FieldId> {
        match self {
            Expr::Term(term) => Some(term.field),
            Expr::Group(group) => Some(group.field),
            Expr::Near(operands, _) => {
                let mut field = None;
                operands[0].each_term(&mut |term| field = Some(term.field));
                field
            }
            _ => None,
        }
    }

    /// The members of this list, or this alone if it is none.
    pub fn listed(&self) -> &[Self] {
        if let Expr::List(members) = self { members } else { std::slice::from_ref(self) }
    }

    /// How many expressions lie on the longest way down from this one, itself included.
    pub fn height(&self) -> usize {
        1 + self.children().iter().map(Expr::height).max().unwrap_or(0)
    }

    /// Visits each term in it, in order.
    pub fn each_term<'e>(&'e self, visit: &mut dyn FnMut(&'e Term<'a>)) {
        match self {
            Expr::Term(term) => visit(term),
            _ => self.children().iter().for_each(|child| child.each_term(visit)),
        }
    }

    /// Visits each term that it looks for, and so none that it excludes. Of a text with two
    /// readings it takes the last, which has all the words that were typed.
    #[inline]
    pub fn each_sought<'e>(&'e self, visit: &mut impl FnMut(&'e Term<'a>)) {
        let parts = match self {
            Expr::Not(_) => return,
            Expr::Term(term) => return visit(term),
            Expr::Group(group)
                if matches!(group.kind, GroupKind::Either | GroupKind::Identifier) =>
            {
                group.inner.children().rchunks(1).next().unwrap_or_default()
            }
            _ => self.children(),
        };
        for part in parts {
            if let Expr::Term(term) = part { visit(term) } else { part.each_sought(visit) }
        }
    }

    /// Whether it is only words and phrases of `field`, with no operator, sign or suffix.
    pub fn is_plain(&self, field: FieldId) -> bool {
        match self {
            Expr::Term(term) => {
                let is_bare =
                    matches!(term.value, Value::Word(_) | Value::Wildcard(_) | Value::Phrase(_, 0));
                is_bare && term.field == field
            }
            Expr::List(parts) => parts.iter().all(|part| part.is_plain(field)),
            Expr::Group(group) => group.kind == GroupKind::Aside && group.field == field,
            _ => false,
        }
    }

    /// The words of an identifier that was typed with no key.
    pub fn identifier_words(&self) -> Option<&Self> {
        let Expr::Group(group) = self else { return None };
        let words =
            group.inner.children().last().filter(|_| group.kind == GroupKind::Identifier)?;
        Some(if let Expr::Group(list) = words { &list.inner } else { words })
    }

    /// Lets `change` alter each term in it.
    pub fn change_terms(&mut self, change: &dyn Fn(&mut Term<'a>)) {
        let parts = match self {
            Expr::All | Expr::Raw(_) | Expr::Alias(_) => return,
            Expr::Term(term) => return change(term),
            Expr::List(parts) | Expr::And(parts) | Expr::Or(parts) => &mut parts[..],
            Expr::Near(parts, _) => &mut parts[..],
            Expr::Not(inner) | Expr::Required(inner) | Expr::Boost(inner, _) => {
                std::slice::from_mut(&mut **inner)
            }
            Expr::Group(group) => std::slice::from_mut(&mut group.inner),
        };
        parts.iter_mut().for_each(|part| part.change_terms(change));
    }

    /// A copy that borrows nothing.
    pub fn to_static(&self) -> Expr<'static> {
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
            Expr::Group(group) => group.inner.to_static().grouped(group.field, group.kind),
            Expr::Boost(inner, weight) => Expr::Boost(Box::new(inner.to_static()), weight.clone()),
            Expr::Near(operands, distance) => {
                Expr::Near(Box::new(operands.each_ref().map(Expr::to_static)), *distance)
            }
        }
    }
}

impl Value<'_> {
    /// Its text or pattern, if it has one.
    #[inline]
    pub fn text(&self) -> Option<&str> {
        match self {
            Value::Word(text) | Value::Wildcard(text) | Value::Fuzzy(text, _) => Some(text),
            Value::Phrase(text, _) | Value::WildPhrase(text, _) => Some(text),
            Value::Exists | Value::Interval(_) => None,
        }
    }

    /// The same kind of value with another text or pattern.
    pub fn with_text<'t>(&self, text: Cow<'t, str>) -> Value<'t> {
        match self {
            Value::Word(_) => Value::Word(text),
            Value::Phrase(_, slop) => Value::Phrase(text, *slop),
            Value::Wildcard(_) => Value::Wildcard(text),
            Value::WildPhrase(_, slop) => Value::WildPhrase(text, *slop),
            Value::Fuzzy(_, edits) => Value::Fuzzy(text, *edits),
            Value::Exists => Value::Exists,
            Value::Interval(interval) => Value::Interval(interval.clone()),
        }
    }

    fn to_static(&self) -> Value<'static> {
        self.with_text(self.text().unwrap_or_default().to_owned().into())
    }
}
