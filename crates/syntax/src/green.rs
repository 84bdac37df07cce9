//! Builds rowan's green elements directly, sharing the ones whose text is fixed.

use std::cell::Cell;

use rowan::{GreenNode, GreenNodeData, GreenToken, GreenTokenData, NodeOrToken};

use crate::{Kind, chunks};

pub(crate) type Green = NodeOrToken<GreenNode, GreenToken>;
pub(crate) type GreenRef<'t> = NodeOrToken<&'t GreenNodeData, &'t GreenTokenData>;

/// A stack of finished elements, from whose top nodes are made.
pub(crate) struct Builder {
    stack: Vec<Green>,
    fixed: [GreenToken; FIXED.len()],
    missing: GreenNode,
    /// The latest keys. A site has few, and each costs two allocations.
    keys: [GreenNode; 4],
}

const FIXED: [(Kind, &str); 9] = [
    (Kind::Whitespace, " "),
    (Kind::LeftParen, "("),
    (Kind::RightParen, ")"),
    (Kind::And, "AND"),
    (Kind::Or, "OR"),
    (Kind::Not, "NOT"),
    (Kind::Not, "-"),
    (Kind::Plus, "+"),
    (Kind::QualifierOperator, ":"),
];

/// Only so short an item can recur often enough to be worth sharing.
const LONGEST_SHARED_ITEM: usize = 16;

/// A stack that one huge query has grown past this is not kept for the next.
const KEPT_CAPACITY: usize = 1024;
const LONGEST_KEPT_KEY: usize = 32;

thread_local! {
    /// One builder a thread, so that threads do not contend for the fixed tokens' counts.
    static BUILDER: Cell<Option<Box<Builder>>> = const { Cell::new(None) };
}

impl Builder {
    /// Runs `build` with this thread's builder, which starts empty.
    #[inline]
    pub(crate) fn with<T>(build: impl FnOnce(&mut Builder) -> T) -> T {
        let mut builder = BUILDER.try_with(Cell::take).ok().flatten().unwrap_or_else(|| {
            Box::new(Builder {
                stack: Vec::new(),
                fixed: FIXED.map(|(kind, text)| GreenToken::new(kind.raw(), text)),
                missing: GreenNode::new(Kind::Missing.raw(), []),
                keys: std::array::from_fn(|_| GreenNode::new(Kind::QualifierKey.raw(), [])),
            })
        });
        let built = build(&mut builder);
        if !builder.stack.is_empty() || builder.stack.capacity() > KEPT_CAPACITY {
            builder.stack = Vec::new();
        }
        let _ = BUILDER.try_with(|slot| slot.set(Some(builder)));
        built
    }

