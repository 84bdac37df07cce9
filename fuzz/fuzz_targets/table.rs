//! Any query log gives cells or a clear error, and a query that is written as a cell comes back.
#![no_main]

// The command is no library, so its module is compiled in.
#[path = "../../crates/cli/src/compare/table.rs"]
mod table;

libfuzzer_sys::fuzz_target!(|text: &str| {
    for column in [None, Some("2"), text.split(',').next()] {
        if let Err(error) = table::cells(text, column) {
            assert!(!error.to_string().is_empty());
        }
    }
    let log = format!("n,query\n1,\"{}\"\n2,last\n", text.replace('"', "\"\""));
    assert_eq!(table::cells(&log, None).unwrap(), [text, "last"]);
});
