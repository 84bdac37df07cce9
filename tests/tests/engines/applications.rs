//! The plugin beside all else that an application sends through the same handler.

mod plugin {
    use querybox_tests::engine::ranked;
    use querybox_tests::http::{AGENT, json_in};
    use querybox_tests::solr::{Core, with_parser};
    use querybox_tests::{json_lines, read, shared, solr_url};
    use serde_json::{Value, json};

    use crate::{assert_none, cases};

    const TUNED: &str = "test-data/tuned/conf";

    fn tuned(more_toml: &str, otherwise: Option<&str>) -> Result<Core, String> {
        let toml = read("test-data/tuned/site.toml") + more_toml;
        let records = json_lines(&read("test-data/tuned/records.jsonl"));
        Core::with_plugin_edited(TUNED, &toml, &records, |config| with_parser(config, otherwise))
    }

    fn search(core: &Core, mut params: Value) -> Value {
        params["defType"] = "querybox".into();
        core.ask(&json!({"params": params}), "select").unwrap()
    }

    /// Holds `case` on a core before its handler is switched, and on one after.
    fn check(case: &Value, before: &Core, after: &Core) -> Result<(), String> {
        let handler = if case["was"] == "lucene" { "bare" } else { "select" };
        if let Some(status) = case.get("status") {
            let (got, body) = after.raw(handler, &case["params"]);
            return (*status == got && !body.contains("Exception")).then_some(()).ok_or(body);
        }
        let ask = |core: &Core| core.ask(&json!({"params": case["params"]}), handler);
        let reply = ask(after)?;
        let page = |reply: &Value| (reply["response"].clone(), reply["highlighting"].clone());
        let offers = reply["querybox"]["alternatives"].as_array().map_or(0, Vec::len);
        let collations = reply["spellcheck"]["collations"].as_array().cloned().unwrap_or_default();
        let holds = (case["same"] != true || page(&reply) == page(&ask(before)?))
            && case.get("offers").is_none_or(|wanted| *wanted == offers)
            && case.get("suggests").is_none_or(|wanted| collations.contains(wanted));
        cases::finds(&reply, case).and(cases::ranks(&reply, case))?;
        holds.then_some(()).ok_or(reply.to_string())
    }

