//! Speaks HTTP to one engine. Every failure becomes one line, and none shows a credential.

mod connection;

use std::fmt;
use std::time::Duration;

use anyhow::{Context, Result, anyhow};
use base64::prelude::{BASE64_STANDARD, Engine};
use serde_json::Value;
use ureq::http::{Response, StatusCode, Uri};

use crate::args::Core;
use crate::output::shortened;

const MAX_ANSWER_BYTES: u64 = 256 << 20;

pub type Params<'p> = [(&'p str, &'p str)];

pub struct Client {
    agent: ureq::Agent,
    /// With no credentials in it.
    pub url: String,
    /// The engine's name, for messages.
    pub name: &'static str,
    timeout: Duration,
    authorization: Option<String>,
    /// What must not be printed, should a server repeat it.
    secrets: Vec<String>,
}

pub enum Body<'b> {
    None,
    Form(&'b Params<'b>),
    Json(&'b str),
}

/// An answer whose status is not one of success.
#[derive(Debug)]
pub struct Failed {
    pub status: u16,
    message: String,
}

impl Client {
    pub fn new(core: &Core) -> Result<Client> {
        const EXPECTED: &str =
            "--url takes a core's address, like http://localhost:8983/solr/catalog";
        let (scheme, rest) = core
            .url
            .split_once("://")
            .filter(|(scheme, _)| matches!(*scheme, "http" | "https"))
            .context(EXPECTED)?;
        let (in_url, rest) = rest
            .rsplit_once('@')
            .map_or((None, rest), |(credentials, rest)| (Some(credentials), rest));
        let url = format!("{scheme}://{}", rest.trim_end_matches('/'));
        let uri: Uri = url.parse().ok().filter(|_| !url.contains(['?', '#'])).context(EXPECTED)?;
        let credentials = credentials(in_url);
        let token = credentials.as_ref().map(|login| BASE64_STANDARD.encode(login));
        let password =
            credentials.as_ref().and_then(|login| Some(login.split_once(':')?.1.to_owned()));
        Ok(Client {
            agent: connection::agent(&uri, core.timeout)?,
            url,
            name: "Solr",
            timeout: core.timeout,
            authorization: token.as_ref().map(|token| format!("Basic {token}")),
            secrets: token
                .into_iter()
                .chain(password)
                .filter(|secret| !secret.is_empty())
                .collect(),
        })
    }

    /// The JSON at `path` below this address.
    pub fn ask(&self, path: &str, params: &Params<'_>, body: &Body<'_>) -> Result<Value> {
        self.ask_at(&format!("{}/{path}", self.url), params, body)
    }

    /// The JSON at `url`, which must be on the same server.
    pub fn ask_at(&self, url: &str, params: &Params<'_>, body: &Body<'_>) -> Result<Value> {
        let post = || self.prepared(self.agent.post(url), params);
        let sent = match body {
            Body::None => self.prepared(self.agent.get(url), params).call(),
            Body::Form(form) => post().send_form(form.iter().copied()),
            Body::Json(json) => post().content_type("application/json").send(*json),
        };
        let read = |mut response: Response<ureq::Body>| {
            Ok((
                response.status(),
                response.body_mut().with_config().limit(MAX_ANSWER_BYTES).read_to_vec()?,
            ))
        };
        let (name, url) = (self.name, &self.url);
        match sent.and_then(read) {
            Ok((status, body)) => self.answer(status, &body),
            Err(ureq::Error::Timeout(_)) => {
                Err(anyhow!("{name} at {url} timed out after {} s", self.timeout.as_secs_f64()))
            }
            Err(error) => Err(anyhow!("cannot reach {name} at {url}: {error}")),
        }
    }

    fn prepared<B>(
        &self,
        request: ureq::RequestBuilder<B>,
        params: &Params<'_>,
    ) -> ureq::RequestBuilder<B> {
        let request = request.query_pairs(params.iter().copied());
        self.authorization
            .iter()
            .fold(request, |request, header| request.header("Authorization", header))
    }

    fn answer(&self, status: StatusCode, body: &[u8]) -> Result<Value> {
        let (name, url, json) = (self.name, &self.url, serde_json::from_slice::<Value>(body).ok());
        let message = match (status.as_u16(), json.as_ref().and_then(cause).map(String::from)) {
            (401 | 403, _) => format!(
                "{name} at {url} answered HTTP {status}: check QUERYBOX_SOLR_USER and QUERYBOX_SOLR_PASSWORD"
            ),
            (_, Some(cause)) => {
                let cause =
                    self.secrets.iter().fold(cause, |cause, secret| cause.replace(secret, "…"));
                format!(
                    "{name} at {url} answered HTTP {status}: {}",
                    shortened(cause.lines().next().unwrap_or_default(), 400)
                )
            }
            (404, _) => format!("there is no such core or handler at {url} (HTTP {status})"),
            _ if status.is_success()
                && let Some(json) = json =>
            {
                return Ok(json);
            }
            _ => {
                let what = if body.trim_ascii_start().starts_with(b"<") {
                    "an HTML page"
                } else {
                    "something else"
                };
                format!("{url} answered HTTP {status} with {what}, not with {name}'s JSON")
            }
        };
        Err(Failed { status: status.as_u16(), message }.into())
    }
}

impl Failed {
    pub fn status_of(error: &anyhow::Error) -> Option<u16> {
        error.downcast_ref::<Failed>().map(|failed| failed.status)
    }

    /// Whether the engine is there, and would not run this one search.
    pub fn is_refusal(error: &anyhow::Error) -> bool {
        matches!(Failed::status_of(error), Some(400 | 413 | 414 | 500))
    }
}

impl fmt::Display for Failed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Failed {}

fn credentials(in_url: Option<&str>) -> Option<String> {
    let variable = |name| std::env::var(name).ok();
    match in_url {
        Some(encoded) => {
            Some(percent_encoding::percent_decode_str(encoded).decode_utf8_lossy().into_owned())
        }
        None => variable("QUERYBOX_SOLR_USER").map(|user| {
            format!("{user}:{}", variable("QUERYBOX_SOLR_PASSWORD").unwrap_or_default())
        }),
    }
}

/// What either engine says went wrong. OpenSearch answers 200 when only some shards fail.
fn cause(json: &Value) -> Option<&str> {
    let places = [
        "/error/msg",
        "/error/trace",
        "/error/root_cause/0/reason",
        "/error/reason",
        "/error",
        "/_shards/failures/0/reason/reason",
    ];
    places.iter().find_map(|place| json.pointer(place)?.as_str())
}
