//! `querybox serve`, its description, and the Ruby and PHP clients.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Command};

use querybox_tests::solr::Core;
use querybox_tests::{project, solr_url};
use serde_json::{Value, json};

use crate::command;

struct Service {
    process: Child,
    address: String,
}

impl Service {
    fn start(args: &[&str]) -> Service {
        let mut process = command(&[&["serve", "--listen", "0"], args].concat()).spawn().unwrap();
        let mut line = String::new();
        BufReader::new(process.stderr.as_mut().unwrap()).read_line(&mut line).unwrap();
        let address = line.trim().rsplit_once("http://").unwrap().1.to_owned();
        assert!(address.starts_with("127.0.0.1:"));
        Service { process, address }
    }

    fn open(&self, start: &str) -> TcpStream {
        let mut stream = TcpStream::connect(&self.address).unwrap();
        stream.write_all(start.as_bytes()).unwrap();
        stream
    }

    /// Gives the status, the head and the body.
    fn call(&self, route: &str, header: &str, body: &str) -> (u16, String, Value) {
        reply(self.open(&format!(
            "{route} HTTP/1.1\r\nConnection: close\r\n{header}Content-Length: {}\r\n\r\n{body}",
            body.len()
        )))
    }

    /// Runs an example client.
    fn client(&self, program: &str, args: &[&str], core: &str) -> String {
        let mut client = Command::new(program);
        let output = client
            .args(args)
            .current_dir(project("examples"))
            .env("QUERYBOX_URL", format!("http://{}", self.address))
            .env("SOLR_URL", core)
            .output()
            .unwrap();
        String::from_utf8([output.stdout, output.stderr].concat()).unwrap()
    }
}

impl Drop for Service {
    fn drop(&mut self) {
        let _ = (self.process.kill(), self.process.wait());
    }
}

fn reply(mut stream: TcpStream) -> (u16, String, Value) {
    let mut text = String::new();
    stream.read_to_string(&mut text).unwrap();
    let (head, body) = text.split_once("\r\n\r\n").unwrap();
    (head[9..12].parse().unwrap(), head.to_owned(), serde_json::from_str(body).unwrap_or_default())
}

fn post(body: &str) -> String {
    format!(
        "POST /v1/query HTTP/1.1\r\nConnection: close\r\nContent-Length: {}\r\n\r\n{body}",
        body.len()
    )
}

#[test]
fn a_client_that_half_closes_is_answered() {
    let service = Service::start(&[]);
    for words in [1, 2000, 100_000] {
        let stream = service
            .open(&post(&json!({"query": "a ".repeat(words), "parts": ["reading"]}).to_string()));
        stream.shutdown(std::net::Shutdown::Write).unwrap();
        let (status, head, body) = reply(stream);
        assert!(
            head.starts_with("HTTP/1.1 200")
                && body["reading"].as_str().unwrap().len() == words * 2 - 1,
            "{status}"
        );
    }
}

