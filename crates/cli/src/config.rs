//! Loads the configuration, and `querybox config`, which drafts or checks one.

use anyhow::{Context, Result, anyhow, ensure};
use querybox::{ConfigBuilder, PRESETS, Querybox, Severity, audit, printable};

use crate::args::{Audit, Cli};
use crate::engine::Server;
use crate::files::TextFile;
use crate::output::{self, Outcome};

/// A configuration, and the language that its messages are wanted in.
pub struct Site {
    pub querybox: Querybox,
    pub locale: String,
}

impl Site {
    pub fn load(cli: &Cli) -> Result<Site> {
        ensure!(cli.config.is_none() || cli.preset.is_none(), "give either --config or --preset");
        let name = || {
            cli.config.as_ref().map_or("the preset".to_owned(), |path| path.display().to_string())
        };
        let mut builder = match &cli.config {
            Some(path) => {
                ConfigBuilder::from_toml(&TextFile::read(path)?.text).with_context(name)?
            }
            None => ConfigBuilder::preset(cli.preset.as_deref().unwrap_or("catalog"))?,
        };
        let file_name = cli.messages.as_ref().and_then(|path| path.file_stem()?.to_str());
        let locale = cli.locale.as_deref().or(file_name).unwrap_or("en").to_owned();
        if let Some(path) = &cli.messages {
            builder = builder
                .messages(&locale, &TextFile::read(path)?.text)
                .with_context(|| path.display().to_string())?;
        }
        Ok(Site { querybox: builder.build().with_context(name)?, locale })
    }
}

/// The engine to audit, if one is named.
fn server(site: &Site, audit: &Audit) -> Result<Option<Server>> {
    let mut server =
        audit.core.as_ref().map(|core| Server::at(core, &site.querybox)).transpose()?;
    match &mut server {
        Some(Server::Solr(core)) => core.sent_params.clone_from(&audit.params),
        _ => ensure!(audit.params.is_empty(), "--param applies only to Solr"),
    }
    Ok(server)
}

pub fn check(site: &Site, options: &Audit) -> Result<Outcome> {
    let Some(server) = server(site, options)? else {
        return output::line("The configuration is valid. Give --url to hold it against a schema.");
    };
    let findings = match server {
        Server::Solr(core) => audit::check_core(&site.querybox, &core),
        Server::OpenSearch(index) => audit::check_index(&site.querybox, &index),
    };
    let findings = findings.map_err(|error| anyhow!(error))?;
    for finding in &findings {
        output::line(&printable(&finding.to_string()))?;
    }
    if findings.is_empty() {
        output::line("The configuration fits the schema.")?;
    }
    Ok(Outcome::faulty_if(findings.iter().any(|diagnostic| diagnostic.severity == Severity::Error)))
}

pub fn init(site: &Site, preset: Option<&str>, options: &Audit) -> Result<Outcome> {
    let draft = match server(site, options)? {
        Some(Server::Solr(core)) => audit::draft_from_core(&core),
        Some(Server::OpenSearch(index)) => audit::draft_from_index(&index),
        None => Ok(PRESETS
            .iter()
            .find(|(name, _)| *name == preset.unwrap_or("catalog"))
            .map_or("", |(_, toml)| toml)
            .to_owned()),
    };
    output::bytes(draft.map_err(|error| anyhow!(error))?.as_bytes())
}
