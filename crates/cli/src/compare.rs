//! `querybox compare`: replays a query log through a Solr handler, with and without querybox.

mod change;
mod log;
mod pace;
mod report;
mod table;

use anyhow::{Result, bail};

use crate::args::{Compare, ReportFormat};
use crate::client::Failed;
use crate::config::Site;
use crate::engine::{Hits, Paging, Server};
use crate::{Outcome, output};
use change::{Compared, Side};
use pace::{Pace, Progress};
use report::Report;

pub fn run(site: &Site, options: &Compare) -> Result<Outcome> {
    let queries = log::read(&options.file, options.column.as_deref())?;
    let Server::Solr(core) = Server::at(&options.core, &site.querybox)? else {
        bail!(
            "`compare` needs a Solr core, since an index of OpenSearch has no handler to compare with"
        );
    };
    let (key, handler) = (core.unique_key(), core.handler_params());
    let paging = Paging { start: 0, rows: options.rows, fields: Some(&key) };
    let (mut pace, mut progress) = (Pace::new(options.rate), Progress::new(queries.len()));
    let mut compare = |query: &log::Logged| -> Result<Compared> {
        let reading = site.querybox.read(&query.text).locale(&site.locale).handler_params(&handler);
        pace.wait();
        let before = side(core.search_as_it_is(&query.text, &paging).map(Some), &key)?;
        pace.wait();
        let after = side(core.search(&reading, &paging), &key)?;
        Ok(Compared::new(query, before, after, &reading))
    };
    let mut compared = Vec::new();
    let ended = queries
        .iter()
        .try_for_each(|query| compare(query).map(|it| (compared.push(it), progress.step()).0));
    progress.finish();
    // What was learnt before Solr went away is still worth reading.
    if !compared.is_empty() {
        let report = Report::new(compared, options.examples);
        match options.format {
            ReportFormat::Text => output::styled(&report.text()?)?,
            ReportFormat::Json => output::json(&serde_json::to_string_pretty(&report)?)?,
            ReportFormat::Html => output::bytes(report.html()?.as_bytes())?,
        };
    }
    ended.map(|()| Outcome::Done)
}

/// A search that fails is a result. A Solr that is gone, or that shuts us out, ends the run.
fn side(hits: Result<Option<Hits>>, key: &str) -> Result<Side> {
    match hits {
        Ok(Some(hits)) => Ok(Side::Found {
            count: hits.count,
            ids: hits.records.iter().map(|it| crate::search::text(&it[key])).collect(),
        }),
        Ok(None) => Ok(Side::Failed { error: "querybox refuses this search".to_owned() }),
        Err(error)
            if Failed::is_refusal(&error) || error.to_string().contains(" timed out after ") =>
        {
            let error = error.to_string();
            Ok(Side::Failed {
                error: error.split_once(" answered ").map_or(&*error, |it| it.1).to_owned(),
            })
        }
        Err(error) => Err(error),
    }
}
