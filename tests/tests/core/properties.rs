//! Seeded tests of what must hold for every text.

use fastrand::Rng;
use querybox::meaning::{GroupKind, Node};
use querybox::{Diagnostic, Edit, Facet, Querybox};
use querybox_tests::generate::{HOSTILE, any_text, jumble, jumble_with_isbns, run_of};
use querybox_tests::{ENGINES, invariants};
use serde_json::json;

/// Checks `count` seeded texts, and reports the shortest few that fail.
fn for_texts(count: u64, check: impl Fn(&Querybox, &str) + std::panic::RefUnwindSafe) {
    let mut failures: Vec<(usize, String)> = Vec::new();
    for seed in 0..count {
        let rng = &mut Rng::with_seed(seed);
        let text = match seed % 8 {
            0 => any_text(rng, 20),
            1 | 2 => jumble_with_isbns(rng, 8),
            _ => jumble(rng, 14),
        };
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
fn edits_give_the_tree_colours_and_diagnostics_of_a_fresh_parse() {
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
        let diagnostics = querybox.read(text).diagnostics();
        for (diagnostic, fix) in
            diagnostics.iter().flat_map(|it| it.fixes.iter().map(move |fix| (it, fix)))
        {
            // Where a place in the text ends up. Another diagnostic of the same code may slide into this one's place.
            let moved = |at: usize| {
                let earlier = fix.edits.iter().filter(|it| it.range.start < at);
                earlier.fold(at, |moved, it| {
                    moved + it.text.len() - (it.range.end.min(at) - it.range.start)
                })
            };
            let place = moved(diagnostic.range.start);
            let fixed = Edit::apply(text, &fix.edits).unwrap();
            let left = querybox.read(&fixed).diagnostics();
            let alike =
                |all: &[Diagnostic]| all.iter().filter(|it| it.code == diagnostic.code).count();
            let stays =
                left.iter().any(|it| it.message == diagnostic.message && it.range.start == place);
            assert!(
                !stays || alike(&left) < alike(&diagnostics),
                "{text:?} {:?} gave {fixed:?}",
                fix.label
            );
        }
    });
}

#[test]
fn mending_keeps_every_word_and_is_idempotent() {
    let check = |querybox: &querybox::Querybox, text: &str| {
        invariants::mending(querybox, text);
        invariants::mending_ends(querybox, text);
    };
    for_texts(30_000, check);
    check(&ENGINES[0], "aded:)()(d");
    check(&ENGINES[0], "-)online:0))bZZ[![");
}

#[test]
fn a_meaning_that_comes_back_gives_the_same_requests() {
    for_texts(20_000, invariants::meaning);
}

/// Each term that is searched, with whether it is negated. An OR above a term marks it too.
fn terms(node: &Node, place: (bool, bool), found: &mut Vec<String>) {
    match node {
        Node::Term(term) => found.push(format!("{place:?} {}:{:?}", term.field, term.value)),
        Node::Alias(name) => found.push(format!("{place:?} {name}")),
        // An identifier with no key counts as its words, which are searched in any case.
        Node::Group(group) if group.kind == GroupKind::Identifier => {
            terms(&group.inner.children()[1], place, found)
        }
        Node::Not(inner) => terms(inner, (!place.0, place.1), found),
        _ => node
            .children()
            .iter()
            .for_each(|it| terms(it, (place.0, place.1 || matches!(node, Node::Or(_))), found)),
    }
}

#[test]
fn a_facet_edit_changes_that_one_condition_and_no_other() {
    const ADDED: &str = "(false, false) isbn:";
    for_texts(20_000, |querybox, text| {
        let all = |text: &str| {
            let mut found = Vec::new();
            terms(&querybox.read(text).meaning().unwrap().root, (false, false), &mut found);
            found
        };
        let edited = |text: &str, change| {
            Edit::apply(text, &querybox.read(text).facet("isbn", change).unwrap()).unwrap()
        };
        let others = |text: &str| {
            all(text).into_iter().filter(|it| !it.contains(" isbn:")).collect::<Vec<_>>()
        };
        let has = |text: &str, value: &str| {
            all(text).iter().filter(|it| it.starts_with(ADDED) && it.contains(value)).count()
        };
        let added = edited(text, Facet::Add("x y"));
        assert!(has(&added, "x y") == 1 && all(&added).len() == all(text).len() + 1, "{added:?}");
        let replaced = edited(&added, Facet::Replace("z z"));
        assert_eq!((has(&replaced, "x y"), has(&replaced, "z z")), (0, 1), "{replaced:?}");
        let removed = edited(&added, Facet::Remove("x y"));
        assert_eq!(all(&removed), all(text), "{removed:?}");
        for changed in [added, replaced, edited(text, Facet::Clear)] {
            assert_eq!(others(&changed), others(text), "{changed:?}");
        }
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
            let querybox = Querybox::from_toml(
                "[limits]\ndepth = 256\nclauses = 100000\n[default]\nqf = 'title'\n[fields.title]",
            )
            .unwrap();
            for style in ["nested", "inline", "json", "handler"] {
                let parts = [
                    "reading",
                    "diagnostics",
                    "highlights",
                    "solr",
                    "explanation",
                    "nodes",
                    "meaning",
                    "opensearch",
                    "counting",
                ];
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
