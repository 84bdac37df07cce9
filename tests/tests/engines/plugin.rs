//! The Solr plugin, in a core's `lib` folder as a site would have it.

use std::process::Command;

use fastrand::Rng;
use querybox_tests::engine::{Ids, ranked};
use querybox_tests::generate::{jumble, run_of};
use querybox_tests::solr::Core;
use querybox_tests::truth::{CONFIG, Precedence, Query, Record, Rules, catalogue, select};
use querybox_tests::{ENGINES, json_lines, plugin_jar, project, read};
use serde_json::{Value, json};

use crate::{assert_none, cases};

const SAMPLE: &str = "test-data/solr/conf";

fn tuned() -> Core {
    Core::with_plugin(
        "test-data/tuned/conf",
        &read("test-data/tuned/site.toml"),
        &Core::tuned_records(),
    )
    .unwrap()
}

fn truth(toml: &str, is_wanted: impl Fn(&&Record) -> bool) -> Core {
    Core::with_plugin(
        SAMPLE,
        toml,
        &catalogue().iter().filter(is_wanted).map(Record::json).collect::<Vec<_>>(),
    )
    .unwrap()
}

fn search(core: &Core, text: &str, handler: &str) -> Result<Value, String> {
    core.ask(
        &json!({"params": {"q": text, "defType": "querybox", "expandMacros": "false"}}),
        handler,
    )
}

#[test]
#[ignore = "needs Solr and the plugin"]
fn a_tuned_site_keeps_its_order_scores_and_components() {
    let core = tuned();
    for book in json_lines(&read("test-data/books.jsonl")) {
        let text = book["title"]
            .as_str()
            .unwrap()
            .to_lowercase()
            .replace(|c: char| !c.is_alphanumeric(), " ")
            .trim()
            .to_owned();
        let handler = "select?rows=10&hl=true";
        let [ours, theirs] =
            [search(&core, &text, handler), core.ask(&json!({"params": {"q": text}}), handler)]
                .map(Result::unwrap);
        assert_eq!(
            (&ours["response"], &ours["highlighting"]),
            (&theirs["response"], &theirs["highlighting"]),
            "{text}"
        );
    }
    core.reload();
    let failure = |case: &Value| {
        let reply = search(&core, case["request"]["query"].as_str()?, "select");
        reply
            .and_then(|it| cases::finds(&it, case).and(cases::ranks(&it, case)))
            .err()
            .map(|it| format!("{case}: {it}"))
    };
    assert_none(
        json_lines(&read("test-data/tuned/searches.jsonl")).iter().filter_map(failure).collect(),
    );
}

#[test]
#[ignore = "needs Solr and the plugin"]
fn logic_is_exact_in_q_in_fq_in_json_and_across_shards() {
    let (whole, first, second) = (
        truth(CONFIG, |_| true),
        truth(CONFIG, |it| it.id % 3 == 0),
        truth(CONFIG, |it| it.id % 3 != 0),
    );
    let (records, rules) =
        (catalogue(), Rules { precedence: Precedence::OrFirst, any_word: false });
    let sharded = format!("select?shards={},{}", first.url, second.url);
    let failure = |seed: u64| {
        let query = Query::random(&mut Rng::with_seed(seed), 2);
        let text = query.text();
        let reply = match seed % 4 {
            0 => search(&whole, &text, "select"),
            1 => whole.ask(
                &json!({"params": {"q": "*:*", "fq": "{!querybox v=$typed}", "typed": text}}),
                "select",
            ),
            2 => whole.ask(&json!({"json": {"query": {"querybox": {"query": text}}}}), "select"),
            _ => search(&first, &text, &sharded),
        };
        let hits = reply.map(|it| Ids::from_iter(ranked(&it)));
        (hits != Ok(select(&records, |it| query.matches(it, "", rules))))
            .then(|| format!("{seed} {text}: {:?}", hits.map(|it| it.len())))
    };
    assert_none((0..800).filter_map(failure).collect());
    for (core, handler) in [(&whole, "select?"), (&first, &*sharded)] {
        let said =
            &search(core, "red year:1066 AND", &format!("{handler}&locale=sv-SE&fq=language:swe"))
                .unwrap()["querybox"];
        let hits = select(&records, |it| {
            it.language == "swe" && (it.title.contains(&"red") || it.author.contains(&"red"))
        });
        assert_eq!(
            (&said["reading"], &said["diagnostics"][0]["message"]),
            (&json!("red year:1066"), &json!("`AND` behöver ett sökord efter sig."))
        );
        assert_eq!(
            (&said["alternatives"][0]["query"], &said["alternatives"][0]["count"]),
            (&json!("red"), &json!(hits.len())),
            "{said}"
        );
    }
    let count =
        |handler: &str| search(&whole, "red king", handler).unwrap()["response"]["numFound"].take();
    assert_eq!(
        [count("select"), count("select?qf=author"), count("select?qf=author&mm=1")],
        [144, 96, 288]
    );
}

