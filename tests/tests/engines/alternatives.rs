//! The counts of alternatives and conditions, against the hits of their queries.

use fastrand::Rng;
use querybox_tests::engine::Engine;
use querybox_tests::truth::{CONFIG, Query, Record, catalogue};
use serde_json::json;

use crate::assert_none;

on_both_engines!(every_count_is_the_hits_of_its_query);

fn every_count_is_the_hits_of_its_query(engine: Engine) {
    let records = engine.with(&catalogue().iter().map(Record::json).collect::<Vec<_>>());
    let filtered = format!("{}[filters]\nold = 'NOT year:1994'\n", CONFIG.replace("100%", "2<-1"));
    let setups: Vec<_> = [CONFIG, &filtered].iter().flat_map(|it| records.setups(it)).collect();
    let (mut failures, mut counts) = (Vec::new(), 0);
    for (seed, setup) in (0..480).zip(setups.iter().cycle()) {
        let rng = &mut Rng::with_seed(seed);
        let text = Query::random(rng, 1).text()
            + ["", " nowhere", " year:1066", " or title:king red", " \"blue red\""][rng.usize(..5)];
        let request = match seed % 7 {
            0 => {
                json!({"boxes": [{"field": "title", "query": text}, {"field": "author", "query": "king"}]})
            }
            1 => json!({"query": text, "field": "title"}),
            _ => json!({"query": text}),
        };
        for counted in setup
            .counted(&request, if rng.usize(..4) == 0 { "conditions" } else { "alternatives" })
            .unwrap()
        {
            let hits = setup.hits(&json!({"query": counted["query"]})).unwrap();
            failures.extend((counted["count"] != hits.len()).then(|| {
                format!("{}: {request} offers {counted}, which has {}", setup.name, hits.len())
            }));
            counts += 1;
        }
    }
    assert_none(failures);
    assert!(counts > 600, "only {counts} counts were held");
}
