//! Random queries on a truth-table catalogue, against an evaluator of sets.

use fastrand::Rng;
use querybox_tests::engine::{Catalogue, Engine, Setup};
use querybox_tests::solr::Core;
use querybox_tests::truth::{Precedence, Query, Record, Rules, catalogue, select};
use serde_json::{Value, json};

use crate::assert_none;

on_both_engines!(
    hits_are_the_truth_table_when_every_word_is_needed,
    hits_are_the_truth_table_when_any_word_is_enough
);

fn load(is_wanted: impl Fn(&&Record) -> bool) -> Vec<Value> {
    catalogue().iter().filter(is_wanted).map(Record::json).collect()
}

/// Sends `count` searches to one set-up after another. One in five is a form, and one in five is broken.
fn compare(setups: &[Setup], rules: Rules, count: usize) {
    let (records, mut failures) = (catalogue(), Vec::new());
    let rng = &mut Rng::with_seed(rules.precedence as u64 * 2 + u64::from(rules.any_word));
    for (index, setup) in (0..count).zip(setups.iter().cycle()) {
        let depth = rng.usize(..=3);
        let (first, second) = (Query::random(rng, depth), Query::random(rng, 1));
        let (request, expected) = if index % 5 == 0 {
            let join = if rng.bool() { "and" } else { "or" };
            let boxes = json!([{"field": "title", "query": first.text()}, {"query": " "}, {"field": "author", "query": second.text()}]);
            let hits = |it: &Record| {
                u8::from(first.matches(it, "title", rules))
                    + u8::from(second.matches(it, "author", rules))
            };
            (
                json!({"boxes": boxes, "join": join}),
                select(&records, |it| hits(it) > u8::from(join == "and")),
            )
        } else {
            let text = if index % 5 == 1 { first.broken_text(rng) } else { first.text() };
            (json!({"query": text}), select(&records, |it| first.matches(it, "", rules)))
        };
        let hits = setup.hits(&request);
        if hits.as_ref() != Ok(&expected) {
            let sent = &setup.ask(&request, &[])["request"];
            failures.push(format!(
                "{}: {request} found {:?}, not {}: {sent}",
                setup.name,
                hits.map(|it| it.len()),
                expected.len()
            ));
        }
    }
    assert_none(failures);
}

fn compare_each_precedence(engine: Engine, any_word: bool) {
    let records = engine.with(&load(|_| true));
    for precedence in [Precedence::OrFirst, Precedence::LiftNot, Precedence::AndFirst] {
        let rules = Rules { precedence, any_word };
        compare(&records.setups(&rules.config()), rules, 1440);
    }
}

fn hits_are_the_truth_table_when_every_word_is_needed(engine: Engine) {
    compare_each_precedence(engine, false);
}

fn hits_are_the_truth_table_when_any_word_is_enough(engine: Engine) {
    compare_each_precedence(engine, true);
}

#[test]
#[ignore = "needs Solr"]
fn two_shards_give_the_same_hits() {
    let (first, second) =
        (Core::with(&load(|it| it.id % 3 == 0)), Core::with(&load(|it| it.id % 3 != 0)));
    let shards = format!("?shards={},{}", first.url, second.url);
    let first = Catalogue::Solr(first.into());
    for any_word in [false, true] {
        let rules = Rules { precedence: Precedence::OrFirst, any_word };
        let mut setups = first.setups(&rules.config());
        setups.iter_mut().for_each(|it| it.handler += &shards);
        compare(&setups, rules, 400);
    }
}

#[test]
#[ignore = "needs Solr"]
fn nesting_past_solrs_stack_gives_the_same_hits() {
    let (records, core) = (catalogue(), Engine::Solr.with(&load(|_| true)));
    let rules = Rules { precedence: Precedence::OrFirst, any_word: false };
    let setups = core.setups(&rules.config());
    for (seed, setup) in (0..48).zip(setups.iter().cycle()) {
        // Most levels leave every record to the next, so that the deepest still decide.
        let rng = &mut Rng::with_seed(seed);
        let (mut text, mut hits) =
            ("blue".to_owned(), select(&records, |it| it.title.contains(&"blue")));
        for level in 0..rng.usize(65..=85) {
            let year = if rng.u8(..25) == 0 { rng.usize(1990..1995) } else { level };
            let of_year = select(&records, |it| it.year == Some(year));
            (text, hits) = match rng.u8(..3) {
                0 => (format!("year:{year} OR ({text})"), &hits | &of_year),
                1 => (format!("({text}) -year:{year}"), &hits - &of_year),
                _ => (
                    format!("year:{year} OR NOT ({text})"),
                    &(&select(&records, |_| true) - &hits) | &of_year,
                ),
            };
        }
        assert_eq!(setup.hits(&json!({"query": text})), Ok(hits), "{}: {text}", setup.name);
    }
}
