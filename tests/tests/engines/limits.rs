//! The engines' limits on clauses and depth.

use querybox::{Code, Querybox};
use querybox_tests::engine::Engine;
use querybox_tests::truth::CONFIG;
use serde_json::json;

use crate::assert_hits;

on_both_engines!(large_queries_fit_or_are_refused);

fn numbered(pattern: &str, count: usize, separator: &str) -> String {
    (0..count).map(|it| pattern.replace('#', &it.to_string())).collect::<Vec<_>>().join(separator)
}

fn codes(query: &str) -> Vec<Code> {
    Querybox::from_toml(CONFIG)
        .unwrap()
        .read(query)
        .diagnostics()
        .iter()
        .map(|it| it.code)
        .collect()
}

fn large_queries_fit_or_are_refused(engine: Engine) {
    let (words, han) = (numbered("#", 2000, " "), ('一'..).take(2000).collect::<String>());
    let records = [
        json!({"id": "words", "title": words, "language": "v49999", "year": 2999}),
        json!({"id": "han", "title": han, "language": "a, ${b}"}),
        json!({"id": "red", "title": "red blue"}),
    ];
    let values = format!("language:({})", numbered("v#", 50_000, " OR "));
    assert_eq!(
        [codes(&words), codes(&han), codes(&values)],
        [vec![Code::WordsLeftOut], vec![Code::WordsLeftOut], vec![]]
    );
    assert_eq!(codes(&numbered("#", 2000, " OR ")), [Code::TooManyClauses]);
    assert_eq!(codes(&numbered("#", 2000, " AND ")), [Code::TooManyClauses]);
    assert_eq!(codes(&format!("NOT ({words})")), [Code::TooManyClauses]);

    let core = engine.with(&records);
    let levels = if engine == Engine::Solr { 60 } else { 8 };
    let too_deep = "NOT (year:1 OR ".repeat(30) + "red";
    assert!(
        Querybox::from_toml(CONFIG)
            .unwrap()
            .read(&too_deep)
            .opensearch()
            .unwrap_err()
            .to_string()
            .contains("20")
    );
    let cases = [
        (format!("{words} -red (7 OR blue) \"8 9\""), "words"),
        (han, "han"),
        (values, "words"),
        (format!("language:({} OR \"a, ${{b}}\")", numbered("w#", 2000, " OR ")), "han"),
        (numbered("year:#", 3000, " OR "), "words"),
        (numbered("-year:#", 3000, " "), "han red"),
        ("red ".repeat(3000) + "blue", "red"),
        (numbered("#", 510, " OR "), "words"),
        (numbered("(# 7)", 200, " OR "), "words"),
        (numbered("100#~2", 9, " OR "), "words"),
        (format!("{}red{}", "(x OR (blue AND ".repeat(levels), "))".repeat(levels)), "red"),
        (format!("{}red{}", "NOT (year:1 OR ".repeat(levels), ")".repeat(levels)), "red"),
        (format!("{}red{}", "(".repeat(120), " blue)^9999".repeat(120)), "red"),
        (format!("title:{}", "r*".repeat(400)), ""),
        ("language:*a?a?a?a?a?a?a?a".to_owned(), ""),
    ];
    assert_hits(&core, CONFIG, &cases.map(|(query, ids)| (json!({"query": query}), ids)));
}
