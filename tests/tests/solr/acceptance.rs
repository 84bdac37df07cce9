//! The acceptance cases and the outside data, where they lie beside the checkout.

use querybox::Querybox;
use querybox_tests::solr::{Core, setups};
use querybox_tests::{ask, json_lines, project, shared, truth};
use serde_json::{Value, json};

use crate::assert_none;

#[test]
fn every_search_case_holds_in_every_setup() {
    let Some(records) = shared("cases/records.jsonl") else { return };
    let Some(core) = Core::with(&json_lines(&records)) else { return };
    let cases = json_lines(&shared("cases/searches.jsonl").unwrap());
    let mut failures = Vec::new();
    for setup in setups(&shared("catalog.toml").unwrap()) {
        for case in &cases {
            let answer = ask(&setup.querybox, &case["request"]);
            let ids = |key: &str| {
                case[key]
                    .as_array()
                    .into_iter()
                    .flatten()
                    .map(|id| id.as_str().unwrap())
                    .collect::<Vec<_>>()
            };
            let says = |severity: &str| {
                answer["diagnostics"]
                    .as_array()
                    .unwrap()
                    .iter()
                    .any(|it| it["severity"] == severity)
            };
            let says_right = match case["says"].as_str() {
                Some("nothing") => !says("error") && !says("warning"),
                severity => severity.is_none_or(says),
            };
            let hits = if answer["solr"].is_null() {
                Ok(Default::default())
            } else {
                core.send(&answer["solr"], setup.handler)
            };
            let finds_right = hits.as_ref().is_ok_and(|hits| {
                ids("finds").iter().all(|id| hits.contains(*id))
                    && !ids("misses").iter().any(|id| hits.contains(*id))
            });
            if !says_right || !finds_right {
                failures.push(format!(
                    "{}: {:.200} found {hits:?} with {:.400}",
                    setup.name,
                    case.to_string(),
                    answer["solr"].to_string()
                ));
            }
        }
    }
    assert_none(failures);
}

#[test]
fn every_title_finds_its_own_record() {
    let sample = std::fs::read_to_string(project("test-data/books.jsonl")).unwrap();
    for books in
        [Some(sample), shared("data/books.jsonl")].into_iter().flatten().map(|it| json_lines(&it))
    {
        let Some(core) = Core::with(&books) else { return };
        let setups = setups(truth::CONFIG);
        // Each title goes to two set-ups, one with each parser.
        let tries = books.iter().enumerate().flat_map(|(index, book)| {
            [0, 6].map(|offset| (book, &setups[(index + offset) % setups.len()]))
        });
        let missed = tries.filter_map(|(book, setup)| {
            let hits = core.hits(&setup.querybox, &json!({"query": book["title"]}), setup.handler);
            let is_found =
                hits.as_ref().is_ok_and(|hits| hits.contains(book["id"].as_str().unwrap()));
            (!is_found).then(|| format!("{}: {} {:?}", setup.name, book["title"], hits.err()))
        });
        assert_none(missed.collect());
    }
}

/// Each example goes to a catalogue with every combination of its words. The right hits are those
/// of the nested style, which the differential test proves.
#[test]
fn the_acceptance_requests_find_the_right_hits() {
    let Some(rows) = shared("cases/requests.jsonl") else { return };
    let rows = json_lines(&rows);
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
    let Some(core) = Core::with(&records) else { return };
    for row in &rows {
        let preset = row["preset"].as_str().unwrap();
        let precedence = if preset == "stanford" {
            truth::Precedence::LiftNot
        } else {
            truth::Precedence::OrFirst
        };
        let proved =
            Querybox::from_toml(&truth::Rules { precedence, any_word: false }.config()).unwrap();
        for request in
            [json!({"query": row["query"]}), json!({"query": row["query"], "field": "title"})]
        {
            let expected = core.hits(&proved, &request, "select").unwrap();
            assert!(!expected.is_empty() && expected.len() < records.len());
            for style in [Value::Null, json!("json")] {
                let mut request = request.clone();
                request["style"] = style;
                assert_eq!(
                    core.hits(&Querybox::preset(preset).unwrap(), &request, "advanced").as_ref(),
                    Ok(&expected),
                    "{request}"
                );
            }
        }
    }
}
