//! The tree as a rowan `SyntaxNode`, for tools that are written for rowan.

use rowan::GreenNode;

use crate::green::Green;
use crate::{Element, Kind, Tree};

/// The query language, as rowan knows it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Language {}

/// A node with its parent and its place.
pub type SyntaxNode = rowan::SyntaxNode<Language>;
/// A token with its parent and its place.
pub type SyntaxToken = rowan::SyntaxToken<Language>;

impl rowan::Language for Language {
    type Kind = Kind;

    fn kind_from_raw(raw: rowan::SyntaxKind) -> Kind {
        Kind::from_raw(raw)
    }

    fn kind_to_raw(kind: Kind) -> rowan::SyntaxKind {
        kind.raw()
    }
}

impl Tree {
    /// The same tree as a rowan node. It shares the tokens, and takes time linear in the tree.
    ///
    /// ```
    /// use querybox_syntax::Kind;
    ///
    /// let root = querybox_syntax::parse("a (b)").syntax();
    /// let group = root.first_child().unwrap();
    /// assert_eq!((group.kind(), group.text().to_string()), (Kind::Group, "(b)".to_owned()));
    /// ```
    pub fn syntax(&self) -> SyntaxNode {
        SyntaxNode::new_root(without_chunks(self.root()))
    }
}

fn without_chunks(node: Element<'_>) -> GreenNode {
    let copy = |child: Element<'_>| -> Green {
        child
            .green
            .into_token()
            .map_or_else(|| without_chunks(child).into(), |token| token.to_owned().into())
    };
    GreenNode::new(node.kind().raw(), node.children().map(copy).collect::<Vec<_>>())
}
