//! What the tests need of either engine, and the set-ups that must all find the same records.

use std::collections::BTreeSet;
use std::sync::Arc;

use querybox::{ConfigBuilder, Querybox, Style};
use serde_json::Value;

use crate::opensearch::Index;
use crate::solr::Core;

/// The ids of some records.
pub type Ids = BTreeSet<String>;

/// Which engine a test runs on.
#[derive(Clone, Copy, PartialEq)]
pub enum Engine {
    /// The Solr of the tests.
    Solr,
    /// Their OpenSearch node.
    OpenSearch,
}

/// Some records on an engine.
#[derive(Clone)]
pub enum Catalogue {
    /// In a core.
    Solr(Arc<Core>),
    /// In an index of two shards.
    OpenSearch(Arc<Index>),
}

/// One way to search a catalogue.
pub struct Setup {
    /// The configuration, with its parser and style.
    pub querybox: Querybox,
    /// A Solr handler, which may end in parameters after a `?`.
    pub handler: String,
    /// What it is, for a failure's message.
    pub name: String,
    catalogue: Catalogue,
}

impl Engine {
    /// Loads `records` under the schema of the sample catalogue.
    pub fn with(self, records: &[Value]) -> Catalogue {
        match self {
            Engine::Solr => Catalogue::Solr(Core::with(records).into()),
            Engine::OpenSearch => Catalogue::OpenSearch(Index::with(records).into()),
        }
    }
}

impl Catalogue {
    /// `toml` as it stands, on `handler`.
    pub fn setup(&self, toml: &str, handler: &str) -> Setup {
        Setup {
            querybox: Querybox::from_toml(toml).unwrap(),
            handler: handler.to_owned(),
            name: String::new(),
            catalogue: self.clone(),
        }
    }

    /// On Solr, `toml` with each parser and style, on a bare handler and on one whose defaults are all in the way.
    pub fn setups(&self, toml: &str) -> Vec<Setup> {
        if let Catalogue::OpenSearch(_) = self {
            return vec![self.setup(toml, "")];
        }
        let mut setups = Vec::new();
        for parser in ["edismax", "dismax"] {
            for (name, style) in Style::NAMED {
                let querybox = ConfigBuilder::from_toml(toml)
                    .unwrap()
                    .set(&["solr", "parser"], parser)
                    .style(*style)
                    .build()
                    .unwrap();
                setups.extend(["select", "opinionated"].map(|handler| Setup {
                    querybox: querybox.clone(),
                    handler: handler.to_owned(),
                    name: format!("{parser} {name} /{handler}"),
                    catalogue: self.clone(),
                }));
            }
        }
        setups
    }
}

impl Setup {
    /// The protocol's answer to `request`, with `parts` and this engine's request as `request`.
    pub fn ask(&self, request: &Value, parts: &[&str]) -> Value {
        let engine =
            if matches!(self.catalogue, Catalogue::Solr(_)) { "solr" } else { "opensearch" };
        let mut request = request.clone();
        request["parts"] = [parts, &[engine, "fallback"]].concat().into();
        let mut answer = crate::ask(&self.querybox, &request);
        answer["request"] = answer[engine].take();
        answer
    }

    /// The engine's reply to one of its requests.
    pub fn send(&self, request: &Value) -> Result<Value, String> {
        let reply = match &self.catalogue {
            _ if request.is_null() => return Err("refused".to_owned()),
            Catalogue::Solr(core) => core.ask(request, &self.handler),
            Catalogue::OpenSearch(index) => index.ask(request),
        };
        reply.map_err(|error| format!("{error:.300} for {:.600}", request.to_string()))
    }

    /// The engine's reply to a protocol request or, if it refuses, to its fallback.
    pub fn reply(&self, request: &Value) -> Result<Value, String> {
        let answer = self.ask(request, &[]);
        self.send(&answer["request"]).or_else(|error| {
            if answer["fallback"].is_null() { Err(error) } else { self.send(&answer["fallback"]) }
        })
    }

    /// The hits of a protocol request.
    pub fn hits(&self, request: &Value) -> Result<Ids, String> {
        self.reply(request).map(|reply| ranked(&reply).into_iter().collect())
    }

    /// The `alternatives` or `conditions` of a protocol request, counted as a client would.
    pub fn counted(&self, request: &Value, what: &str) -> Result<Vec<Value>, String> {
        let mut request = request.clone();
        request["count"] = what.into();
        let answer = self.ask(&request, &["counting"]);
        if answer["counting"].is_null() {
            return Ok(Vec::new());
        }
        request["reply"] = self.send(&answer["counting"]).or_else(|error| {
            answer.get("counting_fallback").map_or(Err(error), |fallback| self.send(fallback))
        })?;
        Ok(self.ask(&request, &[what])[what].as_array().unwrap().clone())
    }
}

/// The ids in either engine's reply, in order.
pub fn ranked(reply: &Value) -> Vec<String> {
    let hits = reply["response"]["docs"].as_array().or(reply["hits"]["hits"].as_array()).unwrap();
    hits.iter().map(|hit| hit["id"].as_str().or(hit["_id"].as_str()).unwrap().to_owned()).collect()
}
