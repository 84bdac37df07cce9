//! Search fields: what a key stands for, whatever the engine.

use querybox_data::case;

use crate::Scheme;

/// A search field.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Field {
    /// Its name in the configuration. It is empty for the field of text with no key.
    pub key: String,
    /// Its name in explanations.
    pub label: String,
    /// Its other keys.
    pub names: Vec<String>,
    /// The type of its values.
    pub field_type: FieldType,
    /// The values that completion offers.
    pub values: Vec<ListedValue>,
    /// The kind of identifier that it holds.
    pub identifier: Option<Scheme>,
    /// How many words of a list must match, in Solr's notation.
    pub mm: Option<String>,
    /// Whether it is a keyword field whose values sort as text, and so take ranges.
    pub ordered: bool,
    /// The name of its children in the index, if it stands for nested records. The fields of such a
    /// child have keys like `contributor.name`.
    pub nested: Option<String>,
}

/// A value that a field is known to have.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ListedValue {
    /// As the index holds it.
    pub value: String,
    /// As people know it.
    pub label: Option<String>,
}

impl Field {
    /// Its key, and then its other names.
    pub fn keys(&self) -> impl Iterator<Item = &str> {
        std::iter::once(&self.key).chain(&self.names).map(String::as_str)
    }

    /// Whether it takes comparisons and ranges.
    pub fn is_ordered(&self) -> bool {
        self.ordered || self.field_type.is_ordered()
    }

    /// The listed value that `typed` is or labels, in any letter case.
    #[inline]
    pub fn listed_value(&self, typed: &str) -> Option<&ListedValue> {
        let values = || self.values.iter();
        let labels = |listed: &&ListedValue| {
            listed.label.as_ref().is_some_and(|label| case::lower(label) == case::lower(typed))
        };
        values()
            .find(|listed| listed.value == typed)
            .or_else(|| values().find(|listed| listed.value.eq_ignore_ascii_case(typed)))
            .or_else(|| values().find(labels))
    }
}

/// The type of a search field's values.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum FieldType {
    /// Analysed words.
    #[default]
    Text,
    /// One exact string.
    Keyword,
    /// A whole number of 32 bits.
    Integer,
    /// A whole number of 64 bits.
    Long,
    /// A decimal number.
    Float,
    /// An instant.
    Date,
    /// True or false.
    Boolean,
}

impl FieldType {
    /// Each type by its name in the configuration.
    #[doc(hidden)]
    pub const NAMED: &[(&str, FieldType)] = &[
        ("text", FieldType::Text),
        ("keyword", FieldType::Keyword),
        ("integer", FieldType::Integer),
        ("long", FieldType::Long),
        ("float", FieldType::Float),
        ("date", FieldType::Date),
        ("boolean", FieldType::Boolean),
    ];

    /// Its name in the configuration.
    pub fn name(self) -> &'static str {
        Self::NAMED.iter().find(|(_, named)| *named == self).map_or("", |(name, _)| name)
    }

    /// Whether comparisons and ranges apply.
    pub fn is_ordered(self) -> bool {
        !matches!(self, FieldType::Text | FieldType::Keyword | FieldType::Boolean)
    }
}
