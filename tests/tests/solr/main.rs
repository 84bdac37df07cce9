//! The tests on a real Solr, which `cargo xtask test` starts. Without one they are skipped.

mod acceptance;
mod differential;
mod limits;
mod querysets;
mod robustness;
mod searches;

use querybox_tests::solr::{Core, Ids, setups};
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
fn assert_hits(core: &Core, toml: &str, cases: &[(Value, &str)]) {
    let mut failures = Vec::new();
    for setup in setups(toml) {
        for (request, ids) in cases {
            let hits = core.hits(&setup.querybox, request, setup.handler);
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
