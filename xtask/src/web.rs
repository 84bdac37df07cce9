//! Builds the WebAssembly module and the npm package, and serves the playground.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use xshell::{Shell, cmd};

use crate::solr;
use crate::tools::{can_run, require, root, target_dir};

const TARGET: &str = "wasm32-unknown-unknown";
const DEBIAN_SOURCES: &str = "/usr/lib/rustlib/src/rust/library";

pub fn prerequisites(sh: &Shell) -> Result<()> {
    require(&["node", "npm"], "install Node.js 20.16 or later")?;
    ensure!(
        has_rustup_target(sh)? || Path::new(DEBIAN_SOURCES).exists(),
        "no compiler for WebAssembly: run `rustup target add {TARGET}`, or install Debian's rustc-web, cargo-web and rust-web-src"
    );
    Ok(())
}

pub fn build(sh: &Shell) -> Result<()> {
    prerequisites(sh)?;
    let mut bindgen = wasm_bindgen_cli_support::Bindgen::new();
    bindgen
        .input_path(compile(sh)?)
        .web(true)?
        .typescript(true)
        .omit_default_module_path(true)
        .out_name("querybox");
    bindgen.generate(root().join("web/generated"))?;
    install(sh)?;
    let _web = sh.push_dir("web");
    Ok(cmd!(sh, "npm run --silent build").run()?)
}

pub fn test(sh: &Shell) -> Result<()> {
    build(sh)?;
    // The tests hold the module's answers against the native command's.
    cmd!(sh, "cargo build --quiet --package querybox-cli").run()?;
    let _command = sh.push_env("QUERYBOX_COMMAND", target_dir().join("debug/querybox"));
    let _web = sh.push_dir("web");
    cmd!(sh, "npm run --silent lint").run()?;
    cmd!(sh, "npm run --silent test:node").run()?;
    if can_run("the browser tests", browser())? {
        cmd!(sh, "npm run --silent test:browser").run()?;
    }
    Ok(())
}

pub fn browser() -> Result<()> {
    match std::env::var_os("CHROMIUM") {
        Some(_) => Ok(()),
        None => require(&["chromium"], "install Chromium, or set CHROMIUM to a browser's path"),
    }
}

pub fn playground(sh: &Shell, port: u16) -> Result<()> {
    build(sh)?;
    let available = crate::server::prerequisites()
        .inspect_err(|error| eprintln!("The playground will show no hits, for {error}"));
    let solr = available.ok().map(|()| solr::start(sh, 0, None)).transpose()?;
    let (port, core) =
        (port.to_string(), solr.as_ref().map(|solr| format!("{}/catalog", solr.url)));
    Ok(cmd!(sh, "node web/dist/tools/serve.js {port} {core...}").quiet().run()?)
}

/// Installs the npm dependencies, unless those of this lock file are there.
fn install(sh: &Shell) -> Result<()> {
    let _web = sh.push_dir("web");
    let (lock, installed) = (sh.read_file("package-lock.json")?, "node_modules/.installed-lock");
    if sh.read_file(installed).ok().as_ref() != Some(&lock) {
        cmd!(sh, "npm ci --no-audit --no-fund").run()?;
        sh.write_file(installed, lock)?;
    }
    Ok(())
}

/// Compiles the module with rustup's target, or else with Debian's compiler and library sources.
fn compile(sh: &Shell) -> Result<PathBuf> {
    let dir = target_dir().join("web");
    let build =
        ["build", "--quiet", "--package", "querybox-wasm", "--profile", "wasm", "--target", TARGET];
    if has_rustup_target(sh)? {
        cmd!(sh, "cargo {build...} --target-dir {dir}").run()?;
    } else {
        let libraries = PathBuf::from(cmd!(sh, "rustc --print target-libdir").read()?);
        let linker = libraries.parent().context("rustc has no sysroot")?.join("bin/rust-lld");
        let std = ["-Zbuild-std=std,panic_abort", "-Zbuild-std-features=optimize_for_size"];
        cmd!(sh, "/usr/bin/cargo {build...} --target-dir {dir} {std...}")
            .env("RUSTC", "/usr/bin/rustc")
            .env("RUSTC_BOOTSTRAP", "1")
            .env(
                "CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS",
                "-Zunstable-options -Cpanic=immediate-abort",
            )
            .env("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER", linker)
            .run()?;
    }
    Ok(dir.join(TARGET).join("wasm/querybox_wasm.wasm"))
}

fn has_rustup_target(sh: &Shell) -> Result<bool> {
    Ok(Path::new(&cmd!(sh, "rustc --print target-libdir --target {TARGET}").read()?).exists())
}
