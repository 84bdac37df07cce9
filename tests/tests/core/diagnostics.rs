//! Each diagnostic as a searcher sees it.

use std::fmt::Write;

use expect_test::expect_file;
use querybox::meaning::{Meaning, Node, Value};
use querybox::{Code, Diagnostic, Edit, Join, Querybox, Severity};
use querybox_tests::{FULL_CONFIG, project};

use crate::full;

const QUERIES: &[&str] = &[
    "moss AND",
    "OR moss",
    "moss AND NOT",
    "moss AND OR",
    "NOT OR moss",
    "moss OR title:",
    "(title:) moss",
    "Fern: title:",
    "year: author:fern",
    "moss (fern",
    "((moss\\",
    "moss (",
    "moss) fern",
    "moss AND ()",
    "printf() moss",
    "title:\"peat bog",
    "(«peat bog) moss",
    "moss \"",
    "year:[1990 TO",
    "year:[1990 TO 2000",
    "moss ~ fern",
    "~ moss",
    "(a b)~2",
    "1990~2000",
    "titel:moss",
    "Death of the Author: A Life",
    "The Last Year: A Life",
    "title:-moss",
    "title: NOT moss",
    "year:moss",
    "added:2014-0",
    "title>moss",
    "isbn:[1 TO 2]",
    "year:[2000 TO 1990}",
    "a b OR c AND d",
    "a NOT b OR c OR d",
    "The !Kung San",
    "DO NOT DISTURB",
    "*a*b*c*d*e*f*g*h*",
    "title:die moss",
    "\"peat bog\" NEAR/2 moss",
    "\"peat b*\"",
    "added:3/4/2022",
    "moss or fern",
    "author:Van Tol",
    "moss NOT peat bog",
    "at -40 degrees",
    "moss –fern",
    "moss[tiab]",
    "peat bog[ti] OR \"moss garden\"[ti]",
    "\"peat bog\" | moss",
    "'peat bog' AND 'moss garden'",
    "exp Wetlands/",
    "year:2014-06",
    "language:\"Old Nrose\"",
    "language:>=m",
    "wom#n",
    "moss -😀",
    "title:die",
];

fn draw(text: &str, diagnostics: Vec<Diagnostic>, out: &mut String) {
    writeln!(out, "{text}").unwrap();
    for it in diagnostics {
        let (indent, width) =
            (text[..it.range.start].chars().count(), text[it.range].chars().count().max(1));
        let unfinished = if it.unfinished { ", unfinished" } else { "" };
        writeln!(
            out,
            "{:indent$}{} {} ({}{unfinished})\n    {}",
            "",
            "^".repeat(width),
            it.code.name(),
            it.severity.name(),
            it.message
        )
        .unwrap();
        it.fixes.iter().for_each(|fix| {
            writeln!(out, "    {} → {}", fix.label, Edit::apply(text, &fix.edits).unwrap()).unwrap()
        });
    }
    out.push('\n');
}

#[test]
fn every_code_as_a_searcher_sees_it() {
    let mut out = String::new();
    QUERIES.iter().for_each(|text| draw(text, full().read(text).diagnostics(), &mut out));
    let tight = "[syntax]\nunknown-keys = 'error'\n[limits]\nlength = 20\ndepth = 2\ndiagnostics = 3\nclauses = 2\n[default]\nqf = 'title'\npf = ''";
    let tight = Querybox::from_toml(tight).unwrap();
    for text in [
        "shelf:3",
        "a b c d",
        "a OR b OR c",
        "a (((b)))",
        "a ) ) ) ) )",
        "twenty-one characters",
        "a OR b OR c ) ) ) )",
    ] {
        draw(text, tight.read(text).diagnostics(), &mut out);
    }
    let unmapped =
        Querybox::from_toml("[fields.isbn]\ntype = 'keyword'\nidentifier = 'isbn'").unwrap();
    for text in ["isbn:0306406153", "moss NEAR/2 fer*"] {
        draw(text, unmapped.read(text).diagnostics(), &mut out);
    }
    for text in [
        "moss~ fern~ peat~ bogs~ lichen~ sedge~ reeds~ alder~ birch~ aspen~ rowan~",
        "\"peat bog*\"",
    ] {
        draw(text, full().read(text).solr_fallback().unwrap().diagnostics, &mut out);
    }
    let queryset = r##"{"fields": {"#or": {"year": [1990, "x"]}}}"##;
    draw(
        queryset,
        full().read_queryset(&serde_json::from_str(queryset).unwrap()).diagnostics(),
        &mut out,
    );
    let meaning = Meaning::new(Node::term("", Value::Wildcard("cat?".into())));
    draw("cat?", full().read_meaning(&meaning).unwrap().diagnostics(), &mut out);

    let sample = Querybox::preset("sample").unwrap();
    draw("role:editor", sample.read("role:editor").diagnostics(), &mut out);

    expect_file!["../../../test-data/snapshots/diagnostics.txt"].assert_eq(&out);
    assert_eq!(Code::ALL.iter().find(|code| !out.contains(&format!("^ {} (", code.name()))), None);
}

