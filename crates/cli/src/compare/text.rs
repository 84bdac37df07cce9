//! The report for a terminal.

use std::fmt::Write;

use anyhow::Result;
use querybox::printable;

use super::change::Compared;
use super::report::{Report, hits, routes};
use crate::output::shortened;

pub(super) fn text(report: &Report) -> Result<String> {
    let mut out = String::new();
    for warning in &report.warnings {
        writeln!(out, "\x1b[1;33mWarning:\x1b[0m {}\n", printable(warning))?;
    }
    writeln!(out, "{}\n\x1b[1m{} different queries\x1b[0m", report.source(), report.queries)?;
    for (change, count, share) in report.shares() {
        let (name, meaning) = change.words();
        writeln!(out, "{count:>7} {share:>5.1}%  {name}: {meaning}")?;
    }
    for shape in &report.shapes {
        writeln!(
            out,
            "\n\x1b[1m{}\x1b[0m\n  {}",
            printable(&shortened(&shape.name, 200)),
            routes(shape)
        )?;
        if !shape.advice.is_empty() {
            writeln!(out, "  {}", shape.advice)?;
        }
        examples(&mut out, &shape.examples)?;
    }
    for (name, worst) in report.worst() {
        writeln!(out, "\n\x1b[1m{name}\x1b[0m")?;
        examples(&mut out, worst)?;
    }
    Ok(out)
}

fn examples(out: &mut String, examples: &[Compared]) -> Result<()> {
    for Compared { query, before, after, cause, .. } in examples {
        writeln!(out, "  \x1b[36m{}\x1b[0m", printable(&shortened(query, 200)))?;
        let cause = printable(&shortened(cause, 300));
        writeln!(out, "    {} before, {} after. {cause}", hits(before), hits(after))?;
    }
    Ok(())
}
