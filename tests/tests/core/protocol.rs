//! The JSON protocol, and querysets as it takes them.

use expect_test::{expect, expect_file};
use querybox::{Condition, Queryset, Relationships};
use querybox_tests::{ask, invariants};
use serde_json::{Value, json};

use crate::full;

/// The answers as they are now, which the WebAssembly module must give too.
#[test]
fn stored_requests_get_their_answers() {
    let requests = include_str!("../../../test-data/stored/requests.jsonl");
    requests.lines().for_each(|request| invariants::protocol(full(), request));
    let answers: String =
        requests.lines().map(|request| full().answer(request).json + "\n").collect();
    expect_file!["../../../test-data/snapshots/answers.jsonl"].assert_eq(&answers);
}

#[test]
fn offsets_may_be_utf16_in_each_box() {
    let request = json!({"boxes": [{"query": "😀😀 AND"}, {"query": "é )"}], "offsets": "utf16"});
    let starts = |request: &Value| {
        ask(full(), request)["diagnostics"]
            .as_array()
            .unwrap()
            .iter()
            .map(|it| it["start"].clone())
            .collect::<Vec<_>>()
    };
    assert_eq!(starts(&request), [5, 2]);
    assert_eq!(starts(&json!({"boxes": request["boxes"]})), [9, 3]);
}

