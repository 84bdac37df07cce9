//! Sends one logged search twice: as it was, and as querybox would take it.

use anyhow::{Context, Result, bail};
use querybox::meaning::{self, Node};
use querybox::{Reading, Severity};
use serde_json::Value;

use super::change::{Change, Compared, Route, Side};
use super::log::{Entry, Request};
use super::pace::Pace;
use crate::args::Compare;
use crate::client::Failed;
use crate::config::Site;
use crate::engine::{Hits, Paging, SolrCore};
use crate::search::text;

pub(super) struct Replay<'r> {
    site: &'r Site,
    core: &'r SolrCore,
    options: &'r Compare,
    /// The field that identifies a record.
    key: String,
    handler_params: Vec<(String, String)>,
    pace: Pace,
}

/// One side's hits, and the plugin's section of its answer.
struct Outcome {
    side: Side,
    section: Value,
}

impl<'r> Replay<'r> {
    pub(super) fn new(site: &'r Site, core: &'r SolrCore, options: &'r Compare) -> Result<Self> {
        let key = core.unique_key();
        if options.plugin {
            // The handler may have no `qf`, where the application sends its own.
            let probe = [("q", "{!querybox}"), ("defType", "lucene"), ("rows", "0"), ("df", &key)];
            core.replay(None, &probe)
                .context("--plugin needs the plugin in the core, as the parser `querybox`")?;
        }
        let handler_params = core.handler_params();
        Ok(Replay { site, core, options, key, handler_params, pace: Pace::new(options.rate) })
    }

    pub(super) fn compare(&mut self, entry: &Entry) -> Result<Compared> {
        let before = self.send(&entry.request, &[])?;
        let (after, route, cause) = match self.options.plugin {
            true => self.through_the_plugin(&entry.request, &before)?,
            false => self.through_the_library(entry.request.text())?,
        };
        let mut change = Change::between(&before.side, &after);
        if self.options.plugin && before.side == after {
            change = Change::Identical;
        } else if change == Change::Lost
            && route == Route::Reached
            && self.send(&entry.request, &[("elevateIds", "")])?.side.has_the_hits_of(&after)
        {
            change = Change::Unelevated;
        }
        let cause = match (&before.side, &after) {
            _ if change == Change::Identical => String::new(),
            (_, Side::Failed { error }) | (Side::Failed { error }, _) => error.clone(),
            _ => cause,
        };
        let text = entry.request.text();
        Ok(Compared {
            was_switched: before.section.get("reading").is_some() && !text.contains("{!querybox"),
            query: text.to_owned(),
            times: entry.times,
            before: before.side,
            after,
            change,
            route,
            cause,
        })
    }

    fn through_the_library(&mut self, text: &str) -> Result<(Side, Route, String)> {
        let reading = self
            .site
            .querybox
            .read(text)
            .locale(&self.site.locale)
            .handler_params(&self.handler_params);
        let paging = Paging { start: 0, rows: self.options.rows, fields: Some(&self.key) };
        self.pace.wait();
        let after = match reading.solr() {
            Ok(_) => {
                self.side(self.core.search(&reading, &paging).map(Option::unwrap_or_default))?
            }
            Err(refusal) => Side::Failed { error: refusal.to_string() },
        };
        Ok((after, Route::Reached, cause(text, &reading)))
    }

