//! What the tests, the benchmarks and the fuzz targets share.

pub mod cloud;
pub mod engine;
pub mod generate;
pub mod http;
pub mod invariants;
pub mod nested;
pub mod opensearch;
pub mod peers;
pub mod solr;
pub mod truth;

use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use querybox::Querybox;
use serde_json::Value;

/// A configuration that uses every table and key.
pub const FULL_CONFIG: &str = include_str!("../../test-data/stored/config.toml");

/// [`FULL_CONFIG`] under each precedence, the first as it stands. The others have no Solr `params`,
/// so OpenSearch can use them, and the last reads ISBNs.
pub static ENGINES: LazyLock<[Querybox; 3]> = LazyLock::new(|| {
    let portable = portable_config();
    let lifting = portable
        .replace("lift-not = false", "lift-not = true")
        .replace("\"edismax\"", "\"dismax\"");
    let and_first = portable
        .replace("or-first", "and-first")
        .replace("100%", "1")
        .replace("[fields.isbn]", "[fields.isbn]\nidentifier = 'isbn'");
    [FULL_CONFIG, &lifting, &and_first].map(|toml| Querybox::from_toml(toml).unwrap())
});

/// [`FULL_CONFIG`] without the keys that OpenSearch has no counterpart for.
pub fn portable_config() -> String {
    FULL_CONFIG
        .lines()
        .filter(|line| !line.starts_with("params = "))
        .flat_map(|line| [line, "\n"])
        .collect()
}

/// A path from the root of the checkout.
pub fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path)
}

/// The text of a file, by its path from the root of the checkout.
pub fn read(path: &str) -> String {
    std::fs::read_to_string(project(path))
        .unwrap_or_else(|error| panic!("cannot read {path}: {error}"))
}

/// The text of a file in the `shared` folder beside the checkout. A test that calls this has `shared` in its name.
pub fn shared(path: &str) -> String {
    read(&format!("../shared/{path}"))
}

/// The same, or what `otherwise` gives where there is no such folder.
pub fn shared_or(path: &str, otherwise: impl FnOnce() -> String) -> String {
    if project("../shared").is_dir() { shared(path) } else { otherwise() }
}

/// The URL of the Solr that `cargo xtask test` has started.
pub fn solr_url() -> String {
    std::env::var("QUERYBOX_TEST_SOLR")
        .expect("this test needs the Solr that `cargo xtask test` starts")
}

/// The URL of the OpenSearch that `cargo xtask test` has started.
pub fn opensearch_url() -> String {
    std::env::var("QUERYBOX_TEST_OPENSEARCH")
        .expect("this test needs the node that `cargo xtask test` starts")
}

/// The jar that `cargo xtask test` has built.
pub fn plugin_jar() -> PathBuf {
    std::env::var_os("QUERYBOX_TEST_PLUGIN")
        .expect("this test needs the jar that `cargo xtask test` builds")
        .into()
}

/// Each line of `text` as JSON.
pub fn json_lines(text: &str) -> Vec<Value> {
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

/// The protocol's answer to `request`.
pub fn ask(querybox: &Querybox, request: &Value) -> Value {
    serde_json::from_str(&querybox.answer(&request.to_string()).json).unwrap()
}

#[cfg(doctest)]
#[doc = include_str!("../../docs/library.md")]
struct LibraryPage;
