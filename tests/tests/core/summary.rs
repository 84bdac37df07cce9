//! The summary of a search, as data and as HTML.

use expect_test::expect;
use fastrand::Rng;
use querybox::{Link, Querybox};
use querybox_tests::ask;
use querybox_tests::generate::jumble;
use serde_json::{Value, json};

const LINK: &str = "/catalog?f=1&q={query}";

fn answer(mut request: Value) -> Value {
    request["parts"] = json!(["summary", "summary_html"]);
    request["link"] = json!(LINK);
    ask(&Querybox::default(), &request)
}

fn html(request: Value) -> String {
    answer(request)["summary_html"].as_str().unwrap().to_owned()
}

#[test]
fn each_condition_has_a_label_and_the_query_without_it() {
    let mut shown = String::new();
    for (query, locale) in [
        ("peat bogs year>1990 -language:swe", "en"),
        ("title:(dune OR hobbit) NOT herbert", "en"),
        ("dune OR hobbit", "en"),
        ("dune year:1965 NOT herbert", "sv"),
        ("dune year:1965 NOT herbert", "de"),
        ("dune year:1965 NOT herbert", "fr"),
        ("dune year:1965 NOT herbert", "es"),
    ] {
        let summary = answer(json!({"query": query, "locale": locale}))["summary"].take();
        shown += &format!("{query}\n");
        for condition in summary["conditions"].as_array().unwrap() {
            shown += &format!("  {} -> {}\n", condition["label"], condition["without"]);
        }
    }
    expect![[r#"
        peat bogs year>1990 -language:swe
          "“peat bogs”" -> "year>1990 NOT language:swe"
          "Year is more than 1990" -> "peat bogs NOT language:swe"
          "Language is not “swe”" -> "peat bogs year>1990"
        title:(dune OR hobbit) NOT herbert
          "Title has “dune” or “hobbit”" -> "NOT herbert"
          "Excluding “herbert”" -> "title:(dune OR hobbit)"
        dune OR hobbit
          "The record has “dune” or “hobbit”" -> ""
        dune year:1965 NOT herbert
          "”dune”" -> "year:1965 NOT herbert"
          "Year är 1965" -> "dune NOT herbert"
          "Utesluter ”herbert”" -> "dune year:1965"
        dune year:1965 NOT herbert
          "„dune“" -> "year:1965 NOT herbert"
          "Year ist 1965" -> "dune NOT herbert"
          "Ausgeschlossen: „herbert“" -> "dune year:1965"
        dune year:1965 NOT herbert
          "« dune »" -> "year:1965 NOT herbert"
          "Year est 1965" -> "dune NOT herbert"
          "En excluant « herbert »" -> "dune year:1965"
        dune year:1965 NOT herbert
          "«dune»" -> "year:1965 NOT herbert"
          "Year es 1965" -> "dune NOT herbert"
          "Excluyendo «herbert»" -> "dune year:1965"
    "#]]
    .assert_eq(&shown);
}

#[test]
fn the_fragment_tells_of_a_repair_and_of_an_empty_result() {
    let offered =
        json!([{"label": "Without the condition: Year is 1066", "query": "dune", "count": 6}]);
    let fragment = html(json!({"query": "dune (year:1066", "hits": 0, "alternatives": offered}));
    expect![[r#"
        <section class="qb-summary" lang="en" aria-label="About this search"><ul class="qb-conditions">
        <li><bdi>“dune”</bdi> <a href="/catalog?f=1&amp;q=%28year%3A1066%29" rel="nofollow" class="qb-remove" aria-label="Remove this condition: “dune”">×</a></li>
        <li><bdi>Year is 1066</bdi> <a href="/catalog?f=1&amp;q=dune" rel="nofollow" class="qb-remove" aria-label="Remove this condition: Year is 1066">×</a></li></ul>
        <p class="qb-note qb-note-error"><bdi>We closed a parenthesis that was left open.</bdi></p>
        <p class="qb-empty"><bdi>Nothing was found, because no record meets all of these conditions.</bdi></p>
        <p><bdi>These searches do find something:</bdi></p><ul class="qb-alternatives">
        <li><a href="/catalog?f=1&amp;q=dune" rel="nofollow"><bdi>Without the condition: Year is 1066</bdi></a> <bdi class="qb-count">(6 results)</bdi></li></ul></section>"#]].assert_eq(&fragment.replace("<p", "\n<p").replace("<li", "\n<li"));
}

#[test]
fn a_plain_search_with_hits_has_an_empty_fragment() {
    for query in ["", "war and peace", "\"peat bogs\" sweden", "Dune: Messiah"] {
        assert_eq!(html(json!({"query": query, "hits": 3})), "", "{query}");
    }
    assert!(html(json!({"query": "dune", "hits": 0})).contains("qb-empty"));
}

#[test]
fn a_site_labels_its_own_values() {
    let labels = json!({"author": {"n123": "Ursula <K.> Le Guin"}});
    let answer = answer(json!({"query": "dune author:n123", "labels": labels}));
    let label = answer["summary"]["conditions"][1]["label"].as_str().unwrap();
    assert!(label.contains("Ursula <K.> Le Guin") && !label.contains("n123"), "{label}");
    assert!(answer["summary_html"].as_str().unwrap().contains("Ursula &lt;K.&gt; Le Guin"));
}

#[test]
fn a_bad_link_is_refused_with_its_cause() {
    for (link, cause) in [
        ("/catalog", "{query}"),
        ("javascript:go('{query}')", "scheme"),
        (" JavaScript:{query}", "scheme"),
        ("java\tscript:{query}", "scheme"),
        ("data:text/html,{query}", "scheme"),
        ("{query}:alert(1)", "scheme"),
    ] {
        let request = json!({"query": "a", "parts": ["summary_html"], "link": link});
        let error = &ask(&Querybox::default(), &request)["error"]["message"];
        assert!(error.as_str().unwrap().contains(cause), "{link}: {error}");
    }
    for link in
        ["?q={query}", "{query}", "//example.org/{query}", "HTTPS://example.org?a=b:c&q={query}"]
    {
        assert!(link.parse::<Link>().is_ok(), "{link}");
    }
}

#[test]
fn a_searchers_text_stays_text() {
    let hostile = ["<script>", "\"onclick=\"", "'", "{query}", "&amp;", "`<i>`", "%", "\u{202e}"];
    for seed in 0..1500 {
        let rng = &mut Rng::with_seed(seed);
        let [one, other] = [(); 2].map(|()| hostile[rng.usize(..hostile.len())]);
        let query = format!("title:{one} {} year:{other} {one}", jumble(rng, 6));
        let fragment = html(json!({"query": query, "hits": 0}));
        for tag in fragment.split('<').skip(1).map(|rest| rest.split_once('>').unwrap().0) {
            let name = tag.trim_start_matches('/').split(' ').next().unwrap();
            assert!(
                ["section", "ul", "li", "p", "a", "b", "bdi"].contains(&name),
                "{query}: {tag}"
            );
            for attribute in tag.split('"').step_by(2).filter_map(|rest| rest.split(' ').nth(1)) {
                assert!(
                    ["class=", "href=", "rel=", "lang=", "aria-label="].contains(&attribute),
                    "{tag}"
                );
            }
        }
        for address in fragment.split("href=\"").skip(1).map(|rest| rest.split('"').next().unwrap())
        {
            let encoded = address.strip_prefix("/catalog?f=1&amp;q=").unwrap();
            assert!(
                encoded
                    .bytes()
                    .all(|byte| byte.is_ascii_alphanumeric() || b"%-._~".contains(&byte))
            );
        }
        assert!(!fragment.contains('\u{202e}'), "{query}");
    }
}

#[test]
fn a_huge_query_has_a_summary_of_bounded_size() {
    for piece in ["year:1 ", "a OR ( ", "titel:é ", "\"", "東"] {
        for bytes in [2000, 200_000] {
            let query = piece.repeat(bytes / piece.len());
            let size = answer(json!({"query": query, "hits": 0})).to_string().len();
            assert!(size < 256 << 10 && (bytes == 2000 || size < 8 << 10), "{piece}: {size}");
        }
    }
}

#[test]
fn a_query_goes_into_the_boxes_of_a_form() {
    let mut shown = String::new();
    for query in [
        "dune title:messiah author:(herbert OR anderson) year>1960",
        "title:dune OR author:herbert",
        "title:dune NOT author:herbert",
        "(title:dune OR author:herbert) language:eng",
        "",
    ] {
        let request =
            json!({"query": query, "parts": ["form"], "form": ["title", "author", "year"]});
        shown += &format!("{}\n", ask(&Querybox::default(), &request)["form"]);
    }
    expect![[r#"
        {"boxes":[{"field":"title","query":"messiah"},{"field":"author","query":"herbert OR anderson"},{"field":"year","query":">1960"},{"query":"dune"}],"join":"and"}
        {"boxes":[{"field":"title","query":"dune"},{"field":"author","query":"herbert"}],"join":"or"}
        {"boxes":[{"field":"title","query":"dune"},{"field":"author","query":"NOT herbert"}],"join":"and"}
        {"boxes":[{"query":"(title:dune OR author:herbert) language:eng"}],"join":"and"}
        {"boxes":[],"join":"and"}
    "#]].assert_eq(&shown);
}