#[test]
fn a_bad_request_says_what_is_wrong() {
    let requests = [
        "[1]",
        "{}",
        r#"{"query": 1}"#,
        r#"{"query": "a", "boxes": []}"#,
        r#"{"query": "a", "query": "b"}"#,
        r#"{"query": "a", "style": "inlin"}"#,
        r#"{"query": "a", "field": "titel"}"#,
        r#"{"boxes": [{"field": "secret"}]}"#,
        r#"{"boxes": [], "cursor": 0}"#,
        r#"{"query": "a", "parts": ["sol"]}"#,
        r#"{"query": "a", "facet": {"action": "add", "field": "year"}}"#,
        &"[".repeat(100_000),
        &" ".repeat(7 << 20),
    ];
    expect![[r#"
        {"error":{"code":"bad-request","message":"expected keys with values, found a list"}}
        {"error":{"code":"bad-request","message":"give one of `query`, `boxes`, `queryset` and `meaning`"}}
        {"error":{"code":"bad-request","message":"query: expected a string, found a number"}}
        {"error":{"code":"bad-request","message":"boxes: give only one of `query`, `boxes`, `queryset` and `meaning`"}}
        {"error":{"code":"bad-request","message":"query: this key is given twice"}}
        {"error":{"code":"bad-request","message":"style: unknown value `inlin`; did you mean `inline`?"}}
        {"error":{"code":"bad-request","message":"field: unknown field `titel`; did you mean `title`?"}}
        {"error":{"code":"bad-request","message":"boxes.0.field: unknown field `secret`; expected one of `title`, `ti`, `titre complet`, `author`, `förf`, `subject`, `year`, `bytes`, `price`, `online`, `added`, `language`, `isbn`"}}
        {"error":{"code":"bad-request","message":"cursor: this applies only to a `query`"}}
        {"error":{"code":"bad-request","message":"parts.0: unknown value `sol`; did you mean `solr`?"}}
        {"error":{"code":"bad-request","message":"facet: give an `action`, a `field` and a `value`; only `remove` can do without the value"}}
        {"error":{"code":"bad-json","message":"the request is not valid JSON: recursion limit exceeded at line 1 column 128"}}
        {"error":{"code":"too-large","message":"the request is larger than 6356992 bytes"}}"#]].assert_eq(&requests.map(|it| full().answer(it).json).join("\n"));
}

#[test]
fn past_the_length_limit_there_is_only_the_refusal() {
    let answer = ask(full(), &json!({"query": "a".repeat((1 << 20) + 1)}));
    assert_eq!(
        [&answer["diagnostics"][0]["code"], &answer["tree"], &answer["solr"]],
        [&json!("too-long"), &Value::Null, &Value::Null]
    );
}

#[test]
fn a_malformed_queryset_gets_its_path_and_no_request() {
    let deep = (0..70).fold(json!("a"), |inner, _| json!([inner]));
    let querysets = [
        json!("a"),
        json!({"cmodel": ["a"]}),
        json!({"cmodels": ["a", null]}),
        json!({"cmodels": {"title": "a"}}),
        json!({"cmodels": {"#nor": "a"}}),
        json!({"cmodels": [""]}),
        json!({"fields": ["a"]}),
        json!({"fields": {"title": {"0": "a", "secret": "b"}}}),
        json!({"fields": {"a:b OR c/_s": "x"}}),
        json!({"fields": {"title": "[a to b]"}}),
        json!({"fields": {"year": "1990-2000"}}),
        json!({"relationships": ["isMemberOf"]}),
        json!({"related-to": "a:1", "relationships": [{"relationships": ["x:* OR y"]}]}),
        json!({"related-to": "a:1", "relationships": [{"alias": "a", "relationships": []}]}),
        json!({"cmodels": deep}),
        json!({"cmodels": vec!["a"; 100_001]}),
    ];
    let error = |queryset: Value| {
        let answer = ask(full(), &json!({"queryset": queryset}));
        assert!(answer["solr"].is_null() && answer["diagnostics"][0]["path"].is_string());
        answer["diagnostics"][0]["message"].as_str().unwrap().replace("/0/0/0/0/0/0/0/0", "")
    };
    expect![[r#"
        The queryset is wrong at the top: expected keys with values, found a string
        The queryset is wrong at /cmodel: unknown key `cmodel`; did you mean `cmodels`?
        The queryset is wrong at /cmodels/1: expected a string or a number, found null
        The queryset is wrong at /cmodels/title: content models take no field names
        The queryset is wrong at /cmodels/#nor: unknown operator `#nor`; did you mean `#or`?
        The queryset is wrong at /cmodels/0: an identifier cannot be empty
        The queryset is wrong at /fields/0: this value lies under no field's name
        The queryset is wrong at /fields/title/secret: unknown field `secret`; expected one of `title`, `ti`, `titre complet`, `author`, `förf`, `subject`, `year`, `bytes`, `price`, `online`, `added`, `language`, `isbn`
        The queryset is wrong at /fields/a:b OR c~1_s: unknown field `a:b OR c/_s`; expected one of `title`, `ti`, `titre complet`, `author`, `förf`, `subject`, `year`, `bytes`, `price`, `online`, `added`, `language`, `isbn`
        The queryset is wrong at /fields/title: `title` has no order, so it takes no range
        The queryset is wrong at /fields/year: `1990-2000` is not a value or range of the integer field `year`
        The queryset is wrong at /relationships: relationships need `related-to`
        The queryset is wrong at /relationships/0/relationships/0: `* OR y` is not a relationship's name
        The queryset is wrong at /relationships/0: this namespace names no relationship
        The queryset is wrong at /cmodels/0: arrays nest more than 64 deep
        The queryset is wrong at /cmodels/100000: a queryset holds at most 100000 values and 1048576 bytes of text"#]].assert_eq(&querysets.map(error).join("\n"));
}

#[test]
fn a_queryset_warns_of_values_that_can_find_nothing() {
    let answer = ask(full(), &json!({"queryset": {"fields": {"title": "&", "year": "[2 to 1]"}}}));
    let codes: Vec<_> =
        answer["diagnostics"].as_array().unwrap().iter().map(|it| &it["code"]).collect();
    assert_eq!(codes, ["only-stop-words", "reversed-range"]);
}

#[test]
fn the_builder_writes_what_serde_reads() {
    let values = |values: &[&str]| values.iter().map(Condition::value).collect::<Vec<_>>();
    let title = Condition::field("title", Condition::any(values(&["a", "b OR c"])));
    let queryset = Queryset::new()
        .cmodels(Condition::except(Condition::all(values(&["m:1", "m:2"]))))
        .fields(Condition::all([title, Condition::field("year", Condition::value(1990))]))
        .related_to("c:1", [Relationships::new("fedora", ["isPartOf"])]);
    assert_eq!(serde_json::from_value::<Queryset>(json!(queryset)).unwrap(), queryset);
    expect![[r#"NOT (RELS_EXT_hasModel_uri_ms:"info:fedora/m:1" AND RELS_EXT_hasModel_uri_ms:"info:fedora/m:2") AND (title:"a" OR title:"b OR c") AND year:1990 AND RELS_EXT_isPartOf_uri_ms:"info:fedora/c:1""#]].assert_eq(&full().read_queryset(&queryset).canonical().unwrap());
    let sly = Queryset::new()
        .fields(Condition::field("title", Condition::field("#not", Condition::value("a"))));
    assert!(full().read_queryset(&sly).solr().is_err());
}

#[test]
fn a_meaning_counts_against_the_room_for_an_answer_before_it_is_made() {
    let request = serde_json::json!({"query": "a ".repeat(100), "parts": ["meaning"]}).to_string();
    let within = |bytes| crate::full().answer_within(&request, bytes).json;
    assert!(
        within(20_000).contains("answer-too-large") && within(60_000).starts_with("{\"meaning\"")
    );
}

#[test]
fn half_an_emoji_is_a_replacement_character() {
    let request = r#"{"query": "a\ud800 \ud83d\ude00 b\udc00 c\\ud800", "parts": ["reading"]}"#;
    let answer: serde_json::Value = serde_json::from_str(&full().answer(request).json).unwrap();
    assert_eq!(answer["reading"], "a\u{fffd} 😀 b\u{fffd} c\\ud800");
}