#[test]
#[ignore = "needs Solr and the plugin"]
fn nothing_typed_fails_and_a_query_that_grows_falls_back() {
    let records: Vec<_> = (0..2500).map(|it| json!({"id": it.to_string(), "title": format!("peat bog{it}"), "secret": "swordfish"})).collect();
    let core = Core::with_plugin(SAMPLE, CONFIG, &records).unwrap();
    let grown = search(&core, "\"peat bog*\"", "select?rows=0").unwrap();
    assert_eq!(
        (&grown["response"]["numFound"], &grown["querybox"]["diagnostics"][0]["code"]),
        (&json!(2500), &json!("fallback"))
    );
    assert_eq!(
        search(&core, "{!lucene}secret:swordfish", "select").unwrap()["response"]["numFound"],
        0
    );
    let deep = ["(", "NOT ", "(peat OR (bog1 AND ", "NOT (year:1 OR ", "title:("]
        .into_iter()
        .flat_map(|it| [20, 60, 127, 5000].map(|times| it.repeat(times) + "peat"));
    let texts = deep
        .chain([run_of("a OR ", 300_000)])
        .chain((0..1000).map(|seed| jumble(&mut Rng::with_seed(seed), 10)));
    assert_none(
        texts
            .filter_map(|text| {
                search(&core, &text, "select?rows=1")
                    .err()
                    .map(|it| format!("{text:.60} ({}): {it:.300}", text.len()))
            })
            .collect(),
    );
}

#[test]
#[ignore = "needs Solr and the plugin"]
fn a_wrong_configuration_keeps_the_core_from_starting() {
    let error = |toml: &str| Core::with_plugin(SAMPLE, toml, &[]).err().unwrap();
    assert!(
        error("[fields.title]\nqf = 'titel'")
            .contains("site.toml: fields.title.qf: the schema has no field `titel`")
    );
    assert!(error("\n[feilds]").contains("site.toml: line 2"));
}

#[test]
#[ignore = "needs the plugin"]
fn a_soak_equals_the_native_answers() {
    let exchange = |seed: u64| {
        let rng = &mut Rng::with_seed(seed);
        let query = match seed {
            0 => run_of("a OR ", 200_000),
            1..=10 => "(a OR NOT ".repeat(seed as usize * 12),
            _ if rng.bool() => jumble(rng, 10),
            _ => Query::random(rng, 1).text(),
        };
        let request = json!({"query": query, "style": "handler", "locale": "sv", "parts": ["solr", "fallback", "diagnostics", "reading"]}).to_string();
        format!("{request}\n{}\n", ENGINES[0].answer(&request).json)
    };
    let exchanges = plugin_jar().with_file_name("soak.jsonl");
    std::fs::write(&exchanges, (0..20_000).map(exchange).collect::<String>()).unwrap();
    let path = std::env::join_paths([plugin_jar(), plugin_jar().with_file_name("tools")]).unwrap();
    let others = std::fs::read_dir("/usr/lib/jvm")
        .into_iter()
        .flatten()
        .filter_map(|it| it.ok()?.path().join("bin/java").canonicalize().ok());
    let javas: std::collections::BTreeSet<_> = others.collect();
    for java in if javas.is_empty() { ["java".into()].into() } else { javas } {
        let mut soak = Command::new(&java);
        let output = soak
            .arg("-cp")
            .arg(&path)
            .arg("querybox.solr.Soak")
            .arg(project("test-data/stored/config.toml"))
            .arg(&exchanges)
            .arg("100000")
            .output()
            .unwrap();
        let figures: Vec<u64> = String::from_utf8_lossy(&output.stdout)
            .split_whitespace()
            .map(|it| it.parse().unwrap())
            .collect();
        println!("{java:?}: {figures:?}");
        assert!(
            matches!(figures[..], [100_000, bytes] if bytes < 140 << 20),
            "{}",
            String::from_utf8_lossy(&output.stderr)
        );
    }
}

#[test]
#[ignore = "needs Solr and the plugin"]
fn a_link_adds_the_summary() {
    let core = tuned();
    let ask = |text: &str, link: &str, labels: Option<&str>| {
        let mut params = json!({"q": text, "defType": "querybox", "querybox.link": link});
        labels.inspect(|labels| params["querybox.labels"] = json!(labels));
        core.ask(&json!({"params": params}), "select").map(|mut reply| reply["querybox"].take())
    };
    let empty = ask("canal (year:1066", "/c?q={query}", None).unwrap();
    assert_eq!(empty["summary"]["alternatives"][0]["results"], "3 results");
    let fragment = empty["summary_html"].as_str().unwrap();
    assert!(fragment.contains(r#"href="/c?q=canal""#) && fragment.contains("closed a parenthesis"));
    assert_eq!(ask("canal", "/c?q={query}", None).unwrap()["summary_html"], "");
    let labelled = ask("canal author:n1", "?q={query}", Some(r#"{"author": {"n1": "Anon"}}"#));
    assert!(labelled.unwrap()["summary_html"].as_str().unwrap().contains("Anon"));
    for (link, labels, cause) in [
        ("/c", None, "querybox.link: the link must have"),
        ("javascript:{query}", None, "scheme"),
        ("?q={query}", Some(r#"{"auhtor": {}}"#), "querybox.labels"),
    ] {
        let refusal = ask("canal", link, labels).unwrap_err();
        assert!(refusal.contains("400") && refusal.contains(cause), "{refusal}");
    }
    assert_eq!(search(&core, "canal", "select").unwrap()["querybox"].get("summary"), None);
}
