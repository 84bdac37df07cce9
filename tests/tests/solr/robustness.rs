//! Whatever is typed, Solr accepts the request, and it stays inside the configuration.

use fastrand::Rng;
use querybox_tests::generate::{HOSTILE, any_text, jumble, run_of};
use querybox_tests::solr::{Core, setups};
use querybox_tests::{ENGINES, FULL_CONFIG, ask};
use serde_json::json;

use crate::assert_none;

/// Sends each text to one set-up after another.
fn assert_accepted(texts: impl Iterator<Item = String>) {
    // Two records that differ only in a field outside the configuration.
    let records = [
        json!({"id": "open", "title": "red"}),
        json!({"id": "vault", "title": "red", "secret": "swordfish red blue 2"}),
    ];
    let Some(core) = Core::with(&records) else { return };
    let setups = setups(FULL_CONFIG);
    let failures = texts.zip(setups.iter().cycle()).filter_map(|(text, setup)| {
        let solr = ask(&setup.querybox, &json!({"query": text}))["solr"].take();
        let hits = core.send(&solr, setup.handler);
        (!hits.as_ref().is_ok_and(|hits| hits.len() != 1)).then(|| {
            format!(
                "{}: {:.80} gave {:.300} for {:.300}",
                setup.name,
                format!("{text:?}"),
                format!("{hits:?}"),
                solr.to_string()
            )
        })
    });
    assert_none(failures.collect());
}

#[test]
fn every_prefix_of_a_query_is_accepted() {
    let queries = [
        "title:(dune OR \"art of war\"~2) AND NOT author:herb* -wi-fi^2.5 year:[1990 TO *} || roam~1",
        "added>=2014-06-15T10:00:00.123+02:00 price:-1.5..2 online:yes bytes<9223372036854775807 language:“Old Norse”",
        "NOT (NOT (-a OR !b) subject:\"x\\\"y\") isbn:978-* year:{2147483647 TO *] year<-2147483648 added:9999 added<0000 title:*",
    ];
    let prefixes = queries.iter().flat_map(|query| {
        query.char_indices().map(|(at, c)| query[..at + c.len_utf8()].to_owned())
    });
    assert_accepted(prefixes.flat_map(|prefix| vec![prefix; 12]));
}

#[test]
fn long_hostile_runs_are_accepted_or_refused() {
    let units =
        HOSTILE.iter().chain(&["a", "é", "aB", "a1", "a-", "a.", "a_", "ก", "ア", "가", "a😀"]);
    let runs = units.flat_map(|unit| [run_of(unit, 3000), run_of(unit, 300_000)]);
    let texts = runs.flat_map(|run| [format!("isbn:{run}"), format!("\"{run}\""), run]);
    assert_accepted(texts.filter(|text| ENGINES[0].read(text).solr().is_ok()));
}

#[test]
fn jumbles_are_accepted_and_reach_no_other_field() {
    assert_accepted((0..8000).map(|seed| {
        let rng = &mut Rng::with_seed(seed);
        match seed % 7 {
            0 => any_text(rng, 12),
            1 => format!("{}secret:swordfish{}", jumble(rng, 3), jumble(rng, 3)),
            2 => jumble(rng, 2),
            _ => jumble(rng, 12),
        }
    }));
}
