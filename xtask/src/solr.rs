//! A real Solr on loopback, fetched through Maven.

use std::collections::BTreeSet;
use std::fs::File;
use std::net::TcpListener;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail, ensure};
use serde_json::Value;
use tempfile::TempDir;
use xshell::{Shell, cmd};

use crate::tools::{require, root, target_dir};

/// How tests learn the URL under which the cores lie.
pub const URL_VARIABLE: &str = "QUERYBOX_TEST_SOLR";

/// A running Solr. It ends when this is dropped, or when this process dies.
pub struct Solr {
    pub url: String,
    process: Child,
    home: TempDir,
}

pub fn prerequisites() -> Result<()> {
    require(&["java", "mvn"], "install a JDK (17 or later) and Maven")
}

impl Solr {
    /// Starts Solr with `records`, or the sample ones, in the core `catalog`. Port 0 is any port.
    pub fn start(sh: &Shell, port: u16, records: Option<&Path>) -> Result<Solr> {
        prerequisites()?;
        let source = root().join("test-data/solr");
        let schema = sh.read_file(source.join("conf/schema.xml"))?;
        let records =
            read_records(records.unwrap_or(&root().join("test-data/books.jsonl")), &schema)?;
        let jars = target_dir().join("solr-9.10.1");
        if !jars.join("complete").exists() {
            eprintln!("Fetching Solr through Maven (84 MB)");
            cmd!(sh, "mvn -B -q -f {source}/pom.xml dependency:copy-dependencies -DoutputDirectory={jars}").quiet().run()?;
            sh.write_file(jars.join("complete"), "")?;
        }
        let home = tempfile::Builder::new().prefix("solr-home-").tempdir_in(target_dir())?;
        sh.copy_file(source.join("solr.xml"), home.path())?;
        for file in ["solrconfig.xml", "schema.xml"] {
            sh.write_file(
                home.path().join("configsets/catalog/conf").join(file),
                sh.read_file(source.join("conf").join(file))?,
            )?;
        }
        sh.write_file(home.path().join("catalog/core.properties"), "configSet=catalog\n")?;

        let port = TcpListener::bind(("127.0.0.1", port))
            .with_context(|| format!("cannot use port {port}"))?
            .local_addr()?
            .port();
        let url = format!("http://127.0.0.1:{port}/solr");
        let log = File::create(home.path().join("log"))?;
        let process = Command::new("java")
            .args([
                "-Xmx1g",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                &format!("-Dquerybox.url={url}"),
                "-cp",
            ])
            .args([jars.join("*"), source.join("Launcher.java"), home.path().to_owned()])
            .arg(port.to_string())
            .stdin(Stdio::piped())
            .stdout(log.try_clone()?)
            .stderr(log)
            .spawn()?;
        let mut solr = Solr { url, process, home };
        solr.load(&records)?;
        Ok(solr)
    }

    pub fn wait(&mut self) -> Result<()> {
        // `Child::wait` would close the input, which is the launcher's sign to stop.
        let _input = self.process.stdin.take();
        bail!("Solr ended with {}", self.process.wait()?)
    }

    fn load(&mut self, records: &str) -> Result<()> {
        let agent = ureq::Agent::config_builder()
            .proxy(None)
            .http_status_as_error(false)
            .build()
            .new_agent();
        // Start-up errors are only logged, so the sign of life is an answered query.
        let deadline = Instant::now() + Duration::from_secs(120);
        while !agent
            .get(format!("{}/catalog/select?q=*:*", self.url))
            .call()
            .is_ok_and(|it| it.status().is_success())
        {
            if Instant::now() > deadline || self.process.try_wait()?.is_some() {
                bail!(
                    "Solr did not start:\n{}",
                    std::fs::read_to_string(self.home.path().join("log"))?
                );
            }
            std::thread::sleep(Duration::from_millis(200));
        }
        let mut answer = agent
            .post(format!("{}/catalog/update?commit=true", self.url))
            .content_type("application/json")
            .send(records)?;
        ensure!(
            answer.status().is_success(),
            "Solr refused the records: {}",
            answer.body_mut().read_to_string()?
        );
        Ok(())
    }
}

impl Drop for Solr {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

/// A JSON Lines file as one array, without the fields that `schema` lacks. A record with no `id`
/// gets its line's number.
fn read_records(path: &Path, schema: &str) -> Result<String> {
    let text =
        std::fs::read_to_string(path).with_context(|| format!("cannot read {}", path.display()))?;
    let lines = text
        .trim_start_matches('\u{FEFF}')
        .lines()
        .zip(1..)
        .filter(|(line, _)| !line.trim().is_empty());
    let declared = schema.split("ield name=\"").skip(1).filter_map(|rest| rest.split('"').next());
    let is_known = |name: &str| {
        let fits = |(start, end)| name.starts_with(start) && name.ends_with(end);
        declared.clone().any(|pattern| pattern.split_once('*').map_or(pattern == name, fits))
    };
    let mut unknown = BTreeSet::new();
    let record = |(line, number): (&str, usize)| {
        let mut record: serde_json::Map<String, Value> = serde_json::from_str(line)
            .with_context(|| format!("{}, line {number}", path.display()))?;
        record.entry("id").or_insert_with(|| number.to_string().into());
        unknown.extend(record.keys().filter(|name| !is_known(name)).cloned());
        record.retain(|name, _| is_known(name));
        Ok(Value::Object(record))
    };
    let records = Value::Array(lines.map(record).collect::<Result<_>>()?);
    if !unknown.is_empty() {
        eprintln!(
            "These fields are not in test-data/solr/conf/schema.xml, and are left out: {unknown:?}"
        );
    }
    Ok(records.to_string())
}
