//! Writes clauses out: in Lucene syntax for the nested and inline styles, or as JSON.

pub(crate) mod json;
pub(crate) mod lucene;

fn parser(extended: bool) -> &'static str {
    if extended { "edismax" } else { "dismax" }
}
