//! A catalogue with every combination of a few words, random queries over it, and a set evaluator.
//!
//! The evaluator works on the generator's own data, and shares no code with the reading.

use fastrand::Rng;
use serde_json::{Value, json};

use crate::engine::Ids;

/// The configuration that the queries are written for.
pub const CONFIG: &str = r#"
[syntax]
precedence = "or-first"
[solr]
style = "nested"
parser = "edismax"
stop-words = ["the"]
[default]
qf = "title^2 author"
pf = "title"
mm = "100%"
[fields.title]
[fields.author]
[fields.subject]
phrase-qf = "subject_exact"
[fields.year]
type = "integer"
[fields.language]
type = "keyword"
[fields.added]
type = "date"
[aliases.inSwedish]
query = "language:swe"
"#;

/// One document.
#[derive(Clone)]
pub struct Record {
    /// Its number, which decides all else.
    pub id: usize,
    /// The words of `title`, in order.
    pub title: Vec<&'static str>,
    /// The words of `author`.
    pub author: Vec<&'static str>,
    /// Empty, `ice` or `ices`.
    pub subject: &'static str,
    /// From 1990 to 1994, or absent.
    pub year: Option<usize>,
    /// `eng` or `swe`.
    pub language: &'static str,
}

/// Every combination of five title words, two author words and three subjects.
pub fn catalogue() -> Vec<Record> {
    let subset = |words: &[&'static str], bits: usize| {
        (0..words.len()).filter(|bit| bits >> bit & 1 == 1).map(|bit| words[bit]).collect()
    };
    let record = |id: usize| Record {
        id,
        title: subset(&["red", "blue", "or", "wi", "fi"], id),
        author: subset(&["red", "king"], id >> 5),
        subject: ["", "ice", "ices"][id >> 7],
        year: (id % 7 < 5).then_some(1990 + id % 7),
        language: if id % 11 < 5 { "eng" } else { "swe" },
    };
    (0..3 << 7).map(record).collect()
}

impl Record {
    /// The year on whose last day it was added, if it was.
    fn added(&self) -> Option<usize> {
        (self.id % 5 < 3).then_some(2014 + self.id % 5)
    }

    /// The words of each field that `scope` searches.
    fn fields(&self, scope: &str) -> Vec<&[&'static str]> {
        match scope {
            "title" => vec![&self.title],
            "author" => vec![&self.author],
            "subject" => vec![std::slice::from_ref(&self.subject)],
            _ => vec![&self.title, &self.author],
        }
    }

    /// As Solr takes it. Its content models are its author words.
    pub fn json(&self) -> Value {
        let models: Vec<String> =
            self.author.iter().map(|name| format!("info:fedora/model:{name}")).collect();
        json!({
            "id": self.id.to_string(), "title": self.title.join(" "), "author": self.author.join(" "), "subject": self.subject,
            "added": self.added().map(|year| format!("{year}-12-31T23:59:59Z")), "year": self.year, "language": self.language, "RELS_EXT_hasModel_uri_ms": models,
        })
    }
}

/// The ids of the records that pass `test`.
pub fn select(records: &[Record], test: impl Fn(&Record) -> bool) -> Ids {
    records.iter().filter(|record| test(record)).map(|record| record.id.to_string()).collect()
}

/// How a flat run of terms is read.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Precedence {
    /// OR, then AND, then adjacency.
    OrFirst,
    /// The same, but a NOT term before an OR steps aside.
    LiftNot,
    /// AND and adjacency, then OR.
    AndFirst,
}

/// The settings that change what a query means.
#[derive(Clone, Copy, Debug)]
pub struct Rules {
    /// The precedence.
    pub precedence: Precedence,
    /// Whether `mm` is 1, rather than 100%.
    pub any_word: bool,
}

