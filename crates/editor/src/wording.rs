//! All that the words for a condition depend on.

use querybox_messages::Catalogue;
use querybox_query::{Config, FieldId};

/// A site's own label for a value that means nothing to a searcher, such as an author's id.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ValueLabel {
    field: String,
    value: String,
    label: String,
}

/// A configuration, a language, and the labels that came with a request.
#[derive(Clone, Copy)]
pub struct Wording<'w> {
    /// The configuration.
    pub config: &'w Config,
    /// The language.
    pub catalogue: &'w Catalogue,
    /// These win over the labels in the configuration.
    pub labels: &'w [ValueLabel],
}

impl ValueLabel {
    /// The `label` of `value` in the field with the key `field`.
    pub fn new(field: &str, value: &str, label: &str) -> Self {
        ValueLabel { field: field.to_owned(), value: value.to_owned(), label: label.to_owned() }
    }
}

impl<'w> Wording<'w> {
    pub(crate) fn label(self, field: FieldId, value: &str) -> Option<&'w str> {
        let is_its =
            |own: &&ValueLabel| own.value == value && self.config.key(&own.field) == Some(field);
        let listed = || self.config.field(field).listed_value(value)?.label.as_deref();
        self.labels.iter().find(is_its).map(|own| &*own.label).or_else(listed)
    }
}
