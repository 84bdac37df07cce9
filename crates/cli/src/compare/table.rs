//! Finds the column of queries in a table, as analytics tools export it.

use anyhow::{Context, Result, ensure};
use csv::StringRecord;

/// The headings that the usual tools give the column of queries, the surest first.
const HEADINGS: &[&str] = &[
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

/// The cells of `column`, or of the column whose heading says that it has queries.
pub(super) fn cells(text: &str, column: Option<&str>) -> Result<Vec<String>> {
    // A report may start with comments, a title or Excel's `sep=;`, so the header is searched for.
    let mut start = 0;
    for line in text.split_inclusive('\n').take(30) {
        let is_aside = line.trim().is_empty()
            || line.starts_with("# ")
            || line.trim_start_matches('"').starts_with("sep=");
        if let Some((delimiter, index)) = header(line, column).filter(|_| !is_aside) {
            return column_of(&text[start..], delimiter, index, text[..start].lines().count());
        }
        start += line.len();
    }
    let first = text
        .lines()
        .find(|it| !it.trim().is_empty() && !it.starts_with('#'))
        .context("it has no queries")?;
    let wanted =
        column.map_or("of queries was recognised".to_owned(), |it| format!("`{it}` was found"));
    anyhow::bail!(
        "no column {wanted}; give --column one of the headings, or its number: {}",
        &first[..first.floor_char_boundary(200)]
    )
}

/// The delimiter and the place of the wanted column, if `line` is a header that has it.
fn header(line: &str, column: Option<&str>) -> Option<(u8, usize)> {
    let split = |delimiter| {
        (
            delimiter,
            reader(line, delimiter).records().next().and_then(Result::ok).unwrap_or_default(),
        )
    };
    let (delimiter, headings): (u8, StringRecord) =
        [b'|', b';', b'\t', b','].map(split).into_iter().max_by_key(|(_, it)| it.len())?;
    let plain = |it: &str| it.trim().to_lowercase().replace(['_', '-'], " ");
    let named = |name: &str| headings.iter().position(|it| plain(it) == plain(name));
    let index = match column {
        Some(column) => named(column).or_else(|| {
            column.parse::<usize>().ok()?.checked_sub(1).filter(|&it| it < headings.len())
        }),
        None => HEADINGS.iter().find_map(|it| named(it)),
    };
    Some((delimiter, index?))
}

fn column_of(table: &str, delimiter: u8, index: usize, lines_before: usize) -> Result<Vec<String>> {
    let rows = reader(table, delimiter).into_records().collect::<Result<Vec<_>, _>>()?;
    let cell = |row: &StringRecord| {
        let line = lines_before as u64 + row.position().map_or(0, csv::Position::line);
        let is_runaway =
            |cell: &str| cell.lines().count() > 1 && cell.ends_with('\n') && table.ends_with(cell);
        ensure!(
            !row.iter().any(is_runaway),
            "line {line} opens a quotation mark that is never closed"
        );
        let is_too_wide = row.iter().skip(rows[0].len()).any(|it| !it.is_empty());
        ensure!(
            !is_too_wide,
            "line {line} has more cells than the header; a query with `{}` in it needs quotation marks",
            char::from(delimiter).escape_default()
        );
        Ok(row.get(index).unwrap_or_default().to_owned())
    };
    rows.iter().skip(1).filter(|row| *row != &rows[0]).map(cell).collect()
}

fn reader(text: &str, delimiter: u8) -> csv::Reader<&[u8]> {
    csv::ReaderBuilder::new()
        .delimiter(delimiter)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes())
}

#[cfg(test)]
mod tests {
    use super::cells;

    #[test]
    fn the_column_of_queries_is_found_in_the_usual_exports() {
        for table in [
            "# ----\n# Site search\n# ----\n\nSearch term,Event count\n\"a, \"\"b\"\"\",9\n#c,1\n",
            "sep=;\r\nHits;Label\r\n9;\"a, \"\"b\"\"\"\r\n1;#c",
            "when\tsearch_query\n1\ta, \"b\"\n2\t#c\n",
        ] {
            assert_eq!(cells(table, None).unwrap(), ["a, \"b\"", "#c"], "{table}");
        }
        assert_eq!(
            cells("Datum,Sökord\n1,a\n", Some("sökord")).unwrap(),
            cells("x,y\n1,a\n", Some("2")).unwrap()
        );
    }

    #[test]
    fn a_table_that_would_be_misread_is_an_error() {
        let error = |table| cells(table, None).unwrap_err().to_string();
        assert!(error("Datum,Sökord\n1,a\n").ends_with("Datum,Sökord"));
        assert!(error("query,n\n\"a,1\nb,2\n").starts_with("line 2 opens"));
        assert!(error("query,n\na,1\nb,c,2\n").starts_with("line 3 has more"));
    }
}
