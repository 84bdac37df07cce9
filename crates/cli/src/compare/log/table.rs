//! The column of queries in a table, as analytics tools export it.

use anyhow::{Context, Result, bail, ensure};
use csv_core::ReadFieldResult;

use super::entry::{Entry, Line, Skip};

/// The headings that the usual tools give the column of queries, the surest first.
pub(super) const HEADINGS: &[&str] = &[
    "query",
    "queries",
    "q",
    "search term",
    "search terms",
    "search query",
    "search string",
    "search keyword",
    "top queries",
    "keyword",
    "keywords",
    "search",
    "term",
    "label",
];

/// The rest of [`HEADINGS`] are words that a searcher might type.
const SURE_HEADINGS: usize = 9;

/// What the tools call the row that sums the others.
const TOTALS: [&str; 6] = ["Total", "TOTAL", "Totals", "Grand total", "Grand Total", "Sum"];

/// A report may have this many lines of titles and comments above its header.
const MOST_TITLES: usize = 30;

/// A quoted cell that is longer than this has lost its closing quote.
const LONGEST_ROW: usize = 1 << 20;

/// Splits rows into cells.
struct Splitter {
    reader: csv_core::Reader,
    cells: Vec<String>,
    cell: Vec<u8>,
}

pub(super) struct Table {
    splitter: Splitter,
    delimiter: u8,
    header: Vec<String>,
    header_line: usize,
    column: usize,
    /// The line at which the row at hand starts, if a quoted cell has gone past the end of a line.
    open_since: Option<usize>,
    /// The last row, or none at the start of the table.
    last: Option<Vec<String>>,
    /// A query such as `Total`, which is the sum of the others if no row follows it.
    held: Option<String>,
    after_gap: bool,
    has_ended: bool,
}

pub(super) fn is_heading(text: &str, name: &str) -> bool {
    let plain = |text: &str| text.trim().to_lowercase().replace(['_', '-'], " ");
    plain(text) == plain(name)
}

/// Whether the lines have a header of queries above rows that fit it, or else columns of numbers.
pub(super) fn is_table(head: &[String]) -> bool {
    let lines: Vec<&String> = head.iter().filter(|line| !is_aside(line)).collect();
    let is_sure =
        |cell: &String| HEADINGS[..SURE_HEADINGS].iter().any(|name| is_heading(cell, name));
    let starts_table = |(index, line): (usize, &&String)| {
        let (delimiter, header) = widest_split(line);
        let rows: Vec<_> =
            lines[index + 1..].iter().take(10).map(|row| split(row, delimiter)).collect();
        let fitting = rows.iter().filter(|row| row.len() == header.len());
        match (header.len(), column_in(&header, None)) {
            (1, _) => index == 0 && is_sure(&header[0]),
            (_, Some(_)) => 2 * fitting.count() > rows.len() || header.iter().any(is_sure),
            _ if index > 0 || rows.len() < 2 => false,
            _ => {
                fitting
                    .filter(|row| delimiter == b'\t' || row.iter().any(|cell| is_number(cell)))
                    .count()
                    == rows.len()
            }
        }
    };
    lines.iter().take(MOST_TITLES).enumerate().any(starts_table)
}

impl Table {
    pub(super) fn new(head: &[String], column: Option<&str>) -> Result<Table> {
        let mut lines = head.iter().zip(1..).filter(|(line, _)| !is_aside(line)).take(MOST_TITLES);
        let first = lines.clone().next().context("it has no queries")?.0;
        let found = lines.find_map(|(line, number)| {
            let (delimiter, header) = widest_split(line);
            Some((delimiter, column_in(&header, column)?, header, number))
        });
        let Some((delimiter, column, header, header_line)) = found else {
            let wanted = column
                .map_or("of queries was recognised".into(), |name| format!("`{name}` was found"));
            let shown = &first[..first.floor_char_boundary(200)];
            bail!("no column {wanted}; give --column one of the headings, or its number: {shown}");
        };
        let has_quoting = delimiter != b'\t' || quotes_its_cells(&head[header_line - 1..]);
        Ok(Table {
            splitter: Splitter::new(delimiter, has_quoting),
            delimiter,
            header,
            header_line,
            column,
            open_since: None,
            last: None,
            held: None,
            after_gap: false,
            has_ended: false,
        })
    }

    /// Reads the line with this number, and gives `emit` what it has been waiting to decide.
    pub(super) fn read(
        &mut self,
        line: &str,
        number: usize,
        emit: &mut dyn FnMut(Line) -> Result<()>,
    ) -> Result<()> {
        if number <= self.header_line {
            return Ok(());
        }
        let start = self.open_since.take().unwrap_or(number);
        if start == number && is_aside(line) {
            self.after_gap = true;
            return Ok(());
        }
        match self.splitter.row(line) {
            Some(row) => self.row(row, start, emit),
            None if self.splitter.cell.len() > LONGEST_ROW => never_closed(start),
            None => {
                self.open_since = Some(start);
                Ok(())
            }
        }
    }

    pub(super) fn finish(self, emit: &mut dyn FnMut(Line) -> Result<()>) -> Result<()> {
        self.open_since.map_or(Ok(()), never_closed)?;
        self.held.map_or(Ok(()), |_| emit(Err(Skip::NoSearch)))
    }

