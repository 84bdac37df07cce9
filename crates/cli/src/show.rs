//! The commands that print something about one search.

use std::fmt::Write;

use anyhow::{Context, Result};
use querybox::printable;
use querybox::{Edit, Engine, Facet, OpenSearchError, Reading};
use serde_json::json;

use crate::args::{HighlightFormat, Query, Search, TreeFormat};
use crate::config::Site;
use crate::output::{self, Outcome};
use crate::report;

/// The main job: the query in colour, its diagnostics, how it is read, and the request.
pub fn overview(site: &Site, search: &Search) -> Result<Outcome> {
    let input = search.input(site)?;
    let reading = search.read(site, &input)?;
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

pub fn solr(site: &Site, search: &Search) -> Result<Outcome> {
    let input = search.input(site)?;
    let reading = search.read(site, &input)?;
    output::styled_aside(&report::all(&reading.diagnostics(), &input));
    match reading.solr() {
        Ok(request) => output::json(&serde_json::to_string_pretty(&request)?),
        Err(_) => Ok(Outcome::Faulty),
    }
}

pub fn opensearch(site: &Site, search: &Search) -> Result<Outcome> {
    let input = search.input(site)?;
    let reading = search.read(site, &input)?.engine(Engine::OpenSearch);
    let request = match reading.opensearch() {
        Err(OpenSearchError::Config(error)) => return Err(error.into()),
        request => request.ok(),
    };
    output::styled_aside(&report::all(&reading.diagnostics(), &input));
    request.map_or(Ok(Outcome::Faulty), |request| {
        output::json(&serde_json::to_string_pretty(&request)?)
    })
}

pub fn meaning(site: &Site, search: &Search) -> Result<Outcome> {
    let input = search.input(site)?;
    let reading = search.read(site, &input)?;
    output::styled_aside(&report::all(&reading.diagnostics(), &input));
    reading.meaning().map_or(Ok(Outcome::Faulty), |meaning| output::serialized(&meaning))
}

pub fn tree(site: &Site, query: &Query, format: TreeFormat) -> Result<Outcome> {
    match format {
        TreeFormat::Corpus => {
            text(site, query, |reading| reading.tree().map(querybox::Tree::notation))
        }
        TreeFormat::Tree => of_reading(site, query, |reading| {
            output::bytes(
                reading.tree().map(querybox::Tree::outline).unwrap_or_default().as_bytes(),
            )
        }),
        TreeFormat::Json => of_reading(site, query, |reading| {
            output::serialized(
                &json!({"tree": reading.tree().map(querybox::Tree::notation), "nodes": reading.tree_elements()}),
            )
        }),
    }
}

pub fn text(
    site: &Site,
    query: &Query,
    text: impl Fn(&Reading<'_>) -> Option<String>,
) -> Result<Outcome> {
    of_reading(site, query, |reading| output::line(&text(reading).unwrap_or_default()))
}

pub fn highlights(site: &Site, query: &Query, format: Option<HighlightFormat>) -> Result<Outcome> {
    let allows_colour = std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    let coloured =
        || of_reading(site, query, |reading| Ok(reading.ansi().unwrap_or_default() + "\n"));
    match format {
        Some(HighlightFormat::Html) => text(site, query, |reading| reading.html()),
        Some(HighlightFormat::Json) => {
            of_reading(site, query, |reading| output::serialized(&reading.highlights()))
        }
        Some(HighlightFormat::Ansi) if allows_colour => output::bytes(coloured()?.as_bytes()),
        _ => output::styled(&coloured()?),
    }
}

pub fn completions(site: &Site, query: &Query, cursor: Option<usize>) -> Result<Outcome> {
    let text = within_limit(site, query)?;
    let completions = query.read(site, &text)?.completions(cursor.unwrap_or(text.len()));
    output::serialized(
        &completions
            .context("--cursor: this lies past the end of the query, or inside a character")?,
    )
}

pub fn facet(site: &Site, query: &Query, action: &str, condition: &str) -> Result<Outcome> {
    let (field, value) =
        condition.split_once('=').map_or((condition, None), |(field, value)| (field, Some(value)));
    let change = match (action, value) {
        ("remove", value) => value.map_or(Facet::Clear, Facet::Remove),
        (_, None) => anyhow::bail!("give KEY=VALUE; only `remove` can do without the value"),
        ("add", Some(value)) => Facet::Add(value),
        ("exclude", Some(value)) => Facet::Exclude(value),
        ("alternative", Some(value)) => Facet::Alternative(value),
        (_, Some(value)) => Facet::Replace(value),
    };
    let text = within_limit(site, query)?;
    output::line(&Edit::apply(&text, &query.read(site, &text)?.facet(field, change)?)?)
}

fn of_reading<T>(
    site: &Site,
    query: &Query,
    use_it: impl Fn(&Reading<'_>) -> Result<T>,
) -> Result<T> {
    use_it(&query.read(site, &within_limit(site, query)?)?)
}

fn within_limit(site: &Site, query: &Query) -> Result<String> {
    let (text, limit) = (query.text(site)?, site.querybox.max_query_bytes());
    anyhow::ensure!(text.len() <= limit, "the query is too long: the limit is {limit} bytes");
    Ok(text)
}
