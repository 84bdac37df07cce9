// A program written against the second release. It must build and run unchanged.

use querybox::meaning::{Meaning, Node};
use querybox::{
    Alternative, ConfigBuilder, Counting, Engine, Fallback, FieldConfig, FieldType, MeaningError,
    OpenSearchRequest, Querybox, ReplyError, SolrRequest, Style, printable,
};

fn configured() -> Querybox {
    let shelf =
        FieldConfig::new("shelf").label("Shelf").field_type(FieldType::Keyword).field("shelf_s");
    let builder = ConfigBuilder::preset("catalog").unwrap().field(shelf).style(Style::Nested);
    let builder = builder.set(&["limits", "depth"], 64).unset(&["default", "pf"]);
    let builder = builder.filter("old", "year<2000").alias("swedish", "language:swe");
    builder.messages("fi", "unclosed-quote = 'Lainausmerkki puuttuu.'").unwrap().build().unwrap()
}

fn meanings(querybox: &Querybox) -> Result<(), MeaningError> {
    let mut meaning: Meaning = querybox.read("title:dune OR title:emma").meaning().unwrap();
    meaning.root.rewrite(&mut |node| {
        if let Node::Term(term) = node {
            term.field = "subject".into();
        }
    });
    assert_eq!(
        querybox.read_meaning(&meaning)?.canonical().unwrap(),
        "subject:dune OR subject:emma"
    );
    Ok(())
}

fn counts(querybox: &Querybox) -> Result<(), ReplyError> {
    let reading = querybox.read("dune year:1066");
    let counting: Counting<'_> = reading.conditions();
    assert!(counting.solr().is_some() && counting.opensearch().is_some());
    let reply = r#"{"facets": {"count": 9, "qb0": {"count": 6}, "qb1": {"count": 0}}}"#;
    let counted: Vec<Alternative> = counting.results(reply)?;
    assert_eq!((&*counted[0].query, counted[0].count, counted.len()), ("dune", 6, 2));
    assert!(reading.alternatives().solr().is_some());
    Ok(())
}

fn requests(querybox: &Querybox) {
    let handler = [("qf".to_owned(), "title".to_owned())];
    let reading = querybox.read("title:\"peat bog*\" shelf:A1 swedish").handler_params(&handler);
    let fallback: Option<Fallback<SolrRequest>> = reading.solr_fallback();
    assert!(!fallback.unwrap().diagnostics.is_empty());
    let request: OpenSearchRequest = reading.engine(Engine::OpenSearch).opensearch().unwrap();
    assert!(request.json_body().contains("shelf_s"));
}

pub fn main() {
    let querybox = configured();
    meanings(&querybox).unwrap();
    counts(&querybox).unwrap();
    requests(&querybox);
    assert_eq!(
        querybox.read("\"a").locale("fi").diagnostics()[0].message,
        "Lainausmerkki puuttuu."
    );
    assert!(!printable("a\u{1b}").contains('\u{1b}'));
}