impl Rules {
    /// [`CONFIG`] with these rules.
    pub fn config(self) -> String {
        let precedence = match self.precedence {
            Precedence::OrFirst => "\"or-first\"",
            Precedence::LiftNot => "\"or-first\"\nlift-not = true",
            Precedence::AndFirst => "\"and-first\"",
        };
        CONFIG
            .replace("\"or-first\"", precedence)
            .replace("100%", if self.any_word { "1" } else { "100%" })
    }
}

/// Terms, each with the operator before it.
pub struct Query(Vec<(&'static str, Term)>);

enum Term {
    Word(&'static str),
    Phrase(&'static str),
    Years(usize, usize),
    Language(&'static str),
    /// A comparison, and a year.
    Added(&'static str, usize),
    Alias,
    /// Two operands as typed, and the most words between them.
    Near(&'static str, usize, &'static str),
    /// `wi Author: king`, which is either a word with a key or three words.
    Ambiguous(&'static str),
    Prefixed(&'static str, Box<Term>),
    Keyed(&'static str, Box<Term>),
    Group(Query, &'static str),
}

type Run<'t> = [(&'t str, &'t Term)];

const ADJACENT: &str = " ";
const AND: &str = " AND ";
const OR: &str = " OR ";

fn pick(rng: &mut Rng, options: &[&'static str]) -> &'static str {
    options[rng.usize(..options.len())]
}

impl Query {
    /// A query with keys, phrases, wildcards, ranges and negations, nested up to `depth`.
    pub fn random(rng: &mut Rng, depth: usize) -> Query {
        Query(
            (0..rng.usize(1..=4))
                .map(|_| (pick(rng, &[ADJACENT, ADJACENT, AND, OR, OR]), Term::random(rng, depth)))
                .collect(),
        )
    }

    /// A query of words, phrases and NOT, with one operator a group so that no precedence decides.
    pub fn plain(rng: &mut Rng, depth: usize) -> Query {
        let operator = pick(rng, &[ADJACENT, AND, OR, OR]);
        let term = |rng: &mut Rng| {
            let term = match rng.usize(..8) {
                0 | 1 if depth > 0 => Term::Group(Query::plain(rng, depth - 1), ""),
                2 => Term::Phrase("red blue"),
                _ => Term::Word(pick(rng, &["red", "blue", "wi", "fi", "king"])),
            };
            if rng.usize(..5) == 0 { Term::Prefixed("NOT ", Box::new(term)) } else { term }
        };
        Query((0..rng.usize(2..=3)).map(|_| (operator, term(rng))).collect())
    }

    /// As a searcher would type it.
    pub fn text(&self) -> String {
        let typed = |(index, (operator, term)): (usize, &(&str, Term))| {
            format!("{}{}", if index > 0 { operator } else { "" }, term.text())
        };
        self.0.iter().enumerate().map(typed).collect()
    }

    /// The same query with a mistake that leaves all its terms to search.
    pub fn broken_text(&self, rng: &mut Rng) -> String {
        let text = self.text();
        match rng.usize(..4) {
            0 => format!("{} {text}", pick(rng, &["AND", "OR", ")", "()"])),
            1 if text.ends_with(')') => text.trim_end_matches(')').to_owned(),
            _ => format!(
                "{text} {}",
                pick(
                    rng,
                    &[
                        "AND",
                        "OR",
                        "NOT",
                        "(",
                        ")",
                        "()",
                        "OR title:",
                        "year:[1990 TO",
                        "AND (",
                        "\""
                    ]
                )
            ),
        }
    }

    fn is_plain(&self, scope: &str) -> bool {
        let is_bare = |term: &Term| match term {
            Term::Word(word) => !word.contains(['^', '~']),
            Term::Phrase(phrase) => !phrase.contains('*'),
            Term::Group(..) => term.is_plain(scope),
            _ => false,
        };
        self.0
            .iter()
            .enumerate()
            .all(|(index, (operator, term))| (index == 0 || *operator == ADJACENT) && is_bare(term))
    }

    /// Whether `record` is a hit, where terms with no key are looked for in `scope`.
    pub fn matches(&self, record: &Record, scope: &str, rules: Rules) -> bool {
        let mut terms: Vec<(&str, &Term)> =
            self.0.iter().map(|(operator, term)| (*operator, term)).collect();
        let mut lifted = Vec::new();
        let is_aside = |pair: &[(&str, &Term)]| {
            pair[0].0 == ADJACENT && pair[0].1.is_negation() && pair[1].0 == OR
        };
        while rules.precedence == Precedence::LiftNot
            && let Some(before) = terms[1..].windows(2).position(is_aside)
        {
            lifted.push(terms.remove(before + 1).1);
        }
        let holds = |term: &Term| term.matches(record, scope, rules);
        // One list: the plain terms share `mm`, and all else is required.
        let list = |terms: &Run<'_>, member: &dyn Fn(&Run<'_>) -> bool| {
            let members = terms.chunk_by(|_, (operator, _)| *operator != ADJACENT);
            let (plain, rest): (Vec<_>, Vec<_>) = members
                .partition(|run| rules.any_word && run.len() == 1 && run[0].1.is_plain(scope));
            rest.into_iter().all(member) && (plain.is_empty() || plain.into_iter().any(member))
        };
        lifted.into_iter().all(holds)
            && match rules.precedence {
                Precedence::AndFirst => terms
                    .chunk_by(|_, (operator, _)| *operator != OR)
                    .any(|run| list(run, &|member| member.iter().all(|(_, term)| holds(term)))),
                _ => list(&terms, &|member| {
                    let mut unions = member.chunk_by(|_, (operator, _)| *operator == OR);
                    unions.all(|union| union.iter().any(|(_, term)| holds(term)))
                }),
            }
    }
}

impl Term {
    fn random(rng: &mut Rng, depth: usize) -> Term {
        let term = match rng.usize(..16) {
            12 => Term::Added(pick(rng, &[":", ">", "<="]), rng.usize(2014..=2016)),
            13 if rng.bool() => Term::Alias,
            13 => Term::Ambiguous(pick(rng, &["red", "king"])),
            14 => Term::Near(
                pick(rng, &["red", "Blu*", "(king OR blue)"]),
                rng.usize(..3),
                pick(rng, &["fi", "wi", "(or OR fi)"]),
            ),
            15 if rng.bool() => Term::Near(
                pick(rng, &["fi", "king", "kin*"]),
                rng.usize(..4),
                pick(rng, &["red", "blu*"]),
            ),
            0 => Term::Years(rng.usize(1989..=1992), rng.usize(1992..=1995)),
            1 => Term::Language(pick(rng, &["eng", "swe"])),
            2..=4 => Term::Keyed(
                pick(rng, &["title", "title", "author", "subject"]),
                Box::new(Term::value(rng, depth)),
            ),
            _ => Term::value(rng, depth),
        };
        match rng.usize(..16) {
            0..=3 => Term::Prefixed(pick(rng, &["NOT ", "-", "!", "+"]), Box::new(term)),
            4 => Term::Prefixed(
                "NOT ",
                Box::new(Term::Prefixed(pick(rng, &["NOT ", "-"]), Box::new(term))),
            ),
            _ => term,
        }
    }

    fn value(rng: &mut Rng, depth: usize) -> Term {
        match rng.usize(..10) {
            0..=2 if depth > 0 => {
                Term::Group(Query::random(rng, depth - 1), pick(rng, &["", "", "", "^2"]))
            }
            3 => Term::Phrase(pick(
                rng,
                &["red blue", "blue red", "wi fi", "ice", "red king", "red blu*", "Blu* or wi"],
            )),
            _ => Term::Word(pick(
                rng,
                &[
                    "red",
                    "red",
                    "blue",
                    "blue^3",
                    "or",
                    "king",
                    "wi",
                    "wi-fi",
                    "ice",
                    "bl*",
                    "k?ng",
                    "kinh~1",
                    "(the king^2)",
                ],
            )),
        }
    }

    fn text(&self) -> String {
        match self {
            Term::Word(word) => (*word).to_owned(),
            Term::Phrase(phrase) => format!("\"{phrase}\""),
            Term::Years(from, to) if from % 2 == 0 => format!("year:{from}-{to}"),
            Term::Years(from, to) => format!("year:[{from} TO {}}}", to + 1),
            Term::Language(language) => format!("language:{language}"),
            Term::Added(comparison, year) => format!("added{comparison}{year}"),
            Term::Alias => "inSwedish".to_owned(),
            Term::Near(left, distance, right) => format!("({left} NEAR/{distance} {right})"),
            Term::Ambiguous(word) => format!("(wi Author: {word})"),
            Term::Prefixed(prefix, term) => format!("{prefix}{}", term.text()),
            Term::Keyed(key, term) => format!("{key}:{}", term.text()),
            Term::Group(query, boost) => format!("({}){boost}", query.text()),
        }
    }

    fn is_negation(&self) -> bool {
        matches!(self, Term::Prefixed(prefix, _) if *prefix != "+")
    }

    fn is_plain(&self, scope: &str) -> bool {
        match self {
            Term::Word(word) => !word.starts_with('('),
            Term::Phrase(phrase) => scope != "subject" && !phrase.contains('*'),
            Term::Keyed(key, term) => {
                *key == scope && term.is_plain(scope) && !term.text().starts_with('(')
            }
            Term::Group(query, boost) => boost.is_empty() && query.is_plain(scope),
            _ => false,
        }
    }

    fn matches(&self, record: &Record, scope: &str, rules: Rules) -> bool {
        let fields = record.fields(scope);
        let has = |word: &str| fields.iter().any(|field| field.contains(&word));
        match self {
            Term::Word("blue^3" | "bl*") => has("blue"),
            Term::Word("k?ng" | "kinh~1" | "(the king^2)") => has("king"),
            Term::Word("ice") => has("ice") || has("ices"),
            Term::Word("wi-fi") if rules.any_word => has("wi") || has("fi"),
            Term::Word("wi-fi") => has("wi") && has("fi"),
            Term::Word(word) => has(word),
            Term::Phrase(phrase) => fields.iter().any(|field| {
                format!(" {} ", field.join(" ")).contains(&format!(" {} ", whole(phrase)))
            }),
            Term::Near(left, distance, right) => {
                fields.iter().any(|field| are_near(field, left, *distance, right))
            }
            Term::Added(comparison, year) => {
                record.added().is_some_and(|added| match *comparison {
                    ":" => added == *year,
                    ">" => added > *year,
                    _ => added <= *year,
                })
            }
            Term::Alias => record.language == "swe",
            Term::Ambiguous(word) => {
                has("wi") && (record.author.contains(word) || rules.any_word && has(word))
            }
            Term::Years(from, to) => record.year.is_some_and(|year| (*from..=*to).contains(&year)),
            Term::Language(language) => record.language == *language,
            Term::Prefixed(prefix, term) => term.matches(record, scope, rules) == (*prefix == "+"),
            Term::Keyed(key, term) => term.matches(record, key, rules),
            Term::Group(query, _) => query.matches(record, scope, rules),
        }
    }
}

/// `typed` with each wildcard word as the one word of the catalogue that it fits.
fn whole(typed: &str) -> String {
    typed.to_lowercase().replace("blu*", "blue").replace("kin*", "king")
}

fn are_near(field: &[&str], left: &str, distance: usize, right: &str) -> bool {
    let places = |operand: &str| {
        let words: Vec<String> =
            operand.trim_matches(['(', ')']).split(" OR ").map(whole).collect();
        (0..field.len()).filter(move |&at| words.iter().any(|word| word == field[at]))
    };
    places(left).any(|a| places(right).any(|b| (1..=distance + 1).contains(&a.abs_diff(b))))
}
