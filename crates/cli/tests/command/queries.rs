//! The commands that take a query, and `batch`.

use std::io::{BufRead, BufReader, Write};

use expect_test::expect_file;
use querybox_tests::{json_lines, shared};
use serde_json::{Value, json};

use crate::{command, finish, run};

#[test]
fn the_main_job() {
    let query = "title:dune AND (herbert OR";
    let ran = run(&[query]);
    assert_eq!(ran.status, 0);
    expect_file!["../../../../test-data/snapshots/main-job.txt"].assert_eq(&ran.out);
    assert!(
        finish(command(&[query]).env("CLICOLOR_FORCE", "1"), b"").out.contains("\x1b[1;36mtitle")
    );
    assert_eq!(finish(&mut command(&[]), format!("{query}\r\n").as_bytes()).out, ran.out);
}

#[test]
fn each_command_prints_its_result() {
    let cases: [(&[&str], &str); 10] = [
        (&["parse", "-a"], "Query(UTerm(UOperator String))\n"),
        (&["parse", "a", "--format", "tree"], "Query@0..1\n  Word@0..1 \"a\"\n"),
        (&["--preset", "libris", "fmt", "--explicit", "a b OR c"], "(a b) OR c\n"),
        (&["fmt", "-hello  ti=x", "--field", "au"], "author:(NOT hello title:x)\n"),
        (&["explain", "year<1900"], "Year is less than 1900.\n"),
        (&["highlight", "--format", "html", "a<"], "<span class=\"qb-text\">a&lt;</span>\n"),
        (&["highlight", "--format", "ansi", "-a"], "\x1b[1;35m-\x1b[0ma\n"),
        (&["highlight", "--format", "json", "a"], "[{\"start\":0,\"end\":1,\"tag\":\"text\"}]\n"),
        (&["facet", "replace", "lang=swe", "a language:eng"], "a language:swe\n"),
        (&["check", "--fix", "a AND"], "a\n"),
    ];
    for (args, expected) in cases {
        let ran = run(args);
        assert_eq!((ran.status, ran.out.as_str()), (0, expected), "{args:?}");
    }
    assert!(run(&["complete", "lang:sw"]).out.contains("\"text\":\"swe\""));
    assert!(run(&["parse", "--format", "json", "a"]).out.contains("\"kind\":\"Word\""));
    let form = run(&["solr", "--box", "year=1-2", "--box", "isbn=a=b", "--join", "or"]);
    assert_eq!(
        serde_json::from_str::<Value>(&form.out).unwrap()["params"]["q"],
        "year:[1 TO 2] OR isbn:\"a=b\""
    );
    assert!(
        run(&["man"]).out.contains(".TH querybox")
            && run(&["completions", "bash"]).out.contains("--queryset")
    );
    assert!(run(&["--help"]).out.contains("Try a query:"));
}

#[test]
fn exit_statuses() {
    let status = |args: &[&str]| run(args).status;
    assert_eq!(
        [status(&["check", "titel:a"]), status(&["check", "a AND"]), status(&["solr", "a AND"])],
        [0, 1, 0]
    );
    let strict = run(&["solr", "--strict", "a AND"]);
    assert_eq!(
        (strict.status, strict.out.as_str(), strict.err.contains("missing-operand")),
        (1, "", true)
    );
    assert_eq!(
        [
            status(&["solr", "--style", "flat", "a"]),
            status(&["--preset", "none", "a"]),
            status(&["a", "check"])
        ],
        [2; 3]
    );
    run(&["solr", "--field", "titel", "a"]).assert_failed("did you mean `title`?");
    run(&["solr", "--box", "dune"]).assert_failed("KEY=TEXT");
    run(&["--config", "missing.toml", "a"]).assert_failed("cannot read missing.toml");
    finish(&mut command(&["parse"]), b"caf\xe9").assert_failed("not valid UTF-8");
}

#[test]
fn no_text_reaches_a_terminal_as_a_command() {
    for args in [
        &["a\x1b[2J\u{9b} titel:\x07 )"][..],
        &["check", "\x1b]0;x\x07 )"],
        &["solr", "\u{9b}2J )"],
    ] {
        let ran = finish(command(args).env("CLICOLOR_FORCE", "1"), b"");
        let all = ran.out + &ran.err;
        assert!(
            !all.contains("\x1b[2J") && !all.contains("\x1b]") && !all.contains(['\x07', '\u{9b}']),
            "{all:?}"
        );
    }
}

#[test]
fn a_closed_pipe_is_no_error() {
    for subcommand in ["parse", "batch"] {
        let mut child = command(&[subcommand]).spawn().unwrap();
        drop(child.stdout.take());
        child.stdin.take().unwrap().write_all(b"{\"query\": \"a\"}\n").unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), output.stderr.len()), (Some(0), 0));
    }
}

#[test]
fn batch_goes_on_after_a_bad_line() {
    let lines: [&[u8]; 6] = [
        b"\xEF\xBB\xBF{\"query\": \"a\"}\r",
        b"",
        b"{\"query\"",
        b"{\"query\": \"\xff\"}",
        &vec![b'x'; 7 << 20],
        b"{\"query\": \"b\"}",
    ];
    let ran = finish(&mut command(&["batch"]), &lines.join(&b'\n'));
    let results: Vec<Value> = json_lines(&ran.out)
        .iter()
        .map(|answer| answer.get("reading").unwrap_or(&answer["error"]["code"]).clone())
        .collect();
    assert_eq!(
        (ran.status, json!(results)),
        (0, json!(["a", "bad-json", "bad-encoding", "too-large", "b"]))
    );
    finish(&mut command(&["batch"]), b"\xFF\xFE{\0}\0").assert_failed("UTF-16");
    assert!(finish(&mut command(&["batch"]), b"{}\r{}\r").out.contains("lone CR"));
}

#[test]
fn batch_answers_each_line_at_once_and_an_endless_one_before_it_ends() {
    let mut child = command(&["batch"]).spawn().unwrap();
    let (mut input, mut answers) =
        (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()).lines());
    input.write_all(b"{\"query\": \"a\", \"id\": 7, \"parts\": []}\n").unwrap();
    assert_eq!(answers.next().unwrap().unwrap(), "{\"id\":7}");
    input.write_all(&vec![b'('; 8 << 20]).unwrap();
    assert!(answers.next().unwrap().unwrap().contains("too-large"));
    drop(input);
    assert!(child.wait().unwrap().success());
}

#[test]
#[ignore = "needs the shared folder"]
fn batch_gives_a_request_for_all_the_shared_data() {
    let books = shared("data/books.jsonl");
    let queries = ["data/web-queries.txt", "data/boolean-queries.txt"].map(shared);
    let texts = json_lines(&books)
        .into_iter()
        .map(|book| book["title"].clone())
        .chain(queries.iter().flat_map(|file| file.lines().map(Value::from)));
    let requests: String = texts.map(|text| json!({"query": text}).to_string() + "\n").collect();
    let answers = json_lines(&finish(&mut command(&["batch"]), requests.as_bytes()).out);
    assert_eq!(
        answers.iter().filter(|answer| answer["solr"]["params"]["q"].is_string()).count(),
        requests.lines().count()
    );
}
