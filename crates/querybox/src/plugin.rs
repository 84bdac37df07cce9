//! What the Solr plugin decides about a text. Not public: the jar is its only caller.
//!
//! The jar knows the request and the index, and tells this module what it needs of them.

mod foreign;

use std::collections::BTreeMap;

use querybox_editor::Candidate;
use querybox_messages::{Code, Diagnostic, Diagnostics, Severity, say};
use querybox_query::FieldId;
use querybox_solr::{SolrRequest, Style};
use querybox_syntax::lexical::is_space;
use serde::{Deserialize, Serialize};

use crate::counting::MOST_OFFERED;
use crate::reading::Source;
use crate::{Answer, ConfigBuilder, Querybox, Reading, collation};
use foreign::UnknownKey;

/// One text, and what the jar knows of its request.
#[derive(Deserialize)]
struct Typed {
    query: String,
    locale: Option<String>,
    /// The key for words that have none. One that is not known means the default field.
    field: Option<String>,
    /// The parser that gets what is no searcher's text, if the text may be passed on.
    otherwise: Option<String>,
    /// Which of the text's unknown keys are fields of the index, once the jar has been asked.
    index_fields: Option<Vec<String>>,
    /// The fields with positions in each `qf` parameter, once the jar has been asked.
    handler: Option<BTreeMap<String, String>>,
    /// The template of the summary's links. It is checked here, while the request can still be refused.
    link: Option<String>,
    /// What the spellchecker has made of the text's words.
    collation: Option<String>,
    /// Whether Solr has refused the usual request, so that its fallback is wanted.
    #[serde(default)]
    was_refused: bool,
    /// Whether the round to count is the last resort, which costs the most, and not the close alternatives.
    #[serde(default)]
    is_last_resort: bool,
}

/// How a text is searched.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "kebab-case")]
enum Taken {
    Plain,
    Logic,
    PassedOn,
    Refused,
}

#[derive(Serialize)]
#[serde(rename_all = "snake_case")]
enum Reply {
    /// The jar must say which of these names are fields of the index.
    NeedsIndexFields(Vec<String>),
    /// The jar must say what the `qf` parameters hold.
    NeedsHandler(bool),
    /// Why the request's `link` is refused.
    BadLink(String),
    Decided(Box<Decision>),
}

#[derive(Serialize)]
struct Decision {
    taken: Taken,
    is_blank: bool,
    reading: String,
    diagnostics: Vec<Diagnostic>,
    /// Of a text that is passed on, only the filters in this count.
    solr: Option<SolrRequest>,
    has_fallback: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    fallback: Option<SolrRequest>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    fallback_diagnostics: Vec<Diagnostic>,
    /// What the spellchecker should read, unless that is the text itself.
    #[serde(skip_serializing_if = "Option::is_none")]
    spelling: Option<String>,
}

#[derive(Serialize)]
struct Round {
    /// The request that counts its searches, unless there is nothing to count.
    solr: Option<SolrRequest>,
    searches: Vec<Named>,
    /// How many may be offered.
    most: usize,
}

/// An alternative, with the name of the facet that counts it.
#[derive(Serialize)]
struct Named {
    name: String,
    label: String,
    query: String,
}

/// Decides how a text is searched, or asks the jar for a fact that this depends on.
pub fn search(querybox: &Querybox, request: &str) -> String {
    exchange(request, |typed| decide(querybox, typed))
}

/// Gives as `respelt` the text with the corrections of a collation in it, or null if they have no place there.
pub fn respell(querybox: &Querybox, request: &str) -> String {
    exchange(request, |typed| {
        let reading = typed.read(querybox, &typed.query);
        let respelt = typed
            .collation
            .as_deref()
            .and_then(|corrected| collation::respelt(&reading, corrected));
        BTreeMap::from([("respelt", respelt)])
    })
}

