//! The checkout, and the outside programs that tasks need.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use xshell::Shell;

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask lies in the workspace")
}

pub fn target_dir() -> PathBuf {
    std::env::var_os("CARGO_TARGET_DIR")
        .map_or_else(|| root().join("target"), |dir| root().join(dir))
}

/// A shell in the root of the checkout.
pub fn shell() -> Result<Shell> {
    let sh = Shell::new()?;
    sh.change_dir(root());
    Ok(sh)
}

/// Fails, saying what to install, unless all of `programs` are on the path.
pub fn require(programs: &[&str], advice: &str) -> Result<()> {
    let path = std::env::var_os("PATH").unwrap_or_default();
    let is_found = |program: &str| {
        std::env::split_paths(&path).any(|dir| {
            ["", ".exe", ".cmd"]
                .iter()
                .any(|suffix| dir.join(format!("{program}{suffix}")).is_file())
        })
    };
    match programs.iter().find(|program| !is_found(program)) {
        Some(missing) => bail!("`{missing}` was not found: {advice}"),
        None => Ok(()),
    }
}

/// Whether `what` can run. A missing prerequisite skips it, or fails under `CI=true`.
pub fn can_run(what: &str, prerequisites: Result<()>) -> Result<bool> {
    match prerequisites {
        Ok(()) => Ok(true),
        Err(error) if std::env::var("CI").is_ok_and(|value| value == "true") => {
            Err(error.context(format!("{what} cannot run")))
        }
        Err(error) => {
            eprintln!("SKIPPED {what}: {error}");
            Ok(false)
        }
    }
}
