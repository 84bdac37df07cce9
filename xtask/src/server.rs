//! An engine in a JVM on loopback, fetched through Maven.

use std::fs::File;
use std::net::TcpListener;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail, ensure};
use serde_json::{Map, Value};
use tempfile::TempDir;
use xshell::{Shell, cmd};

use crate::tools::{require, target_dir};

pub type Record = Map<String, Value>;

/// A running engine. It ends when this is dropped, or when this process dies.
pub struct Server {
    pub url: String,
    process: Child,
    home: TempDir,
}

pub fn prerequisites() -> Result<()> {
    require(&["java", "mvn"], "install a JDK (17 or later) and Maven")
}

/// The folder `name` with the jars that the POM in `source` asks for.
pub fn jars(sh: &Shell, source: &Path, name: &str) -> Result<PathBuf> {
    prerequisites()?;
    let jars = target_dir().join(name);
    if !jars.join("complete").exists() {
        eprintln!("Fetching {name} through Maven");
        cmd!(
            sh,
            "mvn -B -q -f {source}/pom.xml dependency:copy-dependencies -DoutputDirectory={jars}"
        )
        .quiet()
        .run()?;
        sh.write_file(jars.join("complete"), "")?;
    }
    Ok(jars)
}

pub fn new_home(prefix: &str) -> Result<TempDir> {
    Ok(tempfile::Builder::new().prefix(prefix).tempdir_in(target_dir())?)
}

/// `port`, or for 0 any free one.
pub fn free_port(port: u16) -> Result<u16> {
    Ok(TcpListener::bind(("127.0.0.1", port))
        .with_context(|| format!("cannot use port {port}"))?
        .local_addr()?
        .port())
}

/// The records of a JSON Lines file. One with no `id` gets its line's number.
pub fn read_records(path: &Path) -> Result<Vec<Record>> {
    let text =
        std::fs::read_to_string(path).with_context(|| format!("cannot read {}", path.display()))?;
    let lines = text
        .trim_start_matches('\u{FEFF}')
        .lines()
        .zip(1..)
        .filter(|(line, _)| !line.trim().is_empty());
    let record = |(line, number): (&str, usize)| {
        let mut record: Record = serde_json::from_str(line)
            .with_context(|| format!("{}, line {number}", path.display()))?;
        record.entry("id").or_insert_with(|| number.to_string().into());
        Ok(record)
    };
    lines.map(record).collect()
}

impl Server {
    /// Runs the `Launcher.java` in `source`.
    pub fn launch(
        source: &Path,
        jars: &Path,
        home: TempDir,
        port: u16,
        url: String,
        options: &[String],
    ) -> Result<Server> {
        let log = File::create(home.path().join("log"))?;
        let process = Command::new("java")
            .args(["-Xmx1g", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1"])
            .args(options)
            .args([&format!("-Dquerybox.url={url}"), "-cp"])
            .args([jars.join("*"), source.join("Launcher.java"), home.path().to_owned()])
            .arg(port.to_string())
            .stdin(Stdio::piped())
            .stdout(log.try_clone()?)
            .stderr(log)
            .spawn()?;
        Ok(Server { url, process, home })
    }

    /// Waits until `probe` below its URL is answered. Start-up errors are only logged, so the sign
    /// of life is an answer.
    pub fn wait_for(&mut self, probe: &str) -> Result<()> {
        let deadline = Instant::now() + Duration::from_secs(180);
        while !agent()
            .get(format!("{}/{probe}", self.url))
            .call()
            .is_ok_and(|reply| reply.status().is_success())
        {
            if Instant::now() > deadline || self.process.try_wait()?.is_some() {
                bail!(
                    "the engine did not start:\n{}",
                    std::fs::read_to_string(self.home.path().join("log"))?
                );
            }
            std::thread::sleep(Duration::from_millis(200));
        }
        Ok(())
    }

    /// Sends JSON to `path`, and fails if the engine refuses any of it.
    pub fn send(&self, method: &str, path: &str, json: String) -> Result<()> {
        let request = ureq::http::Request::builder()
            .method(method)
            .uri(format!("{}/{path}", self.url))
            .header("Content-Type", "application/json");
        let mut answer = agent().run(request.body(json)?)?;
        let body = answer.body_mut().with_config().limit(u64::MAX).read_to_string()?;
        let cause = body.find("\"error\":").map(|at| &body[at..]);
        ensure!(
            answer.status().is_success() && cause.is_none(),
            "the engine refused the records: {:.500}",
            cause.unwrap_or(&body)
        );
        Ok(())
    }

    pub fn wait(&mut self) -> Result<()> {
        // `Child::wait` would close the input, which is the launcher's sign to stop.
        let _input = self.process.stdin.take();
        bail!("the engine ended with {}", self.process.wait()?)
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

fn agent() -> ureq::Agent {
    ureq::Agent::config_builder().proxy(None).http_status_as_error(false).build().new_agent()
}
