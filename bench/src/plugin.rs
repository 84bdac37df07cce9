//! Solr's time for a search through the plugin, over its time with edismax.

use std::collections::BTreeSet;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Instant;

use fastrand::Rng;
use querybox_tests::solr::Core;
use querybox_tests::{json_lines, read, shared_or};
use serde_json::{Value, json};

const PARSERS: [&str; 2] = ["edismax", "querybox"];
const HANDLER: &str = "select?rows=10&spellcheck=false";
const KINDS: [&str; 3] = [
    "plain words, with hits",
    "`(a OR b) AND c NOT d`, with hits",
    "a citation that finds nothing, with alternatives",
];
/// How many records each core has, and whether its invented titles are as full of common words as real ones.
const CORES: [(usize, bool); 3] = [(60_000, false), (310_000, false), (1_000_000, true)];
/// The texts of each kind that warm Java's compiler, and those that are timed after them.
const WARMING: usize = 4000;
const TIMED: usize = 400;
/// Each figure is the median of this many passes, since a merge or the compiler may disturb one.
const PASSES: usize = 7;
const THREADS: usize = 8;

/// Whether the plugin has just seen a text, as it has on a second page or a facet click.
#[derive(Clone, Copy, PartialEq)]
enum Text {
    New,
    Again,
}

pub fn run() {
    let books = json_lines(&shared_or("data/books.jsonl", || read("test-data/books.jsonl")));
    let site = read("test-data/tuned/site.toml");
    let records = Core::tuned_records_of(&books);
    let core = Core::with_plugin("test-data/tuned/conf", &site, &records).unwrap();
    let texts =
        [plain_words, boolean, citation].map(|make| Vec::from_iter(books.iter().filter_map(make)));
    let first = ratio(&core, &texts[0][..100], Text::New);
    for kind in &texts {
        kind.iter()
            .cycle()
            .take(WARMING)
            .for_each(|text| _ = PARSERS.map(|parser| search(&core, text, parser)));
    }
    println!("| records | text | {} | plain words on {THREADS} threads |", KINDS.join(" | "));
    println!("| --- | --- | --- | --- | --- | --- |");
    for (size, is_common) in CORES {
        let core = &core;
        core.replace_all(records.iter().cloned().chain(invented(&books, is_common)).take(size));
        let timed = [0, 1, 2].map(|kind| with_hits(core, &texts[kind], kind < 2));
        let common = if is_common { ", with common words" } else { "" };
        let [plain, boolean, citation] =
            timed.each_ref().map(|texts| median(|| ratio(core, texts, Text::New)));
        let parallel = median(|| on_threads(core, &timed[0]));
        println!(
            "| {size}{common} | new | {plain:.2} | {boolean:.2} | {citation:.2} | {parallel:.2} |"
        );
        let [plain, boolean, citation] =
            timed.each_ref().map(|texts| median(|| ratio(core, texts, Text::Again)));
        println!("| {size}{common} | again | {plain:.2} | {boolean:.2} | {citation:.2} | |");
    }
    println!("\nThe first hundred plain searches after a start take {first:.2} times as long.");
}

fn median(pass: impl Fn() -> f64) -> f64 {
    let mut figures = [(); PASSES].map(|()| pass());
    figures.sort_by(f64::total_cmp);
    figures[PASSES / 2]
}

fn words(book: &Value) -> Vec<String> {
    let title = book["title"].as_str().unwrap_or_default().to_lowercase();
    title
        .split(|c: char| !c.is_alphanumeric())
        .filter(|word| !word.is_empty())
        .map(String::from)
        .collect()
}

fn plain_words(book: &Value) -> Option<String> {
    Some(words(book).chunks(4).next()?.join(" "))
}

fn boolean(book: &Value) -> Option<String> {
    let words: Vec<_> = words(book).into_iter().filter(|word| word.len() > 3).collect();
    let [one, other, ..] = &words[..] else { return None };
    Some(format!("({one} OR history) AND {other} NOT garden"))
}

fn citation(book: &Value) -> Option<String> {
    let (first, last) = book["author"][0].as_str()?.rsplit_once(' ')?;
    Some(format!(
        "{last}, {first}. {}. New York: Harbour Press, {}.",
        book["title"].as_str()?,
        book["year"]
    ))
}

/// Records whose titles have the words of real ones: each as often as it is there, or all equally often.
fn invented(books: &[Value], is_common: bool) -> impl Iterator<Item = Value> {
    let mut all: Vec<_> = books.iter().flat_map(words).collect();
    if !is_common {
        all = BTreeSet::from_iter(all).into_iter().collect();
    }
    let mut rng = Rng::with_seed(1);
    (0..).map(move |number| {
        let title: Vec<_> = (0..rng.usize(2..9)).map(|_| &*all[rng.usize(..all.len())]).collect();
        let author = &books[rng.usize(..books.len())]["author"];
        json!({"id": format!("x{number}"), "title_stem": title.join(" "), "creator_words": author, "published": rng.u32(1900..2020)})
    })
}

fn search(core: &Core, text: &str, parser: &str) -> (f64, String) {
    // The locale is a part of what the plugin's cache knows a text by, and each of these is English.
    static SERIAL: AtomicUsize = AtomicUsize::new(0);
    search_in(core, text, parser, &format!("en-{}", SERIAL.fetch_add(1, Ordering::Relaxed)))
}

fn search_in(core: &Core, text: &str, parser: &str, locale: &str) -> (f64, String) {
    let params = json!({"q": text, "defType": parser, "fl": "id,score", "querybox.locale": locale});
    let start = Instant::now();
    let (status, reply) = core.raw(HANDLER, &params);
    assert_eq!(status, 200, "{text}: {reply}");
    (start.elapsed().as_secs_f64(), reply)
}

/// The first of `texts` that have hits with both parsers, or that have none.
fn with_hits(core: &Core, texts: &[String], has_hits: bool) -> Vec<String> {
    let finds = |text: &str, parser| {
        serde_json::from_str::<Value>(&search(core, text, parser).1).unwrap()["response"]["numFound"]
            != 0
    };
    let fits = |text: &&String| PARSERS.iter().all(|parser| finds(text, parser) == has_hits);
    texts.iter().filter(fits).take(TIMED).cloned().collect()
}

/// Each text goes to both parsers, which take turns to be first.
fn ratio(core: &Core, texts: &[String], kind: Text) -> f64 {
    let mut seconds = [0.0; 2];
    for (index, text) in texts.iter().enumerate() {
        let run = |side: usize| match kind {
            Text::New => search(core, text, PARSERS[side]).0,
            Text::Again => search_in(core, text, PARSERS[side], "en").0,
        };
        let sides = [index % 2, 1 - index % 2];
        if kind == Text::Again {
            _ = sides.map(run);
        }
        for side in sides {
            seconds[side] += run(side);
        }
    }
    seconds[1] / seconds[0]
}

fn on_threads(core: &Core, texts: &[String]) -> f64 {
    let mut seconds = [0.0; 2];
    for side in [0, 1, 1, 0] {
        let start = Instant::now();
        std::thread::scope(|scope| {
            for share in texts.chunks(texts.len().div_ceil(THREADS)) {
                scope.spawn(move || {
                    share.iter().for_each(|text| _ = search(core, text, PARSERS[side]))
                });
            }
        });
        seconds[side] += start.elapsed().as_secs_f64();
    }
    seconds[1] / seconds[0]
}
