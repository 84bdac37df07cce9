//! The tree.

use serde::{Deserialize, Serialize};

use crate::Value;

/// What a search means.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Meaning {
    /// The condition that every hit meets.
    pub root: Node,
    /// The query that the ranges refer to. Only its punctuation is ever read from here.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub text: Option<String>,
    /// What each alias in the tree stands for. The configuration decides this, so it is not read.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub aliases: Vec<Alias>,
    /// The configured filters that no alias has lifted. They are not read either.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub filters: Vec<Node>,
}

/// A condition on records.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
#[non_exhaustive]
pub enum Node {
    /// Every record.
    All,
    /// One value in one search field.
    Term(Term),
    /// One phrase or range in a field of the index, which the queryset settings must allow.
    Raw(Term),
    /// A configured word. Its query is among the meaning's aliases.
    Alias(String),
    /// Adjacent terms. Those of the enclosing group's field share its `mm`; the rest are required.
    List(Vec<Node>),
    /// The records that meet all of these.
    And(Vec<Node>),
    /// The records that meet any of these.
    Or(Vec<Node>),
    /// The records that do not meet this.
    Not(Box<Node>),
    /// A member of a list that `mm` cannot waive.
    Required(Box<Node>),
    /// Parentheses, or a box of a form.
    Group(Box<Group>),
    /// The same records, ranked by a weight.
    Boost {
        /// A decimal number that is not negative.
        weight: String,
        /// What is weighted.
        inner: Box<Node>,
    },
    /// Two words close together in one text field, in either order.
    Near {
        /// The most words that may stand between them.
        distance: u16,
        /// Two nodes, each a word, a wildcard word, or a group of those joined by OR.
        operands: Vec<Node>,
    },
    /// The records with one child that meets the condition. A term of a field that the child lacks
    /// is about the record.
    Nested {
        /// The key of the field that stands for the children.
        field: String,
        /// The condition.
        inner: Box<Node>,
    },
}

/// One value in one field.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Term {
    /// The field's key. It is empty for text with no key.
    #[serde(default)]
    pub field: String,
    /// What is looked for.
    pub value: Value,
    /// The text without soft hyphens and with its accents composed, where that differs. It matches too.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub clean: Option<String>,
    /// Where it was typed.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub range: Option<Span>,
}

/// A stretch of the query, or of a form's box, in UTF-8 bytes.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
#[derive(Copy)]
pub struct Span {
    /// Its first byte.
    pub start: u32,
    /// The byte after its last.
    pub end: u32,
}

/// Parentheses, or a box of a form.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Group {
    /// The key of the field whose terms form a list inside it.
    #[serde(default)]
    pub field: String,
    /// What made it.
    #[serde(default)]
    pub kind: GroupKind,
    /// What it holds.
    pub inner: Node,
}

/// What made a group.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
#[non_exhaustive]
#[derive(Copy, Default)]
pub enum GroupKind {
    /// Parentheses, typed or needed.
    #[default]
    Parentheses,
    /// Parentheses round plain words, as in a citation. In a list, its words join that list.
    Aside,
    /// The two readings of a key that may be a word of a title.
    Either,
    /// An identifier with no key: its own field, or else its words. In a list, the words may join it.
    Identifier,
    /// The box with this index in a form, or with none a lone query that has a default field.
    Box(Option<usize>),
}

/// What an alias stands for.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Alias {
    /// The word.
    pub name: String,
    /// Its condition. An alias with none only lifts filters, and counts as if it were not there.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub query: Option<Node>,
}

impl Meaning {
    /// The meaning with this condition.
    pub fn new(root: Node) -> Self {
        Meaning { root, text: None, aliases: Vec::new(), filters: Vec::new() }
    }

    /// The condition that the alias `name` stands for, if it has one.
    pub fn alias(&self, name: &str) -> Option<&Node> {
        self.aliases.iter().find(|alias| alias.name == name)?.query.as_ref()
    }
}

impl Node {
    /// `value` in the field with this key. An empty key is that of text with none.
    pub fn term(field: &str, value: Value) -> Self {
        Node::Term(Term::new(field, value))
    }

    /// `inner` in a group of this field.
    pub fn group(field: &str, kind: GroupKind, inner: Node) -> Self {
        Node::Group(Box::new(Group { field: field.to_owned(), kind, inner }))
    }

    /// The nodes directly inside this one.
    pub fn children(&self) -> &[Node] {
        match self {
            Node::All | Node::Term(_) | Node::Raw(_) | Node::Alias(_) => &[],
            Node::List(parts)
            | Node::And(parts)
            | Node::Or(parts)
            | Node::Near { operands: parts, .. } => parts,
            Node::Not(inner)
            | Node::Required(inner)
            | Node::Boost { inner, .. }
            | Node::Nested { inner, .. } => std::slice::from_ref(inner),
            Node::Group(group) => std::slice::from_ref(&group.inner),
        }
    }

    /// The nodes directly inside this one, to change.
    pub fn children_mut(&mut self) -> &mut [Node] {
        match self {
            Node::All | Node::Term(_) | Node::Raw(_) | Node::Alias(_) => &mut [],
            Node::List(parts)
            | Node::And(parts)
            | Node::Or(parts)
            | Node::Near { operands: parts, .. } => parts,
            Node::Not(inner)
            | Node::Required(inner)
            | Node::Boost { inner, .. }
            | Node::Nested { inner, .. } => std::slice::from_mut(inner),
            Node::Group(group) => std::slice::from_mut(&mut group.inner),
        }
    }

    /// This node and all below it, parents first.
    pub fn descendants(&self) -> impl Iterator<Item = &Node> {
        let mut open = vec![self];
        std::iter::from_fn(move || {
            open.pop().inspect(|node| open.extend(node.children().iter().rev()))
        })
    }

    /// Lets `change` rewrite every node, children first.
    pub fn rewrite(&mut self, change: &mut impl FnMut(&mut Node)) {
        self.children_mut().iter_mut().for_each(|child| child.rewrite(change));
        change(self);
    }
}

impl Term {
    /// `value` in the field with this key.
    pub fn new(field: &str, value: Value) -> Self {
        Term { field: field.to_owned(), value, clean: None, range: None }
    }
}

impl Span {
    /// The bytes from `start` up to `end`.
    pub fn new(start: u32, end: u32) -> Self {
        Span { start, end }
    }
}

impl Alias {
    /// The alias `name`, which stands for `query`.
    pub fn new(name: &str, query: Option<Node>) -> Self {
        Alias { name: name.to_owned(), query }
    }
}
