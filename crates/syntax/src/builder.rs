//! Builds rowan's green elements directly, sharing the ones whose text is fixed.

use std::cell::Cell;
use std::ops::Range;

use rowan::{GreenNode, GreenToken};

use crate::green::{Green, borrow, same};
use crate::{Kind, chunks};

/// A stack of finished elements, from whose top nodes are made.
pub(crate) struct Builder {
    stack: Vec<Green>,
    common: CommonTokens,
    missing: GreenNode,
    /// The latest keys. A site has few, and each costs two allocations.
    keys: Vec<GreenNode>,
}

/// The tokens that most queries have. To share one saves an allocation.
struct CommonTokens {
    space: GreenToken,
    open: GreenToken,
    close: GreenToken,
    and: GreenToken,
    or: GreenToken,
    not: GreenToken,
    minus: GreenToken,
    plus: GreenToken,
    colon: GreenToken,
}

impl CommonTokens {
    fn new() -> Self {
        let token = |kind: Kind, text| GreenToken::new(kind.raw(), text);
        CommonTokens {
            space: token(Kind::Whitespace, " "),
            open: token(Kind::LeftParen, "("),
            close: token(Kind::RightParen, ")"),
            and: token(Kind::And, "AND"),
            or: token(Kind::Or, "OR"),
            not: token(Kind::Not, "NOT"),
            minus: token(Kind::Not, "-"),
            plus: token(Kind::Plus, "+"),
            colon: token(Kind::QualifierOperator, ":"),
        }
    }

    #[inline]
    fn get(&self, kind: Kind, text: &[u8]) -> Option<&GreenToken> {
        Some(match (kind, text) {
            (Kind::Whitespace, b" ") => &self.space,
            (Kind::LeftParen, b"(") => &self.open,
            (Kind::RightParen, b")") => &self.close,
            (Kind::And, b"AND") => &self.and,
            (Kind::Or, b"OR") => &self.or,
            (Kind::Not, b"NOT") => &self.not,
            (Kind::Not, b"-") => &self.minus,
            (Kind::Plus, b"+") => &self.plus,
            (Kind::QualifierOperator, b":") => &self.colon,
            _ => return None,
        })
    }
}

/// Only so short an item can recur often enough to be worth sharing.
const LONGEST_SHARED_ITEM: usize = 16;

/// A stack that one huge query has grown past this is not kept for the next.
const KEPT_CAPACITY: usize = 1024;
const LONGEST_KEPT_KEY: usize = 32;
const KEPT_KEYS: usize = 8;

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
                common: CommonTokens::new(),
                missing: GreenNode::new(Kind::Missing.raw(), []),
                keys: Vec::new(),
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
    pub(crate) fn token(&mut self, kind: Kind, text: &str, range: Range<usize>) {
        let common = self.common.get(kind, &text.as_bytes()[range.clone()]).cloned();
        self.stack.push(common.unwrap_or_else(|| GreenToken::new(kind.raw(), &text[range])).into());
    }

    /// Pushes a [`Kind::QualifierKey`] round one token.
    pub(crate) fn key(&mut self, kind: Kind, text: &str) {
        let is_it = |key: &&GreenNode| {
            let token = key.children().next().and_then(|child| child.into_token());
            token.is_some_and(|element| element.text() == text && element.kind() == kind.raw())
        };
        if let Some(key) = self.keys.iter().find(is_it) {
            return self.stack.push(key.clone().into());
        }
        let key =
            GreenNode::new(Kind::QualifierKey.raw(), [GreenToken::new(kind.raw(), text).into()]);
        if text.len() <= LONGEST_KEPT_KEY {
            self.keys.truncate(KEPT_KEYS - 1);
            self.keys.insert(0, key.clone());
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
        // Arrays let rowan build the commonest nodes with no loop, so a tree takes 5 to 12% less time.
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
