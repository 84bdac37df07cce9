//! Records with children, random queries over them, and an evaluator that shares no code with the plan.

use fastrand::Rng;
use serde_json::{Value, json};

/// The configuration that the queries are written for.
pub const CONFIG: &str = include_str!("../../test-data/nested/site.toml");

const TITLES: [&str; 6] =
    ["東京の歴史", "京都の東山", "東京 gardens", "moss garden", "moss river", "river"];
const NAMES: [&str; 5] = ["mira tol", "tol van mira", "olle berg", "mira berg", "tol"];
const SHELVES: [&str; 4] = ["DS 80", "DS 9", "G53", "QA 76"];

/// Each term of a record: as it is typed with its key, and the titles or values that it fits.
const TITLE_TERMS: [(&str, &[usize]); 7] = [
    ("東京", &[0, 2]),
    ("京都", &[1]),
    ("gardens", &[2, 3]),
    ("(東京 gardens)", &[2]),
    ("(東京 garden)", &[]),
    ("\"moss river\"", &[4]),
    ("riv*", &[4, 5]),
];
const NAME_TERMS: [(&str, &[usize]); 7] = [
    ("tol", &[0, 1, 4]),
    ("mir*", &[0, 1, 3]),
    ("(mira tol)", &[0, 1]),
    ("\"mira tol\"", &[0]),
    ("(mira NEAR/0 tol)", &[0]),
    ("(mir* NEAR/1 tol)", &[0, 1]),
    ("*", &[0, 1, 2, 3, 4]),
];
const SHELF_TERMS: [(&str, &[usize]); 4] = [
    (":[DS 8 TO DS 9]", &[0, 1]),
    (":{\"DS 80\" TO G53]", &[1, 2]),
    (">=G", &[2, 3]),
    (":G53", &[2]),
];

/// A seeded catalogue. A record has up to three contributors, each with up to two homes, and up to two copies.
pub fn catalogue() -> Vec<Value> {
    let rng = &mut Rng::with_seed(1);
    (0..200).map(|id| record(rng, &id.to_string())).collect()
}

fn record(rng: &mut Rng, id: &str) -> Value {
    let copies = children(
        rng,
        &format!("{id}-copy"),
        2,
        |rng, id| json!({"id": id, "shelf": rng.choice(SHELVES)}),
    );
    let contributors = children(rng, id, 3, |rng, id| {
        let homes = children(
            rng,
            id,
            2,
            |rng, id| json!({"id": id, "city": rng.choice(["Lund", "Oslo"]), "year": rng.u16(1990..1993)}),
        );
        let born = rng.bool().then(|| rng.u16(1940..1944));
        json!({"id": id, "name": rng.choice(NAMES), "role": rng.choice(["author", "illustrator"]), "born": born, "homes": homes})
    });
    json!({"id": id, "title": rng.choice(TITLES), "year": rng.u16(1990..1993), "shelf": rng.choice(SHELVES), "contributors": contributors, "copies": copies})
}

fn children(
    rng: &mut Rng,
    parent: &str,
    most: usize,
    make: fn(&mut Rng, &str) -> Value,
) -> Vec<Value> {
    (0..rng.usize(..=most)).map(|index| make(rng, &format!("{parent}-{index}"))).collect()
}

/// What a part of a query is about.
#[derive(Clone, Copy, PartialEq)]
pub enum Level {
    /// The record.
    Record,
    /// One of its contributors.
    Contributor,
    /// One home of a contributor.
    Home,
    /// One of the record's copies.
    Copy,
}

/// Whether the last of some documents, each a child of the one before, meets a condition.
type Test = Box<dyn Fn(&[&Value]) -> bool>;

/// A query, and the test of what it means.
pub struct Query {
    /// As a searcher would type it.
    pub text: String,
    test: Test,
}

impl Query {
    /// Whether `record` is a hit.
    pub fn matches(&self, record: &Value) -> bool {
        (self.test)(&[record])
    }

    /// A query that stands in a group of `level`, with operators nested up to `depth`.
    pub fn random(rng: &mut Rng, level: Level, depth: usize) -> Query {
        let Some(depth) = depth.checked_sub(1) else { return Query::term(rng, level) };
        match (rng.usize(..9), level) {
            (0, _) => {
                let Query { text, test } = Query::random(rng, level, depth);
                Query { text: format!("(NOT {text})"), test: Box::new(move |path| !test(path)) }
            }
            (1..=4, _) => Query::joined(rng, level, depth),
            (5 | 6, Level::Record) => Query::random(rng, Level::Contributor, depth).within(
                "contributor:",
                "contributors",
                1,
            ),
            (7, Level::Record | Level::Contributor) if rng.bool() => {
                Query::random(rng, Level::Copy, depth).within("copy:", "copies", 1)
            }
            (7, Level::Record) => Query::random(rng, Level::Home, depth)
                .within("", "homes", 2)
                .within("", "contributors", 1)
                .keyed("contributor.home:"),
            (5 | 6, Level::Contributor) => {
                Query::random(rng, Level::Home, depth).within("home:", "homes", 2)
            }
            _ => Query::term(rng, level),
        }
    }

