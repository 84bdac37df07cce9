//! A typed view of the tree. It is safe on broken trees: what may be missing is an `Option`.
#![deny(clippy::unwrap_used, clippy::expect_used, clippy::panic, clippy::indexing_slicing)]

use crate::{Element, Kind};

/// `key:value`
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Qualifier<'t> {
    /// The key's word or phrase.
    pub key: Element<'t>,
    /// `:`, `=` or a comparison.
    pub operator: Element<'t>,
    /// The first stray `~` or unclosed quote before the value.
    pub stray: Option<Element<'t>>,
    /// The term or range that is the value.
    pub value: Option<Element<'t>>,
}

impl<'t> Qualifier<'t> {
    /// The parts of a [`Kind::Qualifier`].
    pub fn cast(element: Element<'t>) -> Option<Self> {
        let mut parts = parts(element, Kind::Qualifier)?;
        let key = parts.next()?.children().next()?;
        let operator = parts.next()?;
        let (stray, value) = operand(parts);
        Some(Qualifier { key, operator, stray, value: value.and_then(|it| it.children().next()) })
    }
}

/// `NOT term`, `!term`, `-term` or `+term`
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Unary<'t> {
    /// A [`Kind::Not`] or [`Kind::Plus`].
    pub operator: Element<'t>,
    /// The first stray `~` or unclosed quote before the operand.
    pub stray: Option<Element<'t>>,
    /// The term that the operator binds to.
    pub operand: Option<Element<'t>>,
}

impl<'t> Unary<'t> {
    /// The parts of a [`Kind::UTerm`].
    pub fn cast(element: Element<'t>) -> Option<Self> {
        let mut parts = parts(element, Kind::UTerm)?;
        let operator = parts.next()?;
        let (stray, operand) = operand(parts);
        Some(Unary { operator, stray, operand })
    }
}

/// `(a b)`
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Group<'t> {
    /// The `(`.
    pub open: Element<'t>,
    /// The `)`.
    pub close: Option<Element<'t>>,
    /// Whether it is `()`, with at most white space inside.
    pub is_empty: bool,
}

impl<'t> Group<'t> {
    /// The parentheses of a [`Kind::Group`]. Its items are the element's other children.
    pub fn cast(element: Element<'t>) -> Option<Self> {
        let mut children =
            element.green.into_node().filter(|_| element.kind() == Kind::Group)?.children();
        let open = Element { green: children.next()?, ..element };
        let green = children.next_back()?;
        let is_empty = children.next_back().is_some_and(|it| it.kind() == Kind::EmptyString.raw());
        let last =
            Element { green, start: element.range().end - crate::green::length(green), ..element };
        Some(Group { open, is_empty, close: Some(last).filter(|it| it.kind() == Kind::RightParen) })
    }
}

/// `term~2^3`
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Suffixed<'t> {
    /// The word, phrase, group or range.
    pub term: Element<'t>,
    /// The `~` with its number.
    pub tilde: Option<Element<'t>>,
    /// The `^` with its number.
    pub boost: Option<Element<'t>>,
}

impl<'t> Suffixed<'t> {
    /// The parts of a [`Kind::Suffixed`].
    pub fn cast(element: Element<'t>) -> Option<Self> {
        let term = parts(element, Kind::Suffixed)?.next()?;
        let suffix = |kind| element.children().find(|it| it.kind() == kind);
        Some(Suffixed { term, tilde: suffix(Kind::Tilde), boost: suffix(Kind::Boost) })
    }
}

/// `[low TO high]`
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Range<'t> {
    /// `[`, which includes the low end, or `{`.
    pub open: Element<'t>,
    /// The low end, or `*`.
    pub low: Element<'t>,
    /// The high end, or `*`.
    pub high: Element<'t>,
    /// `]`, which includes the high end, or `}`.
    pub close: Element<'t>,
}

impl<'t> Range<'t> {
    /// The parts of a [`Kind::Range`].
    pub fn cast(element: Element<'t>) -> Option<Self> {
        let mut parts = parts(element, Kind::Range)?.filter(|it| it.kind() != Kind::RangeTo);
        let (open, low) = (parts.next()?, parts.next()?);
        Some(Range { open, low, high: parts.next()?, close: parts.next()? })
    }
}

fn parts(element: Element<'_>, kind: Kind) -> Option<impl Iterator<Item = Element<'_>>> {
    (element.kind() == kind).then(|| element.children().filter(|it| it.kind() != Kind::Whitespace))
}

/// The first stray token after an operator, and its operand.
fn operand<'t>(
    rest: impl Iterator<Item = Element<'t>>,
) -> (Option<Element<'t>>, Option<Element<'t>>) {
    let (mut stray, mut operand) = (None, None);
    for part in rest {
        match part.kind() {
            Kind::StrayTilde | Kind::UnclosedQuote => stray = stray.or(Some(part)),
            Kind::Missing => {}
            _ => operand = Some(part),
        }
    }
    (stray, operand)
}