    #[inline]
    pub(crate) fn mark(&self) -> usize {
        self.stack.len()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn token(&mut self, kind: Kind, text: &str) {
        let index = match kind {
            Kind::Whitespace => 0,
            Kind::LeftParen => 1,
            Kind::RightParen => 2,
            Kind::And => 3,
            Kind::Or => 4,
            Kind::Not => 5 + usize::from(text.len() == 1),
            Kind::Plus => 7,
            Kind::QualifierOperator => 8,
            _ => FIXED.len(),
        };
        // These texts are too short for a call of `memcmp` to pay.
        let token = match FIXED.get(index) {
            Some((_, fixed)) if fixed.len() == text.len() && fixed.bytes().eq(text.bytes()) => {
                self.fixed[index].clone()
            }
            _ => GreenToken::new(kind.raw(), text),
        };
        self.stack.push(token.into());
    }

    /// Pushes a [`Kind::QualifierKey`] round one token.
    pub(crate) fn key(&mut self, kind: Kind, text: &str) {
        let slot = &mut self.keys[text.len() % 4];
        let token = slot.children().next().and_then(NodeOrToken::into_token);
        if token.is_some_and(|it| it.text() == text && it.kind() == kind.raw()) {
            return self.stack.push(slot.clone().into());
        }
        let key =
            GreenNode::new(Kind::QualifierKey.raw(), [GreenToken::new(kind.raw(), text).into()]);
        if text.len() <= LONGEST_KEPT_KEY {
            *slot = key.clone();
        }
        self.stack.push(key.into());
    }

    pub(crate) fn missing(&mut self) {
        self.stack.push(self.missing.clone().into());
    }

    /// Replaces all that was pushed since `mark` with a node round it.
    pub(crate) fn wrap(&mut self, mark: usize, kind: Kind) {
        let node = self.finish(mark, kind);
        self.stack.push(node.into());
    }

    #[inline]
    pub(crate) fn finish(&mut self, mark: usize, kind: Kind) -> GreenNode {
        // Arrays let rowan build the commonest nodes with no loop.
        match self.stack.len() - mark {
            1 if let Some(only) = self.stack.pop() => GreenNode::new(kind.raw(), [only]),
            2 if let (Some(second), Some(first)) = (self.stack.pop(), self.stack.pop()) => {
                GreenNode::new(kind.raw(), [first, second])
            }
            3 if let (Some(third), Some(second), Some(first)) =
                (self.stack.pop(), self.stack.pop(), self.stack.pop()) =>
            {
                GreenNode::new(kind.raw(), [first, second, third])
            }
            _ => GreenNode::new(kind.raw(), self.stack.drain(mark..)),
        }
    }

    /// Puts the items since `mark` under a chunk, if they fill one. Gives where the next starts.
    #[inline]
    pub(crate) fn chunk_if_full(&mut self, mark: usize) -> usize {
        if self.stack.len() - mark < chunks::WIDTH { mark } else { self.chunk(mark) }
    }

    #[cold]
    fn chunk(&mut self, mark: usize) -> usize {
        let chunks = chunks::group(self.stack.drain(mark..));
        self.stack.extend(chunks);
        self.stack.len()
    }

    /// Finishes a run of siblings that has chunks from `mark`, and loose items from `loose`.
    #[cold]
    pub(crate) fn balance(&mut self, mark: usize, loose: usize) {
        self.chunk(loose);
        let level = chunks::balance(self.stack.split_off(mark));
        self.stack.extend(level);
    }

    /// Swaps the latest item, whose text is `text`, for an equal one that `seen` holds.
    pub(crate) fn share(&mut self, text: &str, seen: &mut [Option<Green>]) {
        let Some(item) = self.stack.last_mut().filter(|_| text.len() <= LONGEST_SHARED_ITEM) else {
            return;
        };
        let hash = text
            .bytes()
            .fold(0_usize, |hash, byte| hash.wrapping_mul(67).wrapping_add(byte.into()));
        match &mut seen[hash % seen.len()] {
            Some(earlier) if same(borrow(earlier), borrow(item)) => *item = earlier.clone(),
            slot => *slot = Some(item.clone()),
        }
    }

    pub(crate) fn take(&mut self) -> std::vec::Drain<'_, Green> {
        self.stack.drain(..)
    }
}

pub(crate) fn borrow(green: &Green) -> GreenRef<'_> {
    match green {
        NodeOrToken::Node(node) => NodeOrToken::Node(node),
        NodeOrToken::Token(token) => NodeOrToken::Token(token),
    }
}

#[inline]
pub(crate) fn length(green: GreenRef<'_>) -> usize {
    green.text_len().into()
}

/// Whether two elements have the same kinds and text throughout.
pub(crate) fn same(old: GreenRef<'_>, new: GreenRef<'_>) -> bool {
    match (old, new) {
        (NodeOrToken::Token(old), NodeOrToken::Token(new)) => {
            old.kind() == new.kind() && old.text() == new.text()
        }
        (NodeOrToken::Node(old), NodeOrToken::Node(new)) => {
            old.kind() == new.kind()
                && old.children().len() == new.children().len()
                && old.children().zip(new.children()).all(|(old, new)| same(old, new))
        }
        _ => false,
    }
}
