//! `querybox compare`: replays a query log through a Solr handler, with and without querybox.

mod change;
mod html;
mod log;
mod pace;
mod queue;
mod replay;
mod report;
mod screen;
mod shape;
mod text;

use anyhow::{Result, bail, ensure};
use querybox::audit::Core;

use crate::args::{Compare, ReportFormat};
use crate::config::Site;
use crate::engine::{Server, SolrCore};
use crate::output::{self, Outcome};
use log::{Entry, Request, Skip};
use pace::Progress;
use queue::Queue;
use replay::Replay;
use report::Report;
use screen::Screen;
use shape::{Form, Shape};

pub fn run(site: &Site, options: &Compare) -> Result<Outcome> {
    let Server::Solr(core) = Server::at(&options.core, &site.querybox)? else {
        bail!(
            "`compare` needs a Solr core, since an index of OpenSearch has no handler to compare with"
        );
    };
    let (queue, mut report) = read(&core, options)?;
    let total = queue.len();
    let ended = replay(site, &core, options, queue, &mut report);
    // What was learnt before Solr went away is still worth reading.
    if report.queries > 0 {
        if ended.is_err() {
            report
                .warnings
                .push(format!("The replay stopped after {} of {total} searches.", report.queries));
        }
        report.finish();
        match options.format {
            ReportFormat::Text => output::styled(&text::text(&report)?)?,
            ReportFormat::Json => output::json(&serde_json::to_string_pretty(&report)?)?,
            ReportFormat::Html => output::bytes(html::html(&report)?.as_bytes())?,
        };
    }
    ended.map(|()| Outcome::Done)
}

/// The requests to replay, and a report that says where they came from.
fn read(core: &SolrCore, options: &Compare) -> Result<(Queue, Report)> {
    let (screen, mut queue) =
        (Screen::new(core.handler(), core.handlers()), Queue::new(options.seed)?);
    let source = log::Options { format: options.log_format, column: options.column.as_deref() };
    let mut summary = log::read(&options.file, &source, &mut |Entry { request, times }| {
        let passed = screen.pass(request);
        match if options.plugin { passed } else { passed.and_then(text_alone) } {
            Ok(request) => queue.add(&Entry { request, times }).map(|()| None),
            Err(skip) => Ok(Some(skip)),
        }
    })?;
    let mut warnings = Vec::new();
    if queue.cores.len() > 1 {
        match queue.cores.remove(core.name()) {
            Some(_) => {
                let others: usize = queue.cores.values().sum();
                summary.skipped.insert(Skip::OtherCore, others);
                summary.searches -= others;
                queue.keep_core(core.name())?;
            }
            None => warnings.push(format!(
                "The log is of {} cores, none of them named `{}`, and all their searches were sent to it.",
                queue.cores.len(),
                core.name()
            )),
        }
    }
    queue.sample(options.sample.unwrap_or(usize::MAX));
    ensure!(queue.len() > 0, "--sample must be at least 1");
    let mut report = Report::new(summary, options.examples);
    report.warnings = warnings;
    Ok((queue, report))
}

/// Without the plugin only a search's text is compared, on the one handler.
fn text_alone(request: Request) -> Result<Request, Skip> {
    let is_text = |text: &&str| request.handler.is_none() || !matches!(text.trim(), "" | "*:*");
    let text = request.get("q").filter(is_text).ok_or(Skip::NoSearch)?;
    Ok(Request {
        params: vec![("q".to_owned(), text.to_owned())],
        handler: None,
        core: request.core,
    })
}

fn replay(
    site: &Site,
    core: &SolrCore,
    options: &Compare,
    queue: Queue,
    report: &mut Report,
) -> Result<()> {
    let (mut replay, mut progress) =
        (Replay::new(site, core, options)?, Progress::new(queue.len()));
    let fields = if options.plugin { core.field_names() } else { Vec::new() };
    let is_index_field = |name: &str| {
        let fits = |field: &String| match field.split_once('*') {
            Some((start, end)) => field != "*" && name.starts_with(start) && name.ends_with(end),
            None => field == name,
        };
        fields.iter().any(fits) && site.querybox.read_in(name, "").is_err()
    };
    for entry in queue.entries()? {
        let entry = entry?;
        let is_alias = |name: &str| entry.request.get(&format!("f.{name}.qf")).is_some();
        let form = Form::of(entry.request.text(), |name| is_index_field(name) || is_alias(name));
        let shape = options.plugin.then(|| Shape::of(&entry.request, core.handler(), form));
        report.add(replay.compare(&entry)?, shape);
        progress.step();
    }
    Ok(())
}
