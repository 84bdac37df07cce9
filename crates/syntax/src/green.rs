//! rowan's green elements, owned and borrowed.

use rowan::{GreenNode, GreenNodeData, GreenToken, GreenTokenData, NodeOrToken};

pub(crate) type Green = NodeOrToken<GreenNode, GreenToken>;
pub(crate) type GreenRef<'t> = NodeOrToken<&'t GreenNodeData, &'t GreenTokenData>;

pub(crate) fn borrow(green: &Green) -> GreenRef<'_> {
    match green {
        NodeOrToken::Node(node) => NodeOrToken::Node(node),
        NodeOrToken::Token(token) => NodeOrToken::Token(token),
    }
}

#[inline]
pub(crate) fn length(green: GreenRef<'_>) -> usize {
    match green {
        NodeOrToken::Node(node) => node.text_len().into(),
        NodeOrToken::Token(token) => token.text().len(),
    }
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
