//! Holds a configuration against a live engine, or drafts one from it.
//!
//! The library does no I/O, so you give it a way to ask the engine.

pub use querybox_audit::{Error, Finding};
#[cfg(feature = "opensearch")]
pub use querybox_opensearch::audit::{Index, draft as draft_from_index};
pub use querybox_solr::audit::{Core, draft as draft_from_core, handler_params};

use crate::Querybox;

/// The faults of a configuration that Solr would hide.
pub fn check_core(querybox: &Querybox, core: &dyn Core) -> Result<Vec<Finding>, Error> {
    querybox_solr::audit::check(
        querybox.solr().ok_or("this build has no back end for Solr")?,
        querybox.config(),
        &querybox.parts.queryset.named_fields(),
        core,
    )
}

/// Each Solr field that the search fields name, after the setting that names it.
pub fn named_fields(querybox: &Querybox) -> Vec<(String, String)> {
    querybox
        .solr()
        .map(|solr| querybox_solr::audit::named_fields(solr, querybox.config()))
        .unwrap_or_default()
}

/// The faults of a configuration that OpenSearch would hide.
#[cfg(feature = "opensearch")]
pub fn check_index(querybox: &Querybox, index: &dyn Index) -> Result<Vec<Finding>, Error> {
    match &querybox.parts.opensearch {
        Ok(target) => querybox_opensearch::audit::check(
            target,
            querybox.config(),
            &querybox.parts.queryset.named_fields(),
            index,
        ),
        Err(problem) => Ok(vec![Finding::new(
            crate::Severity::Error,
            &problem.path.join("."),
            problem.message.clone(),
        )]),
    }
}
