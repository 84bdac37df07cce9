use rowan::{GreenNodeData, NodeOrToken};

use crate::{Dialect, Document, Edit, EditError, Element, Kind};

const PIECES: &[&str] = &[
    "a",
    "b",
    "dune",
    "é",
    "物",
    "😀",
    "1",
    "2",
    " ",
    " ",
    " ",
    " ",
    "\u{a0}",
    "\n",
    "(",
    ")",
    "（",
    "）",
    "\"",
    "“",
    "”",
    "«",
    "»",
    "\\",
    ":",
    "：",
    "=",
    "<",
    ">=",
    "+",
    "-",
    "!",
    "~",
    "^",
    ",",
    "[",
    "]",
    "{",
    "TO",
    " TO ",
    "AND",
    " AND ",
    "OR",
    " OR ",
    "NOT",
    " NEAR/2 ",
    "NEAR/",
    "ＯＲ",
    "NOT ",
    "alias",
    "k:",
    "k:[1 TO 2]",
    "k: [ 1 to 2 ]",
    " (a b) ",
    "\"a b\"",
    "*",
    ".",
];

fn jumble(rng: &mut fastrand::Rng, most: usize) -> String {
    (0..rng.usize(0..=most)).map(|_| PIECES[rng.usize(..PIECES.len())]).collect()
}

fn random_edit(rng: &mut fastrand::Rng, text: &str) -> Edit {
    let boundary = |mut at: usize| {
        while !text.is_char_boundary(at) {
            at -= 1;
        }
        at
    };
    let start = boundary(rng.usize(..=text.len()));
    let longest = [0, 0, 2, 4, 12][rng.usize(..5)];
    Edit::new(start..boundary((start + rng.usize(..=longest)).min(text.len())), jumble(rng, 2))
}

#[test]
fn every_edit_gives_the_tree_of_a_fresh_parse() {
    for seed in 0..3000 {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let depth = [2, 4, 128][rng.usize(..3)];
        let dialect = Dialect::default().with_aliases(&["alias"]).with_max_depth(depth);
        let size = if seed % 50 == 0 { 1500 } else { 16 };
        let mut document = Document::new(jumble(rng, size), &dialect);
        for _ in 0..50 {
            let before = document.text().to_owned();
            let edit = random_edit(rng, &before);
            document.edit(&edit).unwrap();
            assert_eq!(document.tree(), &dialect.parse(document.text()), "{before:?} {edit:?}");
        }
    }
}

#[test]
fn invisible_marks_change_no_tree() {
    for seed in 0..3000 {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let text = jumble(rng, 12).replace('\\', "");
        let mut document = Document::new(&*text, &Dialect::default());
        for mark in ["\u{200e}", "\u{2067}"] {
            let at = random_edit(rng, document.text()).range.start;
            document.edit(&Edit::new(at..at, mark)).unwrap();
        }
        assert_eq!(document.tree().notation(), crate::parse(&text).notation(), "{text:?}");
        assert_eq!(document.tree().text(), document.text());
    }
}

#[test]
fn parents_and_siblings_are_those_of_rowan() {
    for seed in 0..300 {
        let tree = crate::parse(&jumble(&mut fastrand::Rng::with_seed(seed), 120));
        let ours = |element: Element<'_>| (element.kind(), element.range());
        let theirs = |element: rowan::SyntaxElement<crate::Language>| {
            (element.kind(), element.text_range().into())
        };
        let nodes: Vec<_> = tree.syntax().descendants_with_tokens().collect();
        assert_eq!(nodes.len(), tree.root().descendants().count());
        // Two missing pieces may stand at one place, where nothing tells them apart.
        for (it, node) in
            tree.root().descendants().zip(nodes).filter(|(element, _)| !element.range().is_empty())
        {
            assert_eq!(it.text(), node.to_string());
            assert_eq!(it.parent().map(ours), node.parent().map(|parent| theirs(parent.into())));
            assert_eq!(it.next_sibling().map(ours), node.next_sibling_or_token().map(theirs));
            assert_eq!(it.previous_sibling().map(ours), node.prev_sibling_or_token().map(theirs));
        }
    }
}

#[test]
fn a_letter_or_a_space_never_reparses_far() {
    let terms =
        ["moss", "a OR b", "()", "(a b)", "k:(a () c)", "\"a b\"", "-a", "k:[1 TO 2]", "(())"];
    for seed in 0..100 {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let mut run =
            || (0..200).map(|_| terms[rng.usize(..terms.len())]).collect::<Vec<_>>().join(" ");
        let text = format!("{} title:({} ({}))", run(), run(), run());
        let mut document = Document::new(text, &Dialect::default());
        for _ in 0..100 {
            let at = rng.usize(..document.text().len());
            // Beside these, a letter changes what a quote or a long group belongs to.
            let near = &document.text()[at.saturating_sub(16)..document.text().len().min(at + 16)];
            let inside_pair = document.text()[at..].starts_with(')');
            if !near.contains(['"']) && (inside_pair || !near.contains(['('])) {
                let window = document.edit(&Edit::new(at..at, ["x", " "][rng.usize(..2)])).unwrap();
                assert!(window.len() < 100, "{window:?} for {at} with the seed {seed}");
            }
        }
    }
    assert_eq!(reparsed(&format!("title:({0} ($0) {0})", words(5000)), "x"), "w4998 w4999  (x)");
}

