//! Prints seeded requests, by which the bindings are held equal to the command.

use fastrand::Rng;
use querybox_tests::generate::jumble;
use querybox_tests::truth::Query;
use serde_json::json;

fn main() {
    for seed in 0..3000 {
        let rng = &mut Rng::with_seed(seed);
        let query = if rng.bool() { jumble(rng, 10) } else { Query::random(rng, 2).text() };
        let style = ["nested", "inline", "json", "handler"][rng.usize(..4)];
        let locale = ["en", "sv", "de", "fr", "es"][rng.usize(..5)];
        let parts = [
            "tree",
            "reading",
            "diagnostics",
            "highlights",
            "explanation",
            "meaning",
            "solr",
            "fallback",
        ];
        println!(
            "{}",
            json!({"id": seed, "query": query, "style": style, "locale": locale, "parts": parts})
        );
    }
}
