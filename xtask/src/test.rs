//! Runs every stage of the tests, with the servers that they need.

use anyhow::Result;
use clap::ValueEnum;
use xshell::{Shell, cmd};

use crate::solr::{self, Solr};
use crate::tools::{can_run, require, root, target_dir};
use crate::web;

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
        && can_run("the tests on Solr", solr::prerequisites())?;
    let solr = needs_solr.then(|| Solr::start(sh, 0, None)).transpose()?;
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
        package(sh)?;
    }
    Ok(())
}

/// Runs the main job as users get it: from a git URL, and from the packaged crates.
fn package(sh: &Shell) -> Result<()> {
    let outside = sh.create_temp_dir()?;
    let (outside, root, build) = (outside.path(), root(), target_dir().join("outside"));
    let version = env!("CARGO_PKG_VERSION");
    let _build = sh.push_env("CARGO_TARGET_DIR", &build);
    cmd!(sh, "cargo package --quiet --no-verify --allow-dirty --workspace --exclude xtask --exclude querybox-tests --exclude querybox-wasm --exclude querybox-bench").run()?;

    let _outside = sh.push_dir(outside);
    let mut patches = String::from("[patch.crates-io]\n");
    for name in [
        "querybox",
        "querybox-syntax",
        "querybox-query",
        "querybox-solr",
        "querybox-editor",
        "querybox-cli",
    ] {
        cmd!(sh, "tar -xzmf {build}/package/{name}-{version}.crate").quiet().run()?;
        patches += &format!("{name} = {{ path = '{name}-{version}' }}\n");
    }
    // The crates are in no registry yet, so they find each other here.
    sh.write_file(
        "patches.toml",
        patches.replace("path = '", &format!("path = '{}/", outside.display())),
    )?;
    let url = format!("file://{}", root.display());
    cmd!(sh, "cargo install --quiet --debug --locked --root from-git --git {url} querybox-cli")
        .run()?;
    cmd!(sh, "cargo install --quiet --debug --config patches.toml --root from-crates --path querybox-cli-{version}").run()?;
    for source in ["from-git", "from-crates"] {
        let shown =
            cmd!(sh, "{outside}/{source}/bin/querybox 'title:dune AND (herbert OR'").read()?;
        anyhow::ensure!(
            shown.contains("missing-operand") && shown.contains("_query_"),
            "the main job gave:\n{shown}"
        );
        println!("test package::the_main_job_runs_{} ... ok", source.replace('-', "_"));
    }

    let readme = sh.read_file(root.join("README.md"))?;
    let example =
        readme.split("```rust\n").nth(1).and_then(|it| it.split("```").next()).unwrap_or_default();
    let alone =
        "fn main() { assert_eq!(querybox_syntax::parse(\"a\").notation(), \"Query(String)\"); }";
    for (name, main) in [("querybox", example), ("querybox-syntax", alone)] {
        let manifest = format!(
            "[package]\nname = 'user'\nedition = '2024'\n[dependencies]\n{name} = '{version}'\n[workspace]\n"
        );
        sh.write_file(format!("uses-{name}/Cargo.toml"), manifest)?;
        sh.write_file(format!("uses-{name}/src/main.rs"), main)?;
        cmd!(sh, "cargo run --quiet --config patches.toml --manifest-path uses-{name}/Cargo.toml")
            .run()?;
        println!("test package::a_new_project_uses_{} ... ok", name.replace('-', "_"));
    }
    let used = cmd!(
        sh,
        "cargo tree --quiet --config patches.toml --manifest-path uses-querybox-syntax/Cargo.toml"
    )
    .read()?;
    anyhow::ensure!(
        !["solr", "serde", "clap"].iter().any(|it| used.contains(it)),
        "the syntax crate depends on too much:\n{used}"
    );
    Ok(())
}
