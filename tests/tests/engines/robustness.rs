//! Whatever is typed, the engine accepts the request, and it stays inside the configuration.

use fastrand::Rng;
use querybox_tests::engine::Engine;
use querybox_tests::generate::{HOSTILE, any_text, jumble, run_of};

use serde_json::json;

use crate::{assert_none, full_config};

on_both_engines!(
    every_prefix_of_a_query_is_accepted,
    long_hostile_runs_are_accepted_or_refused,
    jumbles_are_accepted_and_reach_no_other_field
);

/// Sends each text to one set-up after another. Only one of more than `refusable_above` bytes may be refused.
fn assert_accepted(engine: Engine, refusable_above: usize, texts: impl Iterator<Item = String>) {
    // Two records that differ only in a field outside the configuration.
    let records = [
        json!({"id": "open", "title": "red"}),
        json!({"id": "vault", "title": "red", "secret": "swordfish red blue 2"}),
    ];
    let core = engine.with(&records);
    let setups = core.setups(&full_config(engine));
    let failures = texts.zip(setups.iter().cycle()).filter_map(|(text, setup)| {
        let request = json!({"query": text});
        let hits = setup.hits(&request);
        let is_rightly_refused = text.len() > refusable_above && hits == Err("refused".to_owned());
        (!is_rightly_refused && !hits.as_ref().is_ok_and(|hits| hits.len() != 1)).then(|| {
            format!("{}: {:.80} gave {:.700}", setup.name, format!("{text:?}"), format!("{hits:?}"))
        })
    });
    assert_none(failures.collect());
}

fn every_prefix_of_a_query_is_accepted(engine: Engine) {
    let queries = [
        "title:(dune OR \"art of war\"~2) AND NOT author:herb* -wi-fi^2.5 year:[1990 TO *} || roam~1",
        "added>=2014-06-15T10:00:00.123+02:00 price:-1.5..2 online:yes bytes<9223372036854775807 language:“Old Norse”",
        "NOT (NOT (-a OR !b) subject:\"x\\\"y\") isbn:978-* year:{2147483647 TO *] year<-2147483648 added:9999 added<0000 title:*",
        "(red OR blu*) NEAR/3 r?d& title:\"red & blu* of *\"~2 red NEAR/0 red added:NOW-1YEAR/DAY year:1990s year:1914-18 *:*",
    ];
    let prefixes = queries.iter().flat_map(|query| {
        query.char_indices().map(|(at, c)| query[..at + c.len_utf8()].to_owned())
    });
    assert_accepted(
        engine,
        usize::MAX,
        prefixes.flat_map(|prefix| vec![prefix; if engine == Engine::Solr { 16 } else { 1 }]),
    );
}

fn long_hostile_runs_are_accepted_or_refused(engine: Engine) {
    let units =
        HOSTILE.iter().chain(&["a", "é", "aB", "a1", "a-", "a.", "a_", "ก", "ア", "가", "a😀"]);
    let runs =
        units.flat_map(|unit| [run_of(unit, 100), run_of(unit, 3000), run_of(unit, 300_000)]);
    let texts = runs.flat_map(|run| [format!("isbn:{run}"), format!("\"{run}\""), run]);
    assert_accepted(engine, 1000, texts);
}

fn jumbles_are_accepted_and_reach_no_other_field(engine: Engine) {
    assert_accepted(
        engine,
        usize::MAX,
        (0..8000).map(|seed| {
            let rng = &mut Rng::with_seed(seed);
            match seed % 7 {
                0 => any_text(rng, 12),
                1 => format!("{}secret:swordfish{}", jumble(rng, 3), jumble(rng, 3)),
                2 => jumble(rng, 2),
                _ => jumble(rng, 12),
            }
        }),
    );
}
