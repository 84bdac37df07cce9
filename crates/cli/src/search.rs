//! `querybox search`: prints a page of hits or, where there are none, searches that have some.

use std::fmt::Write;

use anyhow::Result;
use querybox::{Alternative, printable};
use serde_json::{Value, json};

use crate::args::{Page, PageFormat};
use crate::config::Site;
use crate::engine::{Hits, Paging, Server};
use crate::output::shortened;
use crate::output::{self, Outcome};
use crate::report;

pub fn run(site: &Site, page: &Page) -> Result<Outcome> {
    let input = page.search.input(site)?;
    let reading = page.search.read(site, &input)?;
    let server = Server::at(&page.core, &site.querybox)?;
    let reading = reading.engine(server.engine());
    let handler = server.handler_params_for(&reading);
    let reading = reading.handler_params(&handler);
    let hits = server.search(
        &reading,
        &Paging { start: page.start, rows: page.rows, fields: page.show.as_deref() },
    )?;
    output::styled_aside(&report::all(&reading.diagnostics(), &input));
    let Some(hits) = hits else { return Ok(Outcome::Faulty) };
    output::styled_aside(&report::all(&hits.given_up, &input));

    let alternatives =
        if hits.count == 0 { server.count(&reading.alternatives())? } else { Vec::new() };
    let conditions = page.conditions.then(|| server.count(&reading.conditions())).transpose()?;
    if page.format == PageFormat::Json {
        let mut answer =
            json!({"count": hits.count, "hits": hits.records, "alternatives": alternatives});
        if let Some(conditions) = conditions {
            answer["conditions"] = json!(conditions);
        }
        return output::serialized(&answer);
    }
    let note = if hits.is_partial { " or more: the engine stopped early" } else { "" };
    let mut out = format!(
        "\x1b[1m{}\x1b[0m{note}",
        printable(&site.querybox.hits_in_words(hits.count, &site.locale))
    );
    write_alternatives(&mut out, &alternatives)?;
    for condition in conditions.iter().flatten() {
        writeln!(out, "{:>9}  {}", condition.count, printable(&condition.label))?;
    }
    write_records(&mut out, &hits, page.start)?;
    output::styled(&out)
}

/// The first goes on the line of the count.
fn write_alternatives(out: &mut String, alternatives: &[Alternative]) -> Result<()> {
    for (index, Alternative { label, query, count, .. }) in alternatives.iter().enumerate() {
        let space = if index == 0 { " " } else { "" };
        writeln!(
            out,
            "{space}{}: {count}\n    \x1b[36m{}\x1b[0m",
            printable(label),
            printable(&shortened(query, 200))
        )?;
    }
    if alternatives.is_empty() {
        out.push('\n');
    }
    Ok(())
}

fn write_records(out: &mut String, hits: &Hits, start: u32) -> Result<()> {
    for (hit, number) in hits.records.iter().zip(u64::from(start) + 1..) {
        let mut fields: Vec<_> = hit
            .as_object()
            .into_iter()
            .flatten()
            .filter(|(name, _)| !name.starts_with('_'))
            .collect();
        fields.sort_by_key(|(name, _)| (*name != "id", !name.starts_with("title")));
        for (index, (name, value)) in fields.into_iter().enumerate() {
            let number = if index == 0 { format!("\n{number:>3}.") } else { " ".repeat(4) };
            writeln!(
                out,
                "{number} \x1b[36m{}\x1b[0m: {}",
                printable(name),
                printable(&shortened(&text(value), 200))
            )?;
        }
    }
    Ok(())
}

pub fn text(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Array(values) => values.iter().map(text).collect::<Vec<_>>().join("; "),
        value => value.to_string(),
    }
}
