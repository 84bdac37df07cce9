//! One Solr core: how its handler is reached, and how its answers are read.

use std::cell::Cell;
use std::collections::BTreeMap;

use anyhow::{Context, Result, ensure};
use querybox::{Reading, SolrRequest, audit};
use serde_json::Value;

use super::hits::{Hits, Paging, or_fallback};
use crate::client::{Body, Client, Failed, Params};

pub struct SolrCore {
    client: Client,
    handler: String,
    /// What the application sends with every search, for the audit.
    pub sent_params: Vec<(String, String)>,
    /// Whether the handler's name has no slash, so that only `/select?qt=` reaches it.
    needs_qt: Cell<bool>,
}

impl SolrCore {
    pub(super) fn new(client: Client, handler: &str) -> Self {
        SolrCore {
            client,
            handler: handler.trim_matches('/').to_owned(),
            sent_params: Vec::new(),
            needs_qt: Cell::new(false),
        }
    }

    pub fn search(&self, reading: &Reading<'_>, paging: &Paging<'_>) -> Result<Option<Hits>> {
        let (Ok(request), fallback) = (reading.solr(), reading.solr_fallback()) else {
            return Ok(None);
        };
        let send = |request: &SolrRequest| paged(paging, |params| self.send(request, params));
        let (reply, was_refused) = or_fallback(
            &request,
            || fallback.as_ref().map(|fallback| fallback.request.clone()),
            send,
        )?;
        let given_up = fallback
            .filter(|_| was_refused)
            .map(|fallback| fallback.diagnostics)
            .unwrap_or_default();
        Ok(Some(Hits { given_up, ..hits(&reply)? }))
    }

    /// The hits of `params` as they are, and the plugin's section of the answer. `path` is that of
    /// a handler, and with none it is this core's own.
    pub fn replay(&self, path: Option<&str>, params: &Params<'_>) -> Result<(Hits, Value)> {
        let mut reply =
            match path.map(|path| path.trim_matches('/')).filter(|path| *path != self.handler) {
                Some(path) => self.client.ask(path, &[("wt", "json")], &Body::Form(params))?,
                None => self.ask_handler(&[], &Body::Form(params))?,
            };
        Ok((hits(&reply)?, reply["querybox"].take()))
    }

    /// The last part of its address.
    pub fn name(&self) -> &str {
        self.client.url.rsplit('/').next().unwrap_or_default()
    }

    /// Each handler's name, with whether it answers searches with hits. Solr may refuse to say.
    pub fn handlers(&self) -> Option<BTreeMap<String, bool>> {
        let config =
            self.client.ask("config/requestHandler", &[("wt", "json")], &Body::None).ok()?;
        let searches = |handler: &Value| {
            let mut components = handler["components"].as_array().map(|list| list.iter());
            handler["class"].as_str().is_some_and(|class| class.ends_with("SearchHandler"))
                && components.as_mut().is_none_or(|list| list.any(|name| name == "query"))
        };
        let handlers = config["config"]["requestHandler"].as_object()?;
        Some(handlers.iter().map(|(name, handler)| (name.clone(), searches(handler))).collect())
    }

    /// The schema's fields and its patterns for dynamic ones, as far as it is open to us.
    pub fn field_names(&self) -> Vec<String> {
        let schema = self.client.ask("schema", &[("wt", "json")], &Body::None).unwrap_or_default();
        let lists = ["fields", "dynamicFields"]
            .into_iter()
            .filter_map(|key| schema["schema"][key].as_array());
        lists.flatten().filter_map(|field| Some(field["name"].as_str()?.to_owned())).collect()
    }

    /// The name of the field that identifies a record. It is `id` where the schema is closed to us.
    pub fn unique_key(&self) -> String {
        let answer = self.client.ask("schema/uniquekey", &[("wt", "json")], &Body::None);
        answer
            .ok()
            .and_then(|schema| Some(schema["uniqueKey"].as_str()?.to_owned()))
            .unwrap_or("id".to_owned())
    }

