//! What must hold for every input. Each check panics where it does not.

use querybox::audit::{self, Core, Error, Index};
use querybox::corpus::Corpus;
use querybox::{ConfigBuilder, Diagnostic, Edit, Facet, Querybox, Reading, Severity, Style};
use serde_json::Value;

/// The tree holds every byte, and the editor services cope with the text at any cursor.
pub fn parsing(querybox: &Querybox, text: &str) {
    let tree = querybox.dialect().parse(text);
    assert_eq!(tree.text(), text);
    let reading = querybox.read(text);
    let mut end = 0;
    for highlight in reading.highlights() {
        assert!(
            highlight.range.start >= end && text.get(highlight.range.clone()).is_some(),
            "{text:?}"
        );
        end = highlight.range.end;
    }
    let ansi = reading.ansi().unwrap();
    assert!(
        ansi.split('\x1b').skip(1).all(|escape| escape
            .trim_start_matches(|c| "[;0123456789".contains(c))
            .starts_with('m'))
    );
    let html = reading.html().unwrap().replace("<span class=\"qb-", "").replace("</span>", "");
    assert!(!html.contains('<'), "{text:?}");
    for cursor in
        (0..=text.len()).step_by(text.len() / 64 + 1).filter(|&at| text.is_char_boundary(at))
    {
        let completions = reading.completions(cursor).unwrap();
        assert!(
            completions.range.start <= cursor && cursor <= completions.range.end,
            "{text:?} at {cursor}"
        );
        assert!(text.get(completions.range).is_some());
        reading
            .brackets(cursor)
            .into_iter()
            .flatten()
            .for_each(|range| assert!(text.get(range).is_some()));
    }
    for change in
        [Facet::Add("Old Norse"), Facet::Replace("swe"), Facet::Remove("red"), Facet::Clear]
    {
        Edit::apply(text, &reading.facet("language", change).unwrap()).unwrap();
    }
    for diagnostic in reading.diagnostics() {
        assert!(
            text.get(diagnostic.range.clone()).is_some() && !diagnostic.message.is_empty(),
            "{text:?}"
        );
        diagnostic
            .fixes
            .iter()
            .for_each(|fix| assert_ne!(Edit::apply(text, &fix.edits).unwrap(), text));
    }
    assert!(reading.fixed().is_some() && reading.explanation().is_some());
}

/// After each edit, the document's tree and diagnostics are those of a fresh parse.
pub fn editing(
    querybox: &Querybox,
    text: &str,
    edits: impl IntoIterator<Item = (usize, usize, String)>,
) {
    let mut document = querybox.document(text);
    for (at, length, new) in edits {
        let before = document.text().to_owned();
        let start = before.floor_char_boundary(at % (before.len() + 1));
        let edit = Edit::new(start..before.floor_char_boundary(start + length), new);
        let reparsed = document.edit(&edit).unwrap();
        assert!(document.text().get(reparsed).is_some());
        assert_eq!(
            document.tree(),
            &querybox.dialect().parse(document.text()),
            "{before:?} {edit:?}"
        );
        let window = start.saturating_sub(length * 3)..start + length * 5;
        let colours = querybox.read_document(&document).highlights_in(window.clone());
        assert_eq!(
            colours,
            querybox.read(document.text()).highlights_in(window),
            "{before:?} {edit:?}"
        );
        assert_eq!(
            querybox.read_document(&document).diagnostics(),
            querybox.read(document.text()).diagnostics()
        );
    }
}

/// Every style gives a request with no macro in it, or an error that says why not.
pub fn lowering(querybox: &Querybox, text: &str) {
    let reading = querybox.read(text);
    for (_, style) in Style::NAMED {
        match reading.clone().style(*style).solr() {
            Ok(request) => {
                assert!(!serde_json::to_string(&request).unwrap().contains("${"), "{text:?}")
            }
            Err(refusal) => assert!(refusal.diagnostics.iter().any(is_error), "{text:?}"),
        }
    }
    let counting = reading.alternatives();
    assert!(
        !serde_json::to_string(&(
            counting.solr(),
            reading.solr_fallback().map(|fallback| fallback.request)
        ))
        .unwrap()
        .contains("${"),
        "{text:?}"
    );
    assert_eq!(
        reading.clone().strict(true).solr().is_err(),
        reading.diagnostics().iter().any(is_error),
        "{text:?}"
    );
}

