//! A real OpenSearch node with the sample catalogue.

use std::path::{Path, PathBuf};

use anyhow::Result;
use serde_json::json;
use xshell::Shell;

use crate::server::{self, Server};
use crate::tools::root;

/// How tests learn the URL under which the indexes lie.
pub const URL_VARIABLE: &str = "QUERYBOX_TEST_OPENSEARCH";

pub fn jars(sh: &Shell) -> Result<PathBuf> {
    server::jars(sh, &root().join("test-data/opensearch"), "opensearch-2.19.6")
}

/// Starts a node with `records`, or the sample ones, in the index `catalog`. Port 0 is any port.
pub fn start(sh: &Shell, port: u16, records: Option<&Path>) -> Result<Server> {
    let source = root().join("test-data/opensearch");
    let records = server::read_records(records.unwrap_or(&root().join("test-data/books.jsonl")))?;
    let (jars, home) = (jars(sh)?, server::new_home("opensearch-home-")?);
    let port = server::free_port(port)?;
    let url = format!("http://127.0.0.1:{port}");
    let mut node = Server::launch(&source, &jars, home, port, url, &[])?;
    node.wait_for("_cluster/health?wait_for_status=green")?;
    node.send("PUT", "catalog", sh.read_file(source.join("index.json"))?)?;
    let lines = records
        .iter()
        .map(|record| format!("{}\n{}\n", json!({"index": {"_id": record["id"]}}), json!(record)));
    node.send("POST", "catalog/_bulk?refresh=true", lines.collect())?;
    Ok(node)
}
