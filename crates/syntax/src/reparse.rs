//! Reparses a window of siblings round an edit, and shares the rest of the old tree.
//!
//! The window starts far enough back that no earlier item looked at the edited text. It grows
//! until the parser stands past the edit on an old item's boundary, in the state it had there.

use std::ops::Range;

use rowan::GreenNode;

use crate::builder::Builder;
use crate::green::{Green, GreenRef, borrow, same};
use crate::lexer::is_quote;
use crate::parser::Parser;
use crate::words::{Behind, Marks, space_end};
use crate::{Dialect, Element, Kind, Tree, ast, chunks};

/// How many terms past its own end an item may look: a value, and the operator after that.
const LOOKAHEAD: usize = 2;
/// The same for an item that starts what may turn out to be a range.
const RANGE_LOOKAHEAD: usize = 4;

/// Replaces `range` of `text`, and gives the new tree and the reparsed range of the new text.
pub(crate) fn edit(
    tree: &Tree,
    text: &mut String,
    range: Range<usize>,
    new: &str,
    dialect: &Dialect,
) -> (Tree, Range<usize>) {
    let affects_quotes = |text: &str| text.contains(|c| c == '\\' || c == '״' || is_quote(c));
    let may_close_phrase = affects_quotes(new)
        || affects_quotes(&text[range.clone()])
        || text[..range.start].ends_with(['\\', '״'])
        || text[range.end..].starts_with(['«', '»']);
    let behind = Behind::at(text, range.end);
    text.replace_range(range.clone(), new);

    let new_end = range.start + new.len();
    let settled =
        if Behind::at(text, new_end) == behind { new_end } else { space_end(text, new_end) + 1 };
    let start = may_close_phrase.then(|| open_quote_before(tree, range.start)).flatten();
    let change =
        Change { text, dialect, old: start.unwrap_or(range.start)..range.end, new_end, settled };
    let root = tree.root();
    match change.within_group(root, 0).or_else(|| change.siblings(root, 0)) {
        Some((green, window)) => (Tree::new(green), window),
        None => (dialect.parse(text), 0..text.len()),
    }
}

/// The first quote that a new closing quote at `offset` could turn into a phrase.
fn open_quote_before(tree: &Tree, offset: usize) -> Option<usize> {
    let mut before = tree.root().descendants().take_while(|element| element.range().start < offset);
    before
        .find(|element| match element.kind() {
            Kind::Word => Marks::at(element.token_text().unwrap_or_default()).may_be_text(),
            kind => matches!(kind, Kind::UnclosedQuote | Kind::TooDeep),
        })
        .map(|element| element.range().start)
}

struct Change<'c> {
    /// The new text.
    text: &'c str,
    dialect: &'c Dialect,
    /// The old text that may now parse differently.
    old: Range<usize>,
    new_end: usize,
    /// From here in the new text, what stands behind a sign is as it was.
    settled: usize,
}

type Reparsed = (GreenNode, Range<usize>);

