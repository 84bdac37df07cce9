//! Counts what querybox and the engines' own parsers get right, and times the engines. `cargo xtask compare` runs it.

use std::time::Instant;

use querybox_tests::engine::{Catalogue, Engine, Setup};
use querybox_tests::solr::Core;
use querybox_tests::truth::{CONFIG, Record, catalogue};
use querybox_tests::{json_lines, peers, read, shared_or};
use serde_json::{Value, json};

const ROUNDS: usize = 8;

fn main() {
    let books = json_lines(&shared_or("data/books.jsonl", || read("test-data/books.jsonl")));
    let plain = first_words(&books);
    let on_tuned = Core::tuned_records_of(&books);
    let boolean: Vec<String> = peers::boolean_queries().iter().map(|it| it.text()).collect();

    println!("| searches | time with querybox, over the engine's own |\n| --- | --- |");
    let tuned = Catalogue::Solr(Core::of("test-data/tuned/conf", &on_tuned).into())
        .setup(&read("test-data/tuned/site.toml"), "select?rows=10");
    let pairs = plain
        .iter()
        .map(|text| [json!({"params": {"q": text}}), peers::request(&tuned, "querybox", text)]);
    println!(
        "| plain words on the tuned Solr core | {:.2} |",
        ratio(&tuned, &pairs.collect::<Vec<_>>())
    );
    let records = [
        books.clone(),
        catalogue().iter().map(|it| Record { id: it.id + 100_000, ..it.clone() }.json()).collect(),
    ]
    .concat();
    let index =
        Engine::OpenSearch.with(&records).setup(&CONFIG.replace("pf = \"title\"\n", ""), "");
    for (name, texts) in [("plain words", &plain), ("Boolean queries", &boolean)] {
        let paged = |parser, text| json!({"size": 10, "query": peers::request(&index, parser, text)["query"]});
        let pairs = texts.iter().map(|text| [paged("query_string", text), paged("querybox", text)]);
        println!("| {name} on OpenSearch | {:.2} |", ratio(&index, &pairs.collect::<Vec<_>>()));
    }
    println!(
        "\n| engine | parser | Boolean right | titles missed | half-typed failing |\n| --- | --- | --- | --- | --- |"
    );
    [Engine::Solr, Engine::OpenSearch]
        .into_iter()
        .for_each(|engine| print!("{}", peers::right_hits(engine, &books)));
}

/// The first few words of up to 1,000 titles.
fn first_words(books: &[Value]) -> Vec<String> {
    let words = |book: &Value| {
        let title = book["title"].as_str().unwrap().to_lowercase();
        let words = title.split(|c: char| !c.is_alphanumeric()).filter(|it| !it.is_empty());
        words.take(4).collect::<Vec<_>>().join(" ")
    };
    books.iter().take(1000).map(words).collect()
}

/// The time of the second requests over that of the first: each one's best of the rounds, summed.
fn ratio(setup: &Setup, pairs: &[[Value; 2]]) -> f64 {
    let mut best = vec![[f64::INFINITY; 2]; pairs.len()];
    for round in 0..ROUNDS {
        for (pair, best) in pairs.iter().zip(&mut best) {
            for side in [round % 2, 1 - round % 2] {
                let start = Instant::now();
                setup.send(&pair[side]).unwrap();
                best[side] = best[side].min(start.elapsed().as_secs_f64());
            }
        }
    }
    best.iter().map(|it| it[1]).sum::<f64>() / best.iter().map(|it| it[0]).sum::<f64>()
}
