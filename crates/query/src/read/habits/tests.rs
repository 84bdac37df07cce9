//! Each habit: what is typed, how it is read, and the codes of what is said about it.

use querybox_data::Data;
use querybox_messages::{Catalogue, Diagnostics};

use crate::config::Platform;
use crate::{Config, FieldId, Reading, print};

const CONFIG: &str = r#"{"syntax": {"empty-group-is-any": true}, "fields": {
    "title": {}, "year": {"type": "integer"}, "price": {"type": "float"}, "added": {"type": "date"},
    "name": {"type": "keyword"}, "shelf": {"type": "keyword", "ordered": true},
    "language": {"type": "keyword", "values": {"eng": "English", "swe": "Swedish"}},
    "isbn": {"type": "keyword", "identifier": "isbn"}, "doi": {"type": "keyword", "identifier": "doi"}
}}"#;

fn read<T>(text: &str, look: impl FnOnce(&Reading<'_>, &Config, Vec<&str>) -> T) -> T {
    let platform = Platform::BARE;
    let config = Config::from_data(&Data::from_json(CONFIG).unwrap(), platform).unwrap();
    let mut diagnostics = Diagnostics::new(10);
    let reading = Reading::of_query(
        text,
        &config.dialect.parse(text),
        FieldId::DEFAULT,
        &config,
        &mut diagnostics,
    );
    look(
        &reading,
        &config,
        diagnostics.finish(Catalogue::english()).iter().map(|found| found.code.name()).collect(),
    )
}

#[track_caller]
fn check(text: &str, canonical: &str, codes: &[&str]) {
    read(text, |reading, config, said| {
        assert_eq!((&*print::canonical(&reading.expr, config), &*said), (canonical, codes))
    });
}

#[test]
fn not_equal_is_the_negation() {
    for text in ["a year!=1990", "a year != 1990", "a year:!=1990", "a year!= 1990"] {
        check(text, "a NOT year:1990", &[]);
    }
    check("language!=(eng OR swe)", "NOT language:(eng OR swe)", &[]);
    check("title:!=\"a b\"", "NOT title:\"a b\"", &[]);
    check("x!=y", "x!\\=y", &[]);
}

#[test]
fn has_asks_for_any_value() {
    check("has:isbn -HAS:Title^2", "isbn:* NOT title:*^2", &[]);
    check("isbn:() a", "isbn:* a", &[]);
    check("has:nothing what she has: title", "has\\:nothing what she has title", &[]);
}

#[test]
fn a_comma_ends_a_value_or_parts_listed_ones() {
    check(
        "language:eng, year>1990, name:Holm,Per, title:a,",
        "language:eng year>1990 name:Holm,Per title:a,",
        &[],
    );
    check(
        "language:English,swe, year:1990, 1994,2000s bog",
        "language:(eng OR swe) year:(1990 OR 1994 OR year:[2000 TO 2009]) bog",
        &[],
    );
    check("year:1990 TO 2000, 12", "year:[1990 TO 2000] 12", &[]);
    check("price:1,000", "1,000", &["wrong-type"]);
}

#[test]
fn dates_count_from_today() {
    check("added:today added>=-2w", "added:NOW/DAY added>=NOW-14DAYS/DAY", &[]);
    check("added:-3m..Yesterday", "added:[NOW-3MONTHS/DAY TO NOW-1DAY/DAY]", &[]);
}

#[test]
fn years_are_read_as_people_write_them() {
    check("year:١٩٩٠-٩١ year<２０００", "year:[1990 TO 1991] year<2000", &[]);
    check("year:1900-talet year:1910-talet", "year:[1900 TO 1999] year:[1910 TO 1919]", &[]);
    check("year:1998-02", "year:[1998 TO 2002]", &[]);
    check("year:2014-06", "year:2014", &["year-and-month"]);
    check("price:19*", "19*", &["wrong-type"]);
}

#[test]
fn a_wrapper_does_not_hide_an_identifier() {
    let is_found = |text: &str, bare: &str| {
        read(text, |reading, config, _| {
            let mut found = Vec::new();
            reading.expr.each_term(&mut |term| {
                found.extend(
                    config
                        .field(term.field)
                        .identifier
                        .and_then(|scheme| scheme.bare(term.value.text()?)),
                )
            });
            assert_eq!(found, [bare], "{text}");
        })
    };
    for text in [
        "\"0-306-40615-2\"",
        "[ISBN 0306406152]",
        "0306406152^2",
        "0306406152(pbk.)",
        "--0306406152",
        "a--0306406152",
        "ISBN-10: 0306406152^2",
    ] {
        is_found(text, "0306406152");
    }
    for text in [
        "see <https://doi.org/10.5555/a.1>.",
        "[doi:10.5555/a.1]",
        "“10.5555/a.1”",
        "https://doi-org.proxy.example.edu:2048/10.5555/a.1",
        "https://proxy.example.edu/login?url=https://dx.doi.org/10.5555/a.1",
    ] {
        is_found(text, "10.5555/a.1");
    }
}

#[test]
fn quotes_open_after_punctuation_and_in_other_shapes() {
    check("berg,\"a b\" [\"c d\"] 7\" x", "berg, \"a b\" \\[ \"c d\" ] 7\\\" x", &[]);
    check("»a b« -»c d» title:״צה״ל דבר״", "\"a b\" NOT \"c d\" title:\"צה״ל דבר\"", &[]);
    check("added:[\"2014-06-15 09:00\" TO *]", "added>=2014-06-15T09:00Z", &[]);
    check("Home »Books »Maps צה״ל", "Home \\»Books \\»Maps צה״ל", &[]);
}

#[test]
fn dashes_round_a_subtitle_are_text() {
    check("Bogs -of western Jutland- Holm", "Bogs \\-of western Jutland\\- Holm", &[]);
    check("bogs -peat OR moss-", "bogs NOT peat OR moss\\-", &["not-before-or"]);
}

#[test]
fn capitals_are_judged_without_keys() {
    check("DO NOT DISTURB title:X", "DO \\NOT DISTURB title:X", &["not-in-capitals"]);
    check("year:[1 TO 2] language:ENG AND", "year:[1 TO 2] language:eng", &["missing-operand"]);
}

#[test]
fn a_keyword_field_has_no_order_and_its_values_are_checked() {
    check("language:>=m", "m", &["not-comparable"]);
    check(
        "language:Sweidsh language:(\"englsh\" OR fin)",
        "language:Sweidsh language:(\"englsh\" OR fin)",
        &["misspelt-value"; 2],
    );
}

#[test]
fn hints_come_once_and_not_in_prose_or_on_addresses() {
    let said = |text: &str| read(text, |_, _, codes| codes.join(" "));
    for text in ["a or b", "a and b and c", "(a b) And c d e f g", "a* not b"] {
        assert_eq!(said(text), "lower-case-operator", "{text}");
    }
    for text in [
        "war and peace",
        "The Bog, or Down Again",
        "a b c d or e",
        "a | b",
        "http://example.org/a.ti,ab./b/",
        "www.example.pt.",
        "Guides (#2)",
        "either/or",
        "Peat bogs / Holm",
    ] {
        assert_eq!(said(text), "", "{text}");
    }
    for text in [
        "\"a\"|\"b\"|c",
        "(a | b)",
        "'a b' AND 'c d'",
        "title~\"x\"",
        "exp Hand/",
        "Saliva/an, ch",
        "or/1-5",
        "#1 AND #2",
        "S1 OR S2",
        "3 not 4",
        "limit 5 to humans",
        "a*.tw,nm.",
        "'x'/exp",
        "a[sb]",
        "a:ti,ab",
        "MH \"Hand\"",
    ] {
        assert_eq!(said(text), "foreign-syntax", "{text}");
    }
}

#[test]
fn the_ends_of_a_range_of_text_may_have_spaces() {
    check("shelf:[QA 76 TO QA 77.5] x", r#"shelf:["QA 76" TO "QA 77.5"] x"#, &[]);
    check(r#"shelf:({"A TO Z" to *] OR B)"#, r#"shelf:(shelf>"A TO Z" OR B)"#, &[]);
    check(r"shelf:[12\ \(a TO x\]}", r"shelf:[12\ \(a TO x\]}", &[]);
    check("shelf:>=DS8 shelf<B 1990", "shelf>=DS8 shelf<B 1990", &[]);
    check("x shelf:[QA 76 TO", "x", &["unclosed-range"]);
    check("shelf:A-B shelf:[x]", r"shelf:A-B shelf:\[x]", &[]);
}
