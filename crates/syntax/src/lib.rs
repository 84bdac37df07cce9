//! A lossless, incremental parser for what people type into a search box.
//!
//! Every text gives a [`Tree`] that holds every byte of it. What is missing or stray is an
//! error element, shown as `⚠`.
//!
//! ```
//! let tree = querybox_syntax::parse("dune AND");
//! assert_eq!(tree.notation(), "Query(String AndOperator ⚠)");
//! assert_eq!(tree.text(), "dune AND");
//! ```

pub mod ast;
mod builder;
mod bytes;
mod chunks;
pub mod corpus;
mod dialect;
mod document;
mod green;
mod kind;
mod language;
mod lexer;
mod notation;
mod parser;
mod reparse;
mod tree;
mod visible;
mod words;

pub use dialect::Dialect;
pub use document::{Document, Edit, EditError};
pub use kind::{Kind, Tag};
pub use language::{Language, SyntaxNode, SyntaxToken};
pub use rowan;
pub use tree::{Children, Descendants, Element, Tree};

/// The lexical rules that querybox's own crates share. No part of the public interface.
#[doc(hidden)]
pub mod lexical {
    pub use crate::bytes::has_byte;
    pub use crate::lexer::{is_escapable, is_key_operator, is_quote, is_space};
    pub use crate::visible::{Visible, is_disguised};
    pub use crate::words::{RangeScan, ends_in_escape, scan_range, suffix_start};
}

/// Parses `text` with the default keywords: `AND`, `&&`, `OR`, `||`, `NOT` and `NEAR/n`.
pub fn parse(text: &str) -> Tree {
    static DEFAULT: std::sync::LazyLock<Dialect> = std::sync::LazyLock::new(Dialect::default);
    DEFAULT.parse(text)
}
