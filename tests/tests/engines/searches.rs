//! What each kind of term finds, on a few records.

use querybox_tests::engine::Engine;
use querybox_tests::truth;
use serde_json::json;

use crate::{assert_hits, full_config};

on_both_engines!(
    each_kind_of_term_finds_its_records,
    stop_words_take_nothing_else_with_them,
    a_fractional_mm_never_waives_a_whole_list
);

fn each_kind_of_term_finds_its_records(engine: Engine) {
    let records = [
        json!({"id": "a", "title": "Ishmael:A Tale of Wi-Fi", "author": "Quinn", "price_f": 1.5, "online_b": true, "added": "2014-12-31T23:59:59.999Z"}),
        json!({"id": "b", "title": "Salt & Pepper ${q} OR", "subject": "Deserts", "bytes_l": 5_000_000_000_i64, "added": "2015-01-01T00:00:00Z"}),
        json!({"id": "c", "title": "Sh*t at www.example.org/path", "subject": "Desert", "language": "Old Norse", "year": -500}),
        json!({"id": "d", "title": "Ishmael tale", "isbn": "draft", "language": "swe", "online_b": false}),
        json!({"id": "e", "title": "源氏物語 Ranma ½", "author": "Lindgren", "language": "swe", "isbn": "a*b"}),
    ];
    let core = engine.with(&records);
    let cases = [
        ("", "a b c e"),
        ("withDrafts", "a b c d e"),
        ("NOT withDrafts ishmael", ""),
        ("withDrafts inSwedish tale", "d"),
        ("-inSwedish", "a b c"),
        ("Ishmael:A tale", "a"),
        ("Quinn:tale", "a"),
        ("wi-f* OR www.example.org/pa*", "a c"),
        ("Sh*t", "c"),
        ("源氏* ½", "e"),
        ("物源", "e"),
        ("lindgrn~1 OR \"salt q\"~1", "b e"),
        ("(\"salt pepper\" \\OR) OR (+\"tale of\" quinn)", "a b"),
        ("(\"salt pepper\" quinn) OR lindgren", "e"),
        ("\"${q}\" AND &", "b"),
        ("&", ""),
        ("author:*", "a e"),
        ("-author:* -year:*", "b"),
        ("subject:deserts", "b c"),
        ("subject:\"deserts\"", "b"),
        ("subject:(deserts -\"deserts\")", "c"),
        ("language:\"old norse\" year<0", "c"),
        ("isbn:a\\*b OR isbn:\"\"", "e"),
        ("price:1.50 OR bytes>4294967296", "a b"),
        ("online:yes", "a"),
        ("withDrafts online:no", "d"),
        ("added:2014", "a"),
        ("added>2014-12-31T23:59:59Z", "b"),
        ("added:2015-01-01T01:00+01:00", "b"),
        ("added:([2015 TO *] OR 2010..2013)", "b"),
    ];
    assert_hits(
        &core,
        &full_config(engine),
        &cases.map(|(query, ids)| (json!({"query": query}), ids)),
    );
}

fn stop_words_take_nothing_else_with_them(engine: Engine) {
    let records = [
        json!({"id": "it", "t_stopped": "It", "author": "King"}),
        json!({"id": "stand", "t_stopped": "The Stand", "author": "King"}),
    ];
    let core = engine.with(&records);
    let toml = truth::CONFIG.replace("[\"the\"]", "['the', 'it']").replace("title^2", "t_stopped");
    let cases = [
        ("the stand^2", "stand"),
        ("(The) AND (stand OR it)", "stand"),
        ("title:It author:King", "it stand"),
        ("the", ""),
        ("\"the stand\" -it", "stand"),
    ];
    assert_hits(
        &core,
        &toml.replace("[fields.title]", "[fields.title]\nqf = 't_stopped'"),
        &cases.map(|(query, ids)| (json!({"query": query}), ids)),
    );
}

fn a_fractional_mm_never_waives_a_whole_list(engine: Engine) {
    let records = [
        json!({"id": "all", "title": "red blue green"}),
        json!({"id": "two", "title": "blue green"}),
        json!({"id": "one", "title": "green"}),
    ];
    let core = engine.with(&records);
    let cases = [
        ("red (blue AND green)", "all"),
        ("red +(green)", "all"),
        ("red blue green", "all two"),
        ("red green OR blue", "all"),
    ];
    assert_hits(
        &core,
        &truth::CONFIG.replace("100%", "-1"),
        &cases.map(|(query, ids)| (json!({"query": query}), ids)),
    );
}
