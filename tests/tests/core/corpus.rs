//! The corpus files, and the format's own behaviour.

use expect_test::expect;
use querybox::corpus::Corpus;
use querybox::{Dialect, Kind, Querybox};
use querybox_tests::project;

/// Runs each file of a folder. Its trees must all have errors, or none.
fn run(folder: &str, has_errors: bool) -> Vec<Kind> {
    let (dialect, mut kinds) = (crate::full().dialect(), Vec::new());
    for file in std::fs::read_dir(project(folder)).unwrap() {
        let text = std::fs::read_to_string(file.unwrap().path()).unwrap();
        let corpus = Corpus::parse(&text).unwrap();
        let failures = corpus.run(dialect);
        assert!(failures.is_empty(), "{}\n{}", failures[0].case.name, failures[0].diff);
        for case in corpus.cases() {
            let tree = dialect.parse(case.query);
            assert_eq!(
                (tree.text().as_str(), tree.has_errors()),
                (case.query, has_errors),
                "{}",
                case.name
            );
            kinds.extend(tree.root().descendants().map(|it| it.kind()));
        }
    }
    kinds
}

#[test]
fn the_projects_corpus_passes_and_has_every_kind() {
    let kinds = [run("test-data/corpus/ok", false), run("test-data/corpus/err", true)].concat();
    assert_eq!(
        kinds.into_iter().collect::<std::collections::HashSet<_>>().len(),
        Kind::Near as usize + 1
    );
}

#[test]
#[ignore = "needs the shared folder"]
fn the_shared_libris_corpus_passes() {
    let files = std::fs::read_dir(project("../shared/seeds")).unwrap();
    let mut texts = files.map(|file| std::fs::read_to_string(file.unwrap().path()).unwrap());
    let text = texts.find(|text| text.contains("\n==>\n")).unwrap();
    let corpus = Corpus::parse(&text).unwrap();
    assert_eq!(
        (corpus.cases().len(), corpus.run(Querybox::preset("libris").unwrap().dialect()).len()),
        (42, 0)
    );
}

#[test]
fn a_stored_corpus_file_still_passes() {
    let corpus = Corpus::parse(include_str!("../../../test-data/stored/corpus.txt")).unwrap();
    assert_eq!(
        corpus.cases().iter().map(|it| it.query).collect::<Vec<_>>(),
        ["dune OR\n(war peace)", "#1 NOT", ""]
    );
    assert!(corpus.run(&Dialect::default()).is_empty());
}

#[test]
fn an_unnamed_error_fails_with_a_diff_and_an_update_changes_only_that_tree() {
    let text = "# one\r\na\r\n==>\r\nQuery( ... )\r\n\r\n# two\r\nx (a AND\r\n==>\r\nQuery(String, Group(String OrOperator))\r\n";
    let corpus = Corpus::parse(text).unwrap();
    let failures = corpus.run(&Dialect::default());
    assert_eq!((failures.len(), failures[0].case.line), (1, 6));
    expect![[r#"
          Query
            String
            Group
              String
        -     OrOperator
        +     AndOperator
        +     ⚠
        +     ⚠
    "#]]
    .assert_eq(&failures[0].diff);
    assert_eq!(
        corpus.updated(&Dialect::default()),
        text.replace(", Group(String OrOperator)", " Group(String AndOperator ⚠ ⚠)")
    );
}

#[test]
fn a_malformed_file_gives_its_line() {
    let deep = format!("# a\na\n==>\n{}", "Query(".repeat(100_000));
    let texts = [
        "",
        "a\n",
        "# a\na\n\n# b\nb\n==>\nQuery",
        "# a\na\n==>\nQuery(\nString",
        "# a\na\n==>\nQuery)",
        &deep,
    ];
    expect![[r#"
        line 1: there are no cases
        line 1: a case must start with `# its name`
        line 1: this case has no `==>` line
        line 5: expected a name or `)`, found nothing more
        line 4: expected the end of the tree, found ')'
        line 4: expected a shallower tree, found 'Q'"#]]
    .assert_eq(&texts.map(|text| Corpus::parse(text).unwrap_err().to_string()).join("\n"));
}