    fn assert_requests_hold(conf: &str, toml: &str, records: &str, requests: &str) {
        let core = |edit: &dyn Fn(&str) -> String| {
            Core::with_plugin_edited(conf, toml, &json_lines(records), edit).unwrap()
        };
        let (before, mut failures) = (core(&|config| with_parser(config, None)), Vec::new());
        for was in ["lucene", "edismax"] {
            let switched = r#"<str name="defType">querybox</str>"#;
            let bare = format!(
                r#"/bare" class="solr.SearchHandler"><lst name="defaults">{switched}</lst></requestHandler>"#
            );
            let after = core(&|config| {
                with_parser(config, Some(was))
                    .replacen(r#"<str name="defType">edismax</str>"#, switched, 1)
                    .replace(r#"/bare" class="solr.SearchHandler"/>"#, &bare)
            });
            for case in json_lines(requests).iter().filter(|case| case["was"] == was) {
                failures.extend(
                    check(case, &before, &after).err().map(|why| format!("{case}: {why:.900}")),
                );
            }
        }
        assert_none(failures);
    }

    #[test]
    #[ignore = "needs Solr and the plugin"]
    fn an_applications_requests_hold_on_a_switched_handler() {
        let [toml, records, requests] = ["site.toml", "records.jsonl", "requests.jsonl"]
            .map(|file| read(&format!("test-data/tuned/{file}")));
        assert_requests_hold(TUNED, &toml, &records, &requests);
    }

    #[test]
    #[ignore = "needs Solr, the plugin and the shared folder"]
    fn the_shared_requests_of_applications_hold() {
        let [toml, records, requests] =
            ["site/site.toml", "site/records.jsonl", "apps/requests.jsonl"]
                .map(|file| shared(&format!("cases/{file}")));
        assert_requests_hold("../shared/cases/site/conf", &toml, &records, &requests);
    }

    #[test]
    #[ignore = "needs Solr and the plugin"]
    fn nothing_gets_round_the_configured_filters() {
        let core = tuned("\n[filters]\ndated = 'year:*'", Some("lucene")).unwrap();
        for params in [
            json!({"q": "renew loans"}),
            json!({"q": "id:help OR id:loans"}),
            json!({"q": "{!querybox v=$typed}", "typed": "renew loans"}),
            json!({"q": "+id:* +_query_:\"{!querybox}banks\"", "elevateIds": "help"}),
        ] {
            assert_eq!(ranked(&search(&core, params.clone())), ["loans"], "{params}");
        }
        let boosted = json!({"params": {"q": "library card", "bq": "{!querybox}year:1999"}});
        assert_eq!(ranked(&core.ask(&boosted, "select").unwrap()), ["help"]);
    }

    #[test]
    #[ignore = "needs Solr and the plugin"]
    fn each_count_is_what_a_click_would_get() {
        let core = tuned("", None).unwrap();
        for (text, filter) in [
            ("renew loans year:1066", "*:*"),
            ("canal year:1066", "{!collapse field=title_sort}"),
            ("locks year:1066", "branch:south"),
        ] {
            let reply = search(&core, json!({"q": text, "fq": filter}));
            let offered = reply["querybox"]["alternatives"].as_array().unwrap();
            assert!(!offered.is_empty(), "{text}");
            for alternative in offered {
                let clicked = search(&core, json!({"q": alternative["query"], "fq": filter}));
                assert_eq!(alternative["count"], clicked["response"]["numFound"], "{alternative}");
            }
        }
    }

    #[test]
    #[ignore = "needs Solr and the plugin"]
    fn a_text_that_comes_again_has_nothing_of_its_last_request() {
        let requests = [
            json!({}),
            json!({"fq": "branch:south"}),
            json!({"qf": "creator_words"}),
            json!({"querybox.field": "author"}),
            json!({"locale": "sv"}),
            json!({"excludeIds": "locks"}),
        ];
        let ask = |core: &Core, request: &Value| {
            ["locks OR canal", "locks year:1066 AND"].map(|text| {
                let mut params = request.clone();
                params["q"] = text.into();
                let mut reply = search(core, params);
                (reply["response"].take(), reply["querybox"].take())
            })
        };
        let (busy, fresh) = (tuned("", None).unwrap(), tuned("", None).unwrap());
        let replies = requests.each_ref().map(|request| ask(&busy, request));
        for (request, reply) in requests.iter().zip(&replies).skip(1) {
            fresh.reload();
            assert_eq!(*reply, ask(&fresh, request), "{request}");
            assert_ne!(*reply, replies[0], "{request}");
        }
    }

    #[test]
    #[ignore = "needs Solr and the plugin"]
    fn a_boost_that_reads_q_does_not_search_the_logic_again() {
        let core = tuned("", None).unwrap();
        let hits = |mut params: Value| {
            params["q"] = "canal OR locks".into();
            search(&core, params)["response"].take()
        };
        assert_eq!(hits(json!({})), hits(json!({"bq": ""})));
        let multiplied = hits(json!({"boost": "query({!dismax qf=title_entire bq='' v=$q})"}));
        assert!(multiplied["maxScore"].as_f64() > Some(0.0), "{multiplied}");
    }

    #[test]
    #[ignore = "needs Solr and the plugin"]
    fn without_another_parser_nothing_is_passed_on() {
        let core = tuned("", None).unwrap();
        let lookup = search(&core, json!({"q": "id:bee"}));
        let said = &lookup["querybox"]["diagnostics"][0];
        assert!(
            ranked(&lookup).is_empty()
                && said["code"] == "unknown-key"
                && said["severity"] == "warning"
        );
        assert_eq!(ranked(&search(&core, json!({"q.alt": "id:bee"}))), ["bee"]);
        let highlighted = json!({"q": "year:1921", "hl": "true", "hl.fl": "title_stem", "hl.q": "title_stem:war"});
        assert!(search(&core, highlighted)["highlighting"].to_string().contains("<em>War</em>"));
        for name in ["edismx", "querybox"] {
            assert!(
                tuned("", Some(name)).err().unwrap().contains(&format!("parser named `{name}`"))
            );
        }
    }

    #[test]
    #[ignore = "needs Solr and the plugin"]
    fn a_collation_is_tried_with_its_logic() {
        let core = tuned("", None).unwrap();
        let collations = |text: &str| {
            let params = json!({"q": text, "spellcheck.collateExtendedResults": "true"});
            search(&core, params)["spellcheck"]["collations"].take()
        };
        let offered = &collations("canall -boat")[1];
        assert_eq!(
            (&offered["collationQuery"], &offered["hits"]),
            (&json!("canal -boat"), &json!(2))
        );
        assert_eq!(collations("canall year:1066"), json!([]));
    }

    #[test]
    #[ignore = "needs Solr and the plugin"]
    fn a_time_limit_is_no_refusal_and_gives_no_counts() {
        let core = tuned("", None).unwrap();
        let reply = search(&core, json!({"q": "\"canal loc*\" year:1066", "timeAllowed": 0}));
        assert_eq!(reply["responseHeader"]["partialResults"], true);
        assert!(
            reply["querybox"]["taken"] != "fallback" && reply["querybox"]["alternatives"].is_null()
        );
    }

    #[test]
    #[ignore = "needs Solr and the plugin"]
    fn the_log_and_the_statistics_have_each_search_once() {
        let core = tuned("", Some("edismax")).unwrap();
        let too_wide = (0..600).map(|number| format!("w{number}")).collect::<Vec<_>>().join(" OR ");
        let searches = [
            ("canal", "querybox=plain "),
            ("canal year:1066 AND", "querybox=logic querybox.codes=missing-operand "),
            ("id:bee", "querybox=passed-on "),
            (&too_wide, "querybox=refused querybox.codes=too-many-clauses "),
        ];
        searches.iter().for_each(|(text, _)| drop(search(&core, json!({"q": text}))));
        let log = core.log();
        let lines: Vec<&str> = log.lines().filter(|line| line.contains("path=/select")).collect();
        assert_eq!(lines.len(), searches.len());
        for (line, (_, entry)) in lines.iter().zip(searches) {
            assert!(line.contains(entry), "{line}");
        }
        let key = format!("solr.core.{}:QUERY./select.requests", core.name);
        let metrics = AGENT.get(format!("{}/admin/metrics", solr_url())).query("key", &key).call();
        assert_eq!(json_in(metrics).unwrap()["metrics"][&key], searches.len());
    }
}
