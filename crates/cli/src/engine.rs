//! The engine at an address.

mod hits;
mod opensearch;
mod solr;

use anyhow::Result;
use querybox::{Alternative, Code, Counting, Engine, Querybox, Reading};

use crate::args::Core;
use crate::client::{Client, Failed};
use hits::or_fallback;
pub use hits::{Hits, Paging};
pub use opensearch::Index;
pub use solr::SolrCore;

pub enum Server {
    Solr(SolrCore),
    OpenSearch(Index),
}

impl Server {
    pub fn at(core: &Core, querybox: &Querybox) -> Result<Server> {
        let mut client = Client::new(core)?;
        let is_index = match core.engine.as_deref() {
            Some(engine) => engine != "solr",
            None => core.handler.is_none() && opensearch::is_at(&client)?,
        };
        if is_index {
            client.name = "OpenSearch";
            return Ok(Server::OpenSearch(Index(client)));
        }
        let handler = core.handler.as_deref().or(querybox.solr_param("qt")).unwrap_or("/select");
        Ok(Server::Solr(SolrCore::new(client, handler)))
    }

    pub fn engine(&self) -> Engine {
        if matches!(self, Server::Solr(_)) { Engine::Solr } else { Engine::OpenSearch }
    }

    /// What the handler's parameters hold, if `reading` needs to know: proximity must name each field.
    pub fn handler_params_for(&self, reading: &Reading<'_>) -> Vec<(String, String)> {
        match self {
            Server::Solr(core)
                if reading
                    .diagnostics()
                    .iter()
                    .any(|diagnostic| diagnostic.code == Code::PositionsUnknown) =>
            {
                core.handler_params()
            }
            _ => Vec::new(),
        }
    }

    /// The hits of `reading`, unless querybox refuses it.
    pub fn search(&self, reading: &Reading<'_>, paging: &Paging<'_>) -> Result<Option<Hits>> {
        match self {
            Server::Solr(core) => core.search(reading, paging),
            Server::OpenSearch(index) => index.search(reading, paging),
        }
    }

    /// Counts some searches in one request. If the engine refuses to, there are none to offer.
    pub fn count(&self, counting: &Counting<'_>) -> Result<Vec<Alternative>> {
        let reply = match self {
            Server::Solr(core) => counting.solr().map(|counts| {
                or_fallback(&counts, || counting.solr_fallback(), |sent| core.send(sent, &[]))
            }),
            Server::OpenSearch(index) => counting.opensearch().map(|counts| {
                or_fallback(
                    &counts,
                    || counting.opensearch_fallback(),
                    |sent| index.send(sent, &[]),
                )
            }),
        };
        match reply {
            Some(Ok((reply, _))) => Ok(counting.results(&reply.to_string())?),
            Some(Err(error)) if !Failed::is_refusal(&error) => Err(error),
            _ => Ok(Vec::new()),
        }
    }
}
