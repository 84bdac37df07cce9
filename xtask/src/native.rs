//! Tests the Ruby gem and the Python package, installed outside the checkout as users get them.

use std::path::PathBuf;

use anyhow::Result;
use xshell::{Shell, cmd};

use crate::package::repository;
use crate::tools::{require, root, target_dir};

const PYTHON_TOOLS: [&str; 4] =
    ["maturin>=1.7,<2", "mypy>=1.10,<3", "ruff>=0.14,<1", "luqum==1.0.0"];

pub fn ruby_prerequisites() -> Result<()> {
    require(
        &["ruby", "gem", "bundle", "rubocop", "make", "git"],
        "install ruby, ruby-dev, ruby-bundler, rubocop and libclang-dev",
    )
}

pub fn python_prerequisites() -> Result<()> {
    require(&["python3", "git"], "install Python 3.10 or later, and git")
}

pub fn test_gem(sh: &Shell) -> Result<()> {
    cmd!(sh, "rubocop --cache false --format simple").run()?;
    let _exchanges = sh.push_env("QUERYBOX_TEST_EXCHANGES", exchanges(sh)?);
    let _build = sh.push_env("CARGO_TARGET_DIR", target_dir().join("native"));
    lint_crate(sh, "bindings/ruby/ext/Cargo.toml")?;
    let outside = sh.create_temp_dir()?;
    let (outside, tests) = (outside.path(), root().join("bindings/ruby/test"));
    let run_all = format!("Dir['{}/*_test.rb'].each {{ |file| require file }}", tests.display());
    cmd!(sh, "gem build --quiet querybox.gemspec --output {outside}/querybox.gem").run()?;
    let url = repository(sh, outside)?;
    let _outside = sh.push_dir(outside);

    cmd!(sh, "gem install --local --no-document --install-dir gems querybox.gem").run()?;
    cmd!(sh, "ruby -w -e {run_all}").env("GEM_HOME", outside.join("gems")).run()?;

    sh.write_file("Gemfile", format!("gem 'querybox', git: '{url}'\ngem 'minitest'\n"))?;
    let _gems = sh.push_env("GEM_HOME", outside.join("bundled"));
    cmd!(sh, "bundle install --quiet").run()?;
    Ok(cmd!(sh, "bundle exec ruby -e {run_all}").run()?)
}

pub fn test_wheel(sh: &Shell) -> Result<()> {
    let _exchanges = sh.push_env("QUERYBOX_TEST_EXCHANGES", exchanges(sh)?);
    let _build = sh.push_env("CARGO_TARGET_DIR", target_dir().join("native"));
    lint_crate(sh, "bindings/python/Cargo.toml")?;
    lint_python(sh, "bindings/python", &["querybox", "bench.py"])?;
    let outside = sh.create_temp_dir()?;
    let (outside, tests) = (outside.path(), root().join("bindings/python/tests"));
    let wheel = build_wheel(sh)?.display().to_string();
    let from_git = format!("git+{}#subdirectory=bindings/python", repository(sh, outside)?);
    let _outside = sh.push_dir(outside);
    for (name, source) in [("from_wheel", wheel), ("from_git", from_git)] {
        cmd!(sh, "python3 -m venv {name}").run()?;
        cmd!(sh, "{outside}/{name}/bin/pip install --quiet --disable-pip-version-check {source}")
            .run()?;
        cmd!(sh, "{outside}/{name}/bin/python -B -m unittest discover --verbose --start-directory {tests}").run()?;
    }
    Ok(())
}

/// Times the wheel beside luqum on the files of queries in `sets`.
pub fn bench_wheel(sh: &Shell, sets: &[PathBuf]) -> Result<()> {
    let (tools, wheel) = (python_tools(sh)?, build_wheel(sh)?);
    cmd!(sh, "{tools}/pip install --quiet --disable-pip-version-check --force-reinstall {wheel}")
        .quiet()
        .run()?;
    // `-I` keeps the script's own folder, which lacks the native part, off the path.
    Ok(cmd!(sh, "{tools}/python -I bindings/python/bench.py {sets...}").quiet().run()?)
}

pub fn build_wheel(sh: &Shell) -> Result<PathBuf> {
    let (tools, wheels) = (python_tools(sh)?, target_dir().join("wheels"));
    sh.remove_path(&wheels)?;
    let _package = sh.push_dir(root().join("bindings/python"));
    cmd!(sh, "{tools}/maturin build --quiet --release --locked --out {wheels}")
        .env("CARGO_TARGET_DIR", target_dir().join("native"))
        .run()?;
    Ok(sh.read_dir(wheels)?.remove(0))
}

/// The folder of programs of a virtual environment that has [`PYTHON_TOOLS`].
fn python_tools(sh: &Shell) -> Result<PathBuf> {
    virtual_environment(sh, "venv", &PYTHON_TOOLS)
}

/// Lints all in `folder`, and checks the types of its `sources`.
pub fn lint_python(sh: &Shell, folder: &str, sources: &[&str]) -> Result<()> {
    let (tools, _folder) = (python_tools(sh)?, sh.push_dir(folder));
    cmd!(sh, "{tools}/ruff format --check").run()?;
    cmd!(sh, "{tools}/ruff check").run()?;
    Ok(cmd!(sh, "{tools}/mypy {sources...}").run()?)
}

/// The folder of programs of the virtual environment `name`, which has `packages`.
pub fn virtual_environment(sh: &Shell, name: &str, packages: &[&str]) -> Result<PathBuf> {
    let home = target_dir().join(name);
    let (installed, wanted) = (home.join("installed"), packages.join(" "));
    if sh.read_file(&installed).ok().as_ref() != Some(&wanted) {
        cmd!(sh, "python3 -m venv --clear {home}").run()?;
        cmd!(sh, "{home}/bin/pip install --quiet --disable-pip-version-check {packages...}")
            .run()?;
        sh.write_file(installed, wanted)?;
    }
    Ok(home.join("bin"))
}

fn lint_crate(sh: &Shell, manifest: &str) -> Result<()> {
    cmd!(sh, "cargo fmt --check --manifest-path {manifest}").run()?;
    Ok(cmd!(sh, "cargo clippy --quiet --locked --manifest-path {manifest} -- -D warnings").run()?)
}

/// Writes a file in which each of some seeded requests is followed by the command's answer.
fn exchanges(sh: &Shell) -> Result<PathBuf> {
    cmd!(sh, "cargo build --quiet --profile test --workspace --bins --examples").run()?;
    let (built, path) = (target_dir().join("debug"), target_dir().join("exchanges.jsonl"));
    let requests = cmd!(sh, "{built}/examples/requests").read()?;
    let answers = cmd!(sh, "{built}/querybox --config test-data/stored/config.toml batch")
        .stdin(&requests)
        .read()?;
    let pairs = requests
        .lines()
        .zip(answers.lines())
        .map(|(request, answer)| format!("{request}\n{answer}\n"));
    sh.write_file(&path, pairs.collect::<String>())?;
    Ok(path)
}
