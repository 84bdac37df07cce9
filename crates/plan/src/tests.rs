use querybox_data::Data;
use querybox_messages::Diagnostics;
use querybox_query::config::Platform;
use querybox_query::{Config, FieldId, Reading};

use crate::budget::{Writer, fit};
use crate::tree::{Occur, Plan, Slot, Word};
use crate::{Rules, depth};

/// A back end that writes `?` before each word that should match, and takes a clause for a word.
struct Notation(usize);

fn notation(plan: &Plan<'_>) -> String {
    let children = || plan.children().iter().map(notation).collect::<Vec<_>>();
    match plan {
        Plan::Word(word) if word.occur == Occur::Should => {
            format!("?{}", word.value.text().unwrap())
        }
        Plan::Word(word) => word.value.text().unwrap().to_owned(),
        Plan::Exact(exact) => format!("={}", exact.literals().next().unwrap()),
        Plan::And(_) => format!("({})", children().join(" ")),
        Plan::Or(_) => format!("({})", children().join(" | ")),
        Plan::Not(inner) => format!("-{}", notation(inner)),
        Plan::All => "*".to_owned(),
        _ => children().concat(),
    }
}

impl Writer for Notation {
    type Output = String;

    fn write(&mut self, plan: &Plan<'_>, _: bool) -> Option<(String, usize)> {
        let text = notation(plan);
        let cost = text.split(' ').filter(|word| *word != "|").count();
        (cost <= self.0).then_some((text, cost))
    }

    fn tokens(&self, _: &Word<'_>) -> usize {
        1
    }

    fn price(&self, _: Slot) -> usize {
        1
    }
}

fn with_plan<T>(text: &str, use_it: impl FnOnce(&Plan<'_>, &mut Diagnostics) -> T) -> T {
    let json = r#"{"default": {"mm": "2<-1"}, "filters": {"f": "x"}, "aliases": {"all": {"lifts": "f"}},
        "fields": {"title": {}, "year": {"type": "integer"}, "isbn": {"identifier": "isbn"}}}"#;
    let platform = Platform::BARE;
    let config = Config::from_data(&Data::from_json(json).unwrap(), platform).unwrap();
    let (tree, mut diagnostics) = (config.dialect.parse(text), Diagnostics::new(9));
    let reading =
        Reading::of_query(text, &tree, FieldId::DEFAULT, &config, &mut Diagnostics::new(0));
    let rules = Rules { config: &config, stop_words: &["the".to_owned()], unset_mm_is_all: false };
    use_it(&rules.plan(&reading.expr, &crate::arena(), &mut diagnostics).unwrap(), &mut diagnostics)
}

/// The plan within `limit` clauses, and after it the codes of its diagnostics.
fn planned(text: &str, limit: usize) -> String {
    with_plan(text, |plan, diagnostics| {
        let Some(fitted) = fit(plan, limit, &mut Notation(limit)) else {
            return "refused".to_owned();
        };
        fitted.warn(diagnostics);
        diagnostics
            .found()
            .iter()
            .fold(fitted.output, |text, diagnostic| format!("{text} {}", diagnostic.code.name()))
    })
}

#[test]
fn only_the_plain_words_of_a_list_share_its_mm() {
    assert_eq!(planned("a (b c) d^2 +e title:f year:1 -g", 99), "(?a ?b ?c ?d e f =1 -g)");
    assert_eq!(
        planned("a 0306406152 year:1", 99),
        "(((?a (=0306406152 | 0306406152)) | (?a ?0306406152)) =1)"
    );
}

#[test]
fn what_the_index_lacks_is_left_out_unless_nothing_else_is_there() {
    assert_eq!(planned("the moss & OR all", 99), "(?moss)");
    assert_eq!(planned("moss NOT the", 99), "(?moss) only-stop-words");
    assert_eq!([planned("the", 99), planned("NOT all", 99)], ["the", "*"]);
}

#[test]
fn only_a_list_that_every_hit_must_match_is_cut() {
    assert_eq!(planned("a b a b a", 3), "(?a ?b)");
    assert_eq!(planned("a b c d -e", 3), "(?a ?b -e) words-left-out");
    assert_eq!([planned("a OR b OR c OR d", 3), planned("NOT (a b c d)", 3)], ["refused"; 2]);
}

#[test]
fn a_deep_plan_is_expanded_round_its_middle() {
    let balanced = with_plan("a OR (b AND (c OR (d AND (e OR f))))", |plan, _| {
        depth::balanced(*plan, 5, &crate::arena()).map(|plan| notation(&plan))
    });
    assert_eq!(balanced.unwrap(), "(((a | (b (c | *))) (d (e | f))) | (a | (b (c | -*))))");
}
