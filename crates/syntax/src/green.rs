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

const FIXED: [(Kind, &str); 11] = [
    (Kind::Whitespace, " "),
    (Kind::LeftParen, "("),
    (Kind::RightParen, ")"),
    (Kind::And, "AND"),
    (Kind::Or, "OR"),
    (Kind::Not, "NOT"),
    (Kind::Not, "-"),
    (Kind::Plus, "+"),
    (Kind::QualifierOperator, ":"),
    (Kind::StrayParen, ")"),
    (Kind::Not, "!"),
];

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
        builder.stack.clear();
        builder.stack.shrink_to(KEPT_CAPACITY);
        let _ = BUILDER.try_with(|slot| slot.set(Some(builder)));
        built
    }

    #[inline]
    pub(crate) fn mark(&self) -> usize {
        self.stack.len()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn token(&mut self, kind: Kind, text: &str) {
        let token = match FIXED.iter().position(|fixed| *fixed == (kind, text)) {
            Some(index) => self.fixed[index].clone(),
            None => GreenToken::new(kind.raw(), text),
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
        GreenNode::new(kind.raw(), self.stack.drain(mark..))
    }

    /// Puts the siblings pushed since `mark` under chunks, if they are many.
    #[inline]
    pub(crate) fn balance(&mut self, mark: usize) {
        if self.stack.len() - mark > chunks::WIDTH {
            let level = chunks::group(self.stack.drain(mark..));
            self.stack.extend(chunks::balance(level));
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
