//! The commands that print something about one search.

use std::fmt::Write;

use anyhow::{Result, bail};
use querybox::{Querybox, Reading};
use querybox_editor::render::printable;
use serde_json::{Value, json};

use crate::args::{HighlightFormat, Query, Search, TreeFormat};
use crate::{Outcome, output, report};

/// The main job: the query in colour, its diagnostics, how it is read, and the request.
pub fn overview(querybox: &Querybox, search: &Search) -> Result<Outcome> {
    let input = search.input(querybox)?;
    let reading = search.read(querybox, &input)?;
    let heading = |name: &str| format!("\x1b[1m{name:8}\x1b[0m ");
    let mut out = String::new();
    if let Some(coloured) = reading.ansi() {
        writeln!(out, "{}{coloured}\n", heading("Query"))?;
    }
    out += &report::all(&reading.diagnostics(), &input);
    for (name, text) in [("Read as", reading.explicit()), ("Meaning", reading.explanation())] {
        text.map(|text| writeln!(out, "{}{}", heading(name), printable(&text))).transpose()?;
    }
    let request = reading.solr();
    let lines = match &request {
        Ok(request) if request.json_body().is_some() => {
            serde_json::to_string_pretty(&serde_json::to_value(request)?["json"])?
                .lines()
                .map(printable)
                .collect()
        }
        Ok(request) => {
            request.params().map(|(name, value)| printable(&format!("{name}={value}"))).collect()
        }
        Err(_) => vec!["refused".to_owned()],
    };
    writeln!(out, "{}{}", heading("Solr"), lines.join("\n         "))?;
    output::styled(&out)?;
    Ok(Outcome::faulty_if(request.is_err()))
}

pub fn request(querybox: &Querybox, search: &Search) -> Result<Outcome> {
    let input = search.input(querybox)?;
    let reading = search.read(querybox, &input)?;
    output::styled_aside(&report::all(&reading.diagnostics(), &input));
    match reading.solr() {
        Ok(request) => output::json(&serde_json::to_string_pretty(&request)?),
        Err(_) => Ok(Outcome::Faulty),
    }
}

pub fn tree(querybox: &Querybox, query: &Query, format: TreeFormat) -> Result<Outcome> {
    match format {
        TreeFormat::Corpus => text(querybox, query, |it| it.tree().map(querybox::Tree::notation)),
        TreeFormat::Tree => output::bytes(
            of_reading(querybox, query, |it| it.tree().map(querybox::Tree::outline))?.as_bytes(),
        ),
        TreeFormat::Json => output::json(
            &ask(querybox, query, |_| json!({"parts": ["tree", "nodes"]}))?.to_string(),
        ),
    }
}

pub fn text(
    querybox: &Querybox,
    query: &Query,
    text: impl Fn(&Reading<'_>) -> Option<String>,
) -> Result<Outcome> {
    output::line(&of_reading(querybox, query, text)?)
}

pub fn highlights(
    querybox: &Querybox,
    query: &Query,
    format: Option<HighlightFormat>,
) -> Result<Outcome> {
    let allows_colour = std::env::var_os("NO_COLOR").is_none_or(|it| it.is_empty());
    let coloured = || of_reading(querybox, query, |it| it.ansi()).map(|it| it + "\n");
    match format {
        Some(HighlightFormat::Html) => text(querybox, query, |it| it.html()),
        Some(HighlightFormat::Json) => output::json(
            &ask(querybox, query, |_| json!({"parts": ["highlights"]}))?["highlights"].to_string(),
        ),
        Some(HighlightFormat::Ansi) if allows_colour => output::bytes(coloured()?.as_bytes()),
        _ => output::styled(&coloured()?),
    }
}

pub fn completions(querybox: &Querybox, query: &Query, cursor: Option<usize>) -> Result<Outcome> {
    let answer = ask(
        querybox,
        query,
        |text| json!({"parts": ["completions"], "cursor": cursor.unwrap_or(text.len())}),
    )?;
    output::json(&answer["completions"].to_string())
}

pub fn facet(querybox: &Querybox, query: &Query, action: &str, condition: &str) -> Result<Outcome> {
    let (field, value) =
        condition.split_once('=').map_or((condition, None), |(field, value)| (field, Some(value)));
    let answer = ask(
        querybox,
        query,
        |_| json!({"parts": [], "facet": {"action": action, "field": field, "value": value}}),
    )?;
    output::line(answer["facet"]["query"].as_str().unwrap_or_default())
}

fn of_reading(
    querybox: &Querybox,
    query: &Query,
    text: impl Fn(&Reading<'_>) -> Option<String>,
) -> Result<String> {
    let typed = within_limit(querybox, query)?;
    Ok(text(&query.read(querybox, &typed)?).unwrap_or_default())
}

/// Asks the protocol about the query, with the options that `request` gives for its text.
fn ask(querybox: &Querybox, query: &Query, request: impl Fn(&str) -> Value) -> Result<Value> {
    let text = within_limit(querybox, query)?;
    let mut request = request(&text);
    (request["query"], request["field"]) = (text.into(), json!(query.field));
    let answer: Value = serde_json::from_str(&querybox.answer(&request.to_string()).json)?;
    match answer["error"]["message"].as_str() {
        Some(message) => bail!("{message}"),
        None => Ok(answer),
    }
}

fn within_limit(querybox: &Querybox, query: &Query) -> Result<String> {
    let (text, limit) = (query.text(querybox)?, querybox.config().limits.length);
    anyhow::ensure!(text.len() <= limit, "the query is too long: the limit is {limit} bytes");
    Ok(text)
}