#[test]
fn batches_and_whole_texts_give_the_tree_of_a_fresh_parse() {
    let dialect = Dialect::default();
    for seed in 0..3000 {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let text = jumble(rng, 40);
        let edits: Vec<Edit> = (0..3).map(|_| random_edit(rng, &text)).collect();
        let mut batch = Document::new(&*text, &dialect);
        let mut whole = batch.clone();
        match Edit::apply(&text, &edits) {
            Ok(new) => {
                assert!(new.get(batch.edit_all(&edits).unwrap()).is_some());
                whole.set_text(&new);
                assert_eq!((batch.text(), whole.text()), (&*new, &*new));
                assert_eq!(batch.tree(), &dialect.parse(&new));
                assert_eq!(whole.tree(), batch.tree());
            }
            Err(error) => {
                assert_eq!(batch.edit_all(&edits), Err(error));
                assert_eq!(batch.text(), text);
            }
        }
    }
}

/// Types `typed` at `$0`, and gives the text that was reparsed.
fn reparsed(text: &str, typed: &str) -> String {
    let at = text.find("$0").unwrap();
    let mut document = Document::new(text.replace("$0", ""), &Dialect::default());
    let range = document.edit(&Edit::new(at..at, typed)).unwrap();
    assert_eq!(document.tree(), &crate::parse(document.text()));
    document.text()[range].to_owned()
}

#[test]
fn only_the_neighbours_are_reparsed() {
    assert_eq!(reparsed("a b c d e$0 f g h", "x"), "c d ex");
    assert_eq!(reparsed("a b c d$0 e f g h", " OR"), "b c d OR e");
    assert_eq!(reparsed("a NOT k:(b c d e$0 f g) h", "x"), "c d ex");
    assert_eq!(reparsed("(a b c) d$0 (e f g)", "x"), "dx");
    assert_eq!(reparsed("OR ) a b c d$0 e AND ( f", "x"), "b c dx");
    assert_eq!(reparsed("a ((b c d e$0", "x"), "c d ex");
}

#[test]
fn the_window_widens_as_far_as_the_edit_reaches() {
    assert_eq!(reparsed("a b c $0d e f) g h", "("), "b c (d e f)");
    assert_eq!(reparsed("a b c \"d e f g h$0 i j", "\""), "b c \"d e f g h\"");
    assert_eq!(reparsed("a b k:[ 1 TO 2 $0 c d", "]"), "k:[ 1 TO 2 ] c");
}

fn words(count: usize) -> String {
    (0..count).map(|n| format!("w{n} ")).collect()
}

#[test]
fn untouched_subtrees_are_the_same_allocation() {
    fn addresses(root: Element<'_>) -> Vec<usize> {
        let address = |element: Element<'_>| match element.green {
            NodeOrToken::Node(node) => std::ptr::from_ref(node).addr(),
            NodeOrToken::Token(token) => std::ptr::from_ref(token).addr(),
        };
        root.descendants().map(address).collect()
    }
    let text = format!("{0} k:(a b) ({0} x {0}) {0}", words(2000));
    let mut document = Document::new(&*text, &Dialect::default());
    let old = document.tree().clone();
    let at = text.find('x').unwrap();
    document.edit(&Edit::new(at..at, "y")).unwrap();
    let pairs = addresses(old.root()).into_iter().zip(addresses(document.tree().root()));
    let new = document.tree().root().descendants().zip(pairs).filter(|(_, (old, new))| old != new);
    let kinds: Vec<Kind> = new.map(|(element, _)| element.kind()).collect();
    assert_eq!(kinds, [Kind::Query, Kind::Group, Kind::Word]);
}

#[test]
fn the_tree_stays_shallow_and_narrow_under_appends_and_deletions() {
    fn height(node: &GreenNodeData) -> usize {
        assert!(node.children().len() <= crate::chunks::WIDTH);
        1 + node.children().filter_map(NodeOrToken::into_node).map(height).max().unwrap_or(0)
    }
    let mut document = Document::new("", &Dialect::default());
    for _ in 0..10_000 {
        let end = document.text().len();
        document.edit(&Edit::new(end..end, "word ")).unwrap();
    }
    assert!(height(&document.tree().green) <= 4);
    assert_eq!(document.tree(), &crate::parse(document.text()));
    document.set_text("word");
    assert_eq!(height(&document.tree().green), 1);
}

#[test]
fn a_bad_edit_changes_nothing() {
    let mut document = Document::new("aé b", &Dialect::default());
    assert_eq!(document.edit(&Edit::new(4..9, "")), Err(EditError::OutOfRange));
    assert_eq!(document.edit(&Edit::new(2..2, "x")), Err(EditError::InsideCharacter));
    let overlapping = [Edit::new(0..3, ""), Edit::new(1..4, "")];
    assert_eq!(document.edit_all(&overlapping), Err(EditError::Overlap));
    assert_eq!((document.text(), document.tree()), ("aé b", &crate::parse("aé b")));
}
