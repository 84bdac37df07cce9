//! The reading of one version of a document, and the cache that keeps the last one.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use querybox_messages::Diagnostics;
use querybox_query::{Config, FieldId, Reading};
use querybox_syntax::Document;

self_cell::self_cell! {
    /// A text, and the reading that borrows from it.
    struct Read {
        owner: Box<str>,
        #[covariant]
        dependent: Reading,
    }

    impl {Debug}
}

#[derive(Debug)]
pub(crate) struct Analysis {
    field: FieldId,
    read: Read,
    pub(crate) found: Diagnostics,
    /// What lowering to Solr in the configured style adds to `found`.
    pub(crate) of_lowering: OnceLock<Diagnostics>,
}

/// An editor asks several things about each version of its text, one after another.
#[derive(Debug, Default)]
pub(crate) struct Cache(Mutex<Option<Arc<Analysis>>>);

impl Cache {
    /// The reading of `document`, which is the last one if that was of the same text and field.
    pub(crate) fn analysis(
        &self,
        document: &Document,
        field: FieldId,
        config: &Config,
    ) -> Arc<Analysis> {
        let last = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let fits = |kept: &Arc<Analysis>| {
            kept.field == field && **kept.read.borrow_owner() == *document.text()
        };
        let kept = last().take().filter(fits);
        let analysis = kept.unwrap_or_else(|| Arc::new(Analysis::new(document, field, config)));
        last().insert(analysis).clone()
    }
}

impl Analysis {
    fn new(document: &Document, field: FieldId, config: &Config) -> Analysis {
        let mut found = Diagnostics::new(config.limits.diagnostics);
        let read = Read::new(document.text().into(), |text| {
            Reading::of_query(text, document.tree(), field, config, &mut found)
        });
        Analysis { field, read, found, of_lowering: OnceLock::new() }
    }

    pub(crate) fn reading(&self) -> &Reading<'_> {
        self.read.borrow_dependent()
    }
}

#[cfg(test)]
mod tests {
    use querybox_syntax::Edit;

    use super::*;
    use crate::Querybox;

    #[test]
    fn a_version_is_read_once_and_only_for_its_own_configuration_and_field() {
        let querybox = Querybox::default();
        let mut document = querybox.document("dune AND");
        let read = |document: &Document, querybox: &Querybox| {
            querybox.parts.cache.analysis(document, FieldId::DEFAULT, querybox.config())
        };
        let first = read(&document, &querybox);
        querybox.answer_document(&document, r#"{"cursor": 2}"#);
        assert!(
            Arc::ptr_eq(&first, &read(&document, &querybox)) && first.of_lowering.get().is_some()
        );
        assert!(!Arc::ptr_eq(&first, &read(&document, &Querybox::default())));
        let second = read(&document, &querybox);
        document.edit(&Edit::new(0..0, "x")).unwrap();
        assert!(!Arc::ptr_eq(&second, &read(&document, &querybox)));
    }
}
