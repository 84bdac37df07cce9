//! `search` and `config`, against a real Solr and against servers that misbehave.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpListener;

use expect_test::expect;

use querybox_tests::solr_url;
use serde_json::json;

use crate::{command, finish, run};

/// A server on loopback that gives one answer, made from the request's head. Gives its address.
fn mock(answer: impl FnOnce(&str) -> Option<(u16, String)> + Send + 'static) -> String {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = listener.local_addr().unwrap().to_string();
    std::thread::spawn(move || answer_one(&listener, answer));
    address
}

fn answer_one(listener: &TcpListener, answer: impl FnOnce(&str) -> Option<(u16, String)>) {
    let (mut stream, _) = listener.accept().unwrap();
    let head: Vec<String> = BufReader::new(&stream)
        .lines()
        .map(Result::unwrap)
        .take_while(|line| !line.is_empty())
        .collect();
    if let Some((status, body)) = answer(&head.join("\n")) {
        write!(
            stream,
            "HTTP/1.1 {status} X\r\nConnection: close\r\nContent-Length: {}\r\n\r\n{body}",
            body.len()
        )
        .unwrap();
    }
    let _ = stream.read_to_end(&mut Vec::new());
}

#[test]
fn a_failing_solr_gives_a_one_line_cause() {
    let search = |address: String| {
        run(&["search", "--timeout", "0.5", "--url", &format!("http://{address}/solr/x"), "a AND"])
    };
    let closed = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap();
    search(closed.to_string()).assert_failed("cannot reach Solr");
    search(mock(|_| None)).assert_failed("timed out after 0.5 s");
    search(mock(|_| Some((502, "<html>\n<h1>Bad gateway</h1>".into()))))
        .assert_failed("HTTP 502 Bad Gateway with an HTML page");
    search(mock(|_| Some((200, "{}".into())))).assert_failed("not that of a Solr search");
    run(&["search", "--url", "localhost", "a"]).assert_failed("--url takes");
}

#[test]
fn credentials_are_sent_and_never_printed() {
    // The server repeats what it was sent, as a careless one might.
    let echo = |head: &str| {
        let was_sent = head.contains("Basic YW5uOnMzY3JldA==");
        Some((
            500,
            json!({"error": {"msg": format!("sent: {was_sent}, YW5uOnMzY3JldA== s3cret")}})
                .to_string(),
        ))
    };
    let mut from_environment =
        command(&["search", "--url", &format!("http://{}/x", mock(echo)), "a"]);
    from_environment.env("QUERYBOX_SOLR_USER", "ann").env("QUERYBOX_SOLR_PASSWORD", "s3cret");
    for ran in [
        finish(&mut from_environment, b""),
        run(&["search", "--url", &format!("http://ann:s3cret@{}/x", mock(echo)), "a"]),
    ] {
        ran.assert_failed("sent: true");
        assert!(!ran.err.contains("s3cret") && !ran.err.contains("YW5u"), "{}", ran.err);
    }
}

#[test]
#[ignore = "needs Solr"]
fn search_prints_the_count_and_a_page() {
    let solr = solr_url();
    let url = format!("{solr}/catalog");
    for style in ["nested", "inline", "json"] {
        let ran = run(&[
            "search",
            "--url",
            &url,
            "--style",
            style,
            "--rows",
            "1",
            "--show",
            "title",
            "dune year<1970",
        ]);
        assert_eq!(ran.out, "2 hits\n- “dune”\n- Year is less than 1970\n\n  1. title: Dune\n");
    }
    let form =
        run(&["search", "--url", &url, "--preset", "stanford", "--box", "title=dune NOT of"]);
    assert!(form.out.starts_with("3 hits"), "{}{}", form.out, form.err);
    run(&["search", "--url", &format!("{solr}/nowhere"), "a"]).assert_failed("no such core");
    run(&["search", "--url", &url, "--preset", "libris", "a"]).assert_failed("undefined field");
}

#[test]
#[ignore = "needs Solr"]
fn config_check_finds_what_solr_hides() {
    let solr = solr_url();
    let url = format!("{solr}/catalog");
    assert_eq!(
        run(&["config", "check", "--url", &url]).out,
        "warning: fields.isbn: `isbn` is empty in every record, so this key finds nothing\n"
    );
    assert_eq!(
        run(&["config", "check", "--url", &url, "--preset", "blacklight", "--handler", "advanced"])
            .status,
        0
    );
    let file = tempfile::NamedTempFile::new().unwrap();
    let toml = "[solr]\nstop-words = ['der']\n[default]\nqf = 'titel year'\n[fields.a]\nqf = 'title x_stopped'\n[fields.b]\nqf = '$b_qf'\n\
        [fields.added]\ntype = 'integer'\n[fields.c]\ntype = 'keyword'\nfield = 'author'\n[fields.d]\nqf = 'x_stopped'";
    std::fs::write(&file, toml).unwrap();
    let ran = run(&["config", "check", "--url", &url, "--config", file.path().to_str().unwrap()]);
    assert_eq!(ran.status, 1);
    expect![[r#"
        error: default.qf: the schema has no field `titel`; did you mean `title`?
        error: default.qf: `year` is of the class IntPointField, not text; give it a search field of its type
        warning: default.mm: neither this nor the handler sets it, so any one word of a list is enough
        error: fields.a.qf: `x_stopped` drops stop words that `title` keeps, so a search with one misses records; add them to solr.stop-words: a, an, and, are, as, at, be, but, by, for, för, if, in, into, is, it, no, not, of, on, or, such, that, the, their, then, there, these, they, this, to, was, will, with
        warning: fields.a.qf: these stop words are never searched, though the index has them: der
        error: fields.b.qf: neither the handler nor [solr.params] has a parameter `b_qf`
        error: fields.added: the type is integer, but `added` is of the class DatePointField; use type = "date"
        warning: fields.c: `author` is analysed text, so its values may not match exactly
        error: fields.d.qf: every field drops words that solr.stop-words lacks: a, an, and, are, as, at, be, but, by, for, för, if, in, into, is, it, no, not, of, on, or, such, that, the, their, then, there, these, they, this, to, was, will, with
        warning: fields.d.qf: these stop words are never searched, though the index has them: der
        warning: fields.d: `x_stopped` is empty in every record, so this key finds nothing
    "#]].assert_eq(&ran.out);
}

#[test]
fn a_handler_whose_name_has_no_slash_is_reached_through_qt() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let url = format!("http://{}/solr/x", listener.local_addr().unwrap());
    std::thread::spawn(move || {
        loop {
            answer_one(&listener, |head| {
                Some(match head {
                    _ if head.contains("/config/requestHandler") => {
                        (200, json!({"config": {"requestHandler": {"search": {}}}}).to_string())
                    }
                    _ if head.contains("/select?qt=search") => {
                        (200, json!({"response": {"numFound": 7}}).to_string())
                    }
                    _ => (404, String::new()),
                })
            });
        }
    });
    assert_eq!(run(&["search", "--url", &url, "--handler", "search", "a"]).out, "7 hits\n");
    run(&["search", "--url", &url, "--handler", "serch", "a"])
        .assert_failed("no such core or handler");
}
