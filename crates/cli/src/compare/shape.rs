//! Groups requests by their shape, so that an application's own lookups stand apart from its search box.

use std::collections::{BTreeMap, BTreeSet};

use serde::Serialize;

use super::change::{Change, Compared, Route, keep_worst};
use super::log::Request;

/// These vary from one page or click to the next, and so say nothing of who wrote the request.
const VARYING: [&str; 8] = ["q", "start", "rows", "sort", "fq", "f", "cursorMark", "defType"];

/// A shape names at most this many of the fields in its query.
const MOST_FIELDS: usize = 3;

/// What happens to the requests of one shape. Each count includes repeats.
#[derive(Default, Serialize)]
pub(super) struct Shape {
    pub(super) name: String,
    pub(super) requests: usize,
    pub(super) reached: usize,
    pub(super) passed_on: usize,
    pub(super) bypassed: usize,
    /// How many get fewer hits or an error. For a lookup, more hits are as wrong and count too.
    pub(super) lost: usize,
    pub(super) counts: BTreeMap<Change, usize>,
    pub(super) examples: Vec<Compared>,
    pub(super) advice: &'static str,
    #[serde(skip)]
    form: Form,
}

/// What a query looks like.
#[derive(Clone, Default, PartialEq)]
pub(super) enum Form {
    #[default]
    Text,
    Everything,
    LocalParams(String),
    /// It names these fields of the index, which are no keys.
    Fields(String),
}

impl Form {
    pub(super) fn of(query: &str, is_index_field: impl Fn(&str) -> bool) -> Form {
        let is_name = |c: char| c.is_alphanumeric() || "_.".contains(c);
        if let Some(rest) = query.strip_prefix("{!") {
            return Form::LocalParams(rest.chars().take_while(|&c| is_name(c)).take(20).collect());
        }
        let names = query
            .match_indices(':')
            .filter_map(|(at, _)| query[..at].rsplit(|c| !is_name(c)).next());
        let fields: BTreeSet<&str> =
            names.filter(|name| *name == "_query_" || is_index_field(name)).collect();
        match query.trim() {
            "" | "*:*" => Form::Everything,
            _ if fields.is_empty() => Form::Text,
            _ => Form::Fields(Vec::from_iter(fields.into_iter().take(MOST_FIELDS)).join(", ")),
        }
    }
}

impl Shape {
    /// The empty shape that `request` belongs to. Its name holds no value that a searcher sent.
    pub(super) fn of(request: &Request, handler: &str, form: Form) -> Shape {
        let families = request.params.iter().filter_map(|(name, _)| name.split('.').next());
        let families: BTreeSet<&str> = families.filter(|name| !VARYING.contains(name)).collect();
        let parser = request.get("defType").map(|parser| format!("defType={parser}"));
        let with =
            parser.into_iter().chain(families.into_iter().map(str::to_owned)).collect::<Vec<_>>();
        let query = match &form {
            Form::Text => "text".to_owned(),
            Form::Everything => "no query".to_owned(),
            Form::LocalParams(parser) => format!("{{!{parser}}}"),
            Form::Fields(fields) => format!("a query on {fields}"),
        };
        let handler = request.handler.clone().unwrap_or_else(|| format!("/{handler}"));
        let with =
            if with.is_empty() { String::new() } else { format!(", with {}", with.join(", ")) };
        Shape { name: format!("{handler}: {query}{with}"), form, ..Shape::default() }
    }

    pub(super) fn add(&mut self, compared: &Compared, examples: usize) {
        self.requests += compared.times;
        *match compared.route {
            Route::Reached => &mut self.reached,
            Route::PassedOn => &mut self.passed_on,
            Route::Bypassed => &mut self.bypassed,
        } += compared.times;
        *self.counts.entry(compared.change).or_default() += compared.times;
        if compared.change.is_damage()
            || compared.change == Change::Gained && self.form != Form::Text
        {
            self.lost += compared.times;
            self.examples.push(compared.clone());
            keep_worst(&mut self.examples, examples);
        }
        self.advice = self.advice();
    }

    fn advice(&self) -> &'static str {
        match (&self.form, self.lost, self.reached) {
            (Form::Text, 0, 0) if self.bypassed > 0 => {
                "These name their own parser. If they are your search box, have the application send defType=querybox, and try that with --replace-parser."
            }
            (_, 0, _) => "",
            (_, _, 0) => {
                "querybox does not read these. Check that `otherwise` names the parser that the handler had, and that [filters] should hold for them."
            }
            (Form::Text, ..) => {
                "If searchers typed these, read the examples. If the application wrote them, do not switch the handler: send defType=querybox from the search box alone."
            }
            _ => {
                "These are written for Solr's own parser. Set `otherwise` to the parser that the handler had, or send defType=querybox from the search box alone."
            }
        }
    }
}
