//! Talks to one Solr core. Every failure becomes one line, and none shows a credential.

use std::time::Duration;

use anyhow::{Context, Result, anyhow, bail};
use base64::prelude::{BASE64_STANDARD, Engine};
use querybox::SolrRequest;
use querybox_query::Config;
use querybox_query::text::shortened;
use serde_json::Value;

use crate::args::Core;

const MAX_ANSWER_BYTES: u64 = 256 << 20;

pub struct Client {
    agent: ureq::Agent,
    /// With no credentials in it.
    url: String,
    handler: String,
    timeout: Duration,
    authorization: Option<String>,
    /// What must not be printed, should a server repeat it.
    secrets: Vec<String>,
}

impl Client {
    pub fn new(core: &Core, config: &Config) -> Result<Client> {
        const EXPECTED: &str =
            "--url takes a core's address, like http://localhost:8983/solr/catalog";
        let (scheme, rest) = core
            .url
            .split_once("://")
            .filter(|(it, _)| matches!(*it, "http" | "https"))
            .context(EXPECTED)?;
        let (in_url, rest) = rest
            .rsplit_once('@')
            .map_or((None, rest), |(credentials, rest)| (Some(credentials), rest));
        let url = format!("{scheme}://{}", rest.trim_end_matches('/'));
        let uri: ureq::http::Uri =
            url.parse().ok().filter(|_| !url.contains(['?', '#'])).context(EXPECTED)?;

        let variable = |name| std::env::var(name).ok();
        let credentials = match (in_url, variable("QUERYBOX_SOLR_USER")) {
            (Some(it), _) => {
                Some(percent_encoding::percent_decode_str(it).decode_utf8_lossy().into_owned())
            }
            (None, user) => user.map(|user| {
                format!("{user}:{}", variable("QUERYBOX_SOLR_PASSWORD").unwrap_or_default())
            }),
        };
        let token = credentials.as_ref().map(|it| BASE64_STANDARD.encode(it));
        let password = credentials.as_ref().and_then(|it| Some(it.split_once(':')?.1.to_owned()));

        let qt = config.solr.params.iter().find(|(name, _)| name == "qt").map(|(_, value)| value);
        let handler = core.handler.as_ref().or(qt).map_or("select", |it| it.trim_matches('/'));

        let mut agent = ureq::Agent::config_builder()
            .timeout_global(Some(core.timeout))
            .http_status_as_error(false)
            .max_redirects(0);
        if matches!(uri.host(), Some("localhost" | "127.0.0.1" | "[::1]")) {
            agent = agent.proxy(None);
        }
        Ok(Client {
            agent: agent.build().new_agent(),
            url,
            handler: handler.to_owned(),
            timeout: core.timeout,
            authorization: token.as_ref().map(|token| format!("Basic {token}")),
            secrets: token.into_iter().chain(password).filter(|it| !it.is_empty()).collect(),
        })
    }

    /// Sends `request`, with `extra` parameters that take the place of its own.
    pub fn search(&self, request: &SolrRequest, extra: &[(&str, &str)]) -> Result<Value> {
        let post =
            self.authorized(self.agent.post(format!("{}/{}", self.url, self.handler)), extra);
        self.answer(match request.json_body() {
            Some(body) => post.content_type("application/json").send(body),
            None => post.send_form(request.params()),
        })
    }

    /// Asks the search handler, with no request of querybox's.
    pub fn ask_handler(&self, params: &[(&str, &str)]) -> Result<Value> {
        self.get(&self.handler, params)
    }

    pub fn get(&self, path: &str, params: &[(&str, &str)]) -> Result<Value> {
        self.answer(self.authorized(self.agent.get(format!("{}/{path}", self.url)), params).call())
    }

    fn authorized<B>(
        &self,
        request: ureq::RequestBuilder<B>,
        params: &[(&str, &str)],
    ) -> ureq::RequestBuilder<B> {
        let request = request.query("wt", "json").query_pairs(params.iter().copied());
        self.authorization.iter().fold(request, |request, it| request.header("Authorization", it))
    }

    fn answer(&self, sent: Result<ureq::http::Response<ureq::Body>, ureq::Error>) -> Result<Value> {
        let url = &self.url;
        let failure = |error| match error {
            ureq::Error::Timeout(_) => {
                anyhow!("Solr at {url} timed out after {} s", self.timeout.as_secs_f64())
            }
            error => anyhow!("cannot reach Solr at {url}: {error}"),
        };
        let mut response = sent.map_err(failure)?;
        let body = response
            .body_mut()
            .with_config()
            .limit(MAX_ANSWER_BYTES)
            .read_to_vec()
            .map_err(failure)?;
        let (status, json) = (response.status(), serde_json::from_slice::<Value>(&body).ok());
        let message = json
            .as_ref()
            .and_then(|it| it["error"]["msg"].as_str().or(it["error"]["trace"].as_str()));
        match (status.as_u16(), message) {
            (401 | 403, _) => bail!(
                "Solr at {url} answered HTTP {status}: check QUERYBOX_SOLR_USER and QUERYBOX_SOLR_PASSWORD"
            ),
            (_, Some(message)) => {
                let message = self
                    .secrets
                    .iter()
                    .fold(message.to_owned(), |message, it| message.replace(it, "…"));
                bail!(
                    "Solr at {url} answered HTTP {status}: {}",
                    shortened(message.lines().next().unwrap_or_default(), 400)
                )
            }
            (404, _) => bail!("there is no such core or handler at {url} (HTTP {status})"),
            _ => json.filter(|_| status.is_success()).with_context(|| {
                let what = if body.trim_ascii_start().starts_with(b"<") {
                    "an HTML page"
                } else {
                    "something else"
                };
                format!("{url} answered HTTP {status} with {what}, not with Solr's JSON")
            }),
        }
    }
}
