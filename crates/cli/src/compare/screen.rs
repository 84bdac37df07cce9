//! Lets through only the logged requests that read, and that stay on the core at `--url`.

use std::collections::BTreeMap;

use super::log::{Request, Skip};

/// Only a shard's part of a distributed search has one of these.
const SHARD_PARAMS: [&str; 3] = ["isShard", "shards.purpose", "shard.url"];

/// These make Solr ask another core or server.
const REMOTE_PARAMS: [&str; 5] = ["shards", "shards.qt", "collection", "expr", "zkHost"];

/// These make a search handler rebuild a dictionary.
const BUILDING: [&str; 6] = [
    "spellcheck.build",
    "spellcheck.reload",
    "suggest.build",
    "suggest.buildAll",
    "suggest.reload",
    "suggest.reloadAll",
];

/// These say only how an answer is written or traced.
const DROPPED: [&str; 11] = [
    "wt",
    "version",
    "indent",
    "json.wrf",
    "omitHeader",
    "echoParams",
    "querybox.report",
    "fl",
    "_",
    "rid",
    "NOW",
];

pub(super) struct Screen {
    /// The path of the handler that `--handler` or the configuration names.
    own: String,
    /// Whether each handler of the core is a search handler, unless Solr keeps that from us.
    handlers: Option<BTreeMap<String, bool>>,
}

impl Screen {
    pub(super) fn new(own: &str, handlers: Option<BTreeMap<String, bool>>) -> Screen {
        Screen { own: format!("/{own}"), handlers }
    }

    /// `request` as it may be replayed, or why it may not.
    pub(super) fn pass(&self, mut request: Request) -> Result<Request, Skip> {
        let path = request.handler.as_deref().unwrap_or(&self.own);
        if path != self.own && !self.is_search_handler(path) {
            return Err(Skip::NoSearch);
        }
        if SHARD_PARAMS.iter().any(|name| request.get(name).is_some_and(|value| value != "false")) {
            return Err(Skip::ShardRequest);
        }
        if request.params.iter().any(|(name, value)| self.leads_elsewhere(name, value, path)) {
            return Err(Skip::LeadsElsewhere);
        }
        request.params.retain(|(name, _)| {
            ![&DROPPED[..], &BUILDING].iter().any(|list| list.contains(&name.as_str()))
        });
        Ok(request)
    }

    fn is_search_handler(&self, path: &str) -> bool {
        let known = self.handlers.as_ref().and_then(|handlers| handlers.get(path));
        path.starts_with('/') && known == Some(&true)
    }

    fn leads_elsewhere(&self, name: &str, value: &str, path: &str) -> bool {
        // Blacklight sends `qt=search` with everything, and a core that has no such handler ignores it.
        let is_idle_name = |handlers: &BTreeMap<String, bool>| {
            !value.contains(['/', '$']) && handlers.get(value) != Some(&false)
        };
        match name {
            "qt" => value != path && !self.handlers.as_ref().is_some_and(is_idle_name),
            // A JSON body can hold parameters, and a macro can spell any name.
            "json" => serde_json::from_str::<serde_json::Value>(value).map_or(true, |body| {
                let mut params = body["params"].as_object().into_iter().flatten();
                let is_unsafe =
                    |name: &str| BUILDING.contains(&name) || self.leads_elsewhere(name, "/", path);
                params.any(|(name, _)| is_unsafe(name)) || names_a_server(value)
            }),
            _ => {
                REMOTE_PARAMS.contains(&name)
                    || name.starts_with("stream.")
                    || name.starts_with("json.params")
                    || name.contains('$')
                    || names_a_server(value)
            }
        }
    }
}

/// Whether a query has a join to another server in it.
fn names_a_server(query: &str) -> bool {
    query.contains("solrUrl") || query.contains("zkHost")
}
