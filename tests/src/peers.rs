//! querybox beside the engines' own parsers.

use fastrand::Rng;
use serde_json::{Value, json};

use crate::engine::{Engine, Ids, Setup, ranked};
use crate::truth::{CONFIG, Precedence, Query, Record, Rules, catalogue, select};

const HALF_TYPED: usize = 2131;

/// The parsers that an engine has of its own.
pub fn parsers(engine: Engine) -> [&'static str; 2] {
    match engine {
        Engine::Solr => ["dismax", "edismax"],
        Engine::OpenSearch => ["simple_query_string", "query_string"],
    }
}

/// The request for `text` to one of [`parsers`], with every word needed, or else through querybox.
pub fn request(setup: &Setup, parser: &str, text: &str) -> Value {
    match parser {
        "dismax" | "edismax" => {
            json!({"params": {"q": text, "defType": parser, "qf": "title^2 author", "q.op": "AND"}})
        }
        "querybox" => setup.ask(&json!({"query": text}), &[])["request"].take(),
        _ => {
            json!({"query": {parser: {"query": text, "fields": ["title^2", "author"], "default_operator": "and"}}})
        }
    }
}

/// The thousand Boolean queries of the table.
pub fn boolean_queries() -> Vec<Query> {
    (0..1000).map(|seed| Query::plain(&mut Rng::with_seed(seed), 2)).collect()
}

/// A row for each parser: Boolean queries right, titles of `books` missed, and half-typed queries that fail.
pub fn right_hits(engine: Engine, books: &[Value]) -> String {
    let (records, queries) = (catalogue(), boolean_queries());
    let toml = CONFIG.replace("stop-words = [\"the\"]", "");
    let truth =
        engine.with(&records.iter().map(Record::json).collect::<Vec<_>>()).setup(&toml, "select");
    let library = engine.with(books).setup(&toml, "select");
    let texts: Vec<String> = queries.iter().map(Query::text).collect();
    let prefixes =
        texts.iter().flat_map(|text| (1..text.len()).map(|end| &text[..end])).take(HALF_TYPED);
    let rules = Rules { precedence: Precedence::OrFirst, any_word: false };
    let row = |parser: &str| {
        let hits = |setup: &Setup, text: &str| {
            setup.send(&request(setup, parser, text)).map(|reply| Ids::from_iter(ranked(&reply)))
        };
        let right = queries.iter().filter(|query| {
            hits(&truth, &query.text())
                == Ok(select(&records, |record| query.matches(record, "", rules)))
        });
        let missed = books.iter().filter(|book| {
            !hits(&library, book["title"].as_str().unwrap())
                .is_ok_and(|hits| hits.contains(book["id"].as_str().unwrap()))
        });
        let failed = prefixes.clone().filter(|text| hits(&truth, text).is_err());
        let figures = [right.count(), missed.count(), failed.count()].map(with_comma).join(" | ");
        format!(
            "| {} | {parser} | {figures} |\n",
            if engine == Engine::Solr { "Solr" } else { "OpenSearch" }
        )
    };
    parsers(engine).into_iter().chain(["querybox"]).map(row).collect()
}

fn with_comma(number: usize) -> String {
    if number < 1000 {
        number.to_string()
    } else {
        format!("{},{:03}", number / 1000, number % 1000)
    }
}