/// The canonical text prints as itself and means what the text did. Unless it is that text, it has
/// no error.
pub fn formatting(querybox: &Querybox, text: &str) {
    let reading = querybox.read(text);
    let canonical = reading.canonical().unwrap();
    let again = querybox.read(&canonical);
    let diagnostics = again.diagnostics();

    assert_eq!(again.canonical().unwrap(), canonical, "{text:?}");
    assert_eq!(again.explanation(), reading.explanation(), "{text:?} as {canonical:?}");
    assert_eq!(searched(&again), searched(&reading), "{text:?} as {canonical:?}");
    assert_eq!(again.opensearch().ok(), reading.opensearch().ok(), "{text:?} as {canonical:?}");
    assert!(
        canonical == text
            || !diagnostics.iter().any(|found| is_error(found) && !found.range.is_empty()),
        "{text:?} as {canonical:?}"
    );
    let explicit = reading.explicit().unwrap();
    assert_eq!(querybox.read(&explicit).explicit().unwrap(), explicit, "{text:?}");
}

/// Any text is a corpus or an error with a line; and an updated corpus passes.
pub fn corpus(querybox: &Querybox, text: &str) {
    match Corpus::parse(text) {
        Ok(corpus) => {
            corpus
                .run(querybox.dialect())
                .iter()
                .for_each(|failure| assert!(!failure.diff.is_empty()));
            let updated = corpus.updated(querybox.dialect());
            let again = Corpus::parse(&updated).unwrap();
            assert!(
                again
                    .cases()
                    .iter()
                    .map(|case| case.query)
                    .eq(corpus.cases().iter().map(|case| case.query))
            );
            assert!(again.run(querybox.dialect()).is_empty(), "{text:?}");
        }
        Err(error) => assert!((1..=text.lines().count() + 1).contains(&error.line)),
    }
}

/// Any text gets one line of JSON, which has an error exactly when it says so.
pub fn protocol(querybox: &Querybox, request: &str) {
    let answer = querybox.answer(request);
    assert!(!answer.json.contains('\n'));
    let json: Value = serde_json::from_str(&answer.json).unwrap();
    assert_eq!(json["error"]["code"].is_string(), answer.is_error, "{request:?}");
    assert!(!json["solr"].to_string().contains("${"), "{request:?}");
}

/// Any text is an error with a message, or a configuration or a file of messages that works.
pub fn configuration(text: &str) {
    let reworded = ConfigBuilder::preset("catalog")
        .unwrap()
        .messages("fi", text)
        .and_then(ConfigBuilder::build);
    for built in [Querybox::from_toml(text), reworded] {
        match built {
            Ok(querybox) => {
                let query = "a NEAR/2 b* title:(\"c d*\" OR -e~) year:1990s isbn:0306406152 AND";
                lowering(&querybox, query);
                let parts = ["diagnostics", "explanation", "guide", "opensearch", "counting"];
                let request = serde_json::json!({"query": query, "locale": "fi", "parts": parts});
                protocol(&querybox, &request.to_string());
            }
            Err(error) => assert_ne!(error.to_string(), ""),
        }
    }
}

/// An engine that gives one reply to every request.
struct Parrot(Value);

impl Core for Parrot {
    fn get(&self, _: Option<&str>, _: &str, _: &[(&str, &str)]) -> Result<Value, Error> {
        Ok(self.0.clone())
    }

    fn handler(&self) -> &str {
        "select"
    }

    fn search(&self, _: &[(&str, &str)]) -> Result<Value, Error> {
        Ok(self.0.clone())
    }
}

