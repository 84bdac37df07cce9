//! A whole CKAN with the extension, on PostgreSQL, Redis and the Solr plugin.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use xshell::{Shell, cmd};

use crate::native::{lint_python, virtual_environment};
use crate::package::repository;
use crate::tools::{require, target_dir};
use crate::{plugin, solr, web};

const CKAN: &str = "ckan[requirements]==2.12.*";

pub fn prerequisites(sh: &Shell) -> Result<()> {
    require(&["python3", "git", "redis-server"], "install Python 3.10 or later, git and Redis")?;
    let has_postgres = Path::new("/usr/lib/postgresql").is_dir();
    ensure!(
        has_postgres || require(&["initdb"], "").is_ok(),
        "PostgreSQL was not found: install it"
    );
    web::prerequisites(sh)?;
    web::browser()?;
    plugin::prerequisites(sh)
}

/// Serves it until interrupted.
pub fn run(sh: &Shell, port: u16) -> Result<()> {
    prerequisites(sh)?;
    let (python, jar, solr) = (install(sh)?, plugin::build(sh)?, solr::start(sh, 0, None)?);
    let (port, url) = (port.to_string(), &solr.url);
    Ok(cmd!(sh, "{python} -B bindings/ckan/demo.py {port} {url} {jar}").quiet().run()?)
}

/// Drives it on a Solr of its own, and then replays the log that this has left.
pub fn test(sh: &Shell, jar: &Path) -> Result<()> {
    lint_python(sh, "bindings/ckan", &["ckanext", "demo.py"])?;
    let (python, solr) = (install(sh)?, solr::start(sh, 0, None)?);
    cmd!(sh, "cargo build --quiet --profile test --workspace --bins").run()?;
    cmd!(sh, "{python} -B -m unittest discover --verbose --start-directory bindings/ckan/tests")
        .env(solr::URL_VARIABLE, &solr.url)
        .env(plugin::JAR_VARIABLE, jar)
        .env("QUERYBOX_COMMAND", target_dir().join("debug/querybox"))
        .run()?;
    Ok(())
}

/// Builds the box, and gives a Python that has CKAN, and the extension as a site gets it from a git URL.
fn install(sh: &Shell) -> Result<PathBuf> {
    web::build(sh)?;
    let programs = virtual_environment(sh, "ckan", &[CKAN])?;
    let outside = sh.create_temp_dir()?;
    let source = format!("git+{}#subdirectory=bindings/ckan", repository(sh, outside.path())?);
    cmd!(
        sh,
        "{programs}/pip install --quiet --disable-pip-version-check --force-reinstall {source}"
    )
    .run()?;
    Ok(programs.join("python"))
}
