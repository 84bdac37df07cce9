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
        .args(["--separate-recs=1", "--callgrind-out-file=dump", env!("CARGO_BIN_EXE_answer")])
        .arg(read("test-data/typing/catalog.toml"))
        .current_dir(&folder)
        .stdin(Stdio::piped())
        .spawn()
        .unwrap();
    // The first dump also holds the start of the program.
    let warm_up = every_part("a", "nested");
    let lines = [&[warm_up], requests].concat().join("\n");
    writeln!(callgrind.stdin.take().unwrap(), "{lines}").unwrap();
    assert!(callgrind.wait().unwrap().success());
    let total = |number: usize| {
        let dump = std::fs::read_to_string(folder.path().join(format!("dump.{number}"))).unwrap();
        dump.lines().find_map(|line| line.strip_prefix("totals: ")).unwrap().parse().unwrap()
    };
    (2..requests.len() + 2).map(total).collect()
}

/// Those of `shapes` whose work grows too fast from `scale` times a small size to four times that.
fn steep(shapes: Vec<(Shape, &str)>, scale: usize) -> Vec<(Shape, &str)> {
    let requests = shapes.iter().flat_map(|(shape, style)| {
        [scale, 4 * scale].map(|scale| match shape.nests() {
            true => every_part(&shape.repeated(7 * scale), style),
            false => every_part(&shape.of_size(800 * scale), style),
        })
    });
    let work = instructions(&requests.collect::<Vec<_>>());
    let mut growths = work.chunks(2).map(|pair| pair[1] / pair[0]);
    let most = |shape: &Shape| if shape.nests() { MOST_GROWTH_WITH_DEPTH } else { MOST_GROWTH };
    shapes.into_iter().filter(|(shape, _)| growths.next().unwrap() > most(shape)).collect()
}

/// A short text may be read in another way than a longer one, as a single DOI for instance. That
/// makes one steep step, so a shape fails if the next step is steep too.
fn assert_linear(shapes: impl Iterator<Item = Shape>) {
    let styles = Style::NAMED.iter().map(|(name, _)| *name).cycle();
    let steep = steep(steep(shapes.zip(styles).collect(), 1), 4);
    assert!(steep.is_empty(), "{steep:#?}");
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
