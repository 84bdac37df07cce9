//! What the tests, the benchmarks and the fuzz targets share.

pub mod generate;
pub mod invariants;
pub mod solr;
pub mod truth;

use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use querybox::Querybox;
use serde_json::Value;

/// A configuration that uses every table and key.
pub const FULL_CONFIG: &str = include_str!("../../test-data/stored/config.toml");

/// [`FULL_CONFIG`] under each precedence, the first as it stands.
pub static ENGINES: LazyLock<[Querybox; 3]> = LazyLock::new(|| {
    let lifting = FULL_CONFIG
        .replace("lift-not = false", "lift-not = true")
        .replace("\"edismax\"", "\"dismax\"");
    let and_first = FULL_CONFIG.replace("or-first", "and-first").replace("100%", "1");
    [FULL_CONFIG, &lifting, &and_first].map(|toml| Querybox::from_toml(toml).unwrap())
});

/// A path from the root of the checkout.
pub fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path)
}

/// The text of a file in the `shared` folder beside the checkout, if that is there.
pub fn shared(path: &str) -> Option<String> {
    let folder = project("../shared");
    if !folder.is_dir() {
        eprintln!("skipped: there is no shared folder beside the checkout");
        return None;
    }
    Some(std::fs::read_to_string(folder.join(path)).unwrap())
}

/// The URL of the Solr that `cargo xtask test` has started, if it has.
pub fn solr_url() -> Option<String> {
    let url = std::env::var("QUERYBOX_TEST_SOLR").ok();
    if url.is_none() {
        eprintln!("skipped: this test needs the Solr that `cargo xtask test` starts");
    }
    url
}

/// Each line of `text` as JSON.
pub fn json_lines(text: &str) -> Vec<Value> {
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

/// The protocol's answer to `request`.
pub fn ask(querybox: &Querybox, request: &Value) -> Value {
    serde_json::from_str(&querybox.answer(&request.to_string()).json).unwrap()
}
