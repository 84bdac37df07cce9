//! The reading of one version of a document, which that document keeps until it is edited.

use std::sync::{Arc, OnceLock};

use querybox_messages::Diagnostics;
use querybox_query::{FieldId, Reading};
use querybox_syntax::Document;

use crate::Querybox;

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
    querybox: Querybox,
    field: FieldId,
    read: Read,
    pub(crate) found: Diagnostics,
    /// What lowering to Solr in the configured style adds to `found`.
    pub(crate) of_lowering: OnceLock<Diagnostics>,
}

impl Analysis {
    pub(crate) fn of(document: &Document, querybox: &Querybox, field: FieldId) -> Arc<Analysis> {
        let fits = |kept: &Analysis| {
            kept.field == field && Arc::ptr_eq(&kept.querybox.parts, &querybox.parts)
        };
        document.remembered(fits, || {
            let config = querybox.config();
            let mut found = Diagnostics::new(config.limits.diagnostics);
            let read = Read::new(document.text().into(), |text| {
                Reading::of_query(text, document.tree(), field, config, &mut found)
            });
            Analysis {
                querybox: querybox.clone(),
                field,
                read,
                found,
                of_lowering: OnceLock::new(),
            }
        })
    }

    pub(crate) fn reading(&self) -> &Reading<'_> {
        self.read.borrow_dependent()
    }
}

#[cfg(test)]
mod tests {
    use querybox_syntax::Edit;

    use super::*;

    #[test]
    fn a_version_is_read_once_and_only_for_its_own_configuration_and_field() {
        let querybox = Querybox::default();
        let mut document = querybox.document("dune AND");
        let read = |document: &Document, querybox: &Querybox| {
            Analysis::of(document, querybox, FieldId::DEFAULT)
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