impl Change<'_> {
    /// Reparses inside the innermost group under `parent` that holds the change.
    ///
    /// Where that group no longer ends as it did, the one round it is tried. Gives `None` if
    /// there is no such group.
    fn within_group(&self, parent: Element<'_>, depth: usize) -> Option<Reparsed> {
        let inner = || {
            let child = self.holder(parent, self.old.start.checked_sub(1)?)?;
            let nests = matches!(child.kind(), Kind::Group | Kind::UTerm | Kind::Qualifier);
            let (new, window) = self.within_group(child, depth + usize::from(nests))?;
            let node = parent.green.into_node()?;
            Some((
                chunks::replace_at(node, parent.range().start, child.range().start, new.into()),
                window,
            ))
        };
        inner().or_else(|| (parent.kind() == Kind::Group).then(|| self.siblings(parent, depth))?)
    }

    /// The child at `offset`, if it is or ends in a group that holds the change.
    fn holder<'t>(&self, parent: Element<'t>, offset: usize) -> Option<Element<'t>> {
        let child = parent.child_at(offset)?;
        let mut inner = child;
        while inner.kind() != Kind::Group {
            inner = inner.child_at(offset)?;
        }
        (self.old.end <= body(inner).end).then_some(child)
    }

    /// Reparses a window of the items of a query or group.
    fn siblings(&self, parent: Element<'_>, depth: usize) -> Option<Reparsed> {
        let body = body(parent);
        let in_group = parent.kind() == Kind::Group;
        let node = parent.green.into_node()?;
        let was_empty = ast::Group::cast(parent).is_some_and(|group| group.is_empty);
        let is_empty = || self.text[space_end(self.text, body.start)..].starts_with([')', '）']);
        if in_group && (was_empty || is_empty()) {
            return None;
        }
        let start = self.window_start(parent, body.start);
        let (items, end) = Builder::with(|builder| {
            let mut parser = Parser::new(self.text, self.dialect, builder, start, depth);
            let mut expects_term = expects_term_at(parent, body.start, start);
            loop {
                let more = parser.item(&mut expects_term);
                let old = self.old_offset(parser.position);
                if !more {
                    // The sequence must end where it did; an empty group has a shape of its own.
                    if old != Some(body.end) {
                        return None;
                    }
                    break;
                }
                if let Some(old) =
                    old.filter(|&old| parser.position >= self.settled && old < body.end)
                    && parent.child_at(old).is_some_and(|next| next.range().start == old)
                    && expects_term_at(parent, body.start, old) == expects_term
                {
                    break;
                }
            }
            Some((self.reuse(parent, start, parser.builder.take()), parser.position))
        })?;

        let children: Vec<GreenRef<'_>> = node.children().collect();
        let delimiters = usize::from(in_group);
        let level = children.get(delimiters..children.len() - delimiters)?;

        let window = start..self.old_offset(end)?;
        let mut level = chunks::balance(chunks::splice(level, body.start, &window, items));
        if in_group {
            level.insert(0, (*children.first()?).to_owned());
            level.push((*children.last()?).to_owned());
        }
        Some((GreenNode::new(node.kind(), level), start..end))
    }

    /// The start of the first item that may have looked at the changed text.
    fn window_start(&self, parent: Element<'_>, body_start: usize) -> usize {
        let (mut start, mut offset, mut terms) = (self.old.start, self.old.start, 0);
        while offset > body_start && terms <= RANGE_LOOKAHEAD {
            let Some(item) = parent.child_at(offset - 1) else { break };
            let end = item.range().end;
            offset = item.range().start;
            // Nothing looks past a closed group, but for a suffix that touches it.
            if end <= self.old.start
                && ends_in_group(item)
                && !self.text[end..].starts_with(['~', '^'])
            {
                break;
            }
            if end >= self.old.start {
                start = offset;
            } else if item.kind() != Kind::Whitespace {
                terms += 1;
                if terms <= LOOKAHEAD || self.text[offset..end].contains(['[', '{']) {
                    start = offset;
                }
            }
        }
        start
    }

    /// Swaps each new item for the old one in its place, where the two are equal.
    fn reuse(
        &self,
        parent: Element<'_>,
        start: usize,
        items: impl Iterator<Item = Green>,
    ) -> Vec<Green> {
        let mut offset = start;
        let reuse = |item: Green| {
            let old = if offset < self.old.start { Some(offset) } else { self.old_offset(offset) };
            offset += crate::green::length(borrow(&item));
            match old.and_then(|old| parent.child_at(old)) {
                Some(old) if same(old.green, borrow(&item)) => old.green.to_owned(),
                _ => item,
            }
        };
        items.map(reuse).collect()
    }

    /// Where an offset past the change lay in the old text.
    fn old_offset(&self, new: usize) -> Option<usize> {
        new.checked_sub(self.new_end).map(|past| self.old.end + past)
    }
}

/// The text of a query, or between a group's parentheses.
fn body(parent: Element<'_>) -> Range<usize> {
    match ast::Group::cast(parent) {
        Some(group) => {
            group.open.range().end
                ..group.close.map_or(parent.range().end, |close| close.range().start)
        }
        None => parent.range(),
    }
}

fn ends_in_group(item: Element<'_>) -> bool {
    let last = item.range().end - 1;
    let group = std::iter::successors(Some(item), |element| element.child_at(last))
        .find_map(ast::Group::cast);
    group.is_some_and(|group| group.close.is_some())
}

/// Whether the parser expected a term at the old item boundary `offset`.
fn expects_term_at(parent: Element<'_>, body_start: usize, mut offset: usize) -> bool {
    while offset > body_start
        && let Some(item) = parent.child_at(offset - 1)
    {
        if item.kind() != Kind::Whitespace {
            return matches!(item.kind(), Kind::And | Kind::Or | Kind::Near | Kind::StrayOperator);
        }
        offset = item.range().start;
    }
    true
}

#[cfg(test)]
mod tests;
