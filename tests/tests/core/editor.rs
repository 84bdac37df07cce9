//! The editor services. `$0` marks the cursor.

use expect_test::expect;
use querybox::{Edit, Facet};
use querybox_tests::ENGINES;

use crate::full;

fn table(inputs: &[&str], result: impl Fn(&str) -> String) -> String {
    inputs.iter().map(|input| format!("{input}  →  {}\n", result(input))).collect()
}

fn at_cursor(input: &str) -> (String, usize) {
    (input.replace("$0", ""), input.find("$0").unwrap())
}

#[test]
fn highlights_follow_the_reading() {
    let inputs = [
        "2001: A Space Odyssey",
        "title:dune OR -\"a b\"~2 c",
        "ti:(a* b) year:[1 TO 2] inSwedish )",
        "Notes: [how to cook] x:-y",
        "moss Author: Fern",
        "title:-war",
        "NOT",
    ];
    let tagged = |text: &str| {
        full()
            .read(text)
            .highlights()
            .iter()
            .map(|it| format!("{}‹{}›", it.tag.name(), &text[it.range.clone()]))
            .collect::<Vec<_>>()
            .join(" ")
    };
    expect![[r#"
        2001: A Space Odyssey  →  text‹2001: A Space Odyssey›
        title:dune OR -"a b"~2 c  →  key‹title› key-operator‹:› value‹dune› operator‹OR› operator‹-› phrase‹"a b"› suffix‹~2› text‹c›
        ti:(a* b) year:[1 TO 2] inSwedish )  →  key‹ti› key-operator‹:› bracket‹(› wildcard‹a*› value‹b› bracket‹)› key‹year› key-operator‹:› bracket‹[› value‹1› operator‹TO› value‹2› bracket‹]› alias‹inSwedish› error‹)›
        Notes: [how to cook] x:-y  →  text‹Notes: [how to cook] x:-y›
        moss Author: Fern  →  text‹moss› key‹Author› key-operator‹:› value‹Fern›
        title:-war  →  key‹title› key-operator‹:› operator‹-› value‹war›
        NOT  →  text‹NOT›
    "#]].assert_eq(&table(&inputs, tagged));
    let partial = full().read("title:(a OR b) c").highlights_in(12..13);
    assert_eq!(
        partial.iter().map(|it| (it.tag.name(), it.range.clone())).collect::<Vec<_>>(),
        [("value", 12..13)]
    );
}

