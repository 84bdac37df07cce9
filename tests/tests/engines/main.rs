//! The tests on a real Solr and a real OpenSearch, which `cargo xtask test` starts. Without them they are ignored.

/// Makes a test for each engine of a function that takes the engine.
macro_rules! on_both_engines {
    ($($name:ident),* $(,)?) => {$(
        mod $name {
            use querybox_tests::engine::Engine;

            #[test]
            #[ignore = "needs Solr"]
            fn on_solr() {
                super::$name(Engine::Solr);
            }

            #[test]
            #[ignore = "needs OpenSearch"]
            fn on_opensearch() {
                super::$name(Engine::OpenSearch);
            }
        }
    )*};
}

mod acceptance;
mod alternatives;
mod applications;
mod cases;
mod cloud;
mod differential;
mod forms;
mod limits;
mod lists;
mod nested;
mod plugin;
mod querysets;
mod right_hits;
mod robustness;
mod searches;
mod sites;

use querybox_tests::engine::{Catalogue, Engine, Ids};
use serde_json::Value;

/// Fails with the shortest few of `failures`, if there are any.
#[track_caller]
fn assert_none(mut failures: Vec<String>) {
    failures.sort_by_key(String::len);
    assert!(
        failures.is_empty(),
        "{} failed:\n{}",
        failures.len(),
        failures[..failures.len().min(12)].join("\n")
    );
}

/// Checks that each request finds exactly its ids, in every set-up of `toml`.
#[track_caller]
fn assert_hits(catalogue: &Catalogue, toml: &str, cases: &[(Value, &str)]) {
    let mut failures = Vec::new();
    for setup in catalogue.setups(toml) {
        for (request, ids) in cases {
            let hits = setup.hits(request);
            if hits != Ok(ids.split_whitespace().map(String::from).collect::<Ids>()) {
                failures.push(format!(
                    "{}: {:.200} found {hits:?}, not {ids:?}",
                    setup.name,
                    request.to_string()
                ));
            }
        }
    }
    assert_none(failures);
}

/// The configuration with every key, less those that OpenSearch has no counterpart for.
fn full_config(engine: Engine) -> String {
    match engine {
        Engine::Solr => querybox_tests::FULL_CONFIG.to_owned(),
        Engine::OpenSearch => querybox_tests::portable_config(),
    }
}
