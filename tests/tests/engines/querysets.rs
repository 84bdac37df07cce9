//! Querysets: each form that the Islandora arrays take, and random ones against an evaluator.

use fastrand::Rng;
use querybox_tests::engine::Engine;
use querybox_tests::truth::{CONFIG, Record, catalogue, select};
use serde_json::{Map, Value, json};

use crate::{assert_hits, assert_none, full_config};

on_both_engines!(each_form_finds_its_records, random_querysets_find_what_an_evaluator_does);

fn each_form_finds_its_records(engine: Engine) {
    let models =
        |names: &[&str]| names.iter().map(|it| format!("info:fedora/m:{it}")).collect::<Vec<_>>();
    let (model, member, metadata) =
        ("RELS_EXT_hasModel_uri_ms", "RELS_EXT_isMemberOf_uri_ms", "RELS_EXT_isMetadataFor_uri_ms");
    let records = [
        json!({"id": "none", model: [], "title": "Moss Atlas", "author": "Ada Fern", "year": 2014, member: "info:fedora/c:1"}),
        json!({"id": "a", model: models(&["a"]), "title": "Moss Atlas", "author": "Ada Fern", "year": 2015, metadata: "info:fedora/c:1"}),
        json!({"id": "b", model: models(&["b"]), "title": "Moss Atlas", "author": "Fern Ada", "year": 2016, member: "info:fedora/c:10"}),
        json!({"id": "ab", model: models(&["a", "b"]), "title": "Atlas Moss", "year": 2000, "shelf_s": "x\" OR *:* ${q}"}),
        json!({"id": "abc", model: models(&["a", "b", "c"]), "shelf_s": "m"}),
    ];
    let core = engine.with(&records);
    let namespace = json!([{"alias": "system", "url": "info:fedora/system#", "relationships": ["isMetadataFor", "isPartOf"]}]);
    let cases = [
        (json!({"cmodels": ["m:a"]}), "a ab abc"),
        (json!({"cmodels": {"#not": ["m:a"]}}), "none b"),
        (json!({"cmodels": ["m:a", "info:fedora/m:b"]}), "ab abc"),
        (json!({"cmodels": {"0": "m:a", "#or": ["m:b"]}}), "a b ab abc"),
        (json!({"cmodels": {"0": "m:a", "#not": "m:b"}}), "a"),
        (json!({"cmodels": {"0": "m:a", "1": "m:b", "#not": ["m:c"]}}), "ab"),
        (json!({"cmodels": {"#not": {"0": "m:a", "#or": ["m:b"]}}}), "none"),
        (json!({"fields": {"title": ["Moss Atlas"]}}), "none a b"),
        (json!({"fields": {"title": ["Moss Atlas"], "author": {"#not": ["Ada Fern"]}}}), "b"),
        (
            json!({"fields": {"title": ["Moss Atlas"], "author": {"#not": ["Ada Fern"], "#or": {"year": ["[* to 2014]"]}}}}),
            "none b",
        ),
        (json!({"fields": {"title": "moss OR atlas"}}), ""),
        (json!({"fields": {"shelf_s": "x\" OR *:* ${q}"}}), "ab"),
        (json!({"fields": {"shelf_s": "[a to n]"}}), "abc"),
        (json!({"related-to": "c:1", "relationships": []}), "none a"),
        (json!({"related-to": "c:1", "relationships": namespace}), "a"),
        (json!({"fields": {"title": "*:*"}}), ""),
        (json!([]), "none a b ab abc"),
    ];
    assert_hits(
        &core,
        &full_config(engine),
        &cases.map(|(queryset, ids)| (json!({"queryset": queryset}), ids)),
    );
}

