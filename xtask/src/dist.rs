//! Builds the files of a release into `target/dist`, and tries each outside the checkout.

use std::env::consts::{ARCH, OS};
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use xshell::{Shell, cmd};

use crate::tools::{require, root, target_dir};
use crate::{native, plugin, solr, web};

const VERSION: &str = env!("CARGO_PKG_VERSION");
const CHECKSUMS: &str = "SHA256SUMS";

pub fn prerequisites(sh: &Shell) -> Result<()> {
    require(&["tar", "sha256sum", "gem"], "install tar, coreutils and Ruby")?;
    native::python_prerequisites()?;
    plugin::prerequisites(sh)?;
    web::prerequisites(sh)
}

/// Gives the folder.
pub fn build(sh: &Shell) -> Result<PathBuf> {
    prerequisites(sh)?;
    let out = target_dir().join("dist");
    sh.remove_path(&out)?;
    sh.create_dir(&out)?;
    sh.copy_file(plugin::build(sh)?, out.join(format!("querybox-solr-{VERSION}.jar")))?;
    pack_command(sh, &out)?;
    sh.copy_file(native::build_wheel(sh)?, &out)?;
    cmd!(sh, "gem build --quiet querybox.gemspec").run()?;
    for gem in named(sh, root(), ".gem")? {
        sh.copy_file(&gem, &out)?;
        sh.remove_path(gem)?;
    }
    pack_web(sh, &out)?;

    // Each packager has named its file for the version in its own manifest.
    let _out = sh.push_dir(&out);
    let files = sh.read_dir(".")?;
    let names: Vec<_> = files.iter().filter_map(|file| file.file_name()?.to_str()).collect();
    let stray = names.iter().find(|name| !name.contains(&format!("-{VERSION}")));
    ensure!(stray.is_none(), "{} does not have the version {VERSION}", stray.unwrap_or(&""));
    sh.write_file(CHECKSUMS, cmd!(sh, "sha256sum {names...}").read()? + "\n")?;
    println!("The release is in {}.", out.display());
    Ok(out)
}

fn pack_command(sh: &Shell, out: &Path) -> Result<()> {
    cmd!(sh, "cargo build --quiet --release --locked --package querybox-cli").run()?;
    let (built, root) = (target_dir().join("release"), root());
    let archive = out.join(format!("querybox-{VERSION}-{OS}-{ARCH}.tar.gz"));
    Ok(cmd!(sh, "tar -czf {archive} -C {built} querybox -C {root} LICENSE").run()?)
}

/// The npm package, and the files that a page with one script tag needs.
fn pack_web(sh: &Shell, out: &Path) -> Result<()> {
    web::build(sh)?;
    let _web = sh.push_dir("web");
    cmd!(sh, "npm pack --silent --pack-destination {out}").run()?;
    let built = sh.read_dir("dist")?;
    let names = built.iter().filter_map(|file| file.file_name()?.to_str());
    let files = names.filter(|name| name.starts_with("query") || *name == "LICENSE");
    Ok(cmd!(sh, "tar -czf {out}/query-box-{VERSION}.tar.gz -C dist {files...}").run()?)
}

fn named(sh: &Shell, folder: &Path, ending: &str) -> Result<Vec<PathBuf>> {
    let files = sh.read_dir(folder)?.into_iter();
    Ok(files.filter(|file| file.to_string_lossy().ends_with(ending)).collect())
}

/// Installs each file as a site would, and runs its main job.
pub fn test(sh: &Shell) -> Result<()> {
    let (out, outside) = (build(sh)?, sh.create_temp_dir()?);
    let (outside, solr) = (outside.path(), solr::start(sh, 0, None)?);
    let (url, root) = (&solr.url, root());
    let says = |name: &str, said: String, expected: &str| {
        ensure!(said.contains(expected), "the {name} gave:\n{said}");
        println!("test dist::the_{name}_does_its_job ... ok");
        Ok(())
    };
    let plugin_test = cmd!(sh, "cargo test --workspace --test engines -- --ignored a_link_adds")
        .env(plugin::JAR_VARIABLE, out.join(format!("querybox-solr-{VERSION}.jar")))
        .env(solr::URL_VARIABLE, url);
    says("jar", plugin_test.read()?, " 1 passed")?;
    {
        let _out = sh.push_dir(&out);
        cmd!(sh, "sha256sum --check --quiet {CHECKSUMS}").run()?;
    }

    let _outside = sh.push_dir(outside);
    for archive in named(sh, &out, ".tar.gz")? {
        cmd!(sh, "tar -xzf {archive}").run()?;
    }
    says(
        "command",
        cmd!(sh, "{outside}/querybox search --url {url}/catalog dune").read()?,
        "6 hits",
    )?;
    says("box", cmd!(sh, "node {root}/web/test/applications/box.js {outside}").read()?, "ti:dune")?;

    let (wheel, script) = (
        named(sh, &out, ".whl")?,
        "import querybox; print(querybox.Querybox().read('ti:a').canonical)",
    );
    cmd!(sh, "python3 -m venv venv").run()?;
    cmd!(sh, "{outside}/venv/bin/pip install --quiet --disable-pip-version-check {wheel...}")
        .run()?;
    says("wheel", cmd!(sh, "{outside}/venv/bin/python -I -c {script}").read()?, "title:a")?;

    let (gem, script) = (named(sh, &out, ".gem")?, "puts Querybox.new.read('ti:a').canonical");
    let _build = sh.push_env("CARGO_TARGET_DIR", target_dir().join("native"));
    let _gems = sh.push_env("GEM_HOME", outside.join("gems"));
    cmd!(sh, "gem install --local --no-document {gem...}").run()?;
    says("gem", cmd!(sh, "ruby -rquerybox -e {script}").read()?, "title:a")?;

    let script = "import { Querybox } from '@querybox/web'; console.log((await Querybox.load()).answer({ query: 'ti:a' }).reading)";
    let tarball = named(sh, &out, ".tgz")?;
    cmd!(sh, "npm install --silent --no-audit --no-fund --prefix . {tarball...}").run()?;
    says("npm_package", cmd!(sh, "node --input-type=module -e {script}").read()?, "title:a")
}
