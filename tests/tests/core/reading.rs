//! What queries mean, shown as explicit canonical text.

use querybox::{Querybox, Severity};
use querybox_tests::{ENGINES, json_lines, read, shared};

use crate::full;

#[track_caller]
fn check(querybox: &Querybox, cases: &[(&str, &str)]) {
    let read =
        |(query, _): &(&'_ str, _)| (query.to_string(), querybox.read(query).explicit().unwrap());
    let expected = cases.iter().map(|(query, reading)| (query.to_string(), reading.to_string()));
    let wrong: Vec<_> =
        cases.iter().map(read).zip(expected).filter(|(read, expected)| read != expected).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn each_precedence() {
    let [or_first, lifting, and_first] = &*ENGINES;
    check(
        or_first,
        &[
            ("a b OR c", "a (b OR c)"),
            ("a AND b OR c", "a AND (b OR c)"),
            ("a NOT b OR c", "a ((NOT b) OR c)"),
            ("a b && c", "a (b AND c)"),
        ],
    );
    check(
        and_first,
        &[
            ("a b OR c", "(a b) OR c"),
            ("a AND b OR c", "(a AND b) OR c"),
            ("a NOT b OR c", "(a NOT b) OR c"),
        ],
    );
    check(
        lifting,
        &[
            ("a NOT b OR c", "(a OR c) NOT b"),
            ("a -b -c OR d -e OR f g", "(a OR d OR f) NOT b NOT c NOT e g"),
            ("NOT a OR b", "(NOT a) OR b"),
            ("a AND NOT b OR c", "a AND ((NOT b) OR c)"),
        ],
    );
}

#[test]
fn keys_known_unknown_and_either() {
    check(
        full(),
        &[
            (
                "TI=moss FÖRF:x fo\u{308}rf:y \"Titre Complet\":z",
                "title:moss author:x author:y title:z",
            ),
            ("title:(a author:b) c", "title:(a author:b) c"),
            ("Moss: A Life", "Moss A Life"),
            ("NOT Moss: Life", "NOT (Moss Life)"),
            ("Moss: (a OR b) Fern: year:1900", "Moss (a OR b) Fern year:1900"),
            ("doi:10.1/x note:-y", "doi\\:10.1/x note\\:-y"),
            ("Notes: [how to cook]", "Notes \\[how to cook]"),
            ("The Last Year: A Life", "The Last Year A Life"),
            ("moss author: fern", "moss author:fern"),
            ("moss Author: Fern", "moss (author:Fern OR (Author Fern))"),
            ("language: Latin", "(language:Latin OR (language Latin))"),
            ("language: SWE", "language:swe"),
            ("Bogs--History title:a--b isbn:a--b", "Bogs History title:(a b) isbn:a-\\-b"),
        ],
    );
}

#[test]
fn typed_values() {
    check(
        full(),
        &[
            ("year:01900 year:-44 year:−44", "year:1900 year:-44 year:-44"),
            (
                "year:1900–1950 year:\"1 - 2\" year:-9..-1",
                "year:[1900 TO 1950] year:[1 TO 2] year:[-9 TO -1]",
            ),
            (
                "year:>=1900 year:1900- year:..1900 year:{* to 5}",
                "year>=1900 year>=1900 year<=1900 year<5",
            ),
            ("year:([1 TO 2] OR <0)", "year:(year:[1 TO 2] OR year<0)"),
            (
                "added:2014-2015 added: 2014-06-15T12:00+02:00",
                "added:[2014 TO 2015] added:2014-06-15T10:00Z",
            ),
            ("price:1.50-2 online:YES isbn:*", "price:[1.5 TO 2] online:true isbn:*"),
            ("year:moss year:2147483648 title>fern", "moss 2147483648 fern"),
        ],
    );
}

#[test]
fn words_and_suffixes() {
    check(
        full(),
        &[
            ("bot* w?lf why? a\\*b", "bot* w?lf why? a\\*b"),
            ("\\AND \\x a\\ b", "\\AND \\x a\\ b"),
            ("moss~ a~1 b~9 \"a b\"~3 c^02.50", "moss~2 a~1 b~2 \"a b\"~3 c^2.5"),
            (" *:* ", "*"),
            ("+*:*", "*"),
            ("+\"*:*", "*"),
            ("+*:*^2 -moss", "*:*^2 NOT moss"),
            ("moss OR -*:*", "moss OR (NOT *:*)"),
        ],
    );
}

#[test]
fn broken_queries_keep_their_valid_parts() {
    check(
        full(),
        &[
            ("a b AND", "a b"),
            ("OR AND a b", "a b"),
            ("a b NOT", "a b"),
            ("a AND (b OR c", "a AND (b OR c)"),
            ("a ) b () c", "a b c"),
            ("a OR ) b", "a OR b"),
            ("\"Peat Bo", "Peat Bo"),
            ("a OR title:", "a"),
            ("a AND () OR b", "a AND b"),
            ("a Moss:", "a Moss"),
            ("title:-war", "NOT title:war"),
            ("a year:[1990 TO", "a"),
            ("year:[1990 TO 2000", "year:[1990 TO 2000]"),
            ("OR", "\\OR"),
            ("title:", "title\\:"),
        ],
    );
}

/// No title gets an error or a warning, and at most one in a hundred a hint.
fn assert_quiet(toml: &str, books: &str) {
    let (querybox, books) = (Querybox::from_toml(toml).unwrap(), json_lines(books));
    let flagged = |least| -> Vec<&str> {
        let titles = books.iter().map(|it| it["title"].as_str().unwrap());
        titles
            .filter(|title| {
                querybox.read(title).diagnostics().iter().any(|it| it.severity >= least)
            })
            .collect()
    };
    assert_eq!(flagged(Severity::Warning), [""; 0]);
    let hinted = flagged(Severity::Hint);
    println!("{} of {} titles get a hint: {hinted:#?}", hinted.len(), books.len());
    assert!(hinted.len() <= books.len().div_ceil(100));
}

#[test]
fn titles_raise_no_false_alarm() {
    assert_quiet(&read("test-data/typing/catalog.toml"), &read("test-data/books.jsonl"));
}

#[test]
#[ignore = "needs the shared folder"]
fn the_shared_titles_and_queries_raise_no_false_alarm() {
    assert_quiet(&shared("cases/typing/catalog.toml"), &shared("data/books.jsonl"));
    assert_quiet(&shared("catalog.toml"), &shared("data/books.jsonl"));
    let querybox = Querybox::from_toml(&shared("catalog.toml")).unwrap();
    for queries in ["data/web-queries.txt", "data/boolean-queries.txt"].map(shared) {
        assert_eq!(
            queries.lines().find(|it| querybox
                .read(it)
                .diagnostics()
                .iter()
                .any(|it| it.severity == Severity::Error)),
            None
        );
    }
}
