//! Configuration files: what loads, and what a mistake is told.

use expect_test::expect;
use querybox::Querybox;

#[test]
fn the_presets_and_an_empty_file_load() {
    for preset in ["catalog", "blacklight", "stanford", "libris", "islandora", "sample"] {
        assert_eq!(
            Querybox::preset(preset).unwrap().read("TITLE=x").canonical().unwrap(),
            "title:x"
        );
    }

    assert_eq!(
        Querybox::from_toml("").unwrap().read("a").solr().unwrap().param("defType"),
        Some("lucene")
    );
}

#[test]
fn a_mistake_gets_its_line_and_a_suggestion() {
    let files = [
        "[sintax]",
        "[syntax]\n\nprecedense = 'or-first'",
        "[syntax]\nprecedence = 'or-frist'",
        "[syntax]\nlift-not = 'yes'",
        "[syntax]\nand = ['AND', 'a b']",
        "[syntax]\nor = ['AND']",
        "[syntax]\nnot = []",
        "[limits]\ndepth = 100000",
        "[default]\nqf = 'title^x'",
        "[default]\nmm = 'most'",
        "[default]\nparams = { mm = 1 }",
        "[solr.params]\ndefType = 'edismax'",
        "[fields.year]\ntype = 'interger'",
        "[fields.year]\ntype = 'integer'\nqf = 'year'",
        "[fields.a]\ntype = 'keyword'\nfield = '_query_'",
        "[fields.a]\n[fields.b]\nnames = ['A']",
        "[filters]\nopen = 'acess:open'",
        "[filters]\nopen = '(a'",
        "[filters]\nopen = 'a'\n[aliases.all]\nlifts = 'opem'",
        "[aliases.OR]\nquery = 'a'",
        "[aliases.a]\nlabel = 'A'",
        "[aliases.a]\nquery = 'b'\n[aliases.b]\nquery = 'x OR -a'",
        "[solr]\nstyle = nested",
    ];
    let mut errors = files.map(|toml| Querybox::from_toml(toml).unwrap_err().to_string()).to_vec();
    errors.push(Querybox::preset("blacklite").unwrap_err().to_string());
    expect![[r#"
        line 1: sintax: unknown key `sintax`; did you mean `syntax`?
        line 3: syntax.precedense: unknown key `precedense`; did you mean `precedence`?
        line 2: syntax.precedence: unknown value `or-frist`; did you mean `or-first`?
        line 2: syntax.lift-not: expected true or false, found a string
        line 2: syntax.and: `a b` must be one word, with no syntax characters
        line 2: syntax.or: `AND` is already a keyword
        line 2: syntax.not: give at least one word
        line 2: limits.depth: expected a whole number from 1 to 256
        line 2: default.qf: expected Solr fields like `title^3 author`, or one reference like `$title_qf`, found `title^x`
        line 2: default.mm: expected a value like `100%`, `1` or `2<-1 5<80%`, found `most`
        line 2: default.params.mm: querybox sets this parameter itself
        line 2: solr.params.defType: querybox sets this parameter itself
        line 2: fields.year.type: unknown value `interger`; did you mean `integer`?
        line 3: fields.year.qf: this applies only to text; name the index's field with `field`
        line 3: fields.a.field: `_query_` is not a Solr field's name
        line 2: fields.b: `A` already names the field `a`
        line 2: filters.open: unknown field `acess`; there are none
        line 2: filters.open: This parenthesis is never closed.
        line 4: aliases.all.lifts: unknown filter `opem`; did you mean `open`?
        line 1: aliases.OR: `OR` is already a keyword
        line 1: aliases.a: an alias needs `query` or `lifts`
        line 2: aliases.a.query: aliases refer to each other in a circle: a → b → a
        line 2: this is not valid TOML: invalid float, expected `nan`
        unknown preset `blacklite`; did you mean `blacklight`?"#]].assert_eq(&errors.join("\n"));
}
