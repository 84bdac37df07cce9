//! What a results page makes of a query must find what it says: its form, and its links.

use fastrand::Rng;
use querybox_tests::engine::Engine;
use querybox_tests::truth::{CONFIG, Query, Record, catalogue};
use serde_json::json;

use crate::assert_none;

on_both_engines!(a_form_finds_what_its_query_found);

fn a_form_finds_what_its_query_found(engine: Engine) {
    let records = engine.with(&catalogue().iter().map(Record::json).collect::<Vec<_>>());
    let setups: Vec<_> = ["100%", "1", "2<-1", "50%", "-1"]
        .iter()
        .flat_map(|mm| records.setups(&CONFIG.replace("100%", mm)))
        .collect();
    let (mut failures, mut split) = (Vec::new(), 0);
    for (seed, setup) in (0..1000).zip(setups.iter().cycle()) {
        let rng = &mut Rng::with_seed(seed);
        let parts: Vec<_> = (0..rng.usize(1..4)).map(|_| Query::random(rng, 1).text()).collect();
        let query = parts.join([" ", " ", " AND ", " OR "][rng.usize(..4)]);
        let keys = ["", "title", "author", "year", "language"].map(|key| rng.bool().then_some(key));
        let mut request = json!({"query": query, "field": (seed % 9 == 0).then_some("title")});
        let expected = setup.hits(&request);
        request["form"] = json!(keys.iter().flatten().collect::<Vec<_>>());
        let form = setup.ask(&request, &["form"])["form"].take();
        split += usize::from(form["boxes"].as_array().unwrap().len() > 1);
        failures.extend(
            (setup.hits(&form) != expected).then(|| format!("{}: {request} as {form}", setup.name)),
        );
    }
    assert_none(failures);
    assert!(split > 200, "only {split} queries took more than one box");
}
