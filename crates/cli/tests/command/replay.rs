//! `querybox compare` on the log that a real Solr has written.

use querybox_tests::solr::{Core, with_parser};
use querybox_tests::{json_lines, read, shared};
use serde_json::{Value, json};

use crate::{command, finish};

fn compare(core: &Core, log: &str, options: &[&str]) -> crate::Ran {
    let config = querybox_tests::project("test-data/tuned/site.toml");
    let usual = [
        "compare",
        "--rate",
        "0",
        "--file",
        "-",
        "--url",
        &core.url,
        "--config",
        config.to_str().unwrap(),
    ];
    finish(&mut command(&[&usual, options].concat()), log.as_bytes())
}

fn report(core: &Core, log: &str, options: &[&str]) -> Value {
    let ran = compare(core, log, &[options, &["--format", "json"]].concat());
    serde_json::from_str(&ran.out).unwrap_or_else(|_| panic!("{}", ran.err))
}

#[test]
#[ignore = "needs Solr"]
fn a_report_leads_with_its_doubts_and_a_sample_is_seeded() {
    let core = Core::tuned();
    let line = |text: String| {
        format!("192.0.2.7 - - [01/May/2024:10:00:00 +0000] \"GET /?q={text} HTTP/1.1\" 200 5\n")
    };
    let log: String =
        (0..40).map(|number| line(format!("title:dune+OR+w{}", number % 20))).collect();
    let sample = |seed| report(&core, &log, &["--sample", "5", "--seed", seed]);
    assert_eq!(
        (&sample("1")["queries"], &sample("1")["requests"], &sample("1")["warnings"]),
        (&json!(5), &json!(10), &json!([]))
    );
    assert!(sample("1") == sample("1") && sample("1") != sample("2"));
    for format in ["text", "html"] {
        let out = compare(&core, &line("nothing+at+all".into()), &["--format", format]).out;
        assert!(
            out.find("find nothing on both sides") < out.find("Identical")
                && out.contains("Warning:")
        );
        assert!(!out.contains("192.0.2.7"));
    }
    compare(&core, "dune", &["--plugin"]).assert_failed("needs the plugin");
}

mod plugin {
    use super::*;

    fn core(folder: &str, otherwise: Option<&str>) -> Core {
        let [toml, records] =
            ["site.toml", "records.jsonl"].map(|file| read(&format!("{folder}/{file}")));
        let edit = |config: &str| with_parser(config, otherwise);
        Core::with_plugin_edited(&format!("{folder}/conf"), &toml, &json_lines(&records), edit)
            .unwrap()
    }

    fn assert_only_otherwise_prevents_damage(folder: &str, requests: &str) {
        for (was, handler) in [("lucene", "bare"), ("edismax", "select")] {
            let (unset, set) = (core(folder, None), core(folder, Some(was)));
            let cases = json_lines(requests).into_iter().filter(|case| case["was"] == was);
            cases.for_each(|case| drop(unset.raw(handler, &case["params"])));
            let log = unset.log();
            let (damaged, whole) =
                (report(&unset, &log, &["--plugin"]), report(&set, &log, &["--plugin"]));
            let worst = &damaged["shapes"][0];
            assert!(
                worst["lost"] != 0 && worst["advice"].as_str().unwrap().contains("Set `otherwise`"),
                "{damaged:#}"
            );
            let shapes = whole["shapes"].as_array().unwrap();
            assert!(shapes.iter().all(|shape| shape["lost"] == 0), "{:#}", whole["changes"]);
            assert!(
                shapes.iter().any(|shape| shape["passed_on"] != 0)
                    && whole["warnings"] == json!([]),
                "{whole:#}"
            );
        }
    }

    #[test]
    #[ignore = "needs Solr and the plugin"]
    fn a_replay_shows_the_damage_that_otherwise_prevents() {
        assert_only_otherwise_prevents_damage(
            "test-data/tuned",
            &read("test-data/tuned/requests.jsonl"),
        );
    }

    #[test]
    #[ignore = "needs Solr, the plugin and the shared folder"]
    fn a_replay_of_the_shared_requests_shows_the_same() {
        assert_only_otherwise_prevents_damage(
            "../shared/cases/site",
            &shared("cases/apps/requests.jsonl"),
        );
    }

    #[test]
    #[ignore = "needs Solr and the plugin"]
    fn a_replay_only_reads_and_stays_on_its_core() {
        let core = core("test-data/tuned", Some("edismax"));
        let line = |name: &str, path: &str, params: &str| {
            format!(
                "INFO [x:{name}] o.a.s.c.S.Request webapp=/solr path={path} params={{{params}}} hits=1 status=0 QTime=1\n"
            )
        };
        let requests = [
            ("/update", "commit=true&q=never"),
            ("/admin/ping", "q=never"),
            ("/../other/select", "q=never"),
            ("/select", "q=never&isShard=true&distrib=false"),
            ("/select", &format!("q=never&shards={}", core.url)),
            ("/select", "q=never&stream.body=x"),
            ("/select", "q=never&qt=/update"),
            ("/select", r#"q=never&json={"params":{"shards":"x"}}"#),
            ("/select", "q=canal&qt=search&spellcheck.build=true"),
            ("/select", "q=canal&defType=dismax"),
            ("/select", "q=canal&defType=dismax&_=17"),
            ("/select", "q=cider&defType=querybox"),
        ];
        let log: String =
            requests.iter().map(|(path, params)| line(&core.name, path, params)).collect();
        let log = log + &line("other", "/select", "q=never");
        let replayed = report(&core, &log, &["--plugin"]);
        let skipped =
            json!({"no-search": 3, "shard-request": 1, "leads-elsewhere": 4, "other-core": 1});
        assert_eq!(replayed["log"], json!({"format": "solr", "searches": 4, "skipped": skipped}));
        assert_eq!((&replayed["queries"], &replayed["bypassed"]), (&json!(3), &json!(2)));
        assert!(replayed["warnings"][0].as_str().unwrap().contains("already switched"));
        assert_eq!(report(&core, &log, &["--plugin", "--replace-parser", "dismax"])["bypassed"], 0);
        assert!(!core.log().contains("never") && !core.log().contains("spellcheck.build"));
    }
}
