//! `querybox search`: sends a search to Solr, and prints a page of hits.

use std::fmt::Write;

use anyhow::{Context, Result};
use querybox::Querybox;
use querybox_editor::render::printable;
use querybox_query::text::shortened;
use serde_json::Value;

use crate::args::Page;
use crate::client::Client;
use crate::{Outcome, output, report};

pub fn run(querybox: &Querybox, page: &Page) -> Result<Outcome> {
    let client = Client::new(&page.core, querybox.config())?;
    let input = page.search.input(querybox)?;
    let reading = page.search.read(querybox, &input)?;
    let diagnostics = report::all(&reading.diagnostics(), &input);
    let Ok(request) = reading.solr() else {
        output::styled_aside(&diagnostics);
        return Ok(Outcome::Faulty);
    };
    let (rows, start) = (page.rows.to_string(), page.start.to_string());
    let mut params = vec![("rows", rows.as_str()), ("start", start.as_str())];
    params.extend(page.show.as_deref().map(|fields| ("fl", fields)));
    let answer = client.search(&request, &params)?;
    let count = answer["response"]["numFound"]
        .as_u64()
        .context("the answer is JSON, but not that of a Solr search")?;
    output::styled_aside(&diagnostics);

    let is_partial = answer["responseHeader"]["partialResults"] == true;
    let note = if is_partial { " or more: Solr stopped early" } else { "" };
    let mut out =
        format!("\x1b[1m{count} {}\x1b[0m{note}\n", if count == 1 { "hit" } else { "hits" });
    for (hit, number) in
        answer["response"]["docs"].as_array().into_iter().flatten().zip(u64::from(page.start) + 1..)
    {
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
    output::styled(&out)
}

fn text(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Array(values) => values.iter().map(text).collect::<Vec<_>>().join("; "),
        value => value.to_string(),
    }
}
