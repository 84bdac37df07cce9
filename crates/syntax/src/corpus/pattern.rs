//! An expected tree in corpus notation, and how it matches a real one.

use crate::notation::shown;
use crate::{Dialect, Element};

/// Deeper than any tree: a level of nesting is at most two nodes, and a term a few more.
const MAX_DEPTH: usize = 2 * Dialect::MAX_DEPTH + 8;

#[derive(Debug)]
pub(super) struct Pattern<'s> {
    pub(super) name: &'s str,
    /// `None` for `(...)`.
    pub(super) children: Option<Vec<Pattern<'s>>>,
}

/// An offset in the pattern's text, and what is wrong there.
type Problem = (usize, String);

impl<'s> Pattern<'s> {
    /// Gives `None` for an empty text.
    pub(super) fn parse(text: &'s str) -> Result<Option<Self>, Problem> {
        if text.is_empty() {
            return Ok(None);
        }
        let mut cursor = Cursor { text, rest: text };
        let pattern = cursor.pattern(0)?;
        cursor.skip();
        if cursor.rest.is_empty() {
            Ok(Some(pattern))
        } else {
            Err(cursor.expected("the end of the tree"))
        }
    }

    pub(super) fn matches(&self, element: Element<'_>) -> bool {
        let mut actual = shown(element);
        element.kind().name() == Some(self.name)
            && self.children.as_ref().is_none_or(|children| {
                children.iter().all(|child| actual.next().is_some_and(|found| child.matches(found)))
                    && actual.next().is_none()
            })
    }
}

struct Cursor<'s> {
    text: &'s str,
    rest: &'s str,
}

impl<'s> Cursor<'s> {
    /// `Pattern = Name ("(" ("..." | Pattern*) ")")?`
    fn pattern(&mut self, depth: usize) -> Result<Pattern<'s>, Problem> {
        let length =
            self.rest.find(|c: char| !c.is_alphanumeric() && c != '⚠').unwrap_or(self.rest.len());
        if length == 0 {
            return Err(self.expected(if depth == 0 { "a name" } else { "a name or `)`" }));
        }
        if depth > MAX_DEPTH {
            return Err(self.expected("a shallower tree"));
        }
        let (name, rest) = self.rest.split_at(length);
        self.rest = rest;
        let mut children = Vec::new();
        if self.eat("(") {
            if self.eat("...") {
                let any = Pattern { name, children: None };
                return if self.eat(")") { Ok(any) } else { Err(self.expected("`)` after `...`")) };
            }
            while !self.eat(")") {
                children.push(self.pattern(depth + 1)?);
            }
        }
        Ok(Pattern { name, children: Some(children) })
    }

    fn eat(&mut self, token: &str) -> bool {
        self.skip();
        self.rest.strip_prefix(token).map(|rest| self.rest = rest).is_some()
    }

    /// Skips white space, commas, and the selector that some editors put after `⚠`.
    fn skip(&mut self) {
        self.rest = self
            .rest
            .trim_start_matches(|c: char| c.is_whitespace() || matches!(c, ',' | '\u{FE0F}'));
    }

    fn expected(&self, what: &str) -> Problem {
        let found =
            self.rest.chars().next().map_or("nothing more".to_owned(), |c| format!("{c:?}"));
        (self.text.len() - self.rest.len(), format!("expected {what}, found {found}"))
    }
}
