// A program written against the first release. It must build and run unchanged.

use std::ops::Range;
use std::panic::{RefUnwindSafe, UnwindSafe};

use querybox::corpus::Corpus;
use querybox::{
    Answer, Children, Code, Completion, CompletionKind, Completions, Condition, ConfigError,
    Descendants, Diagnostic, Dialect, Document, Edit, EditError, Element, Facet, Fix, Highlight,
    Join, Key, Kind, Querybox, Queryset, Reading, Refusal, Relationships, Severity, SolrRequest,
    Style, Tag, Tree, UnknownField, ast, parse,
};

fn shareable<T: Clone + std::fmt::Debug + Send + Sync + UnwindSafe + RefUnwindSafe>() {}
fn comparable<T: Clone + Eq + std::fmt::Debug>() {}
fn error<T: std::error::Error + Clone + Eq + Send + Sync + 'static>() {}
fn shorten<'short, 'long: 'short>(reading: Reading<'long>) -> Reading<'short> {
    reading
}

fn traits() {
    shareable::<(Querybox, Reading<'_>, Document, Tree, Dialect, SolrRequest, Queryset)>();
    comparable::<(Answer, Diagnostic, Fix, Edit, Highlight, Completions, Completion, Key<'_>)>();
    comparable::<(Code, Severity, Style, Join, Kind, Tag, CompletionKind, Facet<'_>)>();
    error::<ConfigError>();
    error::<UnknownField>();
    error::<Refusal>();
    error::<EditError>();
}

fn trees() {
    let tree: Tree = parse("k:(a) -b c^2 y:[1 TO 2] OR");
    assert!(tree.has_errors() && tree.outline().starts_with("Query@0..26"));
    assert_eq!((tree.text().len(), &tree.notation()[..15]), (26, "Query(Qualifier"));
    let root: Element<'_> = tree.root();
    let (children, all): (Children<'_>, Descendants<'_>) = (root.children(), root.descendants());
    let key = children.filter_map(ast::Qualifier::cast).next().unwrap().key;
    assert_eq!((key.kind(), key.range(), key.token_text()), (Kind::Word, 0..1, Some("k")));
    assert!(all.clone().filter_map(ast::Group::cast).all(|it| it.close.is_some() && !it.is_empty));
    assert!(all.clone().filter_map(ast::Unary::cast).all(|it| it.operand.is_some()));
    assert!(all.clone().filter_map(ast::Suffixed::cast).all(|it| it.boost.is_some()));
    assert_eq!(all.filter_map(ast::Range::cast).next().unwrap().low.token_text(), Some("1"));
    assert_eq!(root.child_at(6).unwrap().kind().name(), Some("UTerm"));
    assert_eq!((Kind::And.tag().map(Tag::name), Kind::Suffixed as u16), (Some("operator"), 30));

    let dialect = Dialect::new(&["OCH"], &["ELLER"], &["INTE"])
        .with_aliases(&["x"])
        .with_max_depth(Dialect::DEFAULT_DEPTH.min(Dialect::MAX_DEPTH));
    assert_eq!(dialect.keyword("OCH"), Some(Kind::And));
    let mut document = Document::new("a", &dialect);
    let reparsed: Range<usize> = document.edit(&Edit::new(1..1, " OCH")).unwrap();
    assert_eq!((reparsed, document.set_text("b")), (0..5, 0..1));
    assert_eq!(document.edit_all(&[Edit::new(5..6, "")]), Err(EditError::OutOfRange));
    assert_eq!(document.tree(), &dialect.parse(document.text()));
    assert!(Corpus::parse("# a\na\n==>\nQuery(String)").unwrap().run(&dialect).is_empty());
}

fn readings(querybox: &Querybox) {
    let reading = shorten(querybox.read("ti:dune (year<1970"));
    assert_eq!(reading.canonical().unwrap(), "title:dune (year<1970)");
    assert_eq!(reading.explicit(), reading.canonical());
    assert_eq!(reading.fixed().unwrap(), "ti:dune (year<1970)");
    assert!(reading.explanation().is_some() && reading.tree().is_some());
    assert!(reading.html().unwrap().contains("qb-key") && reading.ansi().is_some());
    assert_eq!(reading.highlights()[..1], reading.highlights_in(0..1));
    assert_eq!((reading.keys()[0].field, reading.keys()[0].label), ("title", "Title"));
    assert_eq!(reading.completions(2).unwrap().items[0].kind.name(), "key");
    assert_eq!(reading.brackets(8), None);
    let edits = reading.facet("title", Facet::Replace("moss")).unwrap();
    assert!(Edit::apply("ti:dune (year<1970", &edits).unwrap().starts_with("title:moss"));

    let request = reading.clone().style(Style::Nested).solr().unwrap();
    assert!(request.params().any(|(name, _)| name == "q") && request.json_body().is_none());
    assert_eq!(request.param("defType"), Some("lucene"));
    let Diagnostic { code, severity, unfinished, range, message, fixes, box_index, path, .. } =
        reading.strict(true).solr().unwrap_err().diagnostics.remove(0);
    assert_eq!((code.name(), severity, unfinished), ("unclosed-group", Severity::Error, true));
    let (_, _): (String, &String) = (message, &fixes[0].label);
    assert_eq!((range, box_index, path, Code::ALL[2]), (8..9, None, None, code));
}

fn sources(querybox: &Querybox) {
    let form = querybox.read_form(&[("title", "a"), ("", "b")], Join::Or).unwrap();
    assert_eq!(form.canonical().unwrap(), "title:a OR b");
    assert!(querybox.read_in("titel", "a").unwrap_err().to_string().contains("title"));
    let document = querybox.document("a");
    assert!(querybox.read_document(&document).diagnostics().is_empty());
    assert_eq!(querybox.answer_document(&document, "{}"), querybox.answer(r#"{"query":"a"}"#));
    assert!(querybox.answer("{").is_error && querybox.max_request_bytes() > 0);
    let models = Condition::any([Condition::value("a"), Condition::except(Condition::all([]))]);
    let queryset = Queryset::new()
        .cmodels(models)
        .fields(Condition::field("year", Condition::value(1990)))
        .related_to("c:1", [Relationships::new("fedora", ["isPartOf"])]);
    assert!(querybox.read_queryset(&queryset).solr().is_ok());
    let ConfigError { line, message, .. } = Querybox::from_toml("\n[x]").unwrap_err();
    assert!(line == Some(2) && !message.is_empty());
    assert_eq!(Querybox::preset("libris").unwrap().dialect().keyword("AND"), Some(Kind::And));
}

pub fn main() {
    traits();
    trees();
    readings(&Querybox::default());
    sources(&Querybox::default());
}