    fn row(
        &mut self,
        row: Vec<String>,
        number: usize,
        emit: &mut dyn FnMut(Line) -> Result<()>,
    ) -> Result<()> {
        let is_header = row == self.header;
        let starts_another = std::mem::take(&mut self.after_gap) && self.is_another_header(&row);
        self.has_ended = !is_header && (self.has_ended || starts_another);
        if let Some(held) = self.held.take() {
            emit(if is_header || self.has_ended {
                Err(Skip::NoSearch)
            } else {
                Entry::of_text(&held)
            })?;
        }
        let text = row.get(self.column).cloned().unwrap_or_default();
        let is_total = |cell: &String| TOTALS.contains(&cell.trim().trim_end_matches(':'));
        if is_header
            || self.has_ended
            || text.trim().is_empty()
            || self.last.is_none() && is_total(&text)
        {
            return emit(Err(Skip::NoSearch));
        }
        ensure!(
            row.iter().skip(self.header.len()).all(String::is_empty),
            "line {number} has more cells than the header; a query with `{}` in it needs quotation marks",
            char::from(self.delimiter).escape_default()
        );
        if self.last.insert(row).iter().any(is_total) {
            self.held = Some(text);
            return Ok(());
        }
        emit(Entry::of_text(&text))
    }

    /// Whether `row` has another width than the table, or words where its last row had a number.
    fn is_another_header(&self, row: &[String]) -> bool {
        let cells =
            self.last.iter().flatten().zip(row).enumerate().filter(|(at, _)| *at != self.column);
        let mut numbers = cells.filter(|(_, (above, _))| is_number(above));
        self.last.is_some()
            && (row.len() != self.header.len()
                || numbers.any(|(_, (_, cell))| !cell.is_empty() && !is_number(cell)))
    }
}

impl Splitter {
    fn new(delimiter: u8, has_quoting: bool) -> Splitter {
        let mut builder = csv_core::ReaderBuilder::new();
        builder
            .delimiter(delimiter)
            .quoting(has_quoting)
            .terminator(csv_core::Terminator::Any(b'\n'));
        Splitter { reader: builder.build(), cells: Vec::new(), cell: Vec::new() }
    }

    /// The row that `line` ends, unless a quoted cell goes on in the next line.
    fn row(&mut self, line: &str) -> Option<Vec<String>> {
        let line = format!("{line}\n");
        let (mut input, mut output) = (line.as_bytes(), vec![0; line.len()]);
        while !input.is_empty() {
            let (result, read, written) = self.reader.read_field(input, &mut output);
            self.cell.extend(&output[..written]);
            input = &input[read..];
            if let ReadFieldResult::Field { record_end } = result {
                self.cells.push(String::from_utf8_lossy(&std::mem::take(&mut self.cell)).into());
                if record_end {
                    return Some(std::mem::take(&mut self.cells));
                }
            }
        }
        None
    }
}

fn never_closed(line: usize) -> Result<()> {
    bail!("line {line} opens a quotation mark that is never closed")
}

/// Whether the line is blank, a comment, a fence of Markdown, or Excel's `sep=;`.
fn is_aside(line: &str) -> bool {
    line.trim_matches([' ', ',', ';', '\t']).is_empty()
        || ["# ", "```", "sep=", "\"sep="].iter().any(|start| line.starts_with(start))
        || line == "#"
}

fn is_number(cell: &str) -> bool {
    cell.contains(|c: char| c.is_ascii_digit()) && !cell.contains(char::is_alphabetic)
}

/// A spreadsheet quotes a cell of TSV that holds a quote, as `"a ""b"""`. Other programs do not.
fn quotes_its_cells(lines: &[String]) -> bool {
    let is_quoted = |cell: &str| {
        let inside = cell.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
        inside.is_some_and(|inside| {
            inside.contains("\"\"") && !inside.replace("\"\"", "").contains('"')
        })
    };
    lines[0].starts_with('"') || lines.iter().flat_map(|line| line.split('\t')).any(is_quoted)
}

fn split(line: &str, delimiter: u8) -> Vec<String> {
    let has_quoting = delimiter != b'\t' || line.starts_with('"') && line.ends_with('"');
    Splitter::new(delimiter, has_quoting).row(line).unwrap_or_default()
}

/// The delimiter that gives `line` the most cells, and those cells.
fn widest_split(line: &str) -> (u8, Vec<String>) {
    let splits = [b'|', b';', b'\t', b','].map(|delimiter| (delimiter, split(line, delimiter)));
    splits.into_iter().max_by_key(|(_, cells)| cells.len()).unwrap_or_default()
}

/// The place of `column` in `header`, or of the column whose heading says that it has queries.
fn column_in(header: &[String], column: Option<&str>) -> Option<usize> {
    let named = |name: &str| header.iter().position(|heading| is_heading(heading, name));
    match column {
        Some(column) => named(column).or_else(|| {
            column.parse::<usize>().ok()?.checked_sub(1).filter(|&index| index < header.len())
        }),
        None => HEADINGS.iter().find_map(|name| named(name)),
    }
}
