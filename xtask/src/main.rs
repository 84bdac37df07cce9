//! Development tasks: `cargo xtask --help` lists them.

mod bench;
mod ckan;
mod cloud;
mod dist;
mod fuzz;
mod native;
mod opensearch;
mod package;
mod plugin;
mod server;
mod solr;
mod test;
mod tools;
mod wasm;
mod web;

use std::path::PathBuf;

use anyhow::Result;
use clap::Parser;
use xshell::cmd;

/// Development tasks for querybox.
#[derive(Parser)]
enum Task {
    /// Run the tests. What lacks a prerequisite is skipped, or fails under CI=true.
    Test {
        /// Run only these stages.
        stages: Vec<test::Stage>,
    },
    /// Run Solr on loopback, with records in its `catalog` core, until interrupted.
    Solr {
        /// A JSON Lines file of records, in place of the sample catalogue.
        records: Option<PathBuf>,
        #[arg(long, default_value_t = 8983)]
        port: u16,
    },
    /// Run OpenSearch on loopback, with records in its `catalog` index, until interrupted.
    Opensearch {
        /// A JSON Lines file of records, in place of the sample catalogue.
        records: Option<PathBuf>,
        #[arg(long, default_value_t = 9200)]
        port: u16,
    },
    /// Build the WebAssembly module, the npm package and the playground into web/dist.
    Web,
    /// Build the Solr plugin into target/plugin.
    Plugin,
    /// Build the files of a release into target/dist.
    Dist,
    /// Serve the playground on loopback, with hits from the sample Solr.
    Playground {
        #[arg(long, default_value_t = 8000)]
        port: u16,
    },
    /// Serve a whole CKAN on loopback, with the extension and the sample records.
    Ckan {
        #[arg(long, default_value_t = 5000)]
        port: u16,
    },
    /// Measure querybox beside its peers.
    Bench {
        /// Run only these parts.
        parts: Vec<bench::Part>,
    },
    /// Count what querybox and the engines' own parsers get right, and time the engines.
    Compare,
    /// Run the fuzz targets. Needs nightly Rust and cargo-fuzz.
    Fuzz {
        /// Run only these targets.
        targets: Vec<String>,
        /// How long to run each.
        #[arg(long, default_value_t = 600)]
        seconds: u32,
    },
}

fn main() -> Result<()> {
    let sh = &tools::shell()?;
    match Task::parse() {
        Task::Test { stages } => test::run(sh, &stages),
        Task::Solr { records, port } => {
            let mut solr = solr::start(sh, port, records.as_deref())?;
            println!(
                "Solr is running. Try: querybox search --url {}/catalog 'title:dune'",
                solr.url
            );
            solr.wait()
        }
        Task::Opensearch { records, port } => {
            let mut node = opensearch::start(sh, port, records.as_deref())?;
            println!(
                "OpenSearch is running. Try: querybox search --url {}/catalog 'title:dune'",
                node.url
            );
            node.wait()
        }
        Task::Plugin => plugin::build(sh).map(drop),
        Task::Ckan { port } => ckan::run(sh, port),
        Task::Dist => dist::build(sh).map(drop),
        Task::Web => web::build(sh),
        Task::Playground { port } => web::playground(sh, port),
        Task::Bench { parts } => bench::run(sh, &parts),
        Task::Compare => {
            let (solr, node) = (solr::start(sh, 0, None)?, opensearch::start(sh, 0, None)?);
            Ok(cmd!(sh, "cargo run --quiet --package querybox-tests --example compare")
                .env(solr::URL_VARIABLE, &solr.url)
                .env(opensearch::URL_VARIABLE, &node.url)
                .run()?)
        }
        Task::Fuzz { targets, seconds } => fuzz::run(sh, &targets, seconds),
    }
}
