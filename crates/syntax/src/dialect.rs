//! All that a tree depends on besides its text.

use crate::{Kind, Tree, parser};

/// Keyword spellings, alias names and the nesting limit.
///
/// ```
/// use querybox_syntax::Dialect;
///
/// let swedish = Dialect::new(&["OCH"], &["ELLER"], &["INTE"]);
/// assert_eq!(swedish.parse("a OCH b").notation(), "Query(String AndOperator String)");
/// ```
#[derive(Clone, Debug)]
pub struct Dialect {
    reserved: Vec<(Box<str>, Kind)>,
    /// For each first byte, a bit for each length (modulo 16) that a reserved word has.
    lengths: Box<[u16; 256]>,
    max_depth: usize,
}

impl Dialect {
    /// The nesting limit, unless [`Dialect::with_max_depth`] sets another.
    pub const DEFAULT_DEPTH: usize = 128;
    /// The highest nesting limit, which keeps every walk of a tree within an ordinary stack.
    pub const MAX_DEPTH: usize = 256;

    /// A dialect with these spellings of AND, OR and NOT.
    pub fn new(and: &[&str], or: &[&str], not: &[&str]) -> Self {
        let lengths = Box::new([0; 256]);
        Dialect { reserved: Vec::new(), lengths, max_depth: Self::DEFAULT_DEPTH }
            .reserve(and, Kind::And)
            .reserve(or, Kind::Or)
            .reserve(not, Kind::Not)
    }

    /// Adds words that parse as a bare qualifier.
    #[must_use]
    pub fn with_aliases(self, aliases: &[&str]) -> Self {
        self.reserve(aliases, Kind::Alias)
    }

    /// Sets how deep groups, negations and qualifiers may nest, up to [`Dialect::MAX_DEPTH`].
    #[must_use]
    pub fn with_max_depth(mut self, depth: usize) -> Self {
        self.max_depth = depth.min(Self::MAX_DEPTH);
        self
    }

    /// Parses `text`, which must be shorter than 4 GiB. Every such text gives a tree.
    pub fn parse(&self, text: &str) -> Tree {
        Tree::new(parser::parse(text, self))
    }

    /// The kind of a keyword or alias, or `None` for any other word.
    #[inline]
    pub fn keyword(&self, word: &str) -> Option<Kind> {
        let first = *word.as_bytes().first()?;
        if self.lengths[usize::from(first)] & length_bit(word) == 0 {
            return None;
        }
        // Keywords are too short for a call of `memcmp` to pay.
        let is_word = |it: &str| it.len() == word.len() && it.bytes().eq(word.bytes());
        self.reserved.iter().find(|(spelling, _)| is_word(spelling)).map(|(_, kind)| *kind)
    }

    /// The kind and length of a keyword that starts `text` and touches a phrase, as in `NOT"a b"`.
    #[inline]
    pub(crate) fn keyword_before_quote(&self, text: &str) -> Option<(Kind, usize)> {
        if self.lengths[usize::from(*text.as_bytes().first()?)] == 0 {
            return None;
        }
        self.reserved.iter().filter(|(_, kind)| *kind != Kind::Alias).find_map(|(keyword, kind)| {
            let phrase = text.strip_prefix(&**keyword)?.strip_prefix(['"', '“', '”', '„', '«'])?;
            phrase.starts_with(char::is_alphanumeric).then_some((*kind, keyword.len()))
        })
    }

    pub(crate) fn max_depth(&self) -> usize {
        self.max_depth
    }

    fn reserve(mut self, words: &[&str], kind: Kind) -> Self {
        for word in words {
            if let Some(&first) = word.as_bytes().first() {
                self.lengths[usize::from(first)] |= length_bit(word);
                self.reserved.push(((*word).into(), kind));
            }
        }
        self
    }
}

impl Default for Dialect {
    fn default() -> Self {
        Dialect::new(&["AND", "&&"], &["OR", "||"], &["NOT"])
    }
}

fn length_bit(word: &str) -> u16 {
    1 << (word.len() % 16)
}