#[test]
fn renderings_keep_text_as_text() {
    let reading = full().read("<img/src='x'&\x1b[2J\u{202e} OR \"b\"");
    expect![[r#"<span class="qb-text">&lt;img/src=&#39;x&#39;&amp;␛[2J</span> <span class="qb-operator">OR</span> <span class="qb-phrase">&quot;b&quot;</span>"#]].assert_eq(&reading.html().unwrap().replace('\u{202e}', ""));
    assert_eq!(
        reading.ansi().unwrap(),
        "<img/src='x'&␛[2J\u{fffd} \x1b[1;35mOR\x1b[0m \x1b[32m\"b\"\x1b[0m"
    );
}

#[test]
fn completion() {
    let inputs = [
        "$0",
        "a $0",
        "a AND $0",
        "ti$0",
        "FÖ$0",
        "titre$0",
        "a$0u:x",
        "-in$0",
        "a O$0 b",
        "language:$0",
        "language: s$0w x",
        "language:(eng OR $0",
        "language:(eng) $0",
        "language:\"Old N$0",
        "language:\"o$0ld\" x",
        "author:(\"Ursula K$0",
        "online:$0",
        "Moss:$0",
    ];
    let complete = |input: &str| {
        let (text, cursor) = at_cursor(input);
        let found = full().read(&text).completions(cursor).unwrap();
        let items: Vec<&str> = found.items.iter().map(|it| it.text.trim()).collect();
        format!(
            "{:?} in {:?} over {:?}: {}",
            found.prefix,
            found.field.unwrap_or_default(),
            &text[found.range],
            items.join(" ")
        )
        .trim()
        .to_owned()
    };
    expect![[r#"
        $0  →  "" in "" over "": title: author: subject: year: bytes: price: online: added: language: isbn: inSwedish withDrafts NOT
        a $0  →  "" in "" over "": title: author: subject: year: bytes: price: online: added: language: isbn: inSwedish withDrafts AND OR NOT
        a AND $0  →  "" in "" over "": title: author: subject: year: bytes: price: online: added: language: isbn: inSwedish withDrafts NOT
        ti$0  →  "ti" in "" over "ti": title:
        FÖ$0  →  "FÖ" in "" over "FÖ": förf:
        titre$0  →  "titre" in "" over "titre": "titre complet":
        a$0u:x  →  "a" in "" over "au": author added
        -in$0  →  "in" in "" over "in": inSwedish
        a O$0 b  →  "O" in "" over "O": online: OR
        language:$0  →  "" in "language" over "": eng swe "Old Norse"
        language: s$0w x  →  "s" in "language" over "sw": swe
        language:(eng OR $0  →  "" in "language" over "": eng swe "Old Norse" title: author: subject: year: bytes: price: online: added: language: isbn: inSwedish withDrafts NOT
        language:(eng) $0  →  "" in "" over "": title: author: subject: year: bytes: price: online: added: language: isbn: inSwedish withDrafts AND OR NOT
        language:"Old N$0  →  "Old N" in "language" over "\"Old N": "Old Norse"
        language:"o$0ld" x  →  "o" in "language" over "\"old\"": "Old Norse"
        author:("Ursula K$0  →  "Ursula K" in "author" over "\"Ursula K":
        online:$0  →  "" in "online" over "": true false
        Moss:$0  →  "" in "" over "":
    "#]].assert_eq(&table(&inputs, complete));
    assert_eq!(full().read("é").completions(1), None);
}

#[test]
fn brackets_and_the_reach_of_keys() {
    let pair = |input: &str| {
        let (text, cursor) = at_cursor(input);
        full().read(&text).brackets(cursor).map(|[open, close]| (open.start, close.start))
    };
    assert_eq!(
        ["$0(a (b))", "(a (b)$0)", "year:[1 TO 2}$0", "($0a", "(a $0 b)"].map(pair),
        [Some((0, 6)), Some((3, 5)), Some((5, 12)), None, None]
    );
    let keys = full().read("x:y ti:(a förf:b) c").keys();
    assert_eq!(
        keys.iter().map(|it| (it.field, it.range.clone())).collect::<Vec<_>>(),
        [("title", 4..18), ("author", 10..17)]
    );
}

#[test]
fn explanations_use_labels() {
    let inputs = [
        "",
        "moss fern -title:\"peat bog\"",
        "title:(a OR b OR c*) AND year:1900-1950",
        "NOT (inSwedish OR added>2014) isbn:*",
        "author:(a b c) OR (year:{1 TO 5] moss~)",
        "(moss OR title:fern) year<1900",
    ];
    expect![[r#"
          →  Everything matches.
        moss fern -title:"peat bog"  →  Any field has “moss” and “fern”, and Title does not have the phrase “peat bog”.
        title:(a OR b OR c*) AND year:1900-1950  →  Title has “a”, “b” or something that fits “c*”, and Year is from 1900 to 1950.
        NOT (inSwedish OR added>2014) isbn:*  →  (“In Swedish” does not apply, and Added is not after 2014), and ISBN is given.
        author:(a b c) OR (year:{1 TO 5] moss~)  →  Author has enough of “a”, “b” and “c”, or (Any field has something spelt like “moss”, and Year is from 1 to 5 (not counting 1)).
        (moss OR title:fern) year<1900  →  (Any field has “moss”, or Title has “fern”), and Year is less than 1900.
    "#]].assert_eq(&table(&inputs, |text| full().read(text).explanation().unwrap()));
}

#[test]
fn facets_keep_the_rest_as_typed() {
    let cases = [
        (0, "", Facet::Add("swe"), "language:swe"),
        (0, "“Peat”  OR bog", Facet::Add("Old Norse"), "“Peat”  OR bog language:\"Old Norse\""),
        (2, "a OR b", Facet::Add("swe"), "(a OR b) language:swe"),
        (0, "a LANGUAGE=\"swe\"", Facet::Add("swe"), "a LANGUAGE=\"swe\""),
        (0, "a (b OR", Facet::Add("OR"), "a (b) language:\"OR\""),
        (0, "Moss:", Facet::Add("swe"), "Moss: language:swe"),
        (0, "language:eng  a AND language:x", Facet::Replace("swe"), "language:swe  a"),
        (
            0,
            "a OR language:eng -language:x",
            Facet::Replace("swe"),
            "a OR language:eng -language:x language:swe",
        ),
        (0, "dune +language:eng", Facet::Replace("swe"), "dune language:swe"),
        (0, "dune", Facet::Exclude("swe"), "dune -language:swe"),
        (0, "dune language:swe", Facet::Exclude("swe"), "dune -language:swe"),
        (0, "dune -language:swe", Facet::Exclude("swe"), "dune -language:swe"),
        (0, "dune", Facet::Alternative("swe"), "dune language:swe"),
        (0, "language:eng dune", Facet::Alternative("swe"), "language:(eng OR swe) dune"),
        (0, "dune NOT language:swe", Facet::Remove("swe"), "dune"),
        (0, "-language:swe dune", Facet::Clear, "dune"),
        (0, "language:eng AND a language:swe", Facet::Remove("eng"), "a language:swe"),
        (0, "language:eng language:(a OR b) c  d language:swe", Facet::Clear, "c  d"),
    ];
    for (engine, text, change, expected) in cases {
        assert_eq!(
            Edit::apply(text, &ENGINES[engine].read(text).facet("language", change).unwrap())
                .unwrap(),
            expected
        );
    }
}

#[test]
fn mending_makes_no_choice_for_the_searcher() {
    let inputs = [
        "titel:moss AND (a OR",
        "\"peat AND",
        "year:2000-1990 title:-x )",
        "CATS NOT DOGS",
        "a NOT b OR c",
        "AND",
        "* AND",
        "moss titel:(())",
        "autor:x titlle:y",
        "tithe:barn bear:1990 猫year:1905 titles:x",
        "year!=1990",
        "Death of the Author:",
        "moss year:[1990 TO",
        "(moss OR title:",
    ];
    expect![[r#"
        titel:moss AND (a OR  →  title:moss AND (a)
        "peat AND  →  peat
        year:2000-1990 title:-x )  →  year:[1990 TO 2000] -title:x
        CATS NOT DOGS  →  CATS NOT DOGS
        a NOT b OR c  →  a NOT b OR c
        AND  →  \AND
        * AND  →  \*
        moss titel:(())  →  moss titel:
        autor:x titlle:y  →  author:x title:y
        tithe:barn bear:1990 猫year:1905 titles:x  →  tithe:barn bear:1990 猫year:1905 titles:x
        year!=1990  →  year!=1990
        Death of the Author:  →  Death of the Author:
        moss year:[1990 TO  →  moss year:[1990 TO
        (moss OR title:  →  (moss OR title:)
    "#]]
    .assert_eq(&table(&inputs, |text| full().read(text).fixed().unwrap()));
}

#[test]
fn a_lone_phrase_with_two_faults_still_ends_in_any_of_its_words() {
    let querybox = querybox::Querybox::default();
    let counting = querybox.read("\"dune herbert\" year:1066").alternatives();
    let offered = |index| {
        counting.results(&format!(r#"{{"facets": {{"qb{index}": {{"count": 1}}}}}}"#)).unwrap()
    };
    assert_eq!((0..12).flat_map(offered).last().unwrap().query, "dune OR herbert");
}

#[test]
fn a_refused_search_gets_no_alternatives() {
    let querybox = querybox::Querybox::default();
    let wide = (0..600).map(|number| format!("w{number}")).collect::<Vec<_>>().join(" OR ");
    let text = format!("dune ({wide})");
    for refused in [querybox.read(&text), querybox.read("dune year:1066 AND").strict(true)] {
        assert!(refused.solr().is_err() && refused.opensearch().is_err());
        let counting = refused.alternatives();
        assert_eq!((counting.solr(), counting.opensearch()), (None, None));
    }
}

#[test]
fn counts_that_may_be_too_low_are_not_offered() {
    let querybox = querybox::Querybox::default();
    let counting = querybox.read("dune year:1066").alternatives();
    let offered = |more: &str| {
        counting
            .results(&format!(r#"{{"facets": {{"qb0": {{"count": 1}}}}, {more}}}"#))
            .unwrap()
            .len()
    };
    let states = [
        r#""_shards": {"failed": 0}"#,
        r#""_shards": {"failed": 1}"#,
        r#""timed_out": true"#,
        r#""responseHeader": {"partialResults": true}"#,
    ];
    assert_eq!(states.map(offered), [1, 0, 0, 0]);
}