/// Gives one of the two rounds in which the jar counts the alternatives.
pub fn counting(querybox: &Querybox, request: &str) -> String {
    exchange(request, |typed| {
        let handler = typed.handler_params();
        let reading = typed.read(querybox, &typed.query).handler_params(&handler);
        let reading = Reading { collation: typed.collation.as_deref(), ..reading };
        let round = reading.round_of_alternatives(typed.is_last_resort);
        let named = |(name, candidate): (String, &Candidate)| {
            let (label, query) = (candidate.label.clone(), candidate.query.clone());
            Named { name, label, query }
        };
        Round {
            solr: if typed.was_refused { round.solr_fallback() } else { round.solr() },
            searches: round.named().map(named).collect(),
            most: MOST_OFFERED,
        }
    })
}

/// Whether text with no key goes to other fields by its script.
pub fn has_scripts(querybox: &Querybox) -> bool {
    querybox.config().variants(FieldId::DEFAULT).count() > 1
}

/// `config` for a request that sets the parameter `key` itself. With its own `qf`, no script has fields.
pub fn without_in_scripts(config: ConfigBuilder, key: &str) -> ConfigBuilder {
    if key == "qf" {
        return config.unset(&["default", "scripts"]);
    }
    let scripts = config.names(&["default", "scripts"]);
    scripts.iter().fold(config, |config, script| config.unset(&["default", "scripts", script, key]))
}

fn exchange<T: Serialize>(request: &str, work: impl FnOnce(&Typed) -> T) -> String {
    serde_json::from_str(request)
        .and_then(|typed| serde_json::to_string(&work(&typed)))
        .unwrap_or_else(|error| Answer::error("bad-request", &error.to_string()).json)
}

impl Typed {
    fn handler_params(&self) -> Vec<(String, String)> {
        self.handler.clone().into_iter().flatten().collect()
    }

    fn read<'a>(&self, querybox: &'a Querybox, text: &'a str) -> Reading<'a> {
        self.read_source(querybox, self.source(querybox, text))
    }

    fn source<'a>(&self, querybox: &Querybox, text: &'a str) -> Source<'a> {
        let key = self.field.as_deref().unwrap_or_default();
        querybox.text(text, querybox.field(key).unwrap_or(FieldId::DEFAULT))
    }

    fn read_source<'a>(&self, querybox: &'a Querybox, source: Source<'a>) -> Reading<'a> {
        Reading::new(querybox, source, true)
            .style(Style::Handler)
            .locale(self.locale.as_deref().unwrap_or("en"))
    }
}

fn decide(querybox: &Querybox, typed: &Typed) -> Reply {
    if let Some(Err(error)) = typed.link.as_deref().map(str::parse::<crate::Link>) {
        return Reply::BadLink(error.to_string());
    }
    let source = typed.source(querybox, &typed.query);
    let mut keys = foreign::unknown_keys(querybox, &source);
    match &typed.index_fields {
        None if !keys.is_empty() => return Reply::NeedsIndexFields(foreign::names(&keys)),
        None => {}
        Some(fields) => {
            let fields: std::collections::BTreeSet<_> = fields.iter().collect();
            keys.retain(|key| fields.contains(&key.name));
        }
    }
    if let Some(parser) = &typed.otherwise
        && (!keys.is_empty() || foreign::is_for(parser, &typed.query))
    {
        return Reply::Decided(Box::new(passed_on(querybox, typed)));
    }
    let handler = typed.handler_params();
    let reading = typed.read_source(querybox, source).handler_params(&handler);
    let decision = lowered(&reading, &keys, typed.was_refused);
    let lacks_fields =
        decision.diagnostics.iter().any(|diagnostic| diagnostic.code == Code::PositionsUnknown);
    match lacks_fields && typed.handler.is_none() {
        true => Reply::NeedsHandler(true),
        false => Reply::Decided(Box::new(decision)),
    }
}

fn passed_on(querybox: &Querybox, typed: &Typed) -> Decision {
    let mut everything = lowered(&typed.read(querybox, ""), &[], false);
    // The application's own query may well be for nested documents.
    everything
        .solr
        .iter_mut()
        .filter(|_| !is_blank(&typed.query))
        .for_each(SolrRequest::admit_children);
    let reading = if is_blank(&typed.query) { everything.reading } else { typed.query.clone() };
    Decision { taken: Taken::PassedOn, reading, spelling: None, ..everything }
}

