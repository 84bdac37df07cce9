//! The shape of requests. What they find is tested on a real Solr.

use expect_test::{expect, expect_file};
use querybox::{Code, Engine, Join, Querybox, Style};
use querybox_tests::{json_lines, shared};

fn q(querybox: &Querybox, text: &str) -> String {
    querybox.read(text).solr().unwrap().param("q").unwrap().to_owned()
}

#[test]
#[ignore = "needs the shared folder"]
fn the_shared_requests_match() {
    for row in json_lines(&shared("cases/requests.jsonl")) {
        let (preset, expected) = (row["preset"].as_str().unwrap(), row["q"].as_str().unwrap());
        let mut actual = q(&Querybox::preset(preset).unwrap(), row["query"].as_str().unwrap());
        if expected.contains("{…}") {
            actual.replace_range(actual.find('{').unwrap()..=actual.find('}').unwrap(), "{…}");
        }
        assert_eq!(actual, expected);
    }
}

#[test]
fn nested_lists_collapse_and_negatives_get_a_positive() {
    let querybox = Querybox::preset("blacklight").unwrap();
    let queries = [
        "a -b (c AND \"d e\")",
        "a (b OR c OR \\OR)",
        "-a -b",
        "a OR NOT (b c)",
        "-a OR -b",
        "title:a b",
        "wi-fi OR a OR b",
        "${x}",
    ];
    expect![[r#"
        _query_:"{!dismax}a -b +c +\"d e\""
        _query_:"{!dismax}a" AND _query_:"{!dismax mm=1}b c \"OR\""
        NOT _query_:"{!dismax mm=1}a b"
        _query_:"{!dismax}a" OR (*:* AND NOT _query_:"{!dismax}b c")
        NOT _query_:"{!dismax mm=100%}a b"
        _query_:"{!dismax qf=$title_qf pf=$title_pf}a" AND _query_:"{!dismax}b"
        _query_:"{!dismax mm=1}a b" OR _query_:"{!edismax q.op=OR sow=true lowercaseOperators=false uf=-*}wi\\-fi"
        _query_:"{!edismax q.op=OR sow=true lowercaseOperators=false uf=-*}$\\{x\\}""#]].assert_eq(&queries.map(|it| q(&querybox, it)).join("\n"));
}

#[test]
fn inline_gives_one_clause_a_box() {
    let querybox = Querybox::preset("stanford").unwrap();
    let request = querybox
        .read_form(&[("title", "a b OR c"), ("author", "NOT d"), ("subject", "")], Join::Or)
        .unwrap()
        .solr()
        .unwrap();
    expect![[r#"
        q=_query_:"{!edismax qf=$qf_title pf=$pf_title mm=1 q.op=AND sow=true lowercaseOperators=false uf=-*}+a +(b OR c)" OR (*:* AND NOT _query_:"{!dismax qf=$qf_author pf=$pf_author mm=100%}d")
        defType=lucene
        qt=advanced
        spellcheck.q=a b c
    "#]].assert_eq(
        &request.params().map(|(name, value)| format!("{name}={value}\n")).collect::<String>(),
    );
}

#[test]
fn json_refers_to_parameters_and_aliases_lift_filters() {
    let request =
        Querybox::preset("blacklight").unwrap().read("-title:a").style(Style::Json).solr().unwrap();
    expect![[r#"{"query":{"bool":{"must":[{"lucene":{"query":"*:*"}}],"must_not":[{"dismax":{"query":"a","qf":{"param":"title_qf"},"pf":{"param":"title_pf"}}}]}},"params":{"defType":"lucene","q.op":"OR","spellcheck.q":""}}"#]].assert_eq(&request.json_body().unwrap());
    let libris = Querybox::preset("libris").unwrap();
    let filters =
        |text| libris.read(text).solr().unwrap().params().filter(|(name, _)| *name == "fq").count();
    assert_eq!(
        ["a", "a includeEplikt", "-includeEplikt", "includeEplikt includePreliminary"].map(filters),
        [2, 1, 2, 0]
    );
}

#[test]
fn a_field_with_few_references_affords_more_words() {
    let fits = |own: &str| {
        let toml = format!("[solr]\nassumed-fields = 300\n[fields.title]\nqf = '$title_qf'\n{own}");
        querybox::Querybox::from_toml(&toml)
            .unwrap()
            .read("title:(a OR b OR c OR d)")
            .solr()
            .is_ok()
    };
    assert_eq!([fits(""), fits("assumed-fields = 20")], [false, true]);
}

#[test]
fn plain_text_that_an_analyzer_could_inflate_has_a_fallback_without_phrase_boosts() {
    let toml = "[solr]\nstyle = 'handler'\nassumed-fields = 24\nhandler-clauses-per-word = 0";
    let querybox = querybox::Querybox::from_toml(toml).unwrap();
    assert!(querybox.read("peat bogs").solr_fallback().is_none());
    let fallback =
        querybox.read("Tol (2015) Bogs of the North, nos. 0.4, 0.5, 2.5 and 2.6").solr_fallback();
    assert_eq!(fallback.unwrap().request.param("pf"), Some(""));
}

#[test]
fn a_repeated_word_counts_once_only_where_the_search_would_not_fit() {
    let repeats = |clauses: usize| {
        let toml = format!(
            "[solr]\nstop-words = ['the']\n[limits]\nclauses = {clauses}\n\
             [default]\nqf = 'title author'\npf = ''"
        );
        q(&Querybox::from_toml(&toml).unwrap(), "moss the moss & \"peat bog\" -fen")
            .matches("moss")
            .count()
    };
    // Four terms in two fields. The stop word and the sign cost nothing.
    assert_eq!([repeats(8), repeats(7)], [2, 1]);
}

#[test]
fn an_excluded_number_in_parentheses_is_logic_in_the_handler_style() {
    for parser in ["dismax", "edismax"] {
        let toml = format!("[solr]\nstyle = 'handler'\nparser = '{parser}'");
        let querybox = querybox::Querybox::from_toml(&toml).unwrap();
        for text in ["peat bog (NOT 1918)", "peat bog (-1918)"] {
            let request = querybox.read(text).solr().unwrap();
            assert_eq!(request.param("q"), Some(""));
            assert!(request.param("q.alt").unwrap().contains(" AND NOT "), "{request:?}");
        }
    }
}

#[test]
fn opensearch_requests_keep_their_shape() {
    let queries = [
        "peat bog",
        "title:\"peat bog\"~2 -moss^2",
        "fern OR NOT year:1990s",
        "0306406152 peat year>1900",
        "mos* NEAR/2 fern",
        "bog~1 inSwedish withDrafts",
        "die",
    ];
    let mut out = String::new();
    for querybox in &querybox_tests::ENGINES[1..] {
        for text in queries {
            let request = querybox.read(text).opensearch().unwrap();
            out += &format!("{text}\n    {}\n", serde_json::to_string(&request).unwrap());
        }
    }
    expect_file!["../../../test-data/snapshots/opensearch.txt"].assert_eq(&out);
}

#[test]
fn the_engines_and_the_explanation_agree_on_what_a_list_needs() {
    let querybox =
        Querybox::from_toml("[solr]\nstop-words = ['the']\n[default]\nqf = 'title'").unwrap();
    let codes = |engine| -> Vec<_> {
        querybox
            .read("moss NOT the")
            .engine(engine)
            .diagnostics()
            .iter()
            .map(|found| found.code)
            .collect()
    };
    assert_eq!(codes(Engine::Solr), [Code::OnlyStopWords]);
    assert_eq!(codes(Engine::OpenSearch), [Code::OnlyStopWords]);
    let explained = |engine| querybox.read("fern zebra").engine(engine).explanation().unwrap();
    assert_eq!(explained(Engine::Solr), "The record has enough of “fern” and “zebra”.");
    assert_eq!(explained(Engine::OpenSearch), "The record has “fern” and “zebra”.");
}

#[test]
fn a_parameter_never_refers_to_itself() {
    let querybox =
        querybox::Querybox::from_toml("[solr]\nstyle = 'handler'\n[default]\nqf = '$qf'").unwrap();
    for text in ["a b", "a OR b"] {
        assert_eq!(querybox.read(text).solr().unwrap().param("qf"), None);
    }
}
