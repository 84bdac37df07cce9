//! A real Solr with the sample catalogue.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use anyhow::Result;
use tempfile::TempDir;
use xshell::Shell;

use crate::server::{self, Record, Server};
use crate::tools::root;

/// How tests learn the URL under which the cores lie.
pub const URL_VARIABLE: &str = "QUERYBOX_TEST_SOLR";

pub fn jars(sh: &Shell) -> Result<PathBuf> {
    server::jars(sh, &root().join("test-data/solr"), "solr-9.10.1")
}

/// Starts Solr with `records`, or the sample ones, in the core `catalog`. Port 0 is any port.
pub fn start(sh: &Shell, port: u16, records: Option<&Path>) -> Result<Server> {
    let source = root().join("test-data/solr");
    let mut records =
        server::read_records(records.unwrap_or(&root().join("test-data/books.jsonl")))?;
    keep_known_fields(&mut records, &sh.read_file(source.join("conf/schema.xml"))?);
    let home = server::new_home("solr-home-")?;
    for file in ["solrconfig.xml", "schema.xml"] {
        sh.write_file(
            home.path().join("configsets/catalog/conf").join(file),
            sh.read_file(source.join("conf").join(file))?,
        )?;
    }
    sh.write_file(home.path().join("catalog/core.properties"), "configSet=catalog\n")?;
    let mut solr = launch(sh, home, port, &[])?;
    solr.wait_for("catalog/select?q=*:*")?;
    solr.send("POST", "catalog/update?commit=true", serde_json::to_string(&records)?)?;
    Ok(solr)
}

/// Starts Solr with no core, and with the compiler and the collector that a site's has.
pub fn start_as_a_site(sh: &Shell) -> Result<Server> {
    let options = ["-Xmx4g", "-XX:-UseSerialGC", "-XX:+UseG1GC", "-XX:TieredStopAtLevel=4"];
    let mut solr = launch(sh, server::new_home("solr-home-")?, 0, &options.map(String::from))?;
    solr.wait_for("admin/info/system")?;
    Ok(solr)
}

/// Starts a node in `home`, where it keeps its request log as `solr.log`.
pub fn launch(sh: &Shell, home: TempDir, port: u16, options: &[String]) -> Result<Server> {
    let (source, port) = (root().join("test-data/solr"), server::free_port(port)?);
    sh.copy_file(source.join("solr.xml"), home.path())?;
    let usual = [
        "-Xss256k".to_owned(),
        format!("-Dquerybox.policy={}", source.join("security.policy").display()),
        format!("-Dlog4j.configurationFile={}", source.join("log4j2.xml").display()),
        format!("-Dquerybox.log={}", home.path().join("solr.log").display()),
    ];
    let url = format!("http://127.0.0.1:{port}/solr");
    Server::launch(&source, &jars(sh)?, home, port, url, &[&usual, options].concat())
}

fn keep_known_fields(records: &mut [Record], schema: &str) {
    let declared = schema.split("ield name=\"").skip(1).filter_map(|rest| rest.split('"').next());
    let is_known = |name: &str| {
        let fits = |(start, end)| name.starts_with(start) && name.ends_with(end);
        declared.clone().any(|pattern| pattern.split_once('*').map_or(pattern == name, fits))
    };
    let mut unknown = BTreeSet::new();
    for record in records {
        record.retain(|name, value| {
            let is_kept = is_known(name) || value[0].is_object();
            unknown.extend((!is_kept).then(|| name.clone()));
            is_kept
        });
    }
    if !unknown.is_empty() {
        eprintln!(
            "These fields are not in test-data/solr/conf/schema.xml, and are left out: {unknown:?}"
        );
    }
}