fn lowered(reading: &Reading<'_>, index_fields: &[UnknownKey], was_refused: bool) -> Decision {
    let mut of_lowering = Diagnostics::new(reading.querybox.config().limits.diagnostics);
    let lowered = reading.lower(&mut of_lowering);
    let mut diagnostics = reading.found();
    warn_of(index_fields, &mut diagnostics);
    diagnostics.extend(&of_lowering);
    let has_fallback = lowered.as_ref().is_some_and(|lowered| lowered.has_fallback);
    let fallback = (has_fallback && was_refused).then(|| reading.solr_fallback()).flatten();
    let (fallback, given_up) =
        fallback.map(|fallback| (fallback.request, fallback.diagnostics)).unzip();
    let solr = lowered.map(|lowered| lowered.request);
    let taken = match &solr {
        None => Taken::Refused,
        Some(request) if request.param("q") != Some("") && reading.keys().is_empty() => {
            Taken::Plain
        }
        Some(_) => Taken::Logic,
    };
    let configured = reading.querybox.solr_param("spellcheck.q").map(str::to_owned);
    let needs_spelling =
        solr.as_ref().is_some_and(|request| request.param("spellcheck.q").is_some());
    Decision {
        taken,
        is_blank: reading.text().is_some_and(is_blank),
        reading: reading.canonical().unwrap_or_default(),
        diagnostics: diagnostics.finish(reading.catalogue),
        solr,
        has_fallback,
        fallback,
        fallback_diagnostics: given_up.unwrap_or_default(),
        spelling: configured.or_else(|| needs_spelling.then(|| collation::words(reading))),
    }
}

/// Warns of each field of the index that is searched as text, unless the reader has reported it.
fn warn_of(index_fields: &[UnknownKey], diagnostics: &mut Diagnostics) {
    for key in index_fields.iter().filter(|key| !key.may_be_a_title) {
        if diagnostics.found().iter().all(|earlier| earlier.range != key.range)
            && let Some(warning) =
                diagnostics.add(Code::UnknownKey, Severity::Warning, key.range.clone())
        {
            warning.said = say::unknown_key(key.name.as_str());
        }
    }
}

fn is_blank(text: &str) -> bool {
    text.chars().all(is_space)
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    use super::*;

    /// Plays the jar's part, for an index whose one field beside the keys is `id`.
    fn decision(query: &str, otherwise: Option<&str>) -> Value {
        let fields = ["id", "_query_"];
        let request = json!({"query": query, "otherwise": otherwise, "index_fields": fields});
        let reply = search(&Querybox::default(), &request.to_string());
        serde_json::from_str::<Value>(&reply).unwrap()["decided"].take()
    }

    #[test]
    fn only_what_is_no_searchers_text_is_passed_on() {
        for (query, under_lucene, under_edismax) in [
            (" ", "passed-on", "passed-on"),
            ("*:*", "passed-on", "passed-on"),
            ("title:a AND -(id: 3)", "passed-on", "passed-on"),
            ("_query_:\"{!dismax}a\"", "passed-on", "passed-on"),
            ("{!terms f=id}a", "passed-on", "plain"),
            ("a +{!terms f=id v=a}", "passed-on", "logic"),
            ("Dune: Messiah", "plain", "plain"),
            (r#""id:3" id\:3 ID:3"#, "plain", "plain"),
            ("title:dune", "logic", "logic"),
        ] {
            let taken =
                ["lucene", "edismax"].map(|parser| decision(query, Some(parser))["taken"].take());
            assert_eq!(taken, [under_lucene, under_edismax], "{query}");
        }
    }

    #[test]
    fn without_another_parser_a_field_of_the_index_gets_a_warning() {
        let warning = &decision("dune id:3", None)["diagnostics"][0];
        assert_eq!((&warning["code"], &warning["start"]), (&json!("unknown-key"), &json!(5)));
        assert_eq!(decision("The ego and the id: a reader", None)["diagnostics"], json!([]));
    }
}
