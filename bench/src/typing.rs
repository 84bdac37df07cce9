//! What a keystroke costs in a long query, from the new tree to the colours and the diagnostics.

use std::hint::black_box;

use querybox::{Document, Edit, Querybox};
use serde_json::Value;

use crate::measure::race;

const SIZES: [usize; 2] = [1000, 10_000];
const PLACES: usize = 50;
/// The bytes on each side of the cursor that get colours.
const WINDOW: usize = 100;
const ROWS: [&str; 4] = [
    "the edit alone",
    "the edit and the colours round the cursor",
    "the edit, those colours and all diagnostics",
    "a fresh parse",
];

/// A text, and the places where a letter is typed and then deleted.
pub type List = (String, Vec<usize>);

/// Flat lists of words, each with places inside its words, spread over all of it.
pub fn lists() -> [List; 2] {
    SIZES.map(|terms| {
        let text: String = (0..terms).map(|number| format!("w{number:05} ")).collect();
        (text, (0..PLACES).map(|place| (place * 7919 % terms) * 7 + 3).collect())
    })
}

/// For each list, the nanoseconds of each of the [`ROWS`].
pub fn measure(querybox: &Querybox, lists: &[List; 2]) -> [[f64; 4]; 2] {
    lists.each_ref().map(|list| measure_list(querybox, list))
}

fn measure_list(querybox: &Querybox, list: &List) -> [f64; 4] {
    let colours = |document: &Document, at: usize| {
        let window = at.saturating_sub(WINDOW)..at + WINDOW;
        black_box(querybox.read_document(document).highlights_in(window));
    };
    let all = |document: &Document, at: usize| {
        black_box(querybox.read_document(document).diagnostics());
        colours(document, at);
    };
    let mut parse = || (0..PLACES * 2).for_each(|_| _ = black_box(querybox::parse(&list.0)));
    let mut edit = typist(querybox, list, |_, _| ());
    let (mut colour, mut check) = (typist(querybox, list, colours), typist(querybox, list, all));
    race(PLACES * 2, [&mut edit, &mut colour, &mut check, &mut parse])
}

/// Prints what a keystroke with all diagnostics costs in queries of 1,000 terms and several shapes.
pub fn print_shapes(querybox: &Querybox, titles: &[String]) {
    let words = titles.join(" ").to_lowercase();
    let words: Vec<&str> = words
        .split_whitespace()
        .filter(|word| {
            word.bytes().all(|byte| byte.is_ascii_lowercase())
                && !["and", "or", "not"].contains(word)
        })
        .cycle()
        .take(1000)
        .collect();
    let in_fives =
        |write: fn(&[&str]) -> String| words.chunks(5).map(write).collect::<Vec<_>>().join(" ");
    let shapes = [
        ("the words of titles", words.join(" ")),
        ("alternatives", words.join(" OR ")),
        (
            "keys, groups and phrases",
            in_fives(|words| {
                format!(
                    "title:\"{} {}\" ({} OR {}) AND +{}",
                    words[0], words[1], words[2], words[3], words[4]
                )
            }),
        ),
    ];
    println!("\n| 1,000 terms | fresh parses a keystroke, with diagnostics |\n| --- | --- |");
    for (name, text) in shapes {
        let in_words: Vec<usize> = (1..text.len())
            .filter(|&at| text.as_bytes()[at - 1..=at].iter().all(u8::is_ascii_lowercase))
            .collect();
        let places = (0..PLACES).map(|place| in_words[place * 7919 % in_words.len()]).collect();
        let [.., keystroke, parse] = measure_list(querybox, &(text, places));
        println!("| {name} | {:.1} |", keystroke / parse);
    }
}

/// Prints our figures, and those that Node gave for Lezer and for our WebAssembly.
pub fn print(ours: &[[f64; 4]; 2], in_node: &Value) {
    println!("\n| µs a keystroke | 1,000 terms | 10,000 terms |\n| --- | --- | --- |");
    let row = |name: &str, [short, long]: [f64; 2]| {
        println!("| {name} | {:.1} | {:.1} |", short / 1e3, long / 1e3);
    };
    for (index, name) in ROWS.iter().enumerate() {
        row(name, ours.map(|times| times[index]));
    }
    for (index, name) in
        ["the edit alone, in Lezer", "the edit alone, as WebAssembly"].iter().enumerate()
    {
        row(name, [0, 1].map(|list| in_node[list][index].as_f64().unwrap_or(f64::NAN)));
    }
}

fn typist(
    querybox: &Querybox,
    (text, places): &List,
    then: impl Fn(&Document, usize),
) -> impl FnMut() {
    let mut document = querybox.document(text);
    let edits = places.iter().flat_map(|&at| [Edit::new(at..at, "x"), Edit::new(at..at + 1, "")]);
    let edits: Vec<Edit> = edits.collect();
    move || {
        for edit in &edits {
            _ = black_box(document.edit(edit));
            then(&document, edit.range.start);
        }
    }
}
