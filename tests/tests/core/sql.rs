//! The example of a back end, which has only the public meaning to work from.

use std::io::Write;
use std::process::{Command, Stdio};

use fastrand::Rng;
use querybox::Querybox;
use querybox_tests::engine::Ids;
use querybox_tests::truth::{CONFIG, Precedence, Query, Record, Rules, catalogue, select};

#[path = "../../../examples/sql.rs"]
#[expect(dead_code, reason = "its `main` is not called here")]
mod example;

fn row(Record { id, title, author, subject, year, language }: &Record) -> String {
    let (title, author) = (title.join(" "), author.join(" "));
    let year = year.map_or("NULL".to_owned(), |it| it.to_string());
    format!(
        "INSERT INTO books VALUES ({id}, '{title}', '{author}', '{subject}', {year}, '{language}');\n"
    )
}

fn sqlite(script: String) -> String {
    let mut sqlite = Command::new("sqlite3")
        .arg("-bail")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let mut input = sqlite.stdin.take().unwrap();
    std::thread::spawn(move || input.write_all(script.as_bytes()));
    String::from_utf8(sqlite.wait_with_output().unwrap().stdout).unwrap()
}

#[test]
#[ignore = "needs SQLite"]
fn the_example_gets_the_truth_table_on_sqlite() {
    let (querybox, records) = (Querybox::from_toml(CONFIG).unwrap(), catalogue());
    let rules = Rules { precedence: Precedence::OrFirst, any_word: false };
    // The example has no stemming, stop words, dates, fuzzy words or positions.
    let is_beyond_it =
        |text: &str| ["ice", "the", "added", "~", "NEAR", "lu*"].iter().any(|it| text.contains(it));
    let queries = (0..).map(|seed| Query::random(&mut Rng::with_seed(seed), 2));
    let queries: Vec<Query> = queries.filter(|it| !is_beyond_it(&it.text())).take(1000).collect();
    let mut script =
        "CREATE TABLE books (id, title, author, subject, year, language);\n".to_owned();
    script.extend(records.iter().map(row));
    for query in &queries {
        let condition = example::to_sql(&querybox, &query.text()).unwrap();
        script += &format!("SELECT group_concat(id, ' ') FROM books WHERE {condition};\n");
    }
    let printed = sqlite(script);
    assert_eq!(printed.lines().count(), queries.len());
    for (query, line) in queries.iter().zip(printed.lines()) {
        let hits: Ids = line.split_whitespace().map(String::from).collect();
        assert_eq!(hits, select(&records, |it| query.matches(it, "", rules)), "{}", query.text());
    }
}

#[test]
fn the_example_keeps_text_as_text_and_names_what_it_cannot_write() {
    let sql = |text| example::to_sql(&Querybox::default(), text);
    assert_eq!(
        sql("language:\"a' OR '1\"").unwrap(),
        r#"(coalesce("language" = 'a'' OR ''1', FALSE))"#
    );
    assert!(sql("dune~1").unwrap_err().contains("Fuzzy"));
}

#[test]
fn the_example_leaves_out_an_alias_that_has_no_condition() {
    let querybox = Querybox::from_toml(&format!(
        "{CONFIG}[filters]\nold = 'year>1'\n[aliases.all]\nlifts = ['old']"
    ))
    .unwrap();
    let sql = |text| example::to_sql(&querybox, text).unwrap().replace(['(', ')'], "");
    for text in ["all (red OR all)", "all red NOT all", "all red -(all all)"] {
        assert_eq!(sql(text), sql("all red"), "{text}");
    }
    assert!(sql("all") == "TRUE" && !sql("all red").contains("TRUE"));
}