impl Index for Parrot {
    fn ask(&self, _: &str, _: Option<&Value>) -> Result<Value, Error> {
        Ok(self.0.clone())
    }
}

/// Whatever an engine replies, nothing panics, no alternative is empty, and a draft is TOML.
pub fn replies(text: &str) {
    let querybox = &crate::ENGINES[0];
    let offered = querybox.read("a b year:1").alternatives().results(text);
    assert!(offered.iter().flatten().all(|offer| offer.count > 0), "{text:?}");
    let Ok(parrot) = serde_json::from_str(text).map(Parrot) else { return };
    let _ = (audit::check_core(querybox, &parrot), audit::check_index(querybox, &parrot));
    for draft in
        [audit::draft_from_core(&parrot), audit::draft_from_index(&parrot)].iter().flatten()
    {
        assert!(ConfigBuilder::from_toml(draft).is_ok(), "{text:?} gave {draft}");
    }
}

/// The meaning survives JSON, and gives the same requests as the text did.
pub fn meaning(querybox: &Querybox, text: &str) {
    let reading = querybox.read(text);
    let meaning = reading.meaning().unwrap();
    let json = serde_json::to_string(&meaning).unwrap();
    let mut reader = serde_json::Deserializer::from_str(&json);
    reader.disable_recursion_limit();
    let back = reader.into_iter().next().unwrap().unwrap();
    assert_eq!(meaning, back);
    let again = querybox.read_meaning(&back).unwrap_or_else(|error| panic!("{text:?}: {error}"));
    for (_, style) in Style::NAMED {
        assert_eq!(
            again.clone().style(*style).solr().ok(),
            reading.clone().style(*style).solr().ok(),
            "{text:?}"
        );
    }
    assert_eq!(again.opensearch().ok(), reading.opensearch().ok(), "{text:?}");
    assert!(again.canonical().is_some(), "{text:?}");
}

/// One round mends all that can be mended, unless there are more errors than it has tries for.
pub fn mending_ends(querybox: &Querybox, text: &str) {
    let fixed = querybox.read(text).fixed().unwrap();
    assert_eq!(querybox.read(&fixed).fixed().unwrap(), fixed, "{text:?}");
}

/// Mending keeps every typed word and number, and leaves the query as blank as it was.
pub fn mending(querybox: &Querybox, text: &str) {
    let reading = querybox.read(text);
    let fixed = reading.fixed().unwrap();
    let again = querybox.read(&fixed);
    assert_eq!(again.canonical().unwrap() == "*", reading.canonical().unwrap() == "*", "{fixed:?}");
    let words = |text: &str| -> Vec<String> {
        let runs = text.split(|c: char| !c.is_alphanumeric());
        runs.filter(|run| !run.is_empty() && querybox.dialect().keyword(run).is_none())
            .map(str::to_lowercase)
            .collect()
    };
    let (mut lost, mut gained) = (Vec::new(), words(&fixed));
    for word in words(text) {
        match gained.iter().position(|kept| *kept == word) {
            Some(place) => drop(gained.remove(place)),
            None => lost.push(word),
        }
    }
    // Only a misspelt key may go, and then the right key comes in its place.
    let keys = querybox.fields().iter().flat_map(|field| field.keys());
    let keys: Vec<String> = keys.flat_map(words).collect();
    gained.retain(|word| keys.contains(word));
    assert!(lost.len() <= gained.len(), "{text:?} as {fixed:?} lacks {lost:?}");
}

/// The request, but for the words that only the spellchecker sees.
fn searched(reading: &Reading<'_>) -> Option<Vec<(String, String)>> {
    let request = reading.solr().ok()?;
    Some(
        request
            .params()
            .filter(|(name, _)| *name != "spellcheck.q")
            .map(|(name, value)| (name.to_owned(), value.to_owned()))
            .collect(),
    )
}

fn is_error(diagnostic: &Diagnostic) -> bool {
    diagnostic.severity == Severity::Error
}
