//! The table of right hits in the docs is what the engines give.

use querybox_tests::engine::Engine;
use querybox_tests::{json_lines, read, shared};

on_both_engines!(the_docs_have_the_table_for_the_shared_titles);

fn the_docs_have_the_table_for_the_shared_titles(engine: Engine) {
    let rows = querybox_tests::peers::right_hits(engine, &json_lines(&shared("data/books.jsonl")));
    assert!(
        rows.ends_with("| 1,000 | 0 | 0 |\n") && read("docs/performance.md").contains(&rows),
        "{rows}"
    );
}
