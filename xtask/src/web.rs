//! Builds the WebAssembly module and the npm package, and serves the playground.

use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::Result;
use xshell::{Shell, cmd};

use crate::solr;
use crate::tools::{can_run, require, root, target_dir};
use crate::wasm::{self, Module};

pub fn prerequisites(sh: &Shell) -> Result<()> {
    require(&["node", "npm"], "install Node.js 20.16 or later")?;
    wasm::prerequisites(sh)
}

/// Shrinking the modules takes minutes, so a run builds them once.
pub fn build(sh: &Shell) -> Result<()> {
    static IS_BUILT: AtomicBool = AtomicBool::new(false);
    prerequisites(sh)?;
    if IS_BUILT.swap(true, Ordering::Relaxed) {
        return Ok(());
    }
    for module in [Module::Whole, Module::BoxOnly] {
        let mut bindgen = wasm_bindgen_cli_support::Bindgen::new();
        let name = if module == Module::Whole { "querybox" } else { "query-box" };
        bindgen
            .input_path(wasm::compile(sh, module)?)
            .web(true)?
            .typescript(true)
            .omit_default_module_path(true)
            .out_name(name);
        bindgen.generate(root().join("web/generated"))?;
    }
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
    for (variable, program) in [("CHROMIUM", "chromium"), ("FIREFOX", "firefox-esr")] {
        if std::env::var_os(variable).is_none() {
            require(&[program], &format!("install it, or set {variable} to that browser's path"))?;
        }
    }
    Ok(())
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
