//! The counts of alternatives and conditions, against the hits of their queries.

use fastrand::Rng;
use querybox_tests::engine::Engine;
use querybox_tests::truth::{CONFIG, Query, Record, catalogue};
use querybox_tests::{json_lines, read, shared};
use serde_json::{Value, json};

use crate::assert_none;

on_both_engines!(
    every_count_is_the_hits_of_its_query,
    the_first_alternative_finds_a_misspelt_title,
    the_first_alternative_finds_a_misspelt_shared_title,
);

fn the_first_alternative_finds_a_misspelt_title(engine: Engine) {
    assert_slips_are_helped(engine, &json_lines(&read("test-data/books.jsonl")));
}

fn the_first_alternative_finds_a_misspelt_shared_title(engine: Engine) {
    assert_slips_are_helped(engine, &json_lines(&shared("data/books.jsonl")));
}

/// Of the short titles with one slip that find nothing, 9 in 10 are found by the first alternative.
fn assert_slips_are_helped(engine: Engine, books: &[Value]) {
    let setups = engine.with(books).setups(&CONFIG.replace("[\"the\"]", "[]"));
    let slips = books.iter().zip(0..).filter_map(|(book, seed)| {
        let title = book["title"].as_str()?.split(['(', ':']).next()?.to_lowercase();
        Some((with_a_slip(&title, &mut Rng::with_seed(seed))?, book["id"].as_str()?))
    });
    let (mut empty, mut missed) = (0, Vec::new());
    for ((query, id), setup) in slips.take(300).zip(setups.iter().cycle()) {
        let request = json!({"query": query});
        if setup.hits(&request).unwrap().is_empty() {
            let offered = setup.counted(&request, "alternatives").unwrap();
            let first = offered.first().map(|first| json!({"query": first["query"]}));
            let is_found =
                first.as_ref().is_some_and(|first| setup.hits(first).unwrap().contains(id));
            missed.extend((!is_found).then(|| format!("{query}: {first:?}")));
            empty += 1;
        }
    }
    println!("{} of {empty} are found", empty - missed.len());
    assert!(empty > 50 && missed.len() * 10 <= empty, "of {empty}: {missed:#?}");
}

/// A title of up to four words, with a letter dropped, doubled, changed or swapped in one.
fn with_a_slip(title: &str, rng: &mut Rng) -> Option<String> {
    let mut words: Vec<Vec<char>> =
        title.split_whitespace().map(|word| word.chars().collect()).collect();
    let is_short = words.len() <= 4 && words.concat().iter().all(char::is_ascii_lowercase);
    let long: Vec<_> =
        (0..words.len()).filter(|&index| is_short && words[index].len() > 3).collect();
    let word = &mut words[*rng.choice(&long)?];
    let at = rng.usize(..word.len() - 1);
    match rng.usize(..4) {
        0 => _ = word.remove(at),
        1 => word.insert(at, word[at]),
        2 => word[at] = rng.lowercase(),
        _ => word.swap(at, at + 1),
    }
    Some(words.iter().map(String::from_iter).collect::<Vec<_>>().join(" "))
}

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
