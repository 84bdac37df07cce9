//! The commands that a site runs to switch, on the tuned core and on an index.

use expect_test::expect;
use querybox_tests::http::{AGENT, json_in};
use querybox_tests::opensearch::Index;
use querybox_tests::solr::Core;
use querybox_tests::{json_lines, opensearch_url, project, read, shared};
use serde_json::{Value, json};
use tempfile::NamedTempFile;

use crate::{Ran, run};

/// An engine's address, and a configuration for it.
struct Site {
    url: String,
    config: NamedTempFile,
}

fn file(suffix: &str, text: &str) -> NamedTempFile {
    let file = NamedTempFile::with_suffix(suffix).unwrap();
    std::fs::write(&file, text).unwrap();
    file
}

impl Site {
    fn new(url: &str, toml: &str) -> Site {
        Site { url: url.to_owned(), config: file(".toml", toml) }
    }

    fn drafted(url: &str) -> Site {
        Site::new(url, &run(&["config", "init", "--url", url]).out)
    }

    fn run(&self, args: &[&str]) -> Ran {
        run(&[args, &["--url", &self.url, "--config", self.config.path().to_str().unwrap()]]
            .concat())
    }

    fn search(&self, args: &[&str]) -> Value {
        let ran = self.run(&[&["search", "--format", "json"], args].concat());
        serde_json::from_str(&ran.out).unwrap_or_else(|_| panic!("{}", ran.err))
    }

    fn compare(&self, log: &NamedTempFile, format: &str) -> String {
        self.run(&[
            "compare",
            "--rate",
            "0",
            "--format",
            format,
            "--file",
            log.path().to_str().unwrap(),
        ])
        .out
    }

    /// The draft passes its check, and gives the handler's own page for the words of each title.
    fn assert_nothing_changes(&self, books: &str) {
        let checked = self.run(&["config", "check"]);
        assert_eq!(checked.status, 0, "{}", checked.out);
        let words = |book: &Value| {
            book["title"]
                .as_str()
                .unwrap()
                .to_lowercase()
                .replace(|c: char| !c.is_alphanumeric(), " ")
                .trim()
                .to_owned()
                + "\n"
        };
        let log = file(".txt", &json_lines(books).iter().take(200).map(words).collect::<String>());
        let report: Value = serde_json::from_str(&self.compare(&log, "json")).unwrap();
        assert!(
            report["changes"] == json!([]) && report["counts"]["identical"].as_u64() > Some(150),
            "{report}"
        );
    }
}

#[test]
#[ignore = "needs Solr"]
fn a_draft_works_unedited() {
    let core = Core::tuned();
    let site = Site::drafted(&core.url);
    site.assert_nothing_changes(&read("test-data/books.jsonl"));
    expect_test::expect_file![project("test-data/snapshots/draft.toml")]
        .assert_eq(&std::fs::read_to_string(&site.config).unwrap());
    assert_eq!(
        site.search(&["title:(canal NEAR/0 loc*) author:trust year>2000"])["hits"][0]["id"],
        "canal-new"
    );
}

#[test]
#[ignore = "needs Solr and the shared folder"]
fn a_draft_of_the_shared_site_works_unedited() {
    let books = shared("data/books.jsonl");
    let mut records = json_lines(&shared("cases/site/records.jsonl"));
    records.extend(
        json_lines(&books).iter().map(
            |book| json!({"id": book["id"], "title_text": book["title"], "author_text": book["author"]}),
        ),
    );
    let core = Core::of("../shared/cases/site/conf", &records);
    Site::drafted(&core.url).assert_nothing_changes(&books);
    assert_eq!(
        Site::new(&core.url, &shared("cases/site/site.toml")).run(&["config", "check"]).status,
        0
    );
}

