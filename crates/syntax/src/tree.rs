//! The tree, and a cheap view of its elements in which chunks never show.

use std::fmt;
use std::ops::Range;

use rowan::{GreenNode, GreenNodeData, NodeOrToken};

use crate::green::{GreenRef, length};
use crate::{Kind, chunks};

/// A lossless syntax tree. Cloning one is cheap.
///
/// Two trees are equal when their elements have the same kinds and text.
#[derive(Clone)]
pub struct Tree {
    pub(crate) green: GreenNode,
    /// Whether it was parsed in its visible form, which is not the text as it was typed.
    pub(crate) is_disguised: bool,
}

impl Tree {
    pub(crate) fn new(green: GreenNode) -> Self {
        Tree { green, is_disguised: false }
    }

    /// Whether its text has an invisible mark, or a full-width `"` or `*`. Not public.
    #[doc(hidden)]
    pub fn is_disguised(&self) -> bool {
        self.is_disguised
    }

    /// The [`Kind::Query`] element.
    #[inline]
    pub fn root(&self) -> Element<'_> {
        Element::new(NodeOrToken::Node(&self.green), 0, &self.green)
    }

    /// The text that was parsed.
    pub fn text(&self) -> String {
        self.root().text()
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
    pub(crate) root: &'t GreenNodeData,
    start: u32,
    end: u32,
    kind: Kind,
}

impl<'t> Element<'t> {
    #[inline]
    pub(crate) fn new(green: GreenRef<'t>, start: usize, root: &'t GreenNodeData) -> Self {
        let (kind, end) = (Kind::from_raw(green.kind()), start + length(green));
        Element { green, root, start: start as u32, end: end as u32, kind }
    }

    /// What this element is.
    #[inline]
    pub fn kind(self) -> Kind {
        self.kind
    }

    /// Its place in the text, in UTF-8 bytes.
    #[inline]
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// The text of a token, or `None` for a node.
    #[inline]
    pub fn token_text(self) -> Option<&'t str> {
        self.green.into_token().map(|token| token.text())
    }

    /// All the text that it spans.
    pub fn text(self) -> String {
        self.descendants().filter_map(Element::token_text).collect()
    }

    /// The node that holds it, or `None` for the root. It is found from the root down.
    pub fn parent(self) -> Option<Element<'t>> {
        let mut open = vec![Element::new(NodeOrToken::Node(self.root), 0, self.root)];
        while let Some(node) = open.pop() {
            for child in self.neighbours_in(node) {
                if child.is(self) {
                    return Some(node);
                }
                open.push(child);
            }
        }
        None
    }

    /// The element after it in its parent, white space included.
    pub fn next_sibling(self) -> Option<Element<'t>> {
        let siblings = self.parent()?.children_from(self.range().start.saturating_sub(1));
        siblings.skip_while(|sibling| !sibling.is(self)).nth(1)
    }

    /// The element before it in its parent, white space included.
    pub fn previous_sibling(self) -> Option<Element<'t>> {
        self.neighbours_in(self.parent()?).take_while(|sibling| !sibling.is(self)).last()
    }

    /// The children of `node` that hold or touch this element's start.
    fn neighbours_in(self, node: Element<'t>) -> impl Iterator<Item = Element<'t>> {
        let children = node.children_from(self.range().start.saturating_sub(1));
        children.take_while(move |child| child.start <= self.start)
    }

    /// Equal tokens are one allocation, so only its place tells an element from its twins.
    fn is(self, other: Element<'_>) -> bool {
        self.range() == other.range() && self.kind() == other.kind()
    }

    /// Its children in order, white space included.
    #[inline]
    pub fn children(self) -> Children<'t> {
        let level = self.green.into_node().map(GreenNodeData::children);
        Children { level, above: Vec::new(), offset: self.range().start, root: self.root }
    }

    /// Its children from the one that holds the byte at `offset` on. It takes logarithmic time.
    #[inline]
    pub fn children_from(self, offset: usize) -> Children<'t> {
        let mut children = self.children();
        while children.offset < offset
            && let Some(level) = &mut children.level
            && let Some(green) = level.clone().next()
        {
            let end = children.offset + length(green);
            if end <= offset {
                children.offset = end;
                level.next();
            } else if let Some(chunk) = chunks::as_chunk(green) {
                level.next();
                children.above.push(std::mem::replace(level, chunk.children()));
            } else {
                break;
            }
        }
        children
    }

    /// The child that holds the byte at `offset`.
    pub fn child_at(self, offset: usize) -> Option<Element<'t>> {
        let start = self.range().start;
        let node = self.green.into_node().filter(|_| offset >= start)?;
        let (green, start) = chunks::child_at(node, start, offset)?;
        Some(Element::new(green, start, self.root))
    }

    /// This element and all below it, parents first.
    pub fn descendants(self) -> Descendants<'t> {
        Descendants { next: Some(self), open: Vec::new() }
    }
}

impl fmt::Debug for Element<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}@{:?}", self.kind().id(), self.range())
    }
}

/// The iterator of [`Element::children`].
#[derive(Clone, Debug)]
pub struct Children<'t> {
    level: Option<rowan::Children<'t>>,
    /// What is left of the chunks above `level`.
    above: Vec<rowan::Children<'t>>,
    offset: usize,
    root: &'t GreenNodeData,
}

impl<'t> Children<'t> {
    /// The first child from `met` on, which is a chunk or the end of one.
    #[cold]
    fn past_chunks(&mut self, mut met: Option<GreenRef<'t>>) -> Option<GreenRef<'t>> {
        loop {
            match met.map(chunks::as_chunk) {
                Some(None) => return met,
                Some(Some(chunk)) => self.above.extend(self.level.replace(chunk.children())),
                None => self.level = self.above.pop(),
            }
            met = self.level.as_mut()?.next();
        }
    }
}

impl<'t> Iterator for Children<'t> {
    type Item = Element<'t>;

    #[cfg_attr(not(any(debug_assertions, target_family = "wasm")), inline(always))]
    fn next(&mut self) -> Option<Element<'t>> {
        let green = match self.level.as_mut()?.next() {
            Some(green) if chunks::as_chunk(green).is_none() => green,
            None if self.above.is_empty() => return None,
            met => self.past_chunks(met)?,
        };
        let child = Element::new(green, self.offset, self.root);
        self.offset = child.range().end;
        Some(child)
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
