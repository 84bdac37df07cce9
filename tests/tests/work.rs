//! Every part of an answer takes work in proportion to the text. Callgrind counts the instructions,
//! so the result does not depend on the machine's load.

use std::io::Write;
use std::process::{Command, Stdio};

use fastrand::Rng;
use querybox::Style;
use querybox_tests::generate::{Shape, every_part};
use querybox_tests::read;

/// Four times the text is 4 times the work if that is linear, and 16 times if it is quadratic.
const MOST_GROWTH: f64 = 7.0;
/// Some parts look at a group once for each group round it. The nesting limit bounds that, so four
/// times the depth may be quadratic, but no worse.
const MOST_GROWTH_WITH_DEPTH: f64 = 20.0;

/// The instructions of the answer to each of `requests`.
fn instructions(requests: &[String]) -> Vec<f64> {
    let folder = tempfile::tempdir().unwrap();
    let mut callgrind = Command::new("valgrind")
        .args(["--quiet", "--tool=callgrind", "--dump-after=answer::counted_answer"])
        .args(["--callgrind-out-file=dump", env!("CARGO_BIN_EXE_answer")])
        .arg(read("test-data/typing/catalog.toml"))
        .current_dir(&folder)
        .stdin(Stdio::piped())
        .spawn()
        .unwrap();
    // The first dump also holds the start of the program.
    let warm_up = every_part("a", "nested");
    writeln!(callgrind.stdin.take().unwrap(), "{warm_up}\n{}", requests.join("\n")).unwrap();
    assert!(callgrind.wait().unwrap().success());
    let total = |number: usize| {
        let dump = std::fs::read_to_string(folder.path().join(format!("dump.{number}"))).unwrap();
        dump.lines().find_map(|line| line.strip_prefix("totals: ")).unwrap().parse().unwrap()
    };
    (2..requests.len() + 2).map(total).collect()
}

fn assert_linear(shapes: impl Iterator<Item = Shape>) {
    let (mut names, mut requests) = (Vec::new(), Vec::new());
    for (shape, (style, _)) in shapes.zip(Style::NAMED.iter().cycle()) {
        let (texts, most) = match shape.nests() {
            true => ([shape.repeated(8), shape.repeated(32)], MOST_GROWTH_WITH_DEPTH),
            false => ([shape.of_size(1_000), shape.of_size(4_000)], MOST_GROWTH),
        };
        requests.extend(texts.map(|text| every_part(&text, style)));
        names.push((most, format!("{style} {shape:?}")));
    }
    let work = instructions(&requests);
    let growths = work.chunks(2).map(|pair| pair[1] / pair[0]).zip(names);
    let steep: Vec<_> = growths.filter(|(growth, (most, _))| growth > most).collect();
    assert!(steep.is_empty(), "{steep:#.1?}");
}

#[test]
#[ignore = "needs Valgrind"]
fn shapes_that_were_once_slow_are_linear_under_valgrind() {
    let flat = ["(/a)", "('a)", "(*:*)", "10.1000/a(b)"].map(|unit| Shape::new(unit, "", ""));
    let nested = [("-a(", "z*", ""), (", (", "a", ")b "), ("Title:*:*(", "a", "")];
    let nested = nested.map(|(opening, core, closing)| Shape::new(opening, core, closing));
    let in_every_style = nested.into_iter().flat_map(|shape| vec![shape; Style::NAMED.len()]);
    assert_linear(flat.into_iter().chain(in_every_style));
}

#[test]
#[ignore = "needs Valgrind"]
fn seeded_shapes_are_linear_under_valgrind() {
    assert_linear((0..30).map(|seed| Shape::random(&mut Rng::with_seed(seed))));
}
