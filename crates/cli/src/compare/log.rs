//! Reads a query log as it is kept. Its content says which format it has.

mod access;
mod entry;
mod format;
mod lines;
mod solr;
mod table;

use std::path::Path;

use anyhow::{Context, Result, bail};
use serde_json::Value;

use crate::args::LogFormat as Format;
use entry::Line;
pub(super) use entry::{Entry, Request, Skip};
use lines::Lines;
use table::Table;

/// What a log has turned out to be.
#[derive(serde::Serialize)]
pub(super) struct Summary {
    pub(super) format: Format,
    /// How many lines hold a search, repeats included.
    pub(super) searches: usize,
    /// How many lines were passed over, by the reason.
    pub(super) skipped: std::collections::BTreeMap<Skip, usize>,
}

/// Where to find the searches.
pub(super) struct Options<'o> {
    pub(super) format: Option<Format>,
    /// The column, JSON key or URL parameter that has the queries.
    pub(super) column: Option<&'o str>,
}

/// Gives each search to `take`, which says why it is passed over if it is.
pub(super) fn read(
    path: &Path,
    options: &Options<'_>,
    take: &mut dyn FnMut(Entry) -> Result<Option<Skip>>,
) -> Result<Summary> {
    let name = if path == "-" { "standard input".into() } else { path.display().to_string() };
    let mut read = || {
        let mut lines = Lines::open(path)?;
        let head = lines.head()?;
        let is_named_table = path.extension().is_some_and(|extension| {
            extension.eq_ignore_ascii_case("csv") || extension.eq_ignore_ascii_case("tsv")
        });
        let format =
            options.format.map_or_else(|| Format::of(&head, options.column, is_named_table), Ok)?;
        let table = matches!(format, Format::Table).then(|| Table::new(&head, options.column));
        read_as(format, table.transpose()?, lines, options.column, take)
    };
    read().context(name)
}

fn read_as(
    format: Format,
    mut table: Option<Table>,
    mut lines: Lines,
    column: Option<&str>,
    take: &mut dyn FnMut(Entry) -> Result<Option<Skip>>,
) -> Result<Summary> {
    let mut summary = Summary { format, searches: 0, skipped: Default::default() };
    let mut count = |line: Line| -> Result<()> {
        match line.map_or_else(|skip| Ok(Some(skip)), &mut *take)? {
            Some(skip) => *summary.skipped.entry(skip).or_default() += 1,
            None => summary.searches += 1,
        }
        Ok(())
    };
    while let Some(line) = lines.next()? {
        let is_a_servers = matches!(format, Format::Solr | Format::Access);
        match (line, &mut table) {
            (Err(_), _) if is_a_servers => count(Err(Skip::Damaged))?,
            (Err(cause), _) => bail!("line {} {cause}", lines.number),
            (Ok(line), Some(table)) => table.read(&line, lines.number, &mut count)?,
            (Ok(line), None) if line.trim().is_empty() => {}
            (Ok(line), None) => count(parse(format, &line, column))?,
        }
    }
    table.map(|table| table.finish(&mut count)).transpose()?;
    if summary.searches == 0 {
        let advice = match format {
            Format::Access | Format::JsonLines => {
                "; if its queries are not in `q`, name their place with --parameter"
            }
            _ => "",
        };
        bail!("it has no queries, read as {}{}{advice}", format.name(), summary.skipped_in_words());
    }
    Ok(summary)
}

fn parse(format: Format, line: &str, column: Option<&str>) -> Line {
    match format {
        Format::Solr => solr::parse(line),
        Format::Access => access::parse(line, column.unwrap_or("q")),
        Format::JsonLines => json_line(line, column),
        Format::Counted => {
            let (times, text) = format::counted(line).ok_or(Skip::NoSearch)?;
            Ok(Entry { times, ..Entry::of_text(text)? })
        }
        _ if line.starts_with("```") => Err(Skip::NoSearch),
        _ => Entry::of_text(line),
    }
}

/// An object with a query, with a request's `params`, or with a line of Solr's log as its `message`.
fn json_line(line: &str, key: Option<&str>) -> Line {
    let json: Value = serde_json::from_str(line).map_err(|_| Skip::Damaged)?;
    let object = json.as_object().ok_or(Skip::NoSearch)?;
    let named = |name: &str| object.iter().find(|(key, _)| table::is_heading(key, name));
    let text = match key {
        Some(key) => json.pointer(&format!("/{}", key.replace('.', "/"))).or(object.get(key)),
        None if json["params"].is_object() => return Entry::of_json(&json),
        None if let Some(message) = json["message"].as_str()
            && solr::is_request(message) =>
        {
            return solr::parse(message);
        }
        None => table::HEADINGS.iter().find_map(|name| Some(named(name)?.1)),
    };
    match text.ok_or(Skip::NoSearch)? {
        Value::String(text) => Entry::of_text(text),
        Value::Number(number) => Entry::of_text(&number.to_string()),
        _ => Err(Skip::NoSearch),
    }
}

impl Summary {
    /// Such as `, and skipped 3 lines (2 with no search, 1 damaged)`.
    pub(super) fn skipped_in_words(&self) -> String {
        let total: usize = self.skipped.values().sum();
        let reasons = self.skipped.iter().map(|(skip, count)| format!("{count} {}", skip.words()));
        match (total, reasons.collect::<Vec<_>>().join(", ")) {
            (0, _) => ", and skipped no line".to_owned(),
            (1, reasons) => format!(", and skipped 1 line ({reasons})"),
            (_, reasons) => format!(", and skipped {total} lines ({reasons})"),
        }
    }
}

#[cfg(test)]
mod tests;
