//! Holds a configuration against a live core, or drafts one from it. The caller does the I/O.

mod core;
mod draft;
mod fields;
mod handler;
mod nested;
mod request_handler;
mod schema;

use querybox_audit::{Error, Finding};
use querybox_meaning::FieldType;
use querybox_messages::Severity;
use querybox_query::Config;

pub use self::core::Core;
use crate::Target;
use crate::settings::listed_fields;
pub use draft::draft;
use request_handler::Handler;
use schema::Schema;

/// The faults of `target` on `core`. `raw_fields` are those that querysets use, each with its setting.
pub fn check(
    target: &Target,
    config: &Config,
    raw_fields: &[(&str, String)],
    core: &dyn Core,
) -> Result<Vec<Finding>, Error> {
    let handler = Handler::fetch(core)?;
    let schema = Schema::fetch(core, &handler.shards)?;
    let mut audit =
        Audit { target, config, handler: &handler, schema: &schema, findings: Vec::new() };
    for shard in &schema.unseen_shards {
        audit.warn(
            "solr",
            format!(
                "the shard `{shard}` is not at this address, so check it with a --url of its own"
            ),
        );
    }
    audit.fields()?;
    audit.empty_fields();
    audit.nested()?;
    raw_fields.iter().for_each(|(place, name)| _ = audit.existing(Severity::Error, place, name));
    audit.handler();
    Ok(audit.findings)
}

/// Each Solr field that the search fields name, after the setting that names it.
pub fn named_fields(target: &Target, config: &Config) -> Vec<(String, String)> {
    let mut named = Vec::new();
    for ((id, field), mapping) in config.all_fields().zip(&target.index.settings.mappings) {
        let typed = (field.field_type != FieldType::Text).then(|| mapping.field.clone());
        for (key, list) in [
            ("field", &typed),
            ("qf", &mapping.qf),
            ("pf", &mapping.pf),
            ("phrase-qf", &mapping.phrase_qf),
            ("near-qf", &mapping.near_qf),
        ] {
            let names = listed_fields(list.as_deref().unwrap_or_default());
            named.extend(
                names.map(|name| (format!("{}.{key}", config.table_of(id)), name.to_owned())),
            );
        }
        named.extend(
            field
                .nested
                .as_ref()
                .map(|_| (config.table_of(id) + ".nested", "_nest_path_".to_owned())),
        );
    }
    named
}

/// What each parameter of the handler holds.
pub fn handler_params(core: &dyn Core) -> Result<Vec<(String, String)>, Error> {
    let handler = Handler::fetch(core)?;
    Ok(handler.names().filter_map(|name| Some((name.to_owned(), handler.get(name)?))).collect())
}

struct Audit<'a> {
    target: &'a Target,
    config: &'a Config,
    handler: &'a Handler,
    schema: &'a Schema<'a>,
    findings: Vec<Finding>,
}

impl Audit<'_> {
    fn error(&mut self, place: &str, message: String) {
        self.findings.push(Finding::new(Severity::Error, place, message));
    }

    fn warn(&mut self, place: &str, message: String) {
        self.findings.push(Finding::new(Severity::Warning, place, message));
    }

    fn follows_handler(&self) -> bool {
        self.target.style() == crate::Style::Handler
    }

    /// A value, or what the parameter that it refers to holds.
    fn resolve(&self, value: &str) -> Option<String> {
        let Some(name) = value.strip_prefix('$') else { return Some(value.to_owned()) };
        self.target.param(name).map(str::to_owned).or_else(|| self.handler.get(name))
    }
}
