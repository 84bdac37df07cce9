//! Writes clauses out: in Lucene syntax, as JSON, or as the handler's own search.

pub(crate) mod handler;
pub(crate) mod json;
pub(crate) mod lucene;

use crate::clause::Leaf;
use crate::fields::{Fields, Shape};
use crate::index::Index;

/// How the leaves of one request are written.
#[derive(Clone, Copy)]
pub(crate) struct Rendering<'t> {
    pub(crate) index: &'t Index,
    /// The text of them all.
    pub(crate) text: &'t str,
    pub(crate) follows_handler: bool,
    /// Whether the handler's costly boosts are switched off, so that the query fits.
    pub(crate) is_lean: bool,
}

impl<'t> Rendering<'t> {
    #[inline]
    fn text_of(self, leaf: &Leaf) -> &'t str {
        &self.text[leaf.text.clone()]
    }

    #[inline]
    fn of(self, leaf: &Leaf) -> (&'t Fields, Shape) {
        let shape =
            Shape { follows_handler: self.follows_handler, extended: leaf.extended, mm: leaf.mm };
        (self.index.fields(leaf.slot), shape)
    }

    /// The parameters that `leaf` needs beside its usual ones.
    #[cold]
    fn unusual_params(self, leaf: &Leaf) -> Vec<(&'static str, &'static str)> {
        let (fields, shape) = self.of(leaf);
        let blanks = fields.blanks(shape).filter(|_| self.is_lean);
        blanks.chain(leaf.has_exact_slop.then_some(("qs", "0"))).collect()
    }
}
