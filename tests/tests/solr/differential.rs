//! Random queries on a truth-table catalogue, against an evaluator of sets.

use fastrand::Rng;
use querybox_tests::solr::{Core, setups};
use querybox_tests::truth::{Precedence, Query, Record, Rules, catalogue, select};
use serde_json::json;

use crate::assert_none;

fn load<'r>(records: impl Iterator<Item = &'r Record>) -> Option<Core> {
    Core::with(&records.map(Record::json).collect::<Vec<_>>())
}

/// Sends `count` searches to each set-up. One in five is a form.
fn compare(core: &Core, rules: Rules, count: usize, params: &str) {
    let (records, mut failures) = (catalogue(), Vec::new());
    let rng = &mut Rng::with_seed(rules.precedence as u64 * 2 + u64::from(rules.any_word));
    for setup in setups(&rules.config()) {
        for index in 0..count {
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
                (
                    json!({"query": first.text()}),
                    select(&records, |it| first.matches(it, "", rules)),
                )
            };
            let hits = core.hits(&setup.querybox, &request, &format!("{}{params}", setup.handler));
            // A query with very many fuzzy words is refused, as it should be.
            let is_too_large = || {
                querybox_tests::ask(&setup.querybox, &request)
                    .to_string()
                    .contains("too-many-clauses")
            };
            if hits.as_ref() != Ok(&expected)
                && !(hits.is_err()
                    && request.to_string().matches('~').count() > 5
                    && is_too_large())
            {
                let solr = &querybox_tests::ask(&setup.querybox, &request)["solr"];
                failures.push(format!(
                    "{}: {request} found {:?}, not {}: {solr}",
                    setup.name,
                    hits.map(|it| it.len()),
                    expected.len()
                ));
            }
        }
    }
    assert_none(failures);
}

fn compare_each_precedence(any_word: bool) {
    let Some(core) = load(catalogue().iter()) else { return };
    for precedence in [Precedence::OrFirst, Precedence::LiftNot, Precedence::AndFirst] {
        compare(&core, Rules { precedence, any_word }, 120, "");
    }
}

#[test]
fn hits_are_the_truth_table_when_every_word_is_needed() {
    compare_each_precedence(false);
}

#[test]
fn hits_are_the_truth_table_when_any_word_is_enough() {
    compare_each_precedence(true);
}

#[test]
fn two_shards_give_the_same_hits() {
    let records = catalogue();
    let Some(first) = load(records.iter().filter(|it| it.id % 3 == 0)) else { return };
    let second = load(records.iter().filter(|it| it.id % 3 != 0)).unwrap();
    for any_word in [false, true] {
        compare(
            &first,
            Rules { precedence: Precedence::OrFirst, any_word },
            30,
            &format!("?shards={},{}", first.url, second.url),
        );
    }
}
