//! Tells the format of a log from its first lines.

use anyhow::{Result, bail, ensure};

use super::{access, solr, table};
use crate::args::LogFormat as Format;

impl Format {
    /// `is_named_table` decides only for a table of one column, which looks like any list.
    pub(super) fn of(
        head: &[String],
        column: Option<&str>,
        is_named_table: bool,
    ) -> Result<Format> {
        let lines: Vec<&str> =
            head.iter().map(String::as_str).filter(|line| !line.trim().is_empty()).collect();
        let most = |test: &dyn Fn(&str) -> bool| {
            2 * lines.iter().filter(|line| test(line)).count() > lines.len()
        };
        let is_object = |line: &str| {
            line.starts_with('{') && serde_json::from_str::<serde::de::IgnoredAny>(line).is_ok()
        };
        let first = lines.first().map_or("", |line| line.trim());
        Ok(if most(&is_object) {
            Format::JsonLines
        } else if most(&access::is_request) {
            Format::Access
        } else if lines.iter().any(|line| solr::is_request(line)) || most(&solr::is_log_line) {
            Format::Solr
        } else if is_counted(&lines) {
            Format::Counted
        } else if column.is_some() || is_named_table || table::is_table(head) {
            Format::Table
        } else if matches!(first, "[" | "{")
            || first.starts_with("[{")
            || first.starts_with("[\"") && first.ends_with("\"]")
        {
            bail!("this is one JSON document; give one object a line, as `jq -c '.[]'` prints them")
        } else if ["<?xml", "<!doctype", "<html"]
            .iter()
            .any(|start| first.to_lowercase().starts_with(start))
        {
            bail!("this is XML or HTML; export the log as CSV")
        } else {
            ensure!(
                !most(&has_a_time),
                "its lines have times, but it is no log of Solr, Apache or nginx; take the queries out of it, or give --log-format"
            );
            Format::Lines
        })
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Format::Solr => "Solr's request log",
            Format::Access => "an access log",
            Format::JsonLines => "JSON Lines",
            Format::Counted => "the output of uniq -c",
            Format::Table => "a table (CSV or TSV)",
            Format::Lines => "one query a line",
        }
    }
}

/// The count and the text of `     12 dune`.
pub(super) fn counted(line: &str) -> Option<(usize, &str)> {
    let line = line.trim_start_matches(' ');
    let (count, text) = line.split_once(' ').unwrap_or((line, ""));
    Some((count.parse().ok().filter(|&count| count > 0)?, text))
}

/// `1984 orwell` starts with a number too, but `uniq -c` pads its counts.
fn is_counted(lines: &[&str]) -> bool {
    lines.iter().all(|line| counted(line).is_some())
        && lines.iter().any(|line| line.starts_with(' '))
}

/// Whether the line has a time such as `18:27:52`, as the lines of any program's log do.
fn has_a_time(line: &str) -> bool {
    let fits =
        |(byte, mask): (&u8, &u8)| if *mask == b'0' { byte.is_ascii_digit() } else { byte == mask };
    line.as_bytes().windows(8).any(|window| window.iter().zip(b"00:00:00").all(fits))
}