#[test]
fn excess_work_is_refused_and_small_requests_go_on() {
    let service = Service::start(&[]);
    let large = post(
        &json!({"query": "a OR ".repeat(200_000), "parts": ["fixed", "diagnostics"]}).to_string(),
    );
    let streams: Vec<_> = (0..40).map(|_| service.open(&large)).collect();
    assert_eq!(service.call("POST /v1/query", "", r#"{"query": "a"}"#).0, 200);
    let refused = streams.into_iter().rev().map(reply).find(|(status, ..)| *status != 200).unwrap();
    assert!(refused.0 == 503 && refused.1.contains("retry-after: 1"), "{}", refused.1);
}

#[test]
fn real_answers_fit_the_openapi_description() {
    let service = Service::start(&[
        "--config",
        project("test-data/stored/config.toml").to_str().unwrap(),
        "--max-body",
        "1000",
    ]);
    let mut compiler = boon::Compiler::new();
    compiler.add_resource("urn:api", service.call("GET /openapi.json", "", "").2).unwrap();
    let mut fits = |pointer: &str, value: &Value| {
        let mut schemas = boon::Schemas::new();
        let schema = compiler
            .compile(
                &format!("urn:api#/paths/{pointer}/content/application~1json/schema"),
                &mut schemas,
            )
            .unwrap();
        schemas.validate(value, schema).map_err(|error| format!("{error:#}"))
    };
    let requests = std::fs::read_to_string(project("test-data/stored/requests.jsonl")).unwrap();
    let mut statuses = std::collections::BTreeSet::new();
    for request in requests.lines().chain([" ".repeat(1001).as_str()]) {
        let (status, _, answer) = service.call("POST /v1/query", "", request);
        fits(&format!("~1v1~1query/post/responses/{status}"), &answer).unwrap();
        if status == 200 {
            fits("~1v1~1query/post/requestBody", &serde_json::from_str(request).unwrap()).unwrap();
        }
        statuses.insert(status);
    }
    assert_eq!(Vec::from_iter(statuses), [200, 400, 413]);
    fits("~1health/get/responses/200", &service.call("GET /health", "", "").2).unwrap();
    assert!(fits("~1v1~1query/post/responses/200", &json!({"undescribed": 1})).is_err());
    assert_eq!(
        [service.call("GET /v1/query", "", "").0, service.call("GET /other", "", "").0],
        [405, 404]
    );
}

#[test]
fn other_origins_are_allowed_only_by_name() {
    let allows = |service: &Service, method: &str, origin: &str| {
        let (_, head, _) =
            service.call(&format!("{method} /v1/query"), &format!("Origin: {origin}\r\n"), "");
        head.contains(&format!("access-control-allow-origin: {origin}"))
    };
    let (closed, open) =
        (Service::start(&[]), Service::start(&["--allow-origin", "https://a.example"]));
    for method in ["OPTIONS", "POST"] {
        assert!(allows(&open, method, "https://a.example"));
        assert!(
            !allows(&open, method, "https://b.example")
                && !allows(&closed, method, "https://a.example")
        );
    }
}

#[test]
fn slow_clients_are_cut_off_and_chunks_count_towards_the_limit() {
    let service = Service::start(&["--timeout", "0.3", "--max-body", "8"]);
    assert_eq!(reply(service.open("POST /v1/query HTTP/1.1\r\nContent-Length: 5\r\n\r\n{")).0, 408);
    let mut rest = Vec::new();
    service.open("POST /v1/qu").read_to_end(&mut rest).unwrap();
    assert!(!rest.starts_with(b"HTTP/1.1 200"));
    assert_eq!(reply(service.open("POST /v1/query HTTP/1.1\r\nTransfer-Encoding: chunked\r\n\r\n9\r\n123456789\r\n0\r\n\r\n")).0, 413);
}

#[cfg(unix)]
#[test]
fn sigterm_lets_a_request_finish_and_nothing_is_logged() {
    let mut service = Service::start(&[]);
    let mut stream = service
        .open("POST /v1/query HTTP/1.1\r\nExpect: 100-continue\r\nContent-Length: 19\r\n\r\n");
    stream.read_exact(&mut [0; "HTTP/1.1 100 Continue\r\n\r\n".len()]).unwrap();
    assert!(
        Command::new("sh")
            .arg("-c")
            .arg(format!("kill -TERM {}", service.process.id()))
            .status()
            .unwrap()
            .success()
    );
    while TcpStream::connect(&service.address).is_ok() {
        std::thread::sleep(std::time::Duration::from_millis(10));
    }
    stream.write_all(b"{\"query\":\"private\"}").unwrap();
    assert_eq!(reply(stream).2["reading"], "private");
    assert!(service.process.wait().unwrap().success());
    let (out, err) =
        (service.process.stdout.take().unwrap(), service.process.stderr.take().unwrap());
    assert_eq!(std::io::read_to_string(out.chain(err)).unwrap(), "");
}

#[test]
#[ignore = "needs Solr and Ruby"]
fn the_ruby_client_finds_its_hits() {
    let solr = solr_url();
    let out = Service::start(&[]).client(
        "ruby",
        &["search.rb", "author:lindgren (långstrump OR"],
        &format!("{solr}/catalog"),
    );
    assert_eq!(
        out,
        "Pippi Långstrump\nerror: This parenthesis is never closed.\nerror: `OR` needs a search term after it.\n"
    );
}

#[test]
#[ignore = "needs Solr and PHP"]
fn the_php_client_finds_its_hits() {
    let record = |title: &str, models: &[&str], year: u32| {
        let models: Vec<String> =
            models.iter().map(|model| format!("info:fedora/islandora:{model}")).collect();
        json!({"id": title, "title": title, "year": year, "RELS_EXT_hasModel_uri_ms": models, "RELS_EXT_isMemberOf_uri_ms": "info:fedora/demo:herbarium"})
    };
    let records = [
        record("Moss", &["sp_pdf"], 1999),
        record("Fern", &["sp_pdf"], 2020),
        record("Lichen", &["sp_pdf", "bookCModel"], 1999),
    ];
    let core = Core::with(&records);
    let out =
        Service::start(&["--preset", "islandora"]).client("php", &["queryset.php"], &core.url);
    assert_eq!(out, "Moss\n");
}

#[test]
#[ignore = "needs Solr and Ruby"]
fn the_ruby_client_falls_back_and_offers_alternatives() {
    falls_back_and_offers_alternatives("ruby", "search.rb");
}

#[test]
#[ignore = "needs Solr and PHP"]
fn the_php_client_falls_back_and_offers_alternatives() {
    falls_back_and_offers_alternatives("php", "queryset.php");
    let (core, service) = (Core::with(&[json!({"id": "1", "title": "peat"})]), Service::start(&[]));
    let page = service.client("php", &["queryset.php", "peat year:1", "?q={query}"], &core.url);
    assert!(page.contains(r#"href="?q=peat""#) && page.contains("(1 result)"), "{page}");
}

fn falls_back_and_offers_alternatives(program: &str, file: &str) {
    let record = |number: u32| json!({"id": number.to_string(), "title": format!("peat bog{number}"), "year": number});
    let (core, service) =
        (Core::with(&(0..2500).map(record).collect::<Vec<_>>()), Service::start(&[]));
    let search = |query| service.client(program, &[file, query], &core.url);
    assert!(search("\"peat bog*\" year:7").starts_with("peat bog7\n"));
    assert!(search("bog7 year:9999").starts_with("Without the condition: Year is 9999: 1\n"));
}