#[test]
#[ignore = "needs Solr"]
fn config_check_reports_the_traps_of_a_handler_and_no_others() {
    let core = Core::tuned();
    let check = |toml: &str, handler: &str| {
        Site::new(&core.url, toml).run(&["config", "check", "--handler", handler]).out
    };
    let own = read("test-data/tuned/site.toml");
    let careless = "[default]\nqf = 'title_words tags'\n[filters]\nold = 'year<2000'\n[fields.year]\ntype = 'integer'\nfield = 'published'\n[queryset]\ncmodel-field = 'model'\nrelationships = ['isMemberOf']";
    let findings = [
        check(&own, "select"),
        check(&format!("{own}[fields.who]\nqf = 'who'"), "grouped"),
        check(&own, "locked"),
        check(careless, "careless"),
        check("[default]\nqf = 'title_words'", "locked"),
    ];
    expect![[r#"
        warning: fields.format: `format` is analysed text, so its values may not match exactly
        --
        warning: fields.format: `format` is analysed text, so its values may not match exactly
        warning: fields.who: a phrase with a wildcard cannot be searched in all of its fields; set near-qf = "creator_words"
        --
        --
        error: default.qf: `tags` is indexed without positions, so a phrase cannot be searched in it
        error: queryset.cmodel-field: the schema has no field `model`
        error: queryset.relationship-field: the schema has no field `RELS_EXT_isMemberOf_uri_ms`
        error: filters: these replace the handler's default fq `-hidden:true`; move that to `appends`, or repeat it in [solr.params]
        warning: solr.params: the handler has qs=1, so a phrase matches with words between; set qs = 0 here, or qs = 1 to keep that
        error: solr.style: the handler has a bq that reads $q, where it would find our syntax and not the words; use style = "handler"
        --
    "#]].assert_eq(&findings.join("--\n"));
}

#[test]
#[ignore = "needs Solr"]
fn compare_sorts_each_query_and_keeps_text_as_text() {
    let core = Core::tuned();
    let site = Site::new(&core.url, &read("test-data/tuned/site.toml"));
    let log = file(
        ".csv",
        "# Site search\n\nSearch term,Searches\ngreat war,9\ngreat war,1\ntitle:canal,2\ncanal AND locks OR cider,1\ncanal id:locks,1\n<b>cider\u{1b}[2J</b> OR year:1921,1\npublished:x~~,1\n",
    );
    expect![[r#"
        Read 7 searches as a table (CSV or TSV), and skipped no line.
        6 different queries
              2  33.3%  Identical: the same number of hits, and the same first page
              0   0.0%  Reordered: the same number of hits, and another first page
              3  50.0%  Gained: more hits with querybox
              1  16.7%  Lost: fewer hits with querybox
              0   0.0%  Failing before: an error today, and none with querybox
              0   0.0%  Failing after: an error with querybox

        Lost
          canal id:locks
            1 before, 0 after. Its punctuation is searched as text: canal (id\:locks OR ( +id +locks))

        Gained
          title:canal
            0 before, 3 after. It has syntax. Title has “canal”.
          canal AND locks OR cider
            0 before, 3 after. It has syntax. The record has “canal”, and the record has “locks” or “cider”.
          <b>cider␛[2J</b> OR year:1921
            0 before, 1 after. It has syntax. The record has “<b>cider␛[2J</b>”, or Year is 1921.
    "#]].assert_eq(&site.compare(&log, "text"));
    let page = site.compare(&log, "html");
    assert!(page.contains("&lt;b&gt;cider") && !page.contains("<b>") && !page.contains('\u{1b}'));
    site.run(&["compare", "--file", log.path().to_str().unwrap(), "--column", "Sökord"])
        .assert_failed("Search term,Searches");
}

#[test]
#[ignore = "needs Solr"]
fn search_reads_groups_offers_alternatives_and_counts_conditions() {
    let core = Core::tuned();
    let site = Site::new(&core.url, &read("test-data/tuned/site.toml"));
    let out = [
        site.run(&["search", "canal year:1066"]).out,
        site.run(&["search", "--locale", "sv", "canal year:1066"]).out,
        site.run(&["search", "--conditions", "--show", "id", "canal year>2000"]).out,
        site.run(&["search", "--handler", "grouped", "--show", "id", "canal explained"]).out,
    ];
    expect![[r#"
        No hits.
        - “canal”
        - Year is 1066
        Nothing was found, because no record meets all of these conditions.
          Without the condition: Year is 1066 (3 results)
            canal
        Inga träffar.
        - ”canal”
        - Year är 1066
        Inget hittades, eftersom ingen post uppfyller alla de här villkoren.
          Utan villkoret: Year är 1066 (3 resultat)
            canal
        1 hit
                3  the record has “canal”
               14  Year is more than 2000

          1. id: canal-new
        3 hits

          1. id: canal-new

          2. id: canal-old

          3. id: canal-hidden
    "#]]
    .assert_eq(&out.concat());
    let empty = site.search(&["canal year:1066"]);
    assert_eq!(
        (&empty["count"], &empty["hits"], &empty["alternatives"]),
        (
            &json!(0),
            &json!([]),
            &json!([{"label": "Without the condition: Year is 1066", "query": "canal", "count": 3}])
        )
    );
    assert_eq!(empty["summary"]["alternatives"][0]["results"], "3 results");
}

#[test]
#[ignore = "needs Solr"]
fn search_turns_to_the_fallback_and_says_so() {
    let core = Core::with(&many_words());
    assert_falls_back(&core.url);
}

#[test]
#[ignore = "needs OpenSearch"]
fn search_turns_to_the_fallback_on_opensearch() {
    let index = Index::with(&many_words());
    assert_falls_back(&index.url);
}

fn many_words() -> Vec<Value> {
    (0..2500)
        .map(|number| json!({"id": number.to_string(), "title": format!("peat bog{number}")}))
        .collect()
}

fn assert_falls_back(url: &str) {
    let ran = run(&["search", "--url", url, "--rows", "0", "title:\"peat bog*\""]);
    let given_up =
        "If a wildcard fits too many words, the words are found in any order and at any distance.";
    assert_eq!(
        ran.out,
        format!("2500 hits\n- Title has a phrase that fits “peat bog*”\n{given_up}\n")
    );
    assert!(ran.err.contains("[fallback]"), "{}", ran.err);
}

#[test]
#[ignore = "needs OpenSearch"]
fn a_draft_works_unedited_on_opensearch() {
    let site = Site::drafted(&format!("{}/catalog", opensearch_url()));
    assert_eq!(site.run(&["config", "check"]).status, 0);
    assert_eq!(site.search(&["dune year<1970"])["count"], 2);
    assert_eq!(site.search(&["title:dune year:1066"])["alternatives"][0]["query"], "title:dune");
    let wrong = Site::new(&site.url, "[default]\nqf = 'titel year'").run(&["config", "check"]);
    assert!(wrong.status == 1 && wrong.out.contains("did you mean `title`"), "{}", wrong.out);
    Site::new(&site.url, "[default]\nqf = '$qf'").run(&["search", "a"]).assert_failed("$qf");
    Site::new(&format!("{}/nowhere", opensearch_url()), "[default]\nqf = 'a'")
        .run(&["search", "a"])
        .assert_failed("no such index");
}

#[test]
#[ignore = "needs Solr"]
fn a_draft_takes_the_applications_parameters_and_fields_that_hold_values() {
    let core = Core::with(&[json!({"id": "1", "title": "Dune", "subject_stopped": "Sand"})]);
    let init = |more: &[&str]| run(&[&["config", "init", "--url", &core.url], more].concat()).out;
    let sent =
        init(&["--param", "qf=title^4 author", "--param", "mm=2<-1", "--param", "defType=dismax"]);
    for line in [
        "qf = \"title^4 author\"",
        "mm = \"2<-1\"",
        "parser = \"dismax\"",
        "\nqf = \"subject_stopped\"",
    ] {
        assert!(sent.contains(line), "{line} is not in {sent}");
    }
    for param in ["df=id", "qf=id"] {
        assert!(init(&["--param", param]).contains("[default]\nqf = \"subject_stopped title^3\""));
    }
    let site = Site::new(&core.url, "[solr]\nstyle = 'handler'\n[fields.author]");
    assert!(site.run(&["config", "check"]).out.contains("a parameter `qf`"));
    let checked = site.run(&["config", "check", "--param", "qf=title"]);
    let warning =
        "warning: fields.author: `author` is empty in every record, so this key finds nothing\n";
    assert_eq!((checked.status, &*checked.out), (0, warning));
}

#[test]
#[ignore = "needs OpenSearch"]
fn the_check_passes_the_mappings_that_search_rightly_and_no_others() {
    let index = Index::with(&[json!({"id": "0", "title": "Emma"})]);
    let properties = json!({
        "name": {"type": "alias", "path": "title"},
        "shelf": {"type": "keyword", "index": false},
        "meta": {"type": "flat_object"},
        "@timestamp": {"type": "date"},
        "nanos": {"type": "date_nanos"},
        "code": {"type": "wildcard"},
    });
    let record = json!({"title": "Dune", "shelf": "A1", "meta": {"colour": "red"}, "@timestamp": "2020-05-01"});
    for (path, body) in
        [("_mapping", json!({"properties": properties})), ("_doc/1?refresh=true", record)]
    {
        let put = AGENT.put(format!("{}/{path}", index.url)).content_type("application/json");
        json_in(put.send(body.to_string())).unwrap();
    }
    let sound = "[default]\nqf = 'name'\n[fields]\nshelf = { type = 'keyword' }\n\
        colour = { type = 'keyword', field = 'meta.colour' }\nseen = { type = 'date', field = '@timestamp' }\n";
    let site = Site::new(&index.url, sound);
    assert_eq!(site.run(&["config", "check"]).out, "The configuration fits the schema.\n");
    assert_eq!(site.search(&["dune shelf:A* colour:red seen:2020"])["count"], 1);
    let unsound = format!("{sound}nanos = {{ type = 'date' }}\ncode = {{ type = 'keyword' }}");
    let checked = Site::new(&index.url, &unsound).run(&["config", "check"]);
    assert!(
        checked.status == 1
            && checked.out.contains("before 1970")
            && checked.out.contains("`~` fails")
    );
}
