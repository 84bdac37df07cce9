//! Builds the Solr plugin's jar, and tests it.

use std::path::{Path, PathBuf};

use anyhow::Result;
use xshell::{Shell, cmd};

use crate::tools::{require, root, target_dir};
use crate::wasm::{self, Module};
use crate::{server, solr};

/// How tests learn the path of the jar.
pub const JAR_VARIABLE: &str = "QUERYBOX_TEST_PLUGIN";

const JAVAC: [&str; 4] = ["--release", "17", "-Xlint:all,-path,-processing,-classfile", "-Werror"];

pub fn prerequisites(sh: &Shell) -> Result<()> {
    require(&["javac", "jar", "mvn"], "install a JDK (17 or later) and Maven")?;
    wasm::prerequisites(sh)
}

/// Builds `target/plugin/querybox-solr.jar`, and gives its path.
pub fn build(sh: &Shell) -> Result<PathBuf> {
    prerequisites(sh)?;
    let (source, out) = (root().join("bindings/solr"), target_dir().join("plugin"));
    let (chicory, solr, module) = (
        server::jars(sh, &source, "chicory-1.7.5")?,
        solr::jars(sh)?,
        wasm::compile(sh, Module::Plugin)?,
    );
    sh.remove_path(&out)?;
    let (classes, generated) =
        (sh.create_dir(out.join("classes"))?, sh.create_dir(out.join("generated"))?);
    let (tools, runtime) = (
        chicory.join("*"),
        ["runtime", "wasm"].map(|name| chicory.join(format!("{name}-1.7.5.jar"))),
    );
    cmd!(sh, "javac {JAVAC...} -cp {tools} -d {out}/tools {source}/Build.java").quiet().run()?;
    let path = class_path(&[&tools, &out.join("tools")])?;
    cmd!(sh, "java -cp {path} Build {module} {classes} {generated} {runtime...}").quiet().run()?;
    let (path, sources) =
        (class_path(&[&classes, &solr.join("*")])?, sh.read_dir(source.join("src/querybox/solr"))?);
    cmd!(sh, "javac --release 17 -proc:none -cp {classes} -d {classes} {generated}/querybox/solr/Compiled.java").quiet().run()?;
    cmd!(sh, "javac {JAVAC...} -proc:none -cp {path} -d {classes} {sources...}").quiet().run()?;
    sh.write_file(
        classes.join("META-INF/LICENSE"),
        sh.read_file("LICENSE")? + &sh.read_file(source.join("NOTICE"))?,
    )?;
    let jar = out.join("querybox-solr.jar");
    let manifest = out.join("MANIFEST.MF");
    let version = env!("CARGO_PKG_VERSION");
    sh.write_file(
        &manifest,
        format!("Implementation-Title: querybox-solr\nImplementation-Version: {version}\n"),
    )?;
    cmd!(sh, "jar --create --file {jar} --manifest {manifest} -C {classes} .").quiet().run()?;
    println!("{} is built.", jar.display());
    Ok(jar)
}

/// Builds the plugin, and what its tests run it with.
pub fn build_for_tests(sh: &Shell) -> Result<PathBuf> {
    let (jar, tools) = (build(sh)?, target_dir().join("plugin/tools"));
    cmd!(sh, "javac {JAVAC...} -cp {jar} -d {tools} bindings/solr/test/Soak.java").quiet().run()?;
    Ok(jar)
}

/// Compiles the engines' launchers, only to lint them.
pub fn lint_launchers(sh: &Shell) -> Result<()> {
    let out = sh.create_temp_dir()?;
    let (solr, opensearch) = (solr::jars(sh)?, crate::opensearch::jars(sh)?);
    for (engine, jars) in [("solr", &solr), ("zookeeper", &solr), ("opensearch", &opensearch)] {
        let (out, path) = (out.path(), jars.join("*"));
        cmd!(
            sh,
            "javac {JAVAC...} -proc:none -cp {path} -d {out} test-data/{engine}/Launcher.java"
        )
        .quiet()
        .run()?;
    }
    Ok(())
}

fn class_path(parts: &[&Path]) -> Result<std::ffi::OsString> {
    Ok(std::env::join_paths(parts)?)
}
