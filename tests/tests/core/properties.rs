//! Seeded tests of what must hold for every text.

use fastrand::Rng;
use querybox::{Edit, Facet, Querybox, Severity};
use querybox_tests::generate::{HOSTILE, any_text, jumble, run_of};
use querybox_tests::{ENGINES, invariants};
use serde_json::json;

/// Checks `count` seeded texts, and reports the shortest few that fail.
fn for_texts(count: u64, check: impl Fn(&Querybox, &str) + std::panic::RefUnwindSafe) {
    let mut failures: Vec<(usize, String)> = Vec::new();
    for seed in 0..count {
        let rng = &mut Rng::with_seed(seed);
        let text = if seed % 8 == 0 { any_text(rng, 20) } else { jumble(rng, 14) };
        let engine = rng.usize(..ENGINES.len());
        if std::panic::catch_unwind(|| check(&ENGINES[engine], &text)).is_err() {
            failures.push((engine, text));
        }
    }
    failures.sort_by_key(|(_, text)| text.len());
    assert!(
        failures.is_empty(),
        "{} failed, such as {:?}",
        failures.len(),
        &failures[..failures.len().min(25)]
    );
}

#[test]
fn the_tree_is_lossless_and_every_cursor_completes() {
    for_texts(20_000, invariants::parsing);
}

#[test]
fn every_text_lowers_in_every_style() {
    for_texts(20_000, invariants::lowering);
}

#[test]
fn fmt_is_idempotent_and_keeps_the_reading() {
    for_texts(50_000, invariants::formatting);
}

#[test]
fn fmt_keeps_the_reading_at_the_nesting_limit() {
    for depth in 120..130 {
        for inside in ["a OR -(b OR -!c)", "a Title: b", "-a--b", "year:(1 OR >2)"] {
            invariants::formatting(&ENGINES[0], &("(".repeat(depth) + inside));
        }
    }
}

#[test]
fn edits_give_the_tree_and_diagnostics_of_a_fresh_parse() {
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let text = jumble(rng, if seed % 10 == 0 { 300 } else { 20 });
        let edits = (0..100).map(|_| (rng.usize(..10_000), rng.usize(..8), jumble(rng, 2)));
        invariants::editing(&ENGINES[0], &text, edits);
    }
}

#[test]
fn a_fix_removes_its_diagnostic() {
    for_texts(50_000, |querybox, text| {
        for diagnostic in querybox.read(text).diagnostics() {
            for fix in &diagnostic.fixes {
                // Where the diagnostic's first character ends up, unless the fix removes it.
                let start = diagnostic.range.start;
                let is_removed = fix
                    .edits
                    .iter()
                    .any(|it| it.range.contains(&start) && it.text.trim().is_empty());
                let earlier = fix.edits.iter().filter(|it| it.range.end <= start);
                let moved = earlier.fold(start, |at, it| at + it.text.len() - it.range.len());
                let fixed = Edit::apply(text, &fix.edits).unwrap();
                let left = querybox.read(&fixed).diagnostics();
                let stays =
                    left.iter().any(|it| it.code == diagnostic.code && it.range.start == moved);
                assert!(is_removed || !stays, "{text:?} {:?} gave {fixed:?}", fix.label);
            }
        }
    });
}

#[test]
fn mending_leaves_no_error_that_has_a_fix_and_never_a_blank_query() {
    for_texts(20_000, |querybox, text| {
        let reading = querybox.read(text);
        let fixed = reading.fixed().unwrap();
        let again = querybox.read(&fixed);
        assert!(
            again
                .diagnostics()
                .iter()
                .all(|it| it.severity != Severity::Error || it.fixes.is_empty()),
            "{fixed:?}"
        );
        assert_eq!(
            again.canonical().unwrap() == "*",
            reading.canonical().unwrap() == "*",
            "{fixed:?}"
        );
    });
}

#[test]
fn an_added_facet_narrows_the_whole_query() {
    for_texts(20_000, |querybox, text| {
        let added =
            Edit::apply(text, &querybox.read(text).facet("isbn", Facet::Add("x y")).unwrap())
                .unwrap();
        let explicit = querybox.read(&added).explicit().unwrap();
        assert!(explicit == "isbn:\"x y\"" || explicit.ends_with(" isbn:\"x y\""), "{added:?}");
        assert!(!explicit.replace("\\ ", "_").ends_with(" OR isbn:\"x y\""), "{added:?}");
    });
}

const NESTING: [&str; 8] = ["(", "NOT ", "!", "a:(", "a: ", "-(", "title:(", "(a OR b AND c "];

fn on_a_stack_of(bytes: usize, run: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(bytes).spawn(run).unwrap().join().unwrap();
}

#[test]
fn deep_nesting_parses_prints_and_drops_on_a_small_stack() {
    for unit in NESTING {
        on_a_stack_of(256 << 10, move || {
            let text = unit.repeat(100_000) + "dune";
            let tree = querybox::parse(&text);
            assert!(
                tree.text() == text
                    && tree.notation().contains('⚠')
                    && tree.outline().contains("TooDeep")
            );
        });
    }
}

#[test]
fn the_deepest_nesting_is_answered_on_a_usual_stack() {
    for unit in NESTING {
        on_a_stack_of(2 << 20, move || {
            let querybox =
                Querybox::from_toml("[limits]\ndepth = 256\nclauses = 100000\n[fields.title]")
                    .unwrap();
            for style in ["nested", "inline", "json"] {
                let parts =
                    ["reading", "diagnostics", "highlights", "solr", "explanation", "nodes"];
                let request =
                    json!({"query": unit.repeat(1000) + "dune", "style": style, "parts": parts});
                assert!(querybox.answer(&request.to_string()).json.contains("too-deep"), "{unit}");
            }
        });
    }
}

#[test]
fn hostile_runs_get_a_bounded_answer() {
    for unit in HOSTILE {
        let text = run_of(unit, 32 << 10);
        invariants::lowering(&ENGINES[0], &text);
        assert!(ENGINES[0].read(&text).diagnostics().len() <= 100, "{unit}");
    }
}
