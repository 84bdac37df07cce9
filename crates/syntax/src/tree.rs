//! The tree, and a cheap view of its elements in which chunks never show.

use std::fmt;
use std::ops::Range;

use rowan::{GreenNode, GreenNodeData, NodeOrToken};

use crate::green::{GreenRef, length};
use crate::{Kind, chunks, notation};

/// A lossless syntax tree. Cloning one is cheap.
///
/// Two trees are equal when their elements have the same kinds and text.
#[derive(Clone)]
pub struct Tree {
    pub(crate) green: GreenNode,
}

impl Tree {
    pub(crate) fn new(green: GreenNode) -> Self {
        Tree { green }
    }

    /// The [`Kind::Query`] element.
    #[inline]
    pub fn root(&self) -> Element<'_> {
        Element { green: NodeOrToken::Node(&self.green), start: 0 }
    }

    /// The text that was parsed.
    pub fn text(&self) -> String {
        self.root().descendants().filter_map(Element::token_text).collect()
    }

    /// The tree on one line, in corpus notation: `Query(String AndOperator ⚠)`.
    pub fn notation(&self) -> String {
        notation::line(self.root())
    }

    /// The tree with one element a line, each with its range, and tokens with their text.
    pub fn outline(&self) -> String {
        notation::outline(self.root())
    }

    /// Whether the tree holds a `⚠`. A reading may still find such a query sound: `Dune:` is text.
    pub fn has_errors(&self) -> bool {
        self.root().descendants().any(|element| element.kind().is_error())
    }
}

impl PartialEq for Tree {
    fn eq(&self, other: &Tree) -> bool {
        fn shape(element: Element<'_>) -> (Kind, Range<usize>, Option<&str>) {
            (element.kind(), element.range(), element.token_text())
        }
        self.root().descendants().map(shape).eq(other.root().descendants().map(shape))
    }
}

impl Eq for Tree {}

impl fmt::Debug for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.outline())
    }
}

/// A node or a token, with its place in the text.
#[derive(Clone, Copy)]
pub struct Element<'t> {
    pub(crate) green: GreenRef<'t>,
    pub(crate) start: usize,
}

impl<'t> Element<'t> {
    /// What this element is.
    #[inline]
    pub fn kind(self) -> Kind {
        Kind::from_raw(self.green.kind())
    }

    /// Its place in the text, in UTF-8 bytes.
    #[inline]
    pub fn range(self) -> Range<usize> {
        self.start..self.start + length(self.green)
    }

    /// The text of a token, or `None` for a node.
    #[inline]
    pub fn token_text(self) -> Option<&'t str> {
        self.green.into_token().map(|token| token.text())
    }

    /// Its children in order, white space included.
    #[inline]
    pub fn children(self) -> Children<'t> {
        let level = self.green.into_node().map(GreenNodeData::children);
        Children { level, above: Vec::new(), offset: self.start }
    }

    /// The child that holds the byte at `offset`.
    pub fn child_at(self, offset: usize) -> Option<Element<'t>> {
        let node = self.green.into_node().filter(|_| offset >= self.start)?;
        chunks::child_at(node, self.start, offset).map(|(green, start)| Element { green, start })
    }

    /// This element and all below it, parents first.
    pub fn descendants(self) -> Descendants<'t> {
        Descendants { next: Some(self), open: Vec::new() }
    }
}

impl fmt::Debug for Element<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}@{:?}", self.kind(), self.range())
    }
}

/// The iterator of [`Element::children`].
#[derive(Clone, Debug)]
pub struct Children<'t> {
    level: Option<rowan::Children<'t>>,
    /// What is left of the chunks above `level`.
    above: Vec<rowan::Children<'t>>,
    offset: usize,
}

impl<'t> Iterator for Children<'t> {
    type Item = Element<'t>;

    #[inline]
    fn next(&mut self) -> Option<Element<'t>> {
        loop {
            let level = self.level.as_mut()?;
            let Some(green) = level.next() else {
                self.level = self.above.pop();
                continue;
            };
            if let Some(chunk) = chunks::as_chunk(green) {
                self.above.push(std::mem::replace(level, chunk.children()));
                continue;
            }
            let start = self.offset;
            self.offset += length(green);
            return Some(Element { green, start });
        }
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.level.as_ref().map_or(0, ExactSizeIterator::len), None)
    }
}

/// The iterator of [`Element::descendants`].
#[derive(Clone, Debug)]
pub struct Descendants<'t> {
    next: Option<Element<'t>>,
    open: Vec<Children<'t>>,
}

impl<'t> Iterator for Descendants<'t> {
    type Item = Element<'t>;

    fn next(&mut self) -> Option<Element<'t>> {
        let element = loop {
            if let Some(element) = self.next.take() {
                break element;
            }
            self.next = self.open.last_mut()?.next();
            if self.next.is_none() {
                self.open.pop();
            }
        };
        if element.green.as_node().is_some() {
            self.open.push(element.children());
        }
        Some(element)
    }
}
