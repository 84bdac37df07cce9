//! All that a tree depends on besides its text.

use crate::Kind;

/// Keyword spellings, alias names and the nesting limit.
///
/// ```
/// use querybox_syntax::Dialect;
///
/// let swedish = Dialect::new(&["OCH"], &["ELLER"], &["INTE"]);
/// assert_eq!(swedish.parse("a OCH b").notation(), "Query(String AndOperator String)");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dialect {
    reserved: Vec<(Box<str>, Kind)>,
    /// What stands before the slash of `NEAR/3`.
    near: Vec<Box<str>>,
    /// For each first byte, a bit for each length (modulo 16) that a reserved word has.
    lengths: Box<[u16; 256]>,
    max_depth: usize,
}

impl Dialect {
    /// The nesting limit, unless [`Dialect::with_max_depth`] sets another.
    pub const DEFAULT_DEPTH: usize = 128;
    /// The highest nesting limit, which keeps every walk of a tree within an ordinary stack.
    pub const MAX_DEPTH: usize = 256;

    /// A dialect with these spellings of AND, OR and NOT, their full-width twins, and `NEAR/n`.
    pub fn new(and: &[&str], or: &[&str], not: &[&str]) -> Self {
        let lengths = Box::new([0; 256]);
        Dialect { reserved: Vec::new(), near: Vec::new(), lengths, max_depth: Self::DEFAULT_DEPTH }
            .reserve(and, Kind::And)
            .reserve(or, Kind::Or)
            .reserve(not, Kind::Not)
            .with_near(&["NEAR"])
    }

    /// Sets the words that make a proximity operator with a slash and a number after them.
    #[must_use]
    pub fn with_near(mut self, words: &[&str]) -> Self {
        let spellings = words.iter().flat_map(|word| [(*word).into(), full_width(word).into()]);
        self.near = spellings.collect();
        for first in self.near.iter().filter_map(|word| word.bytes().next()) {
            self.lengths[usize::from(first)] = u16::MAX;
        }
        self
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

    /// The kind of a keyword or alias, or `None` for any other word.
    #[inline]
    pub fn keyword(&self, word: &str) -> Option<Kind> {
        let first = *word.as_bytes().first()?;
        if self.lengths[usize::from(first)] & length_bit(word) == 0 {
            return None;
        }
        let reserved = self.reserved.iter().find(|(spelling, _)| **spelling == *word);
        reserved.map(|(_, kind)| *kind).or_else(|| self.distance(word).map(|_| Kind::Near))
    }

    /// The 3 of `NEAR/3`, or `None` for any other word. A larger one than 9,999 is that.
    pub fn distance(&self, word: &str) -> Option<u16> {
        let rest =
            self.near.iter().find_map(|near| word.strip_prefix(&**near)?.strip_prefix(['/', '／']));
        rest.filter(|digits| !digits.is_empty())?.chars().try_fold(0, |number: u16, c| {
            let digit = match c {
                '0'..='9' => c as u16 - '0' as u16,
                '０'..='９' => c as u16 - '０' as u16,
                _ => return None,
            };
            Some((number.min(1000) * 10 + digit).min(9999))
        })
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
        let twins = words.iter().filter(|_| kind != Kind::Alias).map(|word| full_width(word));
        for word in words.iter().map(|&word| word.to_owned()).chain(twins) {
            if let Some(&first) = word.as_bytes().first() {
                self.lengths[usize::from(first)] |= length_bit(&word);
                self.reserved.push((word.into(), kind));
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

/// `word` as an East Asian keyboard types it.
fn full_width(word: &str) -> String {
    let widened = |c: char| char::from_u32(c as u32 + 0xFEE0).filter(|_| c.is_ascii_graphic());
    word.chars().map(|c| widened(c).unwrap_or(c)).collect()
}
