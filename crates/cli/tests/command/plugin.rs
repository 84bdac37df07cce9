//! The manual's walk-through, from a running core to the plugin, run as it is written.

use std::path::Path;
use std::process::Command;

use querybox_tests::http::{AGENT, json_in};
use querybox_tests::solr::Core;
use querybox_tests::{cloud, plugin_jar, read, solr_url};
use serde_json::json;

/// Runs the shell commands of a page in `folder`, and gives what they print.
fn follow(page: &str, folder: &Path, variables: &[(&str, &str)]) -> String {
    let page = read(page);
    let script: String =
        page.split("```sh").skip(1).filter_map(|block| block.split("```").next()).collect();
    let programs = Path::new(env!("CARGO_BIN_EXE_querybox")).parent().unwrap().display();
    let ran = Command::new("sh")
        .args(["-ec", &script])
        .current_dir(folder)
        .env("PATH", format!("{programs}:{}", std::env::var("PATH").unwrap()))
        .env("no_proxy", "*")
        .envs(variables.iter().copied())
        .output()
        .unwrap();
    let out = String::from_utf8_lossy(&ran.stdout).into_owned();
    assert!(ran.status.success(), "{out}{}", String::from_utf8_lossy(&ran.stderr));
    out
}

#[test]
#[ignore = "needs Solr, the plugin and curl"]
fn the_walk_through_switches_a_site_and_goes_back() {
    let (core, folder) = (Core::tuned(), tempfile::tempdir().unwrap());
    std::fs::copy(plugin_jar(), folder.path().join("querybox-solr.jar")).unwrap();
    let search = |text: &str| {
        core.ask(&json!({"params": {"q": text}}), "select").unwrap()["response"].take()
    };
    let before = ["dune", "frank herbert", "id:bee"].map(search);
    std::fs::write(folder.path().join("solr.log"), core.log()).unwrap();
    let (solr, core_dir) = (solr_url(), core.folder.to_str().unwrap());
    let variables =
        [("SOLR", &*solr), ("NAME", &core.name), ("CORE_DIR", core_dir), ("PARSER", "edismax")];
    let out = follow("docs/switching.md", folder.path(), &variables);
    for said in
        ["3 100.0%  Identical", "Passed on: 1.", "\"reading\":\"title:dune\"", "missing-operand"]
    {
        assert!(out.contains(said), "{said} is not in {out}");
    }
    assert!(
        std::fs::read_to_string(folder.path().join("report.html")).unwrap().contains("Identical")
    );
    assert_eq!(["dune", "frank herbert", "id:bee"].map(search), before);
    assert_eq!(core.raw("select", &json!({"q": "dune", "defType": "querybox"})).0, 400);
}

#[test]
#[ignore = "needs SolrCloud, the plugin and curl"]
fn the_steps_for_solrcloud_install_and_remove_it() {
    let (urls, folder) = (
        cloud::collection("manual", None, &[json!({"id": "1", "title": "Dune"})]),
        tempfile::tempdir().unwrap(),
    );
    std::fs::write(folder.path().join("site.toml"), "[default]\nqf = 'title'").unwrap();
    let variables = [
        ("SOLR", urls[0].trim_end_matches("/manual")),
        ("NAME", "manual"),
        ("CONFIGSET", "manual"),
    ];
    let out = follow("docs/installing.md", folder.path(), &variables);
    assert!(out.contains("\"taken\":\"plain\"") && out.contains("\"numFound\":1"), "{out}");
    let after = json_in(AGENT.get(format!("{}/select?defType=querybox", urls[1])).call());
    assert!(after.unwrap_err().contains("querybox"));
}
