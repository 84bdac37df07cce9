//! Counts what querybox and Solr's own parsers get right. `cargo xtask compare` runs it.

use fastrand::Rng;
use querybox::Querybox;
use querybox_tests::solr::Core;
use querybox_tests::truth::{CONFIG, Precedence, Query, Rules, catalogue, select};
use querybox_tests::{ask, json_lines, project, shared};
use serde_json::{Value, json};

const HALF_TYPED: usize = 2131;

fn main() {
    let records = catalogue();
    let truth = Core::with(&records.iter().map(|it| it.json()).collect::<Vec<_>>()).unwrap();
    let books = shared("data/books.jsonl")
        .unwrap_or_else(|| std::fs::read_to_string(project("test-data/books.jsonl")).unwrap());
    let books = json_lines(&books);
    let library = Core::with(&books).unwrap();
    let queries: Vec<Query> =
        (0..1000).map(|seed| Query::plain(&mut Rng::with_seed(seed), 2)).collect();
    let texts: Vec<String> = queries.iter().map(Query::text).collect();
    let prefixes = texts.iter().flat_map(|text| (1..text.len()).map(|end| &text[..end]));
    let prefixes: Vec<&str> = prefixes.take(HALF_TYPED).collect();

    let querybox = Querybox::from_toml(CONFIG).unwrap();
    let own = |parser, text: &str| json!({"params": {"q": text, "defType": parser, "qf": "title^2 author", "q.op": "AND"}});
    type Request<'a> = &'a dyn Fn(&str) -> Value;
    let parsers: [(&str, Request<'_>); 3] = [
        ("Solr's dismax, `q.op=AND`", &|text| own("dismax", text)),
        ("Solr's edismax, `q.op=AND`", &|text| own("edismax", text)),
        ("querybox", &|text| ask(&querybox, &json!({"query": text}))["solr"].take()),
    ];
    println!(
        "| | Boolean queries right, of 1000 | pasted titles missed, of {} | half-typed queries that fail, of {HALF_TYPED} |",
        books.len()
    );
    println!("| --- | --- | --- | --- |");
    let rules = Rules { precedence: Precedence::OrFirst, any_word: false };
    for (name, request) in parsers {
        let is_right = |query: &&Query| {
            truth.send(&request(&query.text()), "select")
                == Ok(select(&records, |it| query.matches(it, "", rules)))
        };
        let is_missed = |book: &&Value| {
            let hits = library.send(&request(book["title"].as_str().unwrap()), "select");
            !hits.is_ok_and(|hits| hits.contains(book["id"].as_str().unwrap()))
        };
        let (right, missed) =
            (queries.iter().filter(is_right).count(), books.iter().filter(is_missed).count());
        let failed =
            prefixes.iter().filter(|text| truth.send(&request(text), "select").is_err()).count();
        println!("| {name} | {right} | {missed} | {failed} |");
    }
}
