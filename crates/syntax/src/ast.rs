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
    #[inline]
    pub fn cast(element: Element<'t>) -> Option<Self> {
        let mut parts = parts(element, Kind::Qualifier)?;
        let key = first_child(parts.next()?)?;
        let operator = parts.next()?;
        let (stray, value) = operand(parts);
        Some(Qualifier { key, operator, stray, value: value.and_then(first_child) })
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
    #[inline]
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
    #[inline]
    pub fn cast(element: Element<'t>) -> Option<Self> {
        let mut children =
            element.green.into_node().filter(|_| element.kind() == Kind::Group)?.children();
        let open = Element::new(children.next()?, element.range().start, element.root);
        let green = children.next_back()?;
        let is_empty =
            children.next_back().is_some_and(|element| element.kind() == Kind::EmptyString.raw());
        let last =
            Element::new(green, element.range().end - crate::green::length(green), element.root);
        Some(Group {
            open,
            is_empty,
            close: Some(last).filter(|element| element.kind() == Kind::RightParen),
        })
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
    #[inline]
    pub fn cast(element: Element<'t>) -> Option<Self> {
        let term = parts(element, Kind::Suffixed)?.next()?;
        let suffix = |kind| element.children().find(|element| element.kind() == kind);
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
    #[inline]
    pub fn cast(element: Element<'t>) -> Option<Self> {
        let mut parts =
            parts(element, Kind::Range)?.filter(|element| element.kind() != Kind::RangeTo);
        let (open, low) = (parts.next()?, parts.next()?);
        Some(Range { open, low, high: parts.next()?, close: parts.next()? })
    }
}

/// The children of a node of `kind`, but for white space. Only a query or group has chunks to open.
#[inline]
fn parts(element: Element<'_>, kind: Kind) -> Option<impl Iterator<Item = Element<'_>>> {
    let node = element.green.into_node().filter(|_| element.kind() == kind)?;
    let placed = node.children().scan(element.range().start, move |start, green| {
        let part = Element::new(green, *start, element.root);
        *start = part.range().end;
        Some(part)
    });
    Some(placed.filter(|element| element.kind() != Kind::Whitespace))
}

#[inline]
fn first_child(element: Element<'_>) -> Option<Element<'_>> {
    let green = element.green.into_node()?.children().next()?;
    Some(Element::new(green, element.range().start, element.root))
}

/// The first stray token after an operator, and its operand.
#[inline]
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
