//! The report as one page that needs no other file.

use std::fmt::Write;

use anyhow::Result;
use querybox::printable;

use super::change::Compared;
use super::report::{Report, hits, routes};
use crate::output::shortened;

pub(super) fn html(report: &Report) -> Result<String> {
    let mut out = include_str!("head.html").to_owned();
    for warning in &report.warnings {
        writeln!(out, "<p class=warning><strong>Warning:</strong> {}</p>", escaped(warning))?;
    }
    let (source, queries) = (escaped(&report.source()), report.queries);
    writeln!(
        out,
        "<p>{source} Each of {queries} different queries was searched as it is today, and again with querybox.</p>\n<table>"
    )?;
    for (change, count, share) in report.shares() {
        let (name, meaning) = change.words();
        writeln!(
            out,
            "<tr><th scope=row>{name}<td class=number>{count}<td class=number>{share:.1}%<td><meter max=100 value={share:.1} aria-label=\"{name}\"></meter><td>{meaning}"
        )?;
    }
    out += "</table>\n";
    for shape in &report.shapes {
        writeln!(
            out,
            "<h2>{}</h2>\n<p>{} {}</p>",
            escaped(&shape.name),
            routes(shape),
            shape.advice
        )?;
        examples(&mut out, &shape.examples)?;
    }
    for (name, worst) in report.worst() {
        writeln!(out, "<h2>{name}</h2>")?;
        examples(&mut out, worst)?;
    }
    Ok(out)
}

fn examples(out: &mut String, examples: &[Compared]) -> Result<()> {
    if examples.is_empty() {
        return Ok(());
    }
    writeln!(
        out,
        "<table class=examples>\n<tr><th>Query<th class=number>Times<th class=number>Hits today<th class=number>With querybox<th>Why"
    )?;
    for Compared { query, times, before, after, cause, .. } in examples {
        let (query, cause, before, after) =
            (escaped(query), escaped(cause), hits(before), hits(after));
        writeln!(
            out,
            "<tr><td><code dir=auto>{query}</code><td class=number>{times}<td class=number>{before}<td class=number>{after}<td>{cause}"
        )?;
    }
    Ok(writeln!(out, "</table>")?)
}

fn escaped(text: &str) -> String {
    html_escape::encode_text(&printable(&shortened(text, 400))).into_owned()
}
