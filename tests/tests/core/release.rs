//! The releases so far, pinned. No tool rewrites the files in `test-data/release`.

use querybox::{Code, ConfigBuilder, Meaning, Querybox};
use serde_json::Value;

use crate::full;

#[path = "../../../test-data/release/program.rs"]
mod program;
#[path = "../../../test-data/release/second/program.rs"]
mod second_program;

#[test]
fn a_program_written_against_each_runs() {
    program::main();
    second_program::main();
}

/// Asserts that `now` has all of `then`. It may add fields, and word a sentence another way.
fn assert_keeps(now: &Value, then: &Value, path: &str) {
    match then {
        Value::Object(fields) => {
            for (name, value) in fields {
                let now = now.get(name).unwrap_or_else(|| panic!("{path}/{name} is gone"));
                assert_keeps(now, value, &format!("{path}/{name}"));
            }
        }
        Value::Array(items) => {
            assert_eq!(now.as_array().map(Vec::len), Some(items.len()), "{path}");
            items.iter().enumerate().for_each(|(at, item)| assert_keeps(&now[at], item, path));
        }
        _ if path.ends_with("/message") || path.ends_with("/explanation") => {
            assert!(now.is_string(), "{path}")
        }
        _ => assert_eq!(now, then, "{path}"),
    }
}

#[test]
fn its_answers_are_still_given() {
    let requests = include_str!("../../../test-data/stored/requests.jsonl").lines();
    let answers =
        querybox_tests::json_lines(include_str!("../../../test-data/release/answers.jsonl"));
    assert_eq!(requests.clone().count(), answers.len());
    for (request, then) in requests.zip(&answers) {
        assert_keeps(&serde_json::from_str(&full().answer(request).json).unwrap(), then, request);
    }
}

#[test]
fn its_saved_searches_keep_their_readings() {
    let searches = include_str!("../../../test-data/stored/searches.txt").lines();
    let readings: String = searches.map(|it| full().read(it).explicit().unwrap() + "\n").collect();
    assert_eq!(readings, include_str!("../../../test-data/release/readings.txt"));
}

#[test]
fn its_codes_keep_their_names_and_order() {
    let released: Vec<&str> =
        include_str!("../../../test-data/release/codes.txt").lines().collect();
    let now: Vec<&str> = Code::ALL.iter().map(|code| code.name()).collect();
    assert_eq!(now[..released.len()], released);
}

#[test]
fn the_answers_of_the_second_are_still_given_and_its_meanings_open() {
    let querybox = Querybox::default();
    let requests = include_str!("../../../test-data/release/second/requests.jsonl").lines();
    let answers =
        querybox_tests::json_lines(include_str!("../../../test-data/release/second/answers.jsonl"));
    assert_eq!(requests.clone().count(), answers.len());
    for (request, then) in requests.zip(&answers) {
        assert_keeps(&serde_json::from_str(&querybox.answer(request).json).unwrap(), then, request);
    }
    for then in answers.iter().filter(|then| then.get("meaning").is_some()) {
        let stored: Meaning = serde_json::from_value(then["meaning"].clone()).unwrap();
        assert_eq!(querybox.read_meaning(&stored).unwrap().canonical().unwrap(), then["reading"]);
    }
}

#[test]
fn a_message_file_of_the_second_opens() {
    let file = include_str!("../../../test-data/release/second/messages.toml");
    let querybox =
        ConfigBuilder::preset("catalog").unwrap().messages("fi", file).unwrap().build().unwrap();
    let diagnostics = querybox.read("dune AND").locale("fi").diagnostics();
    assert_eq!(diagnostics[0].message, "`AND` behöver ett sökord efter sig.");
}
