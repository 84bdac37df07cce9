//! SolrCloud on loopback: ZooKeeper, and two nodes that have the plugin in their shared lib.

use std::path::Path;

use anyhow::Result;
use xshell::Shell;

use crate::server::{self, Server};
use crate::solr;
use crate::tools::root;

/// How tests learn the URL of each node. A space stands between them.
pub const URLS_VARIABLE: &str = "QUERYBOX_TEST_CLOUD";

/// The nodes come first, so that they end before their ZooKeeper.
pub struct Cloud {
    nodes: [Server; 2],
    _zookeeper: Server,
}

pub fn start(sh: &Shell, jar: &Path) -> Result<Cloud> {
    let port = server::free_port(0)?;
    let (source, home) = (root().join("test-data/zookeeper"), server::new_home("zookeeper-")?);
    let address = format!("127.0.0.1:{port}");
    let zookeeper = Server::launch(&source, &solr::jars(sh)?, home, port, address, &[])?;
    let node = || {
        let home = server::new_home("solr-node-")?;
        sh.copy_file(jar, sh.create_dir(home.path().join("lib"))?)?;
        let mut node = solr::launch(sh, home, 0, &[format!("-DzkHost={}", zookeeper.url)])?;
        node.wait_for("admin/collections?action=LIST").map(|()| node)
    };
    Ok(Cloud { nodes: [node()?, node()?], _zookeeper: zookeeper })
}

impl Cloud {
    pub fn urls(&self) -> String {
        self.nodes.each_ref().map(|node| node.url.as_str()).join(" ")
    }
}
