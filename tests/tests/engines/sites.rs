//! The handler style on tuned cores: the project's own, and the one in the shared folder.

use std::sync::Arc;

use querybox_tests::engine::{Catalogue, Setup, ranked};
use querybox_tests::generate::jumble;
use querybox_tests::solr::Core;
use querybox_tests::{json_lines, read, shared};
use serde_json::{Value, json};

use crate::{assert_none, cases};

struct Site {
    core: Arc<Core>,
    toml: String,
    books: Vec<Value>,
    cases: Vec<Value>,
}

impl Site {
    fn own() -> Site {
        let (books, cases) =
            (read("test-data/books.jsonl"), read("test-data/tuned/searches.jsonl"));
        Site {
            core: Core::tuned().into(),
            toml: read("test-data/tuned/site.toml"),
            books: json_lines(&books),
            cases: json_lines(&cases),
        }
    }

    fn shared() -> Site {
        let books = json_lines(&shared("data/books.jsonl"));
        let mut records = json_lines(&shared("cases/site/records.jsonl"));
        records.extend(books.iter().map(
            |it| json!({"id": it["id"], "title_text": it["title"], "author_text": it["author"]}),
        ));
        let core = Core::of("../shared/cases/site/conf", &records).into();
        Site {
            core,
            toml: shared("cases/site/site.toml"),
            books,
            cases: json_lines(&shared("cases/site/searches.jsonl")),
        }
    }

    fn on(&self, handler: &str) -> Setup {
        Catalogue::Solr(self.core.clone()).setup(&self.toml, handler)
    }

    fn as_it_is(&self, text: &str, handler: &str) -> Result<Value, String> {
        self.core.ask(&json!({"params": {"q": text}}), handler)
    }

    /// Up to 500 books, spread over all.
    fn sample(&self) -> impl Iterator<Item = &Value> {
        self.books.iter().step_by(self.books.len().div_ceil(500))
    }

    /// Each title as it stands and as a citation, with its record's id.
    fn pasted(&self) -> Vec<(String, String)> {
        let pasted = |(index, book): (usize, &Value)| {
            let (title, name) =
                (book["title"].as_str().unwrap(), book["author"][0].as_str().unwrap_or("Anon"));
            let ((first, last), year) = (
                name.rsplit_once(' ').unwrap_or((name, name)),
                book["year"].as_i64().unwrap_or(2001),
            );
            let citation = match index % 4 {
                0 => format!("{last}, {first:.1}. ({year}). {title}."),
                1 => format!("{last}, {first}. \"{title}.\" New York: Harbour Press, {year}."),
                2 => format!("{title} / {name}"),
                _ => format!("{name} ({year}) {title}. 2nd ed., pp. 12-34"),
            };
            [title.to_owned(), citation].map(|text| (text, book["id"].as_str().unwrap().to_owned()))
        };
        self.sample().enumerate().flat_map(pasted).collect()
    }

    fn assert_cases_hold(&self) {
        assert_none(cases::failures(&self.on("select"), &self.cases));
    }

    /// Count, order, scores, facets, highlights and suggestions are those of the raw text.
    fn assert_plain_searches_are_its_own(&self) {
        let handler = "select?rows=10&facet=true&facet.query=id:1*&hl=true&hl.fl=title_*";
        let setup = self.on(handler);
        let differs = |(index, book): (usize, &Value)| {
            let text = format!("{} {}", book["title"].as_str()?, book["author"][0].as_str()?)
                .to_lowercase();
            let words: Vec<_> = text
                .split(' ')
                .filter(|it| !it.is_empty() && it.chars().all(char::is_alphanumeric))
                .take(1 + index % 6)
                .collect();
            let text = if index % 5 == 0 && words.len() > 2 {
                format!("\"{}\" {}", words[..2].join(" "), words[2..].join(" "))
            } else {
                words.join(" ")
            };
            let [mut theirs, mut ours] = [
                self.as_it_is(&text, handler).unwrap(),
                setup.reply(&json!({"query": text})).unwrap(),
            ];
            (theirs["responseHeader"], ours["responseHeader"]) = (Value::Null, Value::Null);
            (theirs != ours).then_some(text)
        };
        assert_none(self.sample().enumerate().filter_map(differs).collect());
    }

