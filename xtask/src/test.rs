//! Runs every stage of the tests, with the servers that they need.

use anyhow::Result;
use clap::ValueEnum;
use xshell::{Shell, cmd};

use crate::tools::{can_run, require, root};
use crate::{ckan, cloud, dist, native, opensearch, package, plugin, server, solr, web};

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Stage {
    /// rustfmt, clippy, rustdoc and actionlint.
    Lint,
    /// The Rust tests, with those on the engines, of the plugin and of the examples.
    Rust,
    /// ESLint, tsc, and the tests in Node, Chromium and Firefox.
    Web,
    /// Lints the gem, installs it outside the checkout, and tests it.
    Ruby,
    /// The same for the Python package.
    Python,
    /// Drives a whole CKAN with the extension.
    Ckan,
    /// Installs and uses the crates and the files of a release outside the checkout.
    Package,
}

pub fn run(sh: &Shell, stages: &[Stage]) -> Result<()> {
    let wants = |stage| stages.is_empty() || stages.contains(&stage);
    if wants(Stage::Lint) {
        lint(sh)?;
    }
    let has_engines = [Stage::Rust, Stage::Web, Stage::Ruby, Stage::Python].into_iter().any(wants)
        && can_run("the tests on Solr and OpenSearch", server::prerequisites())?;
    let solr = has_engines.then(|| solr::start(sh, 0, None)).transpose()?;
    let node = has_engines.then(|| opensearch::start(sh, 0, None)).transpose()?;
    let _solr = solr.as_ref().map(|server| sh.push_env(solr::URL_VARIABLE, &server.url));
    let _node = node.as_ref().map(|server| sh.push_env(opensearch::URL_VARIABLE, &server.url));
    if wants(Stage::Rust) {
        rust(sh, has_engines)?;
    }
    if wants(Stage::Web) && can_run("the web tests", web::prerequisites(sh))? {
        web::test(sh)?;
    }
    if wants(Stage::Ruby) && can_run("the gem's tests", native::ruby_prerequisites())? {
        native::test_gem(sh)?;
    }
    if wants(Stage::Python) && can_run("the wheel's tests", native::python_prerequisites())? {
        native::test_wheel(sh)?;
    }
    if wants(Stage::Ckan) && can_run("the tests in CKAN", ckan::prerequisites(sh))? {
        ckan::test(sh, &plugin::build(sh)?)?;
    }
    if wants(Stage::Package)
        && can_run("the packaging tests", require(&["git", "tar"], "install git and tar"))?
    {
        package::test(sh)?;
    }
    let for_release = || dist::prerequisites(sh).and(web::browser());
    if wants(Stage::Package) && can_run("the tests of a release", for_release())? {
        dist::test(sh)?;
    }
    Ok(())
}

fn lint(sh: &Shell) -> Result<()> {
    cmd!(sh, "cargo fmt --all --check").run()?;
    cmd!(sh, "cargo fmt --manifest-path fuzz/Cargo.toml --check").run()?;
    cmd!(sh, "cargo clippy --workspace --all-targets -- -D warnings").run()?;
    cmd!(sh, "cargo doc --workspace --lib --no-deps").env("RUSTDOCFLAGS", "-D warnings").run()?;
    if can_run("the lint of the workflows", require(&["actionlint"], "install it"))? {
        let workflows = sh.read_dir(".github/workflows")?;
        cmd!(sh, "actionlint {workflows...}").run()?;
    }
    Ok(())
}

/// A test that needs more than Rust is ignored, and has what it needs in its name.
fn rust(sh: &Shell, has_engines: bool) -> Result<()> {
    if !has_engines {
        return Ok(cmd!(sh, "cargo test --workspace").run()?);
    }
    plugin::lint_launchers(sh)?;
    let mut skipped = Vec::new();
    let has_plugin = can_run("the plugin's tests", plugin::prerequisites(sh))?;
    let jar = has_plugin.then(|| plugin::build_for_tests(sh)).transpose()?;
    let cloud = jar.as_ref().map(|jar| cloud::start(sh, jar)).transpose()?;
    let _cloud = cloud.as_ref().map(|cloud| sh.push_env(cloud::URLS_VARIABLE, cloud.urls()));
    let _jar = jar.map(|path| sh.push_env(plugin::JAR_VARIABLE, path));
    skipped.extend((!has_plugin).then_some("plugin::"));
    let needs = [
        ("ruby", "the_ruby_"),
        ("php", "the_php_"),
        ("sqlite3", "on_sqlite"),
        ("valgrind", "under_valgrind"),
    ];
    for (program, name) in needs {
        let is_there =
            can_run(&format!("the tests that need {program}"), require(&[program], "install it"))?;
        skipped.extend((!is_there).then_some(name));
    }
    if !root().join("../shared").is_dir() {
        eprintln!("SKIPPED the tests on outside data: there is no folder ../shared");
        skipped.push("shared");
    }
    if skipped.is_empty() {
        return Ok(cmd!(sh, "cargo test --workspace -- --include-ignored").run()?);
    }
    // The first run lists each ignored test with what it needs, and the second runs those that can.
    cmd!(sh, "cargo test --workspace").run()?;
    let skips = skipped.iter().flat_map(|name| ["--skip", name]);
    Ok(cmd!(sh, "cargo test --workspace --tests -- --ignored {skips...}").run()?)
}
