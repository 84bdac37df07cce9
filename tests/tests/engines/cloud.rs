//! The plugin on SolrCloud: two nodes, two shards, and the configuration in ZooKeeper.

mod plugin {
    use fastrand::Rng;
    use querybox_tests::cloud::collection;
    use querybox_tests::engine::{Ids, ranked};
    use querybox_tests::http::{AGENT, json_in};
    use querybox_tests::solr::pairs;
    use querybox_tests::truth::{CONFIG, Precedence, Query, Record, Rules, catalogue, select};
    use serde_json::{Value, json};

    use crate::assert_none;

    fn search(url: &str, text: &str) -> Value {
        let params = json!({"q": text, "defType": "querybox", "fl": "id", "rows": 10_000});
        json_in(AGENT.post(format!("{url}/select")).send_form(pairs(&params))).unwrap()
    }

    #[test]
    #[ignore = "needs SolrCloud and the plugin"]
    fn logic_filters_lookups_and_alternatives_hold_across_nodes() {
        let (records, rules) =
            (catalogue(), Rules { precedence: Precedence::OrFirst, any_word: false });
        let toml = format!("{CONFIG}\n[filters]\nswedish = 'NOT language:swe'");
        let urls =
            collection("logic", Some(&toml), &records.iter().map(Record::json).collect::<Vec<_>>());
        let visible = |test: &dyn Fn(&Record) -> bool| {
            select(&records, |it| it.language != "swe" && test(it))
        };
        let failure = |seed: u64| {
            let query = Query::random(&mut Rng::with_seed(seed), 2);
            let hits = Ids::from_iter(ranked(&search(&urls[seed as usize % 2], &query.text())));
            (hits != visible(&|record| query.matches(record, "", rules))).then(|| query.text())
        };
        assert_none((0..200).filter_map(failure).collect());
        for url in &urls {
            let lookup = search(url, "{!terms f=id}1,2,3,4,5,6");
            assert_eq!(lookup["querybox"]["taken"], "passed-on");
            assert_eq!(
                Ids::from_iter(ranked(&lookup)),
                visible(&|record| (1..=6).contains(&record.id))
            );
            let offered = &search(url, "title:red year:1066")["querybox"]["alternatives"][0];
            let count = visible(&|record| record.title.contains(&"red")).len();
            assert_eq!(
                (&offered["query"], &offered["count"]),
                (&json!("title:red"), &json!(count))
            );
        }
    }

    #[test]
    #[ignore = "needs SolrCloud and the plugin"]
    fn a_query_that_grows_falls_back_on_every_shard() {
        let record =
            |number| json!({"id": format!("{number}"), "title": format!("peat bog{number}")});
        for url in collection("growing", Some(CONFIG), &(0..5000).map(record).collect::<Vec<_>>()) {
            let grown = search(&url, "\"peat bog*\"");
            assert_eq!(
                (&grown["response"]["numFound"], &grown["querybox"]["taken"]),
                (&json!(5000), &json!("fallback"))
            );
        }
    }
}
