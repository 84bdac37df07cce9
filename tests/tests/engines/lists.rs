//! Random lists under every form of `mm`, against an evaluator that shares no code with the plan.

use fastrand::Rng;
use querybox_tests::engine::{Catalogue, Engine, Ids, ranked};
use querybox_tests::solr::Core;
use serde_json::{Value, json};

use crate::assert_none;

on_both_engines!(a_list_needs_what_its_mm_says);

const ISBN: &str = "0306406152";
const WORDS: [&str; 7] = ["peat", "bog", "moss", "fern", "1918", "1965", ISBN];

/// Each form of `mm`, and how many of 1 to 8 words it needs. These are written out, not computed.
const MMS: [(&str, [usize; 8]); 8] = [
    ("100%", [1, 2, 3, 4, 5, 6, 7, 8]),
    ("1", [1; 8]),
    ("3", [1, 2, 3, 3, 3, 3, 3, 3]),
    ("-2", [1, 1, 1, 2, 3, 4, 5, 6]),
    ("60%", [1, 1, 1, 2, 3, 3, 4, 4]),
    ("-25%", [1, 2, 3, 3, 4, 5, 6, 6]),
    ("2<-1", [1, 2, 2, 3, 4, 5, 6, 7]),
    ("2<-1 4<50%", [1, 2, 2, 3, 2, 3, 3, 4]),
];

/// The bits of a record's number say which of [`WORDS`] it has, then whether its `isbn` and `year` fit.
#[derive(Clone, Copy)]
struct Record(usize);

#[derive(Clone, Copy)]
enum Member {
    /// A word that shares the `mm`, with the text before and after it.
    Word(&'static str, usize, &'static str),
    Required(usize),
    Excluded(&'static str, usize, &'static str),
    StopWord,
    BareIsbn,
    KeyedIsbn,
    Year,
}

impl Record {
    const ISBN_BIT: usize = WORDS.len();
    const YEAR_BIT: usize = WORDS.len() + 1;

    fn all() -> impl Iterator<Item = Record> {
        (0..2 << Record::YEAR_BIT).map(Record)
    }

    fn has(self, bit: usize) -> bool {
        self.0 >> bit & 1 == 1
    }

    fn json(self) -> Value {
        let words: Vec<_> =
            (0..WORDS.len()).filter(|&bit| self.has(bit)).map(|bit| WORDS[bit]).collect();
        let (isbn, year) = (
            self.has(Record::ISBN_BIT).then_some(ISBN),
            1989 + usize::from(self.has(Record::YEAR_BIT)),
        );
        json!({"id": self.0.to_string(), "t_stopped": words.join(" "), "isbn": isbn, "year": year})
    }

    /// An ISBN with no key is required in its field or the text, or else is one more word of the list.
    fn matches(self, list: &[Member], needed: [usize; 8]) -> bool {
        let mut words = Vec::new();
        let are_conditions_met = list.iter().all(|member| match *member {
            Member::Word(_, word, _) => {
                words.push(self.has(word));
                true
            }
            Member::Required(word) => self.has(word),
            Member::Excluded(_, word, _) => !self.has(word),
            Member::KeyedIsbn => self.has(Record::ISBN_BIT),
            Member::Year => self.has(Record::YEAR_BIT),
            Member::StopWord | Member::BareIsbn => true,
        });
        let are_enough = |words: &[bool]| {
            words.is_empty() || words.iter().filter(|&&has| has).count() >= needed[words.len() - 1]
        };
        let is_in_text = self.has(WORDS.len() - 1);
        are_conditions_met
            && match list.iter().any(|member| matches!(member, Member::BareIsbn)) {
                true => {
                    (self.has(Record::ISBN_BIT) || is_in_text) && are_enough(&words)
                        || are_enough(&[&words[..], &[is_in_text]].concat())
                }
                false => are_enough(&words),
            }
    }
}

