//! Parsing, lowering and editing, beside tantivy's lenient parser and Lezer.

use std::hint::black_box;
use std::io::Write;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use fastrand::Rng;
use logos::Logos;
use querybox::Querybox;
use querybox_tests::truth::Query;
use querybox_tests::{json_lines, project, read, shared_or};
use serde_json::{Value, json};

use crate::measure::{ROUNDS, race};

const SETS: [&str; 3] = ["web queries", "Boolean queries", "titles"];

/// The floor: a lexer that builds nothing.
#[derive(Logos)]
enum Token {
    #[regex(r"\s+")]
    Space,
    #[regex(r#"[^\s():"]+"#)]
    Word,
    #[regex(r#"[():"]"#)]
    Mark,
}

pub fn run(peers: Option<&str>) -> Result<()> {
    let (querybox, sets, lists) = (Querybox::default(), sets()?, crate::typing::lists());
    let native = sets.each_ref().map(|set| {
        let each = |work: &dyn Fn(&str)| set.iter().for_each(|text| work(black_box(text)));
        race(
            set.len(),
            [
                &mut || each(&|text| _ = black_box(Token::lexer(text).count())),
                &mut || each(&|text| _ = black_box(querybox::parse(text))),
                &mut || each(&|text| _ = black_box(querybox.read(text).solr())),
                &mut || {
                    each(&|text| _ = black_box(tantivy_query_grammar::parse_query_lenient(text)))
                },
            ],
        )
    });
    let typing = crate::typing::measure(&querybox, &lists);
    let edits = lists.map(|(text, places)| json!({"text": text, "places": places}));
    let node = peers.map_or(Ok(Value::Null), |script| {
        in_node(script, &json!({"rounds": ROUNDS, "sets": sets, "edits": edits}))
    })?;
    let figure = |value: &Value| value.as_f64().unwrap_or(f64::NAN);

    println!(
        "| ns a query | logos alone | querybox tree | querybox request | querybox tree, WebAssembly | tantivy | Lezer |"
    );
    println!("| --- | --- | --- | --- | --- | --- | --- |");
    let mut ratios: [Vec<f64>; 3] = Default::default();
    for (index, [floor, tree, request, tantivy]) in native.into_iter().enumerate() {
        let [lezer, wasm] = [0, 1].map(|column| figure(&node["sets"][index][column]));
        println!(
            "| {} | {floor:.0} | {tree:.0} | {request:.0} | {wasm:.0} | {tantivy:.0} | {lezer:.0} |",
            SETS[index]
        );
        ratios
            .iter_mut()
            .zip([tantivy / tree, tantivy / request, lezer / wasm])
            .for_each(|(all, ratio)| all.push(ratio));
    }
    let names = [
        "tree, against tantivy",
        "Solr request, against tantivy's parse",
        "tree as WebAssembly, against Lezer",
    ];
    println!("\n| times as fast | {} |\n| --- | --- | --- | --- |", SETS.join(" | "));
    for (name, row) in names.iter().zip(&ratios) {
        println!("| {name} | {:.1} | {:.1} | {:.1} |", row[0], row[1], row[2]);
    }
    crate::typing::print(&typing, &node["edits"]);
    crate::typing::print_shapes(&querybox, &sets[2]);
    print_summaries(&querybox, &sets);
    if peers.is_some() {
        std::fs::write(project("docs/speed.svg"), crate::plot::bars(&names, &SETS, &ratios))?;
    }
    Ok(())
}

/// The protocol's answer with the summary, beside its default answer.
fn print_summaries(querybox: &Querybox, sets: &[Vec<String>; 3]) {
    println!("\n| a summary's time, over a default answer's | as data | as HTML | as both |");
    println!("| --- | --- | --- | --- |");
    let parts = [
        Value::Null,
        json!(["summary"]),
        json!(["summary_html"]),
        json!(["summary", "summary_html"]),
    ];
    for (name, set) in SETS.iter().zip(sets) {
        let requests = parts.each_ref().map(|parts| {
            let request = |text| match parts {
                Value::Null => json!({"query": text}),
                _ => json!({"query": text, "parts": parts, "link": "?q={query}"}),
            };
            Vec::from_iter(set.iter().map(|text| request(text).to_string()))
        });
        let each = |which: usize| {
            requests[which].iter().for_each(|request| _ = black_box(querybox.answer(request)))
        };
        let [usual, data, html, both] =
            race(set.len(), [&mut || each(0), &mut || each(1), &mut || each(2), &mut || each(3)]);
        println!("| {name} | {:.1} | {:.1} | {:.1} |", data / usual, html / usual, both / usual);
    }
}

/// Writes each set to a file in `folder`, one query a line, for a benchmark in another language.
pub fn write_sets(folder: &str) -> Result<()> {
    for (name, set) in SETS.iter().zip(sets()?) {
        std::fs::write(format!("{folder}/{name}.txt"), set.join("\n"))?;
    }
    Ok(())
}

/// The outside data, or else sets made from the sample catalogue and the tests' generator.
fn sets() -> Result<[Vec<String>; 3]> {
    let books = shared_or("data/books.jsonl", || read("test-data/books.jsonl"));
    let titles: Vec<String> = json_lines(&books)
        .iter()
        .filter_map(|book| Some(book["title"].as_str()?.to_owned()))
        .collect();
    let lines = |path| {
        Some(shared_or(path, String::new).lines().map(String::from).collect::<Vec<_>>())
            .filter(|lines| !lines.is_empty())
    };
    let short =
        |title: &String| title.to_lowercase().split(' ').take(3).collect::<Vec<_>>().join(" +");
    let web = lines("data/web-queries.txt").unwrap_or_else(|| titles.iter().map(short).collect());
    let random = |seed| Query::plain(&mut Rng::with_seed(seed), 2).text();
    Ok([
        web,
        lines("data/boolean-queries.txt").unwrap_or_else(|| (0..2000).map(random).collect()),
        titles,
    ])
}

fn in_node(script: &str, work: &Value) -> Result<Value> {
    let mut node =
        Command::new("node").arg(script).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
    node.stdin.take().context("no pipe")?.write_all(work.to_string().as_bytes())?;
    let output = node.wait_with_output()?;
    ensure!(output.status.success(), "{script} failed");
    Ok(serde_json::from_slice(&output.stdout)?)
}
