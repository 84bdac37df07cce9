//! Cores on the test Solr, and the set-ups that must all find the same documents.

use std::collections::BTreeSet;
use std::sync::atomic::{AtomicUsize, Ordering};

use querybox::Querybox;
use serde_json::{Value, json};

/// The styles, by their names in the protocol.
pub const STYLES: [&str; 3] = ["nested", "inline", "json"];
/// A bare handler, and one whose defaults are all in the way.
pub const HANDLERS: [&str; 2] = ["select", "opinionated"];

/// The ids of some documents.
pub type Ids = BTreeSet<String>;

/// A core of the test Solr.
pub struct Core {
    /// Its address.
    pub url: String,
    agent: ureq::Agent,
}

impl Core {
    /// Makes a new core that holds `records`, if a Solr is running.
    pub fn with(records: &[Value]) -> Option<Core> {
        static MADE: AtomicUsize = AtomicUsize::new(0);
        let solr = crate::solr_url()?;
        let name = format!("core-{}-{}", std::process::id(), MADE.fetch_add(1, Ordering::Relaxed));
        let agent = ureq::Agent::config_builder()
            .proxy(None)
            .http_status_as_error(false)
            .build()
            .new_agent();
        read(
            agent
                .get(format!("{solr}/admin/cores?action=CREATE&configSet=catalog&name={name}"))
                .call(),
        )
        .unwrap();
        let url = format!("{solr}/{name}");
        read(
            agent
                .post(format!("{url}/update?commit=true"))
                .content_type("application/json")
                .send(json!(records).to_string()),
        )
        .unwrap();
        Some(Core { url, agent })
    }

    /// Sends the `solr` part of an answer as a client would. Gives the hits, or Solr's error.
    ///
    /// `handler` may end in parameters of its own, after a `?`.
    pub fn send(&self, solr: &Value, handler: &str) -> Result<Ids, String> {
        let post = self
            .agent
            .post(format!("{}/{handler}", self.url))
            .query("fl", "id")
            .query("rows", "10000");
        let answer = read(match solr.get("json") {
            Some(body) => post.content_type("application/json").send(body.to_string()),
            None => {
                let params = solr["params"].as_object().ok_or("refused")?.iter().flat_map(
                    |(name, value)| {
                        let values =
                            value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice);
                        values.iter().map(move |value| (name, value.as_str().unwrap()))
                    },
                );
                post.send_form(params)
            }
        })?;
        Ok(answer["response"]["docs"]
            .as_array()
            .unwrap()
            .iter()
            .map(|it| it["id"].as_str().unwrap().to_owned())
            .collect())
    }

    /// The hits of a protocol request.
    pub fn hits(&self, querybox: &Querybox, request: &Value, handler: &str) -> Result<Ids, String> {
        let solr = &crate::ask(querybox, request)["solr"];
        self.send(solr, handler)
            .map_err(|error| format!("{error:.300} for {:.600}", solr.to_string()))
    }
}

/// One way to ask Solr.
pub struct Setup {
    /// The configuration, with its parser and style.
    pub querybox: Querybox,
    /// One of [`HANDLERS`].
    pub handler: &'static str,
    /// What it is, for a failure's message.
    pub name: String,
}

/// `toml` with each parser, style and handler. It must name the nested style and edismax.
pub fn setups(toml: &str) -> Vec<Setup> {
    assert!(toml.contains("style = \"nested\"") && toml.contains("parser = \"edismax\""));
    let mut setups = Vec::new();
    for parser in ["edismax", "dismax"] {
        for style in STYLES {
            let toml = toml.replace("parser = \"edismax\"", &format!("parser = \"{parser}\""));
            let querybox = Querybox::from_toml(
                &toml.replace("style = \"nested\"", &format!("style = \"{style}\"")),
            )
            .unwrap();
            setups.extend(HANDLERS.map(|handler| Setup {
                querybox: querybox.clone(),
                handler,
                name: format!("{parser} {style} /{handler}"),
            }));
        }
    }
    setups
}

fn read(sent: Result<ureq::http::Response<ureq::Body>, ureq::Error>) -> Result<Value, String> {
    let mut response = sent.map_err(|error| error.to_string())?;
    let body = response.body_mut().read_to_string().map_err(|error| error.to_string())?;
    let answer: Value = serde_json::from_str(&body).map_err(|_| body)?;
    if response.status().is_success() {
        Ok(answer)
    } else {
        Err(format!("HTTP {}: {}", response.status(), answer["error"]["msg"]))
    }
}
