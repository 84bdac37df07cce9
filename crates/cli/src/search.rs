//! `querybox search`: prints a page of hits or, where there are none, searches that have some.

use std::fmt::Write;

use anyhow::Result;
use querybox::{Summary, printable};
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
    let Some(hits) = &hits else { return Ok(Outcome::Faulty) };
    output::styled_aside(&report::all(&hits.given_up, &input));

    let reading = hits.collation.iter().fold(reading, |reading, words| reading.collation(words));
    let alternatives =
        (hits.count == 0).then(|| server.count(&reading.alternatives())).transpose()?;
    let summary = reading.summary_after(&hits.given_up, alternatives.as_deref());
    let conditions = page.conditions.then(|| server.count(&reading.conditions())).transpose()?;
    if page.format == PageFormat::Json {
        let mut answer = json!({"count": hits.count, "hits": hits.records, "alternatives": alternatives.unwrap_or_default(), "summary": summary});
        if let Some(conditions) = conditions {
            answer["conditions"] = json!(conditions);
        }
        return output::serialized(&answer);
    }
    let note = if hits.is_partial { " or more: the engine stopped early" } else { "" };
    let mut out = format!(
        "\x1b[1m{}\x1b[0m{note}\n",
        printable(&site.querybox.hits_in_words(hits.count, &site.locale))
    );
    write_summary(&mut out, &summary, conditions.is_none())?;
    for condition in conditions.iter().flatten() {
        writeln!(out, "{:>9}  {}", condition.count, printable(&condition.label))?;
    }
    write_records(&mut out, hits, page.start)?;
    output::styled(&out)
}

/// Under each thing that a page would link stands the query that the link searches.
fn write_summary(out: &mut String, summary: &Summary, lists_conditions: bool) -> Result<()> {
    let shown = |query: &str| format!("\n    \x1b[36m{}\x1b[0m", printable(&shortened(query, 200)));
    let labels = summary.conditions.iter().map(|condition| &condition.label).chain(&summary.more);
    for label in labels.filter(|_| lists_conditions && !summary.plain) {
        writeln!(out, "- {}", printable(label))?;
    }
    for note in &summary.notes {
        let typed = note.typed.as_ref().map(|typed| format!("`{typed}`: ")).unwrap_or_default();
        writeln!(out, "{}", printable(&(typed + &note.message)))?;
        for reading in &note.readings {
            writeln!(out, "  {}{}", printable(&reading.label), shown(&reading.query))?;
        }
    }
    out.extend(summary.empty.iter().map(|why| printable(why) + "\n"));
    for offer in &summary.alternatives {
        writeln!(
            out,
            "  {} ({}){}",
            printable(&offer.label),
            printable(&offer.results),
            shown(&offer.query)
        )?;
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
