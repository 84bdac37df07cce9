//! Writes clauses out: in Lucene syntax for the nested and inline styles, or as JSON.

pub(crate) mod json;
pub(crate) mod lucene;

use crate::clause::{Leaf, Needs};

impl Leaf {
    fn parser(&self) -> &'static str {
        if self.extended { "edismax" } else { "dismax" }
    }

    /// The local parameters that keep a handler's defaults from changing what edismax finds.
    fn pinned(&self) -> &'static [(&'static str, &'static str)] {
        const REST: [(&str, &str); 3] =
            [("sow", "true"), ("lowercaseOperators", "false"), ("uf", "-*")];
        match self.needs {
            _ if !self.extended => &[],
            // Under AND, a word that the index splits needs all its parts. Under OR, `mm` counts.
            Needs::All | Needs::Any => &[("q.op", "AND"), REST[0], REST[1], REST[2]],
            Needs::Configured => &[("q.op", "OR"), REST[0], REST[1], REST[2]],
        }
    }
}
