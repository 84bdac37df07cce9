//! A text and its tree, kept in step as the text is edited.

use std::ops::Range;
use std::sync::Arc;

use crate::visible::is_disguised;
use crate::{Dialect, Tree, reparse};

/// A query that is being edited. Each edit reparses only the terms around it.
///
/// ```
/// use querybox_syntax::{Dialect, Document, Edit};
///
/// let mut document = Document::new("dune AND", &Dialect::default());
/// document.edit(&Edit::new(8..8, " herbert"))?;
/// assert_eq!(document.tree().notation(), "Query(String AndOperator String)");
/// # Ok::<(), querybox_syntax::EditError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Document {
    text: String,
    tree: Tree,
    dialect: Arc<Dialect>,
    /// How many characters are not what they seem. With any, an edit parses the whole text.
    disguised: usize,
}

/// The replacement of a range of text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Edit {
    /// What is replaced, in UTF-8 bytes.
    pub range: Range<usize>,
    /// What replaces it.
    pub text: String,
}

/// Why an edit was refused. The document is as it was.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum EditError {
    /// The range is reversed, or ends past the text.
    #[error("the edit's range is reversed or lies past the end of the text")]
    OutOfRange,
    /// The range starts or ends inside a character.
    #[error("the edit starts or ends inside a character")]
    InsideCharacter,
    /// Two edits of one batch replace the same text.
    #[error("two edits overlap")]
    Overlap,
}

impl Edit {
    /// An edit that replaces `range` with `text`.
    pub fn new(range: Range<usize>, text: impl Into<String>) -> Self {
        Edit { range, text: text.into() }
    }

    /// `text` after `edits`, whose ranges all refer to `text` as it is.
    pub fn apply(text: &str, edits: &[Edit]) -> Result<String, EditError> {
        let (mut out, mut copied) = (String::with_capacity(text.len()), 0);
        for edit in in_order(text, edits)? {
            out.push_str(&text[copied..edit.range.start]);
            out.push_str(&edit.text);
            copied = edit.range.end;
        }
        Ok(out + &text[copied..])
    }
}

impl Document {
    /// Parses `text`.
    pub fn new(text: impl Into<String>, dialect: &Dialect) -> Self {
        let text = text.into();
        let (tree, disguised) = (dialect.parse(&text), text.matches(is_disguised).count());
        Document { tree, text, dialect: Arc::new(dialect.clone()), disguised }
    }

    /// The dialect that it is parsed with.
    pub fn dialect(&self) -> &Dialect {
        &self.dialect
    }

    /// The text as it is now.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The tree of the text as it is now. It equals that of a fresh parse.
    pub fn tree(&self) -> &Tree {
        &self.tree
    }

    /// Applies one edit, and gives the range of the new text that was reparsed.
    pub fn edit(&mut self, edit: &Edit) -> Result<Range<usize>, EditError> {
        check(&self.text, &edit.range)?;
        Ok(self.replace(edit.range.clone(), &edit.text))
    }

    /// Applies all of `edits` or none. Their ranges all refer to the text as it is now.
    ///
    /// Gives the smallest range of the new text that holds all that was reparsed.
    pub fn edit_all(&mut self, edits: &[Edit]) -> Result<Range<usize>, EditError> {
        // Each edit moves the text after it, so very many are cheaper as one.
        if edits.len() > 64 {
            return Ok(self.set_text(&Edit::apply(&self.text, edits)?));
        }
        // From the last edit back, so that the distance of a place from the end stays true.
        let (mut start, mut from_end) = (usize::MAX, usize::MAX);
        for edit in in_order(&self.text, edits)?.into_iter().rev() {
            let reparsed = self.replace(edit.range.clone(), &edit.text);
            start = start.min(reparsed.start);
            from_end = from_end.min(self.text.len() - reparsed.end);
        }
        Ok(if edits.is_empty() { 0..0 } else { start..self.text.len() - from_end })
    }

    /// Takes the whole new text, finds what changed, and gives the range that was reparsed.
    pub fn set_text(&mut self, text: &str) -> Range<usize> {
        let mut start = self.text.bytes().zip(text.bytes()).take_while(|(a, b)| a == b).count();
        while !text.is_char_boundary(start) {
            start -= 1;
        }
        let tails = self.text[start..].bytes().rev().zip(text[start..].bytes().rev());
        let mut tail = tails.take_while(|(a, b)| a == b).count();
        while !text.is_char_boundary(text.len() - tail) {
            tail -= 1;
        }
        self.replace(start..self.text.len() - tail, &text[start..text.len() - tail])
    }

    fn replace(&mut self, range: Range<usize>, text: &str) -> Range<usize> {
        if range.is_empty() && text.is_empty() {
            return range;
        }
        let disguised = self.disguised + text.matches(is_disguised).count();
        if disguised > 0 {
            self.disguised = disguised - self.text[range.clone()].matches(is_disguised).count();
            self.text.replace_range(range, text);
            self.tree = self.dialect.parse(&self.text);
            return 0..self.text.len();
        }
        let (tree, reparsed) =
            reparse::edit(&self.tree, &mut self.text, range, text, &self.dialect);
        self.tree = tree;
        reparsed
    }
}

fn check(text: &str, range: &Range<usize>) -> Result<(), EditError> {
    if range.start > range.end || range.end > text.len() {
        return Err(EditError::OutOfRange);
    }
    text.get(range.clone()).map(drop).ok_or(EditError::InsideCharacter)
}

/// The edits by position. Insertions at one place keep their order.
fn in_order<'e>(text: &str, edits: &'e [Edit]) -> Result<Vec<&'e Edit>, EditError> {
    let mut sorted: Vec<&Edit> = Vec::with_capacity(edits.len());
    let place = |edit: &Edit| (edit.range.start, edit.range.end);
    for edit in edits {
        check(text, &edit.range)?;
        sorted.insert(sorted.partition_point(|other| place(other) <= place(edit)), edit);
    }
    if sorted.windows(2).any(|pair| pair[0].range.end > pair[1].range.start) {
        return Err(EditError::Overlap);
    }
    Ok(sorted)
}