    fn assert_pasted_text_finds_more(&self) {
        let (setup, pasted) = (self.on("select?rows=10"), self.pasted());
        let (mut theirs, mut ours, mut lost) = (0, 0, Vec::new());
        for (text, id) in &pasted {
            let before =
                self.as_it_is(text, "select?rows=10").is_ok_and(|it| ranked(&it).contains(id));
            let after = setup.hits(&json!({"query": text})).unwrap().contains(id);
            (theirs, ours) = (theirs + usize::from(before), ours + usize::from(after));
            lost.extend((before && !after).then_some(text));
        }
        println!(
            "of {} pasted, the handler finds {theirs} and querybox {ours}; lost: {lost:?}",
            pasted.len()
        );
        // A year such as `(-441)` is an exclusion, of which the searcher is told. No other text may lose.
        let is_told = |text: &&String| {
            setup
                .querybox
                .read(text)
                .diagnostics()
                .iter()
                .any(|found| found.code == querybox::Code::SignInText)
        };
        assert!(ours > theirs && lost.iter().all(is_told));
    }

    fn assert_empty_results_lead_to_their_record(&self) {
        let setup = self.on("select?rows=10");
        let mut empty = self.pasted();
        empty.retain(|(text, _)| setup.hits(&json!({"query": text})).unwrap().is_empty());
        let is_helped = |(text, id): &&(String, String)| {
            let offered = Catalogue::Solr(self.core.clone())
                .setup(&self.toml, "select")
                .counted(&json!({"query": text}), "alternatives")
                .unwrap();
            offered
                .iter()
                .take(3)
                .any(|it| setup.hits(&json!({"query": it["query"]})).unwrap().contains(id))
        };
        let (helped, left): (Vec<_>, Vec<_>) = empty.iter().partition(is_helped);
        println!(
            "{} of {} empty results lead to their record; not {:?}",
            helped.len(),
            empty.len(),
            &left[..left.len().min(10)]
        );
        assert!(empty.len() > 20 && helped.len() * 10 >= empty.len() * 9);
    }

    fn assert_nothing_typed_fails(&self) {
        let (setup, rng) = (self.on("select?rows=1"), &mut fastrand::Rng::with_seed(1));
        let typed = "title:(great NEAR/2 war*) OR \"canal loc*\" -(era:1916 AND year>19) colour~ SF 523 .B4 (a) -- \"x\\\"";
        let prefixes = (1..=typed.len()).map(|end| typed[..end].to_owned());
        let texts = prefixes.chain(std::iter::repeat_with(|| jumble(rng, 8)).take(1500));
        assert_none(
            texts
                .filter_map(|text| {
                    setup.reply(&json!({"query": text})).err().map(|it| format!("{text:?}: {it}"))
                })
                .collect(),
        );
    }
}

macro_rules! on_both_sites {
    ($($name:ident => $check:ident),* $(,)?) => {$(
        mod $name {
            #[test]
            #[ignore = "needs Solr"]
            fn on_the_tuned_core() {
                super::Site::own().$check();
            }

            #[test]
            #[ignore = "needs Solr and the shared folder"]
            fn on_the_shared_site() {
                super::Site::shared().$check();
            }
        }
    )*};
}

on_both_sites! {
    every_case_holds => assert_cases_hold,
    plain_searches_are_the_handlers_own => assert_plain_searches_are_its_own,
    pasted_text_finds_more => assert_pasted_text_finds_more,
    empty_results_lead_to_their_record => assert_empty_results_lead_to_their_record,
    nothing_typed_fails => assert_nothing_typed_fails,
}

#[test]
#[ignore = "needs Solr"]
fn long_lists_of_values_are_exact_on_every_kind_of_field() {
    let site = Site::own();
    let many = |key: &str, last: &str, count: usize| {
        format!(
            "{key}:({} OR {last})",
            (3000..3000 + count).map(|it| it.to_string()).collect::<Vec<_>>().join(" OR ")
        )
    };
    let case = |query: String, finds: &str, misses: &str| json!({"request": {"query": query}, "finds": [finds], "misses": [misses]});
    let mut cases = Vec::new();
    for count in [400, 513, 1100, 3000] {
        for (key, value) in [("branch", "north"), ("format", "BOOK"), ("year", "1921")] {
            cases.push(case(many(key, value, count), "great", "first"));
            cases.push(case(format!("war NOT {}", many(key, value, count)), "first", "great"));
        }
    }
    let long_title = (0..300).map(|it| format!("w{it}")).collect::<Vec<_>>().join(" ");

    cases.push(json!({"request": {"query": long_title}}));
    // The other styles put their logic in `q`, where the `bq` of this handler would read it.
    for (style, handler) in
        [("handler", "select"), ("nested", "select?bq="), ("json", "select?bq=")]
    {
        let toml = site.toml.replace("\"handler\"", &format!("\"{style}\"\nparser = \"edismax\""));
        assert_none(cases::failures(
            &Catalogue::Solr(site.core.clone()).setup(&toml, handler),
            &cases,
        ));
    }
}
