//! The manual's walk-through, from a running core to the plugin, run as it is written.

use std::path::Path;
use std::process::Command;

use querybox_tests::solr::Core;
use querybox_tests::{plugin_jar, read, solr_url};

#[test]
#[ignore = "needs Solr, the plugin and curl"]
fn the_walk_through_switches_a_site() {
    let page = read("docs/switching.md");
    let script: String =
        page.split("```sh").skip(1).filter_map(|it| it.split("```").next()).collect();
    let (core, folder) = (Core::tuned(), tempfile::tempdir().unwrap());
    std::fs::copy(plugin_jar(), folder.path().join("querybox-solr.jar")).unwrap();
    std::fs::write(folder.path().join("queries.txt"), "dune\nfrank herbert\n").unwrap();
    let programs = Path::new(env!("CARGO_BIN_EXE_querybox")).parent().unwrap().display();
    let ran = Command::new("sh")
        .args(["-ec", &script])
        .current_dir(&folder)
        .env("PATH", format!("{programs}:{}", std::env::var("PATH").unwrap()))
        .envs([("SOLR", &*solr_url()), ("NAME", &core.name), ("no_proxy", "*")])
        .env("CORE_DIR", &core.folder)
        .output()
        .unwrap();
    let out = String::from_utf8_lossy(&ran.stdout);
    assert!(ran.status.success(), "{out}{}", String::from_utf8_lossy(&ran.stderr));
    for said in ["2 100.0%  Identical", "\"reading\":\"title:dune\"", "missing-operand"] {
        assert!(out.contains(said), "{said} is not in {out}");
    }
    assert!(
        std::fs::read_to_string(folder.path().join("report.html")).unwrap().contains("Identical")
    );
}