#[test]
fn the_docs_list_every_code() {
    let page = std::fs::read_to_string(project("docs/diagnostics.md")).unwrap();
    let listed: Vec<&str> =
        page.lines().filter_map(|line| line.strip_prefix("| `")?.split('`').next()).collect();
    assert_eq!(listed, Code::ALL.iter().map(|code| code.name()).collect::<Vec<_>>());
}

#[test]
fn a_negation_in_a_title_is_reported_beside_a_colon() {
    let codes = |text: &str| -> Vec<Code> {
        full().read(text).diagnostics().iter().map(|it| it.code).collect()
    };
    for title in ["NOT A MOSS: A LIFE", "NOT AGAIN: MEMOIR", "MOSS: NOT AGAIN"] {
        assert_eq!(codes(title), [Code::NotInCapitals], "{title}");
    }
    for title in ["!Kung San: Men", "The !Kung: a study", "!Kung: a study"] {
        assert_eq!(codes(title), [Code::BangInText], "{title}");
    }
    for query in [
        "NOT TITLE:MOSS",
        "NOT TITLE: MOSS",
        "TITLE:FERN NOT MOSS",
        "NOT FERN TITLE:MOSS",
        "fern !title:moss",
    ] {
        assert_eq!(codes(query), [], "{query}");
    }
}

#[test]
fn a_form_blames_the_box_and_no_other() {
    let reading = full()
        .read_form(&[("title", "(moss"), ("", "die"), ("author", "fern)")], Join::And)
        .unwrap();
    let found: Vec<_> =
        reading.diagnostics().into_iter().map(|it| (it.code, it.box_index, it.range)).collect();
    assert_eq!(
        found,
        [
            (Code::UnclosedGroup, Some(0), 0..1),
            (Code::OnlyStopWords, Some(1), 0..3),
            (Code::UnopenedGroup, Some(2), 4..5)
        ]
    );
}

#[test]
fn an_error_past_the_limit_still_counts() {
    let querybox =
        Querybox::from_toml(&FULL_CONFIG.replace("diagnostics = 100", "diagnostics = 2")).unwrap();
    let reading = querybox.read("a ~ b c ~ d e ~ f )").strict(true);
    let last = reading.solr().unwrap_err().diagnostics.pop().unwrap();
    assert_eq!((last.code, last.severity), (Code::TooManyDiagnostics, Severity::Error));
}

#[test]
fn a_meaning_that_no_text_reads_as_has_no_text() {
    let printed = |value: Value| {
        let meaning = Meaning::new(Node::term("", value));
        let reading = full().read_meaning(&meaning).unwrap();
        assert!(reading.solr().is_ok());
        let is_said = reading.diagnostics().iter().any(|found| found.code == Code::Unprintable);
        assert_eq!(
            (reading.canonical().is_none(), reading.explicit().is_none()),
            (is_said, is_said)
        );
        reading.canonical()
    };
    assert_eq!(printed(Value::Wildcard("cat?".into())), None);
    assert_eq!(printed(Value::WildcardPhrase { pattern: "pe* bog".into(), slop: 0 }), None);
    assert_eq!(printed(Value::Wildcard("c?t".into())).as_deref(), Some("c?t"));
    assert_eq!(printed(Value::Word("cat?".into())).as_deref(), Some("cat?"));
}
