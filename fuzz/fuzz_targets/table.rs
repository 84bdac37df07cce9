//! Any line of a log gives a search or a reason, and a query that is written as a cell comes back.
#![no_main]
#![allow(dead_code)]

// The command is no library, so its modules are compiled in.
#[path = "../../crates/cli/src/compare/log/access.rs"]
mod access;
#[path = "../../crates/cli/src/compare/log/entry.rs"]
mod entry;
#[path = "../../crates/cli/src/compare/log/solr.rs"]
mod solr;
#[path = "../../crates/cli/src/compare/log/table.rs"]
mod table;

fn cells(text: &str, column: Option<&str>) -> anyhow::Result<Vec<String>> {
    let (lines, mut cells) = (text.split('\n').map(String::from).collect::<Vec<_>>(), Vec::new());
    let mut emit =
        |line: entry::Line| Ok(cells.extend(line.map(|entry| entry.request.text().to_owned())));
    table::is_table(&lines);
    let mut table = table::Table::new(&lines, column)?;
    for (line, number) in lines.iter().zip(1..) {
        table.read(line, number, &mut emit)?;
    }
    table.finish(&mut emit).map(|()| cells)
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    let _ = (solr::parse(text), access::parse(text, "q"));
    for column in [None, Some("2"), text.split(',').next()] {
        if let Err(error) = cells(text, column) {
            assert!(!error.to_string().is_empty());
        }
    }
    let log = format!("n,query\n1,\"a{}\"\n2,last\n", text.replace('"', "\"\""));
    assert_eq!(cells(&log, None).unwrap(), [&format!("a{text}"), "last"]);
});