    fn joined(rng: &mut Rng, level: Level, depth: usize) -> Query {
        let operator = [" ", " AND ", " OR ", " OR "][rng.usize(..4)];
        let parts: Vec<Query> =
            (0..rng.usize(2..=3)).map(|_| Query::random(rng, level, depth)).collect();
        let text = parts.iter().map(|part| &*part.text).collect::<Vec<_>>().join(operator);
        let test = move |path: &[&Value]| match operator {
            " OR " => parts.iter().any(|part| (part.test)(path)),
            _ => parts.iter().all(|part| (part.test)(path)),
        };
        Query { text: format!("({text})"), test: Box::new(test) }
    }

    fn term(rng: &mut Rng, level: Level) -> Query {
        let (year, role) = (rng.u64(1990..1993), ["author", "illustrator"][rng.usize(..2)]);
        let of_contributor = matches!(level, Level::Contributor | Level::Home);
        match (rng.usize(..10), level) {
            (0, _) => Query::listed(rng, "title:", &TITLE_TERMS, 0, "title", &TITLES),
            (1, Level::Record) => {
                Query::new("contributor:*", 0, |record| record["contributors"][0].is_object())
            }
            (1, _) => Query::new("illustrated", 0, |record| {
                listed(&record["contributors"]).any(|child| child["role"] == "illustrator")
            }),
            (2, Level::Home) => Query::new(&format!("year>={year}"), 2, move |home| {
                home["year"].as_u64() >= Some(year)
            }),
            (2, _) => Query::new(&format!("year:{year}"), 0, move |record| record["year"] == year),
            (3 | 4, Level::Home) => Query::new("city:Lund", 2, |home| home["city"] == "Lund"),
            (3, Level::Contributor) => {
                Query::new("home.city:Oslo", 2, |home| home["city"] == "Oslo")
                    .within("", "homes", 2)
            }
            (5, _) if of_contributor => Query::new("born:1941-1942", 1, |child| {
                child["born"] == 1941 || child["born"] == 1942
            }),
            (6, _) if of_contributor => Query::new("born:*", 1, |child| child["born"].is_number()),
            (7, _) if of_contributor => {
                Query::new(&format!("role:{role}"), 1, move |child| child["role"] == role)
            }
            _ if of_contributor => Query::listed(rng, "name:", &NAME_TERMS, 1, "name", &NAMES),
            (_, Level::Copy) => Query::listed(rng, "shelf", &SHELF_TERMS, 1, "shelf", &SHELVES),
            (3 | 4, _) => Query::listed(rng, "shelf", &SHELF_TERMS, 0, "shelf", &SHELVES),
            (5 | 6, _) => Query::listed(rng, "contributor.name:", &NAME_TERMS, 1, "name", &NAMES)
                .within("", "contributors", 1),
            (7, _) => Query::listed(rng, "contributor:", &NAME_TERMS, 1, "name", &NAMES).within(
                "",
                "contributors",
                1,
            ),
            _ => Query::listed(rng, "+", &TITLE_TERMS, 0, "title", &TITLES),
        }
    }

    /// A term about the document at `step` of the path.
    fn new(text: &str, step: usize, test: impl Fn(&Value) -> bool + 'static) -> Query {
        Query { text: text.to_owned(), test: Box::new(move |path| test(path[step])) }
    }

    fn listed(
        rng: &mut Rng,
        key: &str,
        terms: &[(&str, &'static [usize])],
        step: usize,
        field: &'static str,
        values: &'static [&str],
    ) -> Query {
        let (text, fitting) = terms[rng.usize(..terms.len())];
        Query::new(&format!("{key}{text}"), step, move |document| {
            fitting.iter().any(|&index| document[field] == values[index])
        })
    }

    /// This as a condition on one child, which becomes the document at `step` of the path.
    fn within(self, key: &str, children: &'static str, step: usize) -> Query {
        let Query { text, test } = self;
        let test = move |path: &[&Value]| {
            listed(&path[step - 1][children]).any(|child| test(&[&path[..step], &[child]].concat()))
        };
        Query {
            text: if key.is_empty() { text } else { format!("{key}({text})") },
            test: Box::new(test),
        }
    }

    fn keyed(self, key: &str) -> Query {
        Query { text: format!("{key}({})", self.text), ..self }
    }
}

fn listed(list: &Value) -> impl Iterator<Item = &Value> {
    list.as_array().into_iter().flatten()
}