/// One PHP array: values, named arrays, a `#not` and an `#or`.
#[derive(Default)]
struct Array {
    values: Vec<&'static str>,
    named: Vec<(&'static str, Array)>,
    not: Option<Box<Array>>,
    or: Option<Box<Array>>,
}

impl Array {
    /// `field` is `model` for the content model grammar, and empty for the query grammar.
    fn random(rng: &mut Rng, field: &str, depth: usize) -> Array {
        let values: &[&'static str] = match field {
            "" => &[],
            "model" => &["model:red", "model:king"],
            "year" => &["1991", "[* to 1992]", "[1992 TO 1993]"],
            "language" => &["eng", "swe"],
            _ => &["red", "blue", "king", "red blue", "or"],
        };
        let mut array = Array::default();
        if depth == 0 && !values.is_empty() || rng.usize(..8) > 0 && !values.is_empty() {
            array.values =
                (0..rng.usize(1..=2)).map(|_| values[rng.usize(..values.len())]).collect();
        }
        let Some(below) = depth.checked_sub(1) else { return array };
        for name in ["title", "author", "year", "language"] {
            if field != "model" && rng.usize(..if field.is_empty() { 3 } else { 12 }) == 0 {
                array.named.push((name, Array::random(rng, name, below)));
            }
        }
        array.not = (rng.usize(..3) == 0).then(|| Box::new(Array::random(rng, field, below)));
        array.or = (rng.usize(..2) == 0).then(|| Box::new(Array::random(rng, field, below)));
        array
    }

    /// As `json_encode` writes it, or as a person would.
    fn json(&self, by_hand: bool) -> Value {
        let operators = [("#not", &self.not), ("#or", &self.or)]
            .into_iter()
            .filter_map(|(key, it)| Some((key, &**it.as_ref()?)));
        let keyed = self.named.iter().map(|(name, it)| (*name, it)).chain(operators);
        let keyed: Map<_, _> = keyed.map(|(key, it)| (key.to_owned(), it.json(by_hand))).collect();
        let values = self.values.iter().map(|it| json!(it));
        if by_hand || keyed.is_empty() {
            return values.chain(keyed.into_iter().map(|(key, it)| json!({key: it}))).collect();
        }
        Value::Object(
            values.enumerate().map(|(index, it)| (index.to_string(), it)).chain(keyed).collect(),
        )
    }

    /// `None` where the array adds no condition.
    fn matches(&self, record: &Record, field: &str) -> Option<bool> {
        let has = |words: &[&str], value: &str| {
            format!(" {} ", words.join(" ")).contains(&format!(" {value} "))
        };
        let value = |value: &&str| match (field, *value) {
            ("model", value) => has(&record.author, &value["model:".len()..]),
            ("year", "1991") => record.year == Some(1991),
            ("year", "[* to 1992]") => record.year.is_some_and(|it| it <= 1992),
            ("year", _) => matches!(record.year, Some(1992 | 1993)),
            ("language", value) => record.language == value,
            ("title", value) => has(&record.title, value),
            (_, value) => has(&record.author, value),
        };
        let named = self.named.iter().filter_map(|(name, it)| it.matches(record, name));
        let not = self.not.as_ref().and_then(|it| it.matches(record, field)).map(|it| !it);
        let all = self.values.iter().map(value).chain(named).chain(not).reduce(|a, b| a && b);
        all.into_iter()
            .chain(self.or.as_ref().and_then(|it| it.matches(record, field)))
            .reduce(|a, b| a || b)
    }
}

fn random_querysets_find_what_an_evaluator_does(engine: Engine) {
    let records = catalogue();
    let core = engine.with(&records.iter().map(Record::json).collect::<Vec<_>>());
    let setups: Vec<_> =
        [CONFIG, &CONFIG.replace("100%", "1")].into_iter().flat_map(|it| core.setups(it)).collect();
    let failures = (0..1500).zip(setups.iter().cycle()).filter_map(|(seed, setup)| {
        let rng = &mut Rng::with_seed(seed);
        let models = if rng.bool() { Array::random(rng, "model", 2) } else { Array::default() };
        let fields = Array::random(rng, "", 3);
        let request = json!({"queryset": {"cmodels": models.json(rng.bool()), "fields": fields.json(rng.bool())}});
        let expected = select(&records, |it| models.matches(it, "model") != Some(false) && fields.matches(it, "") != Some(false));
        let hits = setup.hits(&request);
        (hits.as_ref() != Ok(&expected)).then(|| format!("{}: {request} found {:?}, not {}", setup.name, hits.map(|it| it.len()), expected.len()))
    });
    assert_none(failures.collect());
}
