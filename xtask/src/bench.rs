//! Runs the benchmarks. Each part measures querybox and its peers in one run.

use anyhow::Result;
use clap::ValueEnum;
use xshell::{Shell, cmd};

use crate::tools::{can_run, target_dir};
use crate::{native, plugin, solr, web};

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Part {
    /// Parsing, lowering and editing, beside tantivy and Lezer. Redraws the plot in the docs.
    Speed,
    /// Time and memory for hostile queries of up to 1 MiB.
    Hostile,
    /// `querybox serve` under load on loopback.
    Load,
    /// Solr with the plugin, beside edismax.
    Plugin,
    /// Keystrokes in Chromium, and the time until the box is ready.
    Browser,
    /// The Python package, beside luqum.
    Python,
}

pub fn run(sh: &Shell, parts: &[Part]) -> Result<()> {
    let wants = |part| parts.is_empty() || parts.contains(&part);
    cmd!(sh, "cargo build --quiet --release --package querybox-bench --package querybox-cli")
        .run()?;
    let (bench, command) =
        (target_dir().join("release/querybox-bench"), target_dir().join("release/querybox"));
    let has_web = (wants(Part::Speed) || wants(Part::Browser))
        && can_run("Lezer and WebAssembly", web::prerequisites(sh))?;
    if has_web {
        web::build(sh)?;
    }
    if wants(Part::Speed) {
        let peers = has_web.then_some("web/dist/tools/peers.js");
        cmd!(sh, "{bench} speed {peers...}").quiet().run()?;
    }
    if wants(Part::Hostile) {
        cmd!(sh, "{bench} hostile {command}").quiet().run()?;
    }
    if wants(Part::Load) {
        cmd!(sh, "{bench} load {command}").quiet().run()?;
    }
    if wants(Part::Plugin) && can_run("the plugin's benchmark", plugin::prerequisites(sh))? {
        let (jar, solr) = (plugin::build(sh)?, solr::start_as_a_site(sh)?);
        let run = cmd!(sh, "{bench} plugin").env(plugin::JAR_VARIABLE, jar);
        run.env(solr::URL_VARIABLE, &solr.url).quiet().run()?;
    }
    if wants(Part::Browser) && has_web && can_run("the browser benchmark", web::browser())? {
        cmd!(sh, "node web/dist/tools/keystrokes.js").quiet().run()?;
        cmd!(sh, "node web/dist/tools/ready.js").quiet().run()?;
    }
    if wants(Part::Python) && can_run("the Python benchmark", native::python_prerequisites())? {
        let folder = sh.create_temp_dir()?;
        let folder = folder.path();
        cmd!(sh, "{bench} sets {folder}").quiet().run()?;
        native::bench_wheel(sh, &sh.read_dir(folder)?)?;
    }
    Ok(())
}
