//! Runs every stage of the tests, with the servers that they need.

use anyhow::Result;
use clap::ValueEnum;
use xshell::{Shell, cmd};

use crate::solr;
use crate::tools::{can_run, require};
use crate::{package, web};

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Stage {
    /// rustfmt, clippy and rustdoc.
    Lint,
    /// The Rust tests, those on Solr and the Ruby and PHP clients included.
    Rust,
    /// ESLint, tsc, and the tests in Node and Chromium.
    Web,
    /// Installs and uses the crates outside the checkout.
    Package,
}

pub fn run(sh: &Shell, stages: &[Stage]) -> Result<()> {
    let wants = |stage| stages.is_empty() || stages.contains(&stage);
    if wants(Stage::Lint) {
        cmd!(sh, "cargo fmt --all --check").run()?;
        cmd!(sh, "cargo fmt --manifest-path fuzz/Cargo.toml --check").run()?;
        cmd!(sh, "cargo clippy --workspace --all-targets -- -D warnings").run()?;
        cmd!(sh, "cargo doc --workspace --lib --no-deps")
            .env("RUSTDOCFLAGS", "-D warnings")
            .run()?;
    }
    let needs_solr = (wants(Stage::Rust) || wants(Stage::Web))
        && can_run("the tests on Solr", crate::server::prerequisites())?;
    let solr = needs_solr.then(|| solr::start(sh, 0, None)).transpose()?;
    let _url = solr.as_ref().map(|solr| sh.push_env(solr::URL_VARIABLE, &solr.url));
    if wants(Stage::Rust) {
        let clients = can_run(
            "the Ruby and PHP clients",
            require(&["ruby", "php"], "install ruby and php-cli"),
        )?;
        let _clients = clients.then(|| sh.push_env("QUERYBOX_TEST_CLIENTS", "1"));
        cmd!(sh, "cargo test --workspace").run()?;
    }
    if wants(Stage::Web) && can_run("the web tests", web::prerequisites(sh))? {
        web::test(sh)?;
    }
    if wants(Stage::Package)
        && can_run("the packaging tests", require(&["git", "tar"], "install git and tar"))?
    {
        package::test(sh)?;
    }
    Ok(())
}
