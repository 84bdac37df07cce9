//! Fields by script, nested records and ranges of text.

use fastrand::Rng;
use querybox_tests::engine::{Catalogue, Engine, Ids, ranked};
use querybox_tests::nested::{CONFIG, Level, Query, catalogue};
use querybox_tests::opensearch::Index;
use querybox_tests::solr::Core;
use querybox_tests::{json_lines, shared};
use serde_json::{Value, json};

use crate::{assert_hits, assert_none};

on_both_engines!(
    hits_are_those_of_the_evaluator,
    a_script_may_have_its_own_mm,
    every_shared_union_case_holds
);

const CONF: &str = "test-data/nested/conf";

fn load(engine: Engine, conf: &str, records: &[Value]) -> Catalogue {
    match engine {
        Engine::Solr => Catalogue::Solr(Core::of(conf, records).into()),
        Engine::OpenSearch => {
            Catalogue::OpenSearch(Index::of("test-data/nested/index.json", records).into())
        }
    }
}

/// Holds the hits that `search` gives for 1,000 seeded queries against the evaluator's.
fn compare(search: impl Fn(usize, &str) -> Result<Ids, String>) {
    let (records, mut failures, mut telling) = (catalogue(), Vec::new(), 0);
    for seed in 0..1000 {
        let query = Query::random(&mut Rng::with_seed(seed as u64), Level::Record, 1 + seed % 4);
        let hits = records.iter().filter(|record| query.matches(record));
        let expected: Ids = hits.map(|record| record["id"].as_str().unwrap().to_owned()).collect();
        let found = search(seed / 4, &query.text);
        telling += usize::from((1..records.len()).contains(&expected.len()));
        if found.as_ref() != Ok(&expected) {
            failures.push(format!(
                "{} found {:?}, not {}",
                query.text,
                found.map(|ids| ids.len()),
                expected.len()
            ));
        }
    }
    assert!(telling > 800, "{telling}");
    assert_none(failures);
}

fn hits_are_those_of_the_evaluator(engine: Engine) {
    let setups = load(engine, CONF, &catalogue()).setups(CONFIG);
    compare(|turn, text| setups[turn % setups.len()].hits(&json!({"query": text})));
}

fn a_script_may_have_its_own_mm(engine: Engine) {
    let records = [
        json!({"id": "both", "title": "東京 京都 moss"}),
        json!({"id": "one", "title": "東京 river"}),
    ];
    let config = CONFIG.replacen("scripts.cjk.qf", "scripts.cjk.mm = 1\nscripts.cjk.qf", 1);
    let cases = [
        ("東京 京都", "both one"),
        ("moss river", ""),
        ("river (京都)", "both one"),
        ("+moss +(東京 京都) AND (川 東京)", "both"),
        ("river AND (京都 大阪)", ""),
        ("title:(東京 京都)", "both one"),
    ];
    assert_hits(
        &load(engine, CONF, &records),
        &config,
        &cases.map(|(text, ids)| (json!({"query": text}), ids)),
    );
}

fn every_shared_union_case_holds(engine: Engine) {
    let records = json_lines(&shared("cases/union/records.jsonl"));
    let mut config = shared("cases/union/site.toml");
    if engine == Engine::OpenSearch {
        config = config.replace("$title_qf", "title").replace("$qf", "title");
    }
    let setups = load(engine, "../shared/cases/union/conf", &records).setups(&config);
    for setup in setups.iter().filter(|setup| setup.handler != "opinionated") {
        for case in json_lines(&shared("cases/union/searches.jsonl")) {
            assert_eq!(
                setup.hits(&case["request"]),
                Ok(serde_json::from_value(case["exactly"].clone()).unwrap()),
                "{} {case}",
                setup.name
            );
            assert_eq!(setup.ask(&case["request"], &["diagnostics"])["diagnostics"], json!([]));
        }
    }
}

mod plugin {
    use super::*;

    fn search(core: &Core, text: &str, handler: &str) -> Result<Value, String> {
        core.ask(&json!({"params": {"q": text, "defType": "querybox"}}), handler)
    }

    #[test]
    #[ignore = "needs Solr and the plugin"]
    fn hits_are_those_of_the_evaluator() {
        let (records, core) =
            (catalogue(), |records| Core::with_plugin(CONF, CONFIG, records).unwrap());
        let (whole, first, second) = (core(&records), core(&records[..80]), core(&records[80..]));
        let sharded = format!("opinionated?shards={},{}", first.url, second.url);
        compare(|turn, text| {
            let reply = if turn % 3 == 0 {
                search(&first, text, &sharded)
            } else {
                search(&whole, text, "opinionated")
            };
            reply.map(|reply| ranked(&reply).into_iter().collect())
        });
    }

    #[test]
    #[ignore = "needs Solr and the plugin"]
    fn a_plain_search_is_the_sites_own_unless_the_request_has_its_own_qf() {
        let config = "[default]\nscripts.cjk = { qf = '$qf_cjk', pf = '$pf_cjk' }";
        let core = Core::with_plugin(CONF, config, &catalogue()).unwrap();
        let sharded = format!("opinionated?shards={}", core.url);
        for (text, handler) in ["東京", "東京の歴史", "東京 gardens"]
            .into_iter()
            .flat_map(|text| [(text, "opinionated?"), (text, &sharded)])
        {
            let theirs = |own: &str| {
                core.ask(&json!({"params": {"q": text}}), &format!("{handler}&{own}")).unwrap()["response"].take()
            };
            let ours = |own: &str| {
                search(&core, text, &format!("{handler}&{own}")).unwrap()["response"].take()
            };
            assert_eq!(ours(""), theirs("qf=title_cjk&pf=title_cjk%5E9"), "{text}");
            assert_eq!(ours("qf=title"), theirs(""), "{text}");
            assert_ne!(ours(""), theirs(""), "{text}");
        }
    }
}
