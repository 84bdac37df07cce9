//! Corpus files: queries with the trees that they must give.
//!
//! ```
//! use querybox_syntax::{Dialect, corpus::Corpus};
//!
//! let corpus = Corpus::parse("# a negation\n\nNOT a\n\n==>\n\nQuery(UTerm(...))\n")?;
//! assert!(corpus.run(&Dialect::default()).is_empty());
//! # Ok::<(), querybox_syntax::corpus::CorpusError>(())
//! ```

mod diff;
mod pattern;

use std::ops::Range;

use crate::Dialect;
use pattern::Pattern;

/// A parsed corpus file.
#[derive(Debug)]
pub struct Corpus<'s> {
    source: &'s str,
    cases: Vec<Case<'s>>,
}

/// One query and its expected tree.
#[derive(Debug)]
#[non_exhaustive]
pub struct Case<'s> {
    /// The heading, without its `#`.
    pub name: &'s str,
    /// The heading's line, from 1.
    pub line: usize,
    /// The query, without the white space round it.
    pub query: &'s str,
    /// `None` where the tree is still to be written.
    expected: Option<Pattern<'s>>,
    /// The expected tree in the source; with none, the empty range after `==>`.
    span: Range<usize>,
}

/// A case whose query gave another tree.
#[derive(Debug)]
#[non_exhaustive]
pub struct Failure<'c> {
    /// The case.
    pub case: &'c Case<'c>,
    /// The two trees, one element a line: `-` marks the expected, and `+` the actual.
    pub diff: String,
}

/// Why a text is not a corpus file.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}: {message}")]
#[non_exhaustive]
pub struct CorpusError {
    /// The line, from 1.
    pub line: usize,
    /// What is wrong there.
    pub message: String,
}

impl<'s> Corpus<'s> {
    /// Reads cases of the form `# name`, query, `==>`, tree.
    pub fn parse(source: &'s str) -> Result<Self, CorpusError> {
        let mut offset = source.len() - source.trim_start_matches('\u{FEFF}').len();
        let lines = source[offset..].split_inclusive('\n').zip(1..).map(|(text, number)| {
            offset += text.len();
            Line { text: text.trim(), number, span: offset - text.len()..offset }
        });
        let mut lines = lines.filter(|line| !line.text.is_empty()).peekable();
        let mut cases = Vec::new();
        while let Some(heading) = lines.next() {
            let Some(name) = heading.text.strip_prefix('#') else {
                return Err(error(heading.number, "a case must start with `# its name`"));
            };
            // A query may start with `#`; a later heading means that the arrow is missing.
            let first = lines.next_if(|line| !line.text.starts_with(ARROW));
            let in_query =
                |line: &Line<'_>| !line.text.starts_with(ARROW) && !line.text.starts_with("# ");
            while first.is_some() && lines.next_if(in_query).is_some() {}
            let Some(arrow) = lines.next().filter(|line| line.text.starts_with(ARROW)) else {
                return Err(error(heading.number, "this case has no `==>` line"));
            };
            let start = arrow.span.start
                + source[arrow.span.clone()].find(ARROW).unwrap_or(0)
                + ARROW.len();
            let mut end = arrow.span.end;
            while let Some(line) = lines.next_if(|line| !line.text.starts_with('#')) {
                end = line.span.end;
            }
            let tree = source[start..end].trim();
            let start =
                if tree.is_empty() { start } else { end - source[start..end].trim_start().len() };
            let expected = Pattern::parse(tree).map_err(|(at, message)| {
                error(1 + source[..start + at].matches('\n').count(), &message)
            })?;
            let query = source[heading.span.end..arrow.span.start].trim();
            let span = start..start + tree.len();
            cases.push(Case { name: name.trim(), line: heading.number, query, expected, span });
        }
        if cases.is_empty() {
            return Err(error(1, "there are no cases"));
        }
        Ok(Corpus { source, cases })
    }

    /// The cases, in the file's order.
    pub fn cases(&self) -> &[Case<'s>] {
        &self.cases
    }

    /// Parses every query, and gives the cases that fail.
    pub fn run(&self, dialect: &Dialect) -> Vec<Failure<'_>> {
        let failure =
            |(case, tree)| Failure { case, diff: diff::diff(Case::expected(case), &tree) };
        self.failing(dialect).map(failure).collect()
    }

    /// The file with each failing case's tree replaced by the actual one, and all else as it was.
    pub fn updated(&self, dialect: &Dialect) -> String {
        let gap = if self.source.contains("\r\n") { "\r\n\r\n" } else { "\n\n" };
        let (mut out, mut copied) = (String::new(), 0);
        for (case, tree) in self.failing(dialect) {
            out.push_str(&self.source[copied..case.span.start]);
            out.push_str(if case.span.is_empty() { gap } else { "" });
            out.push_str(&tree.notation());
            copied = case.span.end;
        }
        out + &self.source[copied..]
    }

    fn failing(&self, dialect: &Dialect) -> impl Iterator<Item = (&Case<'s>, crate::Tree)> {
        let parsed = self.cases.iter().map(|case| (case, dialect.parse(case.query)));
        parsed.filter(|(case, tree)| {
            !case.expected().is_some_and(|expected| expected.matches(tree.root()))
        })
    }
}

impl<'s> Case<'s> {
    fn expected(&self) -> Option<&Pattern<'s>> {
        self.expected.as_ref()
    }
}

const ARROW: &str = "==>";

struct Line<'s> {
    text: &'s str,
    number: usize,
    span: Range<usize>,
}

fn error(line: usize, message: &str) -> CorpusError {
    CorpusError { line, message: message.to_owned() }
}
