//! Reads a query log: plain lines, or one column of a table as analytics tools export it.

use std::collections::HashMap;
use std::path::Path;

use anyhow::{Context, Result, ensure};

use super::table::cells;
use crate::files::TextFile;

/// A query, and how many times the log has it.
pub(super) struct Logged {
    pub(super) text: String,
    pub(super) times: usize,
}

/// The different queries, in the order of their first appearance.
pub(super) fn read(path: &Path, column: Option<&str>) -> Result<Vec<Logged>> {
    let (text, name) = (TextFile::read(path)?.text, path.display().to_string());
    ensure!(!text.contains('\0'), "{name} is not a text file; export the log as CSV");
    let is_table = column.is_some()
        || path
            .extension()
            .is_some_and(|it| it.eq_ignore_ascii_case("csv") || it.eq_ignore_ascii_case("tsv"));
    let texts = if is_table {
        cells(&text, column).context(name.clone())?
    } else {
        text.lines().map(String::from).collect()
    };
    let (mut queries, mut places) = (Vec::<Logged>::new(), HashMap::new());
    for text in
        texts.iter().map(|it| it.trim_start_matches('\u{FEFF}')).filter(|it| !it.trim().is_empty())
    {
        let place = *places.entry(text).or_insert(queries.len());
        if place == queries.len() {
            queries.push(Logged { text: text.to_owned(), times: 0 });
        }
        queries[place].times += 1;
    }
    ensure!(!queries.is_empty(), "{name} has no queries");
    Ok(queries)
}
