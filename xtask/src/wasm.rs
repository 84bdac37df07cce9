//! Compiles to WebAssembly, with Debian's compiler and library sources or else with rustup's target.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use xshell::{Shell, cmd};

use crate::tools::target_dir;

const TARGET: &str = "wasm32-unknown-unknown";
const DEBIAN_SOURCES: &str = "/usr/lib/rustlib/src/rust/library";

/// In the plugin each function becomes a Java method, and the JVM never compiles one of more than
/// 8,000 bytes. LLVM gives a fixed bonus for inlining a function that has one caller. With all its
/// other costs scaled up, that bonus no longer makes huge functions, and a call takes half the time.
const SHORT_FUNCTIONS: &str = "-Cllvm-args=-inline-instr-cost=250 -Cllvm-args=-inline-call-penalty=1250 -Cllvm-args=-inline-threshold=5000";

/// For the browser, with Debian's compiler. A value is copied by one instruction and not word by word,
/// which makes a module 4% smaller. Loops are not strength-reduced, which saves another 0.4%. `{:?}`
/// prints nothing, so Unicode's table of printable characters goes.
const SMALL: &str = "-Cllvm-args=-max-store-memcpy=1 -Cllvm-args=-disable-lsr -Zfmt-debug=none";

#[derive(Clone, Copy, PartialEq)]
pub enum Module {
    /// The npm package's, with every part of the protocol.
    Whole,
    /// The search box's, with only what it draws.
    BoxOnly,
    /// The Solr plugin's.
    Plugin,
}

pub fn prerequisites(sh: &Shell) -> Result<()> {
    ensure!(
        has_rustup_target(sh)? || Path::new(DEBIAN_SOURCES).exists(),
        "no compiler for WebAssembly: run `rustup target add {TARGET}`, or install Debian's rustc-web, cargo-web and rust-web-src"
    );
    Ok(())
}

pub fn compile(sh: &Shell, module: Module) -> Result<PathBuf> {
    let (dir, package, flags) = match module {
        Module::Whole => ("web", "querybox-wasm", "--cfg querybox_browser"),
        Module::BoxOnly => {
            ("web-box", "querybox-wasm", "--cfg querybox_browser --cfg querybox_box_only")
        }
        Module::Plugin => ("jvm", "querybox-jvm", SHORT_FUNCTIONS),
    };
    let dir = target_dir().join(dir);
    let build = ["build", "--quiet", "--package", package, "--profile", "wasm", "--target", TARGET];
    let variable = "CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS";
    if !Path::new(DEBIAN_SOURCES).exists() {
        cmd!(sh, "cargo {build...} --target-dir {dir}").env(variable, flags).run()?;
    } else {
        let libraries = PathBuf::from(cmd!(sh, "rustc --print target-libdir").read()?);
        let linker = libraries.parent().context("rustc has no sysroot")?.join("bin/rust-lld");
        let small = if module == Module::Plugin { "" } else { SMALL };
        let std = ["-Zbuild-std=std,panic_abort", "-Zbuild-std-features=optimize_for_size"];
        cmd!(sh, "/usr/bin/cargo {build...} --target-dir {dir} {std...}")
            .env("RUSTC", "/usr/bin/rustc")
            .env("RUSTC_BOOTSTRAP", "1")
            .env(variable, format!("-Zunstable-options -Cpanic=immediate-abort {flags} {small}"))
            .env("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER", linker)
            .run()?;
    }
    Ok(dir.join(TARGET).join(format!("wasm/{}.wasm", package.replace('-', "_"))))
}

fn has_rustup_target(sh: &Shell) -> Result<bool> {
    Ok(Path::new(&cmd!(sh, "rustc --print target-libdir --target {TARGET}").read()?).exists())
}