/// A word, then some of the other words and of the other kinds of member, each once.
fn random_list(rng: &mut Rng) -> Vec<Member> {
    let mut list: Vec<Member> = (1..WORDS.len() - 1)
        .map(|word| match rng.usize(..12) {
            0 => Member::Required(word),
            1 => Member::Excluded("NOT ", word, ""),
            2 => Member::Excluded("(NOT ", word, ")"),
            3 => Member::Word("(", word, ")"),
            4 => Member::Word("", word, "."),
            5 => Member::Word("\"", word, "\""),
            _ => Member::Word("", word, ""),
        })
        .collect();
    list.extend([Member::StopWord, Member::BareIsbn, Member::Year]);
    list.extend((rng.usize(..4) == 0).then_some(Member::KeyedIsbn));
    rng.shuffle(&mut list);
    list.truncate(rng.usize(..=list.len()));
    list.insert(0, Member::Word("", 0, ""));
    list
}

fn text(list: &[Member]) -> String {
    let typed = list.iter().map(|member| match *member {
        Member::Word(before, word, after) | Member::Excluded(before, word, after) => {
            [before, WORDS[word], after].concat()
        }
        Member::Required(word) => format!("+{}", WORDS[word]),
        Member::StopWord => "the".to_owned(),
        Member::BareIsbn => ISBN.to_owned(),
        Member::KeyedIsbn => format!("isbn:{ISBN}"),
        Member::Year => "year:1990".to_owned(),
    });
    typed.collect::<Vec<_>>().join(" ")
}

fn config(mm: &str) -> String {
    format!(
        "[solr]\nparser = 'edismax'\nstop-words = ['the']\n[default]\nqf = 't_stopped'\nmm = '{mm}'\n\
         [fields.year]\ntype = 'integer'\n[fields.isbn]\ntype = 'keyword'\nidentifier = 'isbn'"
    )
}

fn records() -> Vec<Value> {
    Record::all().map(Record::json).collect()
}

/// What is wrong with the hits that `search` gives for `count` lists.
fn failures(
    name: &str,
    needed: [usize; 8],
    count: usize,
    search: impl Fn(&str) -> Result<Ids, String>,
) -> Vec<String> {
    let rng = &mut Rng::with_seed(name.bytes().map(u64::from).sum());
    let failure = |list: Vec<Member>| {
        let expected: Ids = Record::all()
            .filter(|record| record.matches(&list, needed))
            .map(|record| record.0.to_string())
            .collect();
        let hits = search(&text(&list));
        (hits.as_ref() != Ok(&expected)).then(|| {
            format!(
                "{name}: {} found {:?}, not {}",
                text(&list),
                hits.map(|ids| ids.len()),
                expected.len()
            )
        })
    };
    (0..count).map(|_| random_list(rng)).filter_map(failure).collect()
}

fn a_list_needs_what_its_mm_says(engine: Engine) {
    let (catalogue, mut all) = (engine.with(&records()), Vec::new());
    let count = if matches!(catalogue, Catalogue::Solr(_)) { 25 } else { 150 };
    for (mm, needed) in MMS {
        for setup in catalogue.setups(&config(mm)) {
            all.extend(failures(&format!("{mm} {}", setup.name), needed, count, |text| {
                setup.hits(&json!({"query": text}))
            }));
        }
    }
    assert_none(all);
}

mod plugin {
    use super::*;

    #[test]
    #[ignore = "needs Solr and the plugin"]
    fn a_list_needs_what_its_mm_says() {
        for (mm, needed) in MMS {
            let core = Core::with_plugin("test-data/solr/conf", &config(mm), &records()).unwrap();
            assert_none(failures(mm, needed, 80, |text| {
                let reply =
                    core.ask(&json!({"params": {"q": text, "defType": "querybox"}}), "select")?;
                Ok(ranked(&reply).into_iter().collect())
            }));
        }
    }
}
