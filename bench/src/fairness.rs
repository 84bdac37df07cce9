//! How long small requests wait, and how much memory the service takes, while others overload it.

use std::io::{Read, Write};
use std::net::TcpStream;
use std::process::Child;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use querybox_tests::generate::run_of;
use serde_json::{Value, json};

const CLIENTS: usize = 16;
const ROUND: Duration = Duration::from_secs(6);

/// What each of the clients sends over and over, and whether it waits for the answer.
struct Load(&'static str, Value, bool);

pub fn run(command: &str) -> Result<()> {
    let large = |parts: Value| json!({"query": run_of("-a ", 1 << 20), "parts": parts});
    let every_part = json!([
        "tree",
        "reading",
        "explanation",
        "highlights",
        "nodes",
        "html",
        "ansi",
        "solr",
        "counting"
    ]);
    println!(
        "\n| {CLIENTS} clients ask for | slowest `/health`, ms | slowest small query, ms | peak MB |"
    );
    println!("| --- | --- | --- | --- |");
    for load in [
        Load(
            "`fixed` on 16 KB",
            json!({"query": run_of("a) (OR ", 16 << 10), "parts": ["fixed"]}),
            true,
        ),
        Load("the usual parts of 1 MiB", large(Value::Null), true),
        Load("the largest parts of 1 MiB", large(every_part), true),
        Load("1 MiB, and leave at once", large(Value::Null), false),
    ] {
        crate::load::with_service(command, |server, address| measure(server, address, &load))?;
    }
    Ok(())
}

fn measure(server: &Child, address: &str, Load(name, body, waits): &Load) -> Result<()> {
    let (heavy, end) = (post(body), Instant::now() + ROUND);
    let small = [head("GET /health", 0), post(&json!({"query": "title:dune"}))];
    let mut slowest = [0.0_f64; 2];
    std::thread::scope(|scope| {
        for _ in 0..CLIENTS {
            scope.spawn(|| {
                while Instant::now() < end {
                    // A refusal may close the connection before the body is sent.
                    _ = send(address, &heavy, *waits);
                    std::thread::sleep(Duration::from_millis(20));
                }
            });
        }
        while Instant::now() < end {
            for (request, slowest) in small.iter().zip(&mut slowest) {
                let start = Instant::now();
                ensure!(
                    send(address, request, true)? == *b"HTTP/1.1 200",
                    "a small request failed"
                );
                *slowest = slowest.max(start.elapsed().as_secs_f64() * 1e3);
            }
            std::thread::sleep(Duration::from_millis(10));
        }
        Ok(())
    })?;
    let peak = crate::measure::megabytes(server, "VmHWM")?;
    println!("| {name} | {:.0} | {:.0} | {peak:.0} |", slowest[0], slowest[1]);
    Ok(())
}

fn head(route: &str, length: usize) -> String {
    format!(
        "{route} HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\nContent-Length: {length}\r\n\r\n"
    )
}

fn post(body: &Value) -> String {
    let body = body.to_string();
    head("POST /v1/query", body.len()) + &body
}

/// Sends `request`, and if it `waits`, reads all of the answer and gives its first bytes.
fn send(address: &str, request: &str, waits: bool) -> Result<[u8; 12]> {
    let (mut stream, mut status) = (TcpStream::connect(address)?, [0; 12]);
    stream.write_all(request.as_bytes())?;
    if waits {
        stream.read_exact(&mut status)?;
        std::io::copy(&mut stream, &mut std::io::sink())?;
    }
    Ok(status)
}
