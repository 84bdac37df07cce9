//! Cases and real titles: the project's own, and those in the shared folder beside the checkout.

use querybox::Style;
use querybox_tests::engine::{Engine, Setup};
use querybox_tests::{json_lines, read, shared, truth};
use serde_json::{Value, json};

use crate::{assert_none, cases};

on_both_engines!(
    every_shared_search_case_holds,
    every_shared_typing_case_holds,
    every_typing_case_holds,
    every_title_finds_its_own_record,
    every_shared_title_finds_its_own_record,
);

fn every_shared_search_case_holds(engine: Engine) {
    let setups =
        engine.with(&json_lines(&shared("cases/records.jsonl"))).setups(&shared("catalog.toml"));
    let all = json_lines(&shared("cases/searches.jsonl"));
    // Plain text that the handler style sends as typed gets the handler's own hits, right or not.
    let is_ours = |setup: &Setup, case: &Value| {
        setup.querybox.style() != Style::Handler
            || setup.ask(&case["request"], &[])["request"]["params"]["q"]
                != case["request"]["query"]
    };
    let failures = setups
        .iter()
        .flat_map(|setup| cases::failures(setup, all.iter().filter(|case| is_ours(setup, case))));
    assert_none(failures.collect());
}

fn every_shared_typing_case_holds(engine: Engine) {
    for cases in ["searches", "more"] {
        assert_cases_hold(engine, "../shared/cases/typing", cases);
    }
}

fn every_typing_case_holds(engine: Engine) {
    assert_cases_hold(engine, "test-data/typing", "searches");
}

fn assert_cases_hold(engine: Engine, folder: &str, cases: &str) {
    let toml = read(&format!("{folder}/catalog.toml"));
    let catalogue = engine.with(&json_lines(&read(&format!("{folder}/records.jsonl"))));
    let (all, mut failures) = (json_lines(&read(&format!("{folder}/{cases}.jsonl"))), Vec::new());
    for same_mm in all.chunk_by(|a, b| a["mm"] == b["mm"]) {
        let mm = same_mm[0]["mm"].as_str();
        for setup in catalogue.setups(&toml.replace("100%", mm.unwrap_or("100%"))) {
            failures.extend(cases::failures(&setup, same_mm));
        }
    }
    assert_none(failures);
}

fn every_title_finds_its_own_record(engine: Engine) {
    assert_titles_find_themselves(engine, &json_lines(&read("test-data/books.jsonl")));
}

fn every_shared_title_finds_its_own_record(engine: Engine) {
    assert_titles_find_themselves(engine, &json_lines(&shared("data/books.jsonl")));
}

/// Each title goes to one set-up as it stands, and to another in capitals.
fn assert_titles_find_themselves(engine: Engine, books: &[Value]) {
    let setups = engine.with(books).setups(&truth::CONFIG.replace("[\"the\"]", "[]"));
    let missed = |offset: usize, spelt: fn(&str) -> String| -> Vec<String> {
        let tries = books.iter().zip(setups.iter().cycle().skip(offset));
        let missed = tries.filter_map(|(book, setup)| {
            let hits = setup.hits(&json!({"query": spelt(book["title"].as_str().unwrap())}));
            let is_found =
                hits.as_ref().is_ok_and(|hits| hits.contains(book["id"].as_str().unwrap()));
            (!is_found).then(|| format!("{}: {} {:?}", setup.name, book["title"], hits.err()))
        });
        missed.collect()
    };
    assert_none(missed(0, str::to_owned));
    let in_capitals = missed(9, str::to_uppercase);
    println!("missed in capitals: {in_capitals:#?}");
    assert!(in_capitals.len() <= books.len().div_ceil(1000));
}

/// Each example goes to a catalogue with every combination of its words. The right hits are those
/// of the nested style, which the differential test proves.
#[test]
#[ignore = "needs Solr and the shared folder"]
fn the_shared_requests_find_the_right_hits() {
    let rows = json_lines(&shared("cases/requests.jsonl"));
    let words = |row: &Value| {
        let all = row["query"]
            .as_str()
            .unwrap()
            .split(|c: char| !c.is_alphabetic())
            .filter(|it| !["", "AND", "OR", "NOT"].contains(it));
        all.map(String::from).collect::<Vec<_>>()
    };
    let mut records = Vec::new();
    for (index, row) in rows.iter().enumerate() {
        let words = words(row);
        for bits in 0..1 << words.len() {
            let title: Vec<&str> = (0..words.len())
                .filter(|it| bits >> it & 1 == 1)
                .map(|it| words[it].as_str())
                .collect();
            records.push(json!({"id": format!("{index}-{bits}"), "title": title.join(" ")}));
        }
    }
    let core = Engine::Solr.with(&records);
    for row in &rows {
        let preset = row["preset"].as_str().unwrap();
        let precedence = if preset == "stanford" {
            truth::Precedence::LiftNot
        } else {
            truth::Precedence::OrFirst
        };
        let proved = core.setup(
            &truth::Rules { precedence, any_word: false }.config().replace("[\"the\"]", "[]"),
            "select",
        );
        let preset =
            core.setup(querybox::PRESETS.iter().find(|it| it.0 == preset).unwrap().1, "advanced");
        for request in
            [json!({"query": row["query"]}), json!({"query": row["query"], "field": "title"})]
        {
            let expected = proved.hits(&request).unwrap();
            assert!(!expected.is_empty() && expected.len() < records.len());
            for style in [Value::Null, json!("json")] {
                let mut request = request.clone();
                request["style"] = style;
                assert_eq!(preset.hits(&request).as_ref(), Ok(&expected), "{request}");
            }
        }
    }
}
