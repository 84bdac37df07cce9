//! Hidden, balanced nodes over long runs of siblings, so that an edit copies few of them.
//!
//! The body of a query or group is a B-tree: all its items lie at one depth, under chunks of at
//! most [`WIDTH`] children. Full chunks split; small ones are left until they are empty.

use std::ops::Range;

use rowan::{GreenNode, GreenNodeData, SyntaxKind};

use crate::green::{Green, GreenRef, length};

pub(crate) const WIDTH: usize = 32;

/// Outside [`crate::Kind`], so that no caller can meet it.
const CHUNK: SyntaxKind = SyntaxKind(u16::MAX);

#[inline]
pub(crate) fn as_chunk(green: GreenRef<'_>) -> Option<&GreenNodeData> {
    green.into_node().filter(|node| node.kind() == CHUNK)
}

/// Puts siblings under as few chunks as hold them, evenly filled.
pub(crate) fn group(mut siblings: impl ExactSizeIterator<Item = Green>) -> Vec<Green> {
    let count = siblings.len().div_ceil(WIDTH);
    let chunk = |left: usize| {
        let size = siblings.len().div_ceil(left);
        GreenNode::new(CHUNK, siblings.by_ref().take(size)).into()
    };
    (1..=count).rev().map(chunk).collect()
}

/// Adds or removes levels until the top one is narrow and no lone chunk.
pub(crate) fn balance(mut level: Vec<Green>) -> Vec<Green> {
    while level.len() > WIDTH {
        level = group(level.into_iter());
    }
    while let [only] = level.as_slice()
        && let Some(chunk) = as_chunk(crate::green::borrow(only))
    {
        level = chunk.children().map(|child| child.to_owned()).collect();
    }
    level
}

/// Replaces the items in `window` with `items`, in a level that starts at `start`.
///
/// An empty item goes with the one before it.
pub(crate) fn splice(
    level: &[GreenRef<'_>],
    start: usize,
    window: &Range<usize>,
    items: Vec<Green>,
) -> Vec<Green> {
    let chunked = level.first().is_some_and(|first| as_chunk(*first).is_some());
    let (mut first, mut last, mut first_start, mut offset) = (0, 0, start, start);
    for child in level {
        let end = offset + length(*child);
        // A chunk that only touches the window is opened too, for an empty item at its edge.
        if end < window.start || (!chunked && end == window.start) {
            first += 1;
            first_start = end;
        }
        if end <= window.end || (chunked && offset <= window.end) {
            last += 1;
        }
        offset = end;
    }
    let middle = if chunked {
        let opened = level[first..last].iter().filter_map(|child| as_chunk(*child));
        let below: Vec<_> = opened.flat_map(GreenNodeData::children).collect();
        group(splice(&below, first_start, window, items).into_iter())
    } else {
        items
    };
    let mut spliced = Vec::with_capacity(level.len() + middle.len());
    spliced.extend(level[..first].iter().map(|child| (*child).to_owned()));
    spliced.extend(middle);
    spliced.extend(level[last..].iter().map(|child| (*child).to_owned()));
    spliced
}

/// The child that holds the byte at `offset`, and its start, in a node that starts at `start`.
pub(crate) fn child_at(
    node: &GreenNodeData,
    mut start: usize,
    offset: usize,
) -> Option<(GreenRef<'_>, usize)> {
    for child in node.children() {
        let end = start + length(child);
        if offset < end {
            return as_chunk(child)
                .map_or(Some((child, start)), |chunk| child_at(chunk, start, offset));
        }
        start = end;
    }
    None
}

/// A copy of `node` with `new` in place of the child that holds the byte at `offset`.
pub(crate) fn replace_at(
    node: &GreenNodeData,
    start: usize,
    offset: usize,
    new: Green,
) -> GreenNode {
    let mut start = start;
    for (index, child) in node.children().enumerate() {
        if offset < start + length(child) {
            let new = match as_chunk(child) {
                Some(chunk) => replace_at(chunk, start, offset, new).into(),
                None => new,
            };
            return node.replace_child(index, new);
        }
        start += length(child);
    }
    node.to_owned()
}