    /// A handler's default parser does not count for a request that names its own.
    fn through_the_plugin(
        &mut self,
        request: &Request,
        before: &Outcome,
    ) -> Result<(Side, Route, String)> {
        let own = request
            .get("defType")
            .filter(|parser| Some(*parser) != self.options.replace_parser.as_deref());
        let after = match own {
            Some(_) => Outcome { side: before.side.clone(), section: before.section.clone() },
            None => self.send(request, &[("defType", "querybox")])?,
        };
        let has_nested_text = request.text().contains("{!querybox");
        let route = match after.section["taken"].as_str() {
            Some("passed-on") if !has_nested_text => Route::PassedOn,
            _ if after.section.get("reading").is_some() => Route::Reached,
            _ if own.is_none() && after.side.count().is_none() && after.side != before.side => {
                Route::Reached
            }
            _ => Route::Bypassed,
        };
        let mut diagnostics = after.section["diagnostics"].as_array().into_iter().flatten();
        let cause = match diagnostics.find(|diagnostic| diagnostic["severity"] != "hint") {
            Some(mistake) => format!("{} ({})", text(&mistake["message"]), text(&mistake["code"])),
            None if route == Route::Reached => format!("It is read as: {}", text(&after.section["reading"])),
            None => "It is parsed as before, so the cause is `[filters]`, `otherwise` or a random order.".to_owned(),
        };
        Ok((after.side, route, cause))
    }

    /// Sends `request` with `changed` in place of its own parameters of those names.
    fn send(&mut self, request: &Request, changed: &[(&str, &str)]) -> Result<Outcome> {
        let logged_rows = request.get("rows").and_then(|rows| rows.parse().ok());
        let rows = logged_rows.unwrap_or(u32::MAX).min(self.options.rows).to_string();
        let mut params = [changed, &[("rows", &rows), ("fl", &self.key)]].concat();
        let kept =
            request.params.iter().filter(|(name, _)| params.iter().all(|(set, _)| set != name));
        let kept: Vec<_> = kept.map(|(name, value)| (name.as_str(), value.as_str())).collect();
        params.extend(kept);
        self.pace.wait();
        let (hits, section) = match self.core.replay(request.handler.as_deref(), &params) {
            Ok((hits, section)) => (Ok(hits), section),
            Err(error) => (Err(error), Value::Null),
        };
        Ok(Outcome { side: self.side(hits)?, section })
    }

    /// A search that fails is a result. A Solr that is gone, or that shuts us out, ends the run.
    fn side(&self, hits: Result<Hits>) -> Result<Side> {
        match hits {
            Ok(Hits { count, records, .. }) => Ok(Side::Found {
                count,
                ids: records.iter().map(|record| text(&record[&self.key])).collect(),
            }),
            Err(error)
                if Failed::is_refusal(&error)
                    || error.to_string().contains(" timed out after ") =>
            {
                let error = error.to_string();
                Ok(Side::Failed {
                    error: error
                        .split_once(" answered ")
                        .map_or(&*error, |halves| halves.1)
                        .to_owned(),
                })
            }
            Err(error) => bail!(error),
        }
    }
}

fn cause(text: &str, reading: &Reading<'_>) -> String {
    if let Some(mistake) =
        reading.diagnostics().iter().find(|diagnostic| diagnostic.severity != Severity::Hint)
    {
        return format!("{} ({})", mistake.message, mistake.code.name());
    }
    if reading.meaning().is_some_and(|meaning| has_syntax(&meaning.root)) {
        return format!("It has syntax. {}", reading.explanation().unwrap_or_default());
    }
    let is_words = text.chars().all(|c| c.is_alphanumeric() || c.is_whitespace() || c == '"');
    let sent = reading.solr().ok().and_then(|request| Some(request.param("q")?.to_owned()));
    match sent.filter(|query| !query.contains("{!")) {
        Some(sent) if !is_words && sent != text => format!("Its punctuation is searched as text: {sent}"),
        Some(_) => "The configuration sets parameters that differ from the handler's own.".to_owned(),
        None => "The style writes a request of its own. With style = \"handler\", plain searches stay as they are.".to_owned(),
    }
}

fn has_syntax(node: &Node) -> bool {
    match node {
        Node::Term(term) => {
            !term.field.is_empty()
                || !matches!(term.value, meaning::Value::Word(_) | meaning::Value::Phrase { .. })
        }
        Node::List(_) | Node::Group(_) => node.children().iter().any(has_syntax),
        _ => true,
    }
}