    /// What the handler's parameters hold, by which querybox follows a `qf` that refers to one.
    pub fn handler_params(&self) -> Vec<(String, String)> {
        audit::handler_params(self).unwrap_or_default()
    }

    /// Sends `request`, with `extra` parameters that take the place of its own.
    pub(super) fn send(&self, request: &SolrRequest, extra: &Params<'_>) -> Result<Value> {
        match request.json_body() {
            Some(body) => self.ask_handler(extra, &Body::Json(&body)),
            None => self.ask_handler(extra, &Body::Form(&request.params().collect::<Vec<_>>())),
        }
    }

    fn ask_handler(&self, params: &Params<'_>, body: &Body<'_>) -> Result<Value> {
        let params = [&[("wt", "json")], params].concat();
        if !self.needs_qt.get() {
            match self.client.ask(&self.handler, &params, body) {
                Err(error)
                    if Failed::status_of(&error) == Some(404)
                        && self.is_named_without_slash()? =>
                {
                    self.needs_qt.set(true)
                }
                answer => return answer,
            }
        }
        self.client.ask("select", &[&[("qt", self.handler.as_str())], &params[..]].concat(), body)
    }

    fn is_named_without_slash(&self) -> Result<bool> {
        let config = self
            .client
            .ask("config/requestHandler", &[("wt", "json")], &Body::None)
            .unwrap_or_default();
        let has = |name: &str| config["config"]["requestHandler"].get(name).is_some();
        ensure!(
            !has(&self.handler) || !has("/select"),
            "Solr reaches the handler `{}` only in a core that has no /select; give it a name with a slash",
            self.handler
        );
        Ok(has(&self.handler))
    }
}

impl audit::Core for SolrCore {
    fn get(
        &self,
        shard: Option<&str>,
        path: &str,
        params: &Params<'_>,
    ) -> Result<Value, audit::Error> {
        let url = match (shard, self.client.url.rsplit_once('/')) {
            (Some(shard), Some((solr, _))) => format!("{solr}/{shard}/{path}"),
            _ => format!("{}/{path}", self.client.url),
        };
        Ok(self.client.ask_at(&url, &[&[("wt", "json")], params].concat(), &Body::None)?)
    }

    fn sent_params(&self) -> &[(String, String)] {
        &self.sent_params
    }

    fn handler(&self) -> &str {
        &self.handler
    }

    fn search(&self, params: &Params<'_>) -> Result<Value, audit::Error> {
        Ok(self.ask_handler(&[], &Body::Form(params))?)
    }
}

fn paged(paging: &Paging<'_>, send: impl FnOnce(&Params<'_>) -> Result<Value>) -> Result<Value> {
    let (rows, start) = (paging.rows.to_string(), paging.start.to_string());
    let mut params = vec![("rows", rows.as_str()), ("start", start.as_str())];
    params.extend(paging.fields.map(|fields| ("fl", fields)));
    send(&params)
}

/// Of a grouped answer, the count is of records, and the page has the records of each group in turn.
fn hits(reply: &Value) -> Result<Hits> {
    let grouped = reply["grouped"]
        .as_object()
        .and_then(|fields| fields.values().next())
        .unwrap_or(&Value::Null);
    let count = reply["response"]["numFound"].as_u64().or(grouped["matches"].as_u64());
    let groups = grouped["groups"].as_array().into_iter().flatten().map(|group| &group["doclist"]);
    let lists = [&reply["response"], &grouped["doclist"]].into_iter().chain(groups);
    Ok(Hits {
        count: count.context("the answer is JSON, but not that of a Solr search")?,
        records: lists.filter_map(|list| list["docs"].as_array()).flatten().cloned().collect(),
        is_partial: reply["responseHeader"]["partialResults"] == true,
        given_up: Vec::new(),
        collation: collation(&reply["spellcheck"]["collations"]).map(str::to_owned),
    })
}

/// The first in a flat list of names and values. With extended results, a value is an object.
fn collation(collations: &Value) -> Option<&str> {
    collations[1].as_str().or(collations[1]["collationQuery"].as_str())
}
