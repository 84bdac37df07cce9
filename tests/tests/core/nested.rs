//! What the editor and the configuration make of scripts, nested records and ranges of text.

use std::sync::LazyLock;

use fastrand::Rng;
use querybox::meaning::Node;
use querybox::{Code, Edit, Facet, Querybox};
use querybox_tests::generate::jumble;
use querybox_tests::invariants;
use querybox_tests::nested::{CONFIG, Level, Query};

static QUERYBOX: LazyLock<Querybox> = LazyLock::new(|| Querybox::from_toml(CONFIG).unwrap());

#[test]
fn the_invariants_hold_for_whole_and_broken_queries() {
    for seed in 0..6000 {
        let rng = &mut Rng::with_seed(seed);
        let mut text = Query::random(rng, Level::Record, 3).text;
        if seed % 3 > 0 {
            let at = text.floor_char_boundary(rng.usize(..=text.len()));
            text.replace_range(at..if seed % 3 == 1 { at } else { text.len() }, &jumble(rng, 2));
        }
        for check in
            [invariants::parsing, invariants::lowering, invariants::formatting, invariants::meaning]
        {
            assert!(std::panic::catch_unwind(|| check(&QUERYBOX, &text)).is_ok(), "{text}");
        }
    }
}

#[test]
fn a_group_is_explained_as_one_child() {
    let explained = |text| QUERYBOX.read(text).explanation().unwrap();
    assert_eq!(
        explained("contributor:(name:tol -role:author)"),
        "There is one contributor with these details (Name has “tol”, and Role is not “author”)."
    );
    assert_eq!(
        explained("-contributor.role:author"),
        "There is no contributor with these details (Role is “author”)."
    );
    assert_eq!(
        explained("contributor.name:a AND contributor.name:b").matches("one contributor").count(),
        2
    );
}

#[test]
fn the_meaning_has_a_node_for_each_child() {
    let root = QUERYBOX.read("contributor.home.city:Lund").meaning().unwrap().root;
    let nests = root.descendants().filter_map(|node| {
        if let Node::Nested { field, .. } = node { Some(&**field) } else { None }
    });
    assert_eq!(nests.collect::<Vec<_>>(), ["contributor", "contributor.home"]);
    let built = r#"{"root": {"nested": {"field": "contributor", "inner": {"not": {"term": {"field": "contributor.role", "value": {"word": "x"}}}}}}}"#;
    let meaning = serde_json::from_str(built).unwrap();
    assert_eq!(
        QUERYBOX.read_meaning(&meaning).unwrap().canonical().unwrap(),
        "contributor:(NOT role:x)"
    );
}

#[test]
fn keys_complete_by_their_place() {
    let offered = |text: &str| {
        let items = QUERYBOX.read(text).completions(text.len()).unwrap().items;
        items.into_iter().map(|item| item.text).collect::<Vec<_>>()
    };
    assert_eq!(offered("contributor:(tol ro"), ["role:"]);
    assert_eq!(offered("contributor:(role:ill"), ["illustrator"]);
    assert_eq!(offered("contributor:(tol) ro"), ["contributor.role:"]);
    assert_eq!(offered("contributor:(home:(ye"), ["year:"]);
    assert!(offered("").iter().all(|key| !key.contains('.')));
}

#[test]
fn a_key_outside_its_group_is_offered_its_path() {
    let found = &QUERYBOX.read("tol role:author").diagnostics()[0];
    assert_eq!(found.code, Code::KeyOutsideGroup);
    assert_eq!(
        Edit::apply("tol role:author", &found.fixes[0].edits).unwrap(),
        "tol contributor.role:author"
    );
    assert_eq!(
        QUERYBOX.read("contributor:(rloe:author)").fixed().unwrap(),
        "contributor:(role:author)"
    );
}

#[test]
fn a_group_is_one_condition() {
    let text = "moss contributor:(name:tol role:author)";
    let edited = |field, change| {
        Edit::apply(text, &QUERYBOX.read(text).facet(field, change).unwrap()).unwrap()
    };
    assert_eq!(
        [edited("contributor.role", Facet::Clear), edited("contributor", Facet::Clear)],
        [text, "moss"]
    );
    let conditions =
        QUERYBOX.read(text).conditions().results(r#"{"facets": {"count": 0}}"#).unwrap();
    assert_eq!(
        conditions.iter().map(|condition| &*condition.query).collect::<Vec<_>>(),
        ["moss", &text[5..]]
    );
}

#[test]
fn the_clauses_of_a_group_count_toward_the_budget() {
    let names: Vec<String> = (0..1100).map(|number| format!("name:n{number}")).collect();
    let tangle: Vec<String> =
        (0..40).map(|year| format!("(role:r{year} OR year:{year})")).collect();
    for inside in [names.join(" OR "), tangle.join(" ")] {
        let text = format!("contributor:({inside})");
        assert_eq!(
            QUERYBOX.read(&text).solr().unwrap_err().diagnostics[0].code,
            Code::TooManyClauses
        );
        assert!(QUERYBOX.read(&text).opensearch().is_err());
    }
}

#[test]
fn any_script_goes_by_its_name() {
    let querybox =
        Querybox::from_toml("[default]\nqf = 'all'\nscripts.cyrillic.qf = 'russian'").unwrap();
    let is_russian =
        |text| querybox.read(text).solr().unwrap().param("q").unwrap().contains("qf=russian");
    assert_eq!(["мир peace", "東京 peace"].map(is_russian), [true, false]);
}

#[test]
fn a_wrong_setting_is_refused_with_its_line() {
    for (setting, cause) in [
        ("scripts.klingon.qf = 'k'", "unknown script"),
        ("scripts.cjk.label = 'x'", "a script takes only"),
        ("scripts.cjk.qf = 'a b^x'", "fields.a.scripts.cjk.qf: expected Solr fields"),
        ("ordered = true", "only to a keyword field"),
        ("fields.b = {}", "give `nested`"),
        ("nested = 'a/b'", "the name of the children"),
        ("nested = 'b'", "give a `qf`"),
        ("fields.b.type = 'colour'", "fields.a.fields.b.type"),
    ] {
        let error = Querybox::from_toml(&format!("[fields.a]\n\n{setting}")).unwrap_err();
        assert!(error.line == Some(3) && error.message.contains(cause), "{setting}: {error}");
    }
}
