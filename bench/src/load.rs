//! A bounded load on `querybox serve`, over loopback. Every answer is compared with the library's.

use std::io::BufRead;
use std::process::{Child, Command, Stdio};
use std::sync::Arc;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use fastrand::Rng;
use querybox::{Answer, Querybox};
use querybox_tests::truth::Query;
use serde_json::json;
use tokio::io::{AsyncBufReadExt, AsyncReadExt, AsyncWriteExt, BufReader};
use tokio::net::TcpStream;

const CONNECTIONS: usize = 64;
const ROUND: Duration = Duration::from_secs(5);

/// An HTTP request, and the answer that it must get.
type Exchange = (String, Answer);

pub fn run(command: &str) -> Result<()> {
    with_service(command, measure)
}

/// Starts the service on a free port, gives it and its address to `work`, and stops it.
pub fn with_service(command: &str, work: impl FnOnce(&Child, &str) -> Result<()>) -> Result<()> {
    let mut server =
        Command::new(command).args(["serve", "--listen", "0"]).stderr(Stdio::piped()).spawn()?;
    let worked = address(&mut server).and_then(|address| work(&server, &address));
    server.kill()?;
    server.wait()?;
    worked
}

fn address(server: &mut Child) -> Result<String> {
    let mut line = String::new();
    std::io::BufReader::new(server.stderr.as_mut().context("no pipe")?).read_line(&mut line)?;
    Ok(line.trim().rsplit_once("http://").context("the service did not start")?.1.to_owned())
}

fn measure(server: &Child, address: &str) -> Result<()> {
    let (querybox, runtime) =
        (Querybox::default(), tokio::runtime::Builder::new_current_thread().enable_io().build()?);
    println!(
        "| answer | requests a second | 99th percentile, ms | memory, MB |\n| --- | --- | --- | --- |"
    );
    for (name, parts) in
        [("whole", json!(null)), ("`solr` only", json!(["solr"])), ("whole, again", json!(null))]
    {
        let exchange = |seed: u64| {
            let query = Query::random(&mut Rng::with_seed(seed), 1).text();
            let body = json!({"id": seed, "query": query, "parts": parts}).to_string();
            let body = if seed.is_multiple_of(10) { &body[..body.len() / 2] } else { &body };
            (
                format!(
                    "POST /v1/query HTTP/1.1\r\nHost: localhost\r\nContent-Length: {}\r\n\r\n{body}",
                    body.len()
                ),
                querybox.answer(body),
            )
        };
        let exchanges: Arc<[Exchange]> = (0..1000).map(exchange).collect();
        let start = Instant::now();
        let clients: Vec<_> = (0..CONNECTIONS)
            .map(|index| runtime.spawn(client(address.to_owned(), exchanges.clone(), index * 13)))
            .collect();
        let mut times = Vec::new();
        for client in clients {
            times.extend(runtime.block_on(client)??);
        }
        let rate = times.len() as f64 / start.elapsed().as_secs_f64();
        times.sort();
        let slow = times[times.len() * 99 / 100].as_secs_f64() * 1e3;
        println!(
            "| {name} | {rate:.0} | {slow:.1} | {:.1} |",
            crate::measure::megabytes(server, "VmRSS")?
        );
    }
    Ok(())
}

/// Sends one request after another for a round, and gives the time of each.
async fn client(
    address: String,
    exchanges: Arc<[Exchange]>,
    first: usize,
) -> Result<Vec<Duration>> {
    let mut stream = BufReader::new(TcpStream::connect(address).await?);
    let (end, mut times, mut head, mut body) =
        (Instant::now() + ROUND, Vec::new(), String::new(), Vec::new());
    for (request, expected) in
        exchanges.iter().cycle().skip(first).take_while(|_| Instant::now() < end)
    {
        let start = Instant::now();
        stream.write_all(request.as_bytes()).await?;
        head.clear();
        while !head.ends_with("\r\n\r\n") {
            ensure!(stream.read_line(&mut head).await? > 0, "the service closed the connection");
        }
        let length = head
            .lines()
            .find_map(|line| line.strip_prefix("content-length: "))
            .context("no length")?;
        body.resize(length.parse()?, 0);
        stream.read_exact(&mut body).await?;
        times.push(start.elapsed());
        let status = if expected.is_error { "HTTP/1.1 400" } else { "HTTP/1.1 200" };
        ensure!(
            head.starts_with(status) && body == expected.json.as_bytes(),
            "a wrong answer to {request}"
        );
    }
    Ok(times)
}
