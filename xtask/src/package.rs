//! Uses querybox outside the checkout, as users get it: from a git URL, and as packaged crates.

use std::path::Path;

use anyhow::{Result, ensure};
use xshell::{Shell, cmd};

use crate::tools::{root, target_dir};

const VERSION: &str = env!("CARGO_PKG_VERSION");
const CRATES: [&str; 13] = [
    "querybox-audit",
    "querybox-data",
    "querybox-meaning",
    "querybox-messages",
    "querybox-opensearch",
    "querybox-queryset",
    "querybox",
    "querybox-syntax",
    "querybox-query",
    "querybox-plan",
    "querybox-solr",
    "querybox-editor",
    "querybox-cli",
];

pub fn test(sh: &Shell) -> Result<()> {
    let outside = sh.create_temp_dir()?;
    let (outside, build) = (outside.path(), target_dir().join("outside"));
    let _build = sh.push_env("CARGO_TARGET_DIR", &build);
    // Cargo would take what an earlier run built from another checkout to be fresh.
    for built in sh.read_dir(build.join("debug/.fingerprint")).unwrap_or_default() {
        if built.file_name().is_some_and(|name| name.to_string_lossy().starts_with("querybox")) {
            sh.remove_path(built)?;
        }
    }
    let packages = CRATES.iter().flat_map(|name| ["--package", name]);
    cmd!(sh, "cargo package --quiet --no-verify --allow-dirty {packages...}").run()?;

    let _outside = sh.push_dir(outside);
    // The crates are in no registry yet, so they find each other here.
    let mut patches = String::from("[patch.crates-io]\n");
    for name in CRATES {
        cmd!(sh, "tar -xzmf {build}/package/{name}-{VERSION}.crate").quiet().run()?;
        patches += &format!("{name} = {{ path = '{}/{name}-{VERSION}' }}\n", outside.display());
    }
    sh.write_file("patches.toml", patches)?;

    let url = repository(sh, outside)?;
    run_main_job(sh, outside, "from_git", &["--locked", "--git", &url, "querybox-cli"])?;
    let path = format!("querybox-cli-{VERSION}");
    run_main_job(sh, outside, "from_crates", &["--config", "patches.toml", "--path", &path])?;
    use_as_dependency(sh)
}

/// Commits the working tree to a new repository, and gives its URL. The checkout's own may be
/// shallow or missing, and lacks what is not yet committed.
pub fn repository(sh: &Shell, outside: &Path) -> Result<String> {
    let path = outside.join("querybox.git");
    cmd!(sh, "git init --quiet --bare {path}").quiet().run()?;
    let git = || {
        let user = ["-c", "user.name=querybox", "-c", "user.email=querybox@localhost"];
        cmd!(sh, "git {user...} --git-dir {path} --work-tree").arg(root()).quiet()
    };
    git().args(["add", "--all"]).run()?;
    git().args(["commit", "--quiet", "--no-verify", "--no-gpg-sign", "-m", "Snapshot"]).run()?;
    Ok(format!("file://{}", path.display()))
}

fn run_main_job(sh: &Shell, outside: &Path, name: &str, source: &[&str]) -> Result<()> {
    cmd!(sh, "cargo install --quiet --debug --root {name} {source...}").run()?;
    let shown = cmd!(sh, "{outside}/{name}/bin/querybox 'title:dune AND (herbert OR'").read()?;
    ensure!(
        shown.contains("missing-operand") && shown.contains("_query_"),
        "the main job gave:\n{shown}"
    );
    println!("test package::the_main_job_runs_{name} ... ok");
    Ok(())
}

/// Runs the README's example in a new project, and the syntax crate alone in another.
fn use_as_dependency(sh: &Shell) -> Result<()> {
    let readme = sh.read_file(root().join("README.md"))?;
    let example = readme
        .split("```rust\n")
        .nth(1)
        .and_then(|block| block.split("```").next())
        .unwrap_or_default();
    let alone =
        "fn main() { assert_eq!(querybox_syntax::parse(\"a\").notation(), \"Query(String)\"); }";
    let project = ["--quiet", "--config", "patches.toml", "--manifest-path"];
    for (name, main) in [("querybox", example), ("querybox-syntax", alone)] {
        let manifest = format!(
            "[package]\nname = 'user'\nedition = '2024'\n\
             [dependencies]\n{name} = '{VERSION}'\n[workspace]\n"
        );
        sh.write_file(format!("uses-{name}/Cargo.toml"), manifest)?;
        sh.write_file(format!("uses-{name}/src/main.rs"), main)?;
        cmd!(sh, "cargo run {project...} uses-{name}/Cargo.toml").run()?;
        println!("test package::a_new_project_uses_{} ... ok", name.replace('-', "_"));
    }
    let used = cmd!(sh, "cargo tree {project...} uses-querybox-syntax/Cargo.toml").read()?;
    ensure!(
        !["solr", "serde", "clap"].iter().any(|name| used.contains(name)),
        "the syntax crate depends on too much:\n{used}"
    );
    Ok(())
}
