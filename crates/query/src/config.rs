//! What a site has configured: keywords, search fields, filters, aliases and limits.

mod decode;
mod fields;
mod source;
mod stored;

use std::borrow::Cow;

use querybox_syntax::Dialect;

use crate::expr::Expr;
pub use source::{ConfigError, PRESETS, normal_forms};

/// A checked configuration.
#[derive(Clone, Debug)]
pub struct Config {
    /// The keywords, aliases and nesting limit, as the parser takes them.
    pub dialect: Dialect,
    /// The `[syntax]` table.
    pub syntax: Syntax,
    /// The `[solr]` table.
    pub solr: Solr,
    /// The `[limits]` table.
    pub limits: Limits,
    /// The `[queryset]` table.
    pub queryset: QuerysetFields,
    /// The `[default]` table, and then the search fields.
    pub fields: Vec<Field>,
    /// The `[filters]` table.
    pub filters: Vec<Filter>,
    /// The `[aliases]` table.
    pub aliases: Vec<Alias>,
    /// Every key, in lower case and in both normal forms.
    keys: Vec<(String, FieldId)>,
}

/// The `[syntax]` table.
#[derive(Clone, Debug)]
pub struct Syntax {
    /// Whether AND and adjacency bind tighter than OR.
    pub and_first: bool,
    /// Whether `a NOT b OR c` is `(a OR c) NOT b`.
    pub lift_not: bool,
    /// Whether an unknown key is an error, rather than text.
    pub unknown_keys_are_errors: bool,
    /// The spellings of AND. There is at least one, and printing uses the first.
    pub and: Vec<String>,
    /// The spellings of OR.
    pub or: Vec<String>,
    /// The spellings of NOT.
    pub not: Vec<String>,
}

/// The `[solr]` table.
#[derive(Clone, Debug)]
pub struct Solr {
    /// The style, where a request names none.
    pub style: Style,
    /// Whether plain words go to dismax, rather than edismax.
    pub dismax: bool,
    /// The words that the index drops, in lower case.
    pub stop_words: std::collections::BTreeSet<String>,
    /// How many fields to count for a `qf` that is a reference or unset.
    pub assumed_fields: usize,
    /// Parameters for every request. A name may repeat.
    pub params: Vec<(String, String)>,
}

/// The shape of a Solr request. All three find the same documents.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Style {
    /// Boolean logic in Lucene syntax, round a dismax or edismax clause for each list of words.
    Nested,
    /// One clause a box, with the logic inside it.
    Inline,
    /// Solr's JSON Query DSL.
    Json,
}

impl Style {
    #[doc(hidden)]
    pub const NAMED: &[(&str, Style)] =
        &[("nested", Style::Nested), ("inline", Style::Inline), ("json", Style::Json)];
}

/// The `[limits]` table.
#[derive(Clone, Debug)]
pub struct Limits {
    /// Bytes of query text.
    pub length: usize,
    /// Nested groups, negations and qualifiers.
    pub depth: usize,
    /// Diagnostics in one answer.
    pub diagnostics: usize,
    /// Clauses in the Solr request.
    pub clauses: usize,
}

/// The `[queryset]` table.
#[derive(Clone, Debug)]
pub struct QuerysetFields {
    /// The Solr field of content models.
    pub cmodel_field: String,
    /// The Solr field of a relationship, with `{name}` and `{alias}` to fill in.
    pub relationship_field: String,
    /// What is put before an identifier that lacks it.
    pub uri_prefix: String,
    /// What an empty list of relationships stands for, each as `name` or `alias:name`.
    pub relationships: Vec<String>,
    /// The Solr fields that a queryset may name, where `*` is a wildcard.
    pub raw_fields: Vec<String>,
}

/// The index of a search field in [`Config::fields`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct FieldId(u32);

impl FieldId {
    /// The field of text with no key.
    pub const DEFAULT: FieldId = FieldId(0);

    /// Its index.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A search field: what a key stands for.
#[derive(Clone, Debug, Default)]
pub struct Field {
    /// Its name in the configuration. Empty for the default field.
    pub key: String,
    /// Its name in explanations.
    pub label: String,
    /// Its other keys.
    pub names: Vec<String>,
    /// The type of its values.
    pub field_type: FieldType,
    /// The values that completion offers.
    pub values: Vec<String>,
    /// The Solr field, for every type but text.
    pub solr_field: String,
    /// The Solr fields of text: a list, or a reference spelt `$name`.
    pub qf: Option<String>,
    /// The Solr fields that boost a phrase match.
    pub pf: Option<String>,
    /// The Solr fields that quoted phrases search, in place of `qf`.
    pub phrase_qf: Option<String>,
    /// How many words of a list must match.
    pub mm: Option<String>,
    /// More local parameters. A name may repeat.
    pub params: Vec<(String, String)>,
}

/// The type of a search field's values.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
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
        Self::NAMED.iter().find(|(_, it)| *it == self).map_or("", |(name, _)| name)
    }

    /// Whether comparisons and ranges apply.
    pub fn is_ordered(self) -> bool {
        !matches!(self, FieldType::Text | FieldType::Keyword | FieldType::Boolean)
    }

    /// What a value must be, for a message.
    pub fn expected(self) -> &'static str {
        match self {
            FieldType::Text | FieldType::Keyword => "text",
            FieldType::Integer => "a whole number of up to nine digits, or a range like 1990-2000",
            FieldType::Long => "a whole number of up to eighteen digits, or a range like 10-20",
            FieldType::Float => "a number, or a range like 1.5-2.5",
            FieldType::Date => "a date like 2014, 2014-06 or 2014-06-15",
            FieldType::Boolean => "true or false",
        }
    }
}

/// A filter that every search gets.
#[derive(Clone, Debug)]
pub struct Filter {
    /// The name by which an alias lifts it.
    pub name: String,
    /// Its reading.
    pub expr: Expr<'static>,
}

/// A bare word that stands for a query, or switches filters off.
#[derive(Clone, Debug, Default)]
pub struct Alias {
    /// The word.
    pub name: String,
    /// Its name in explanations.
    pub label: String,
    /// The reading of its query.
    pub expr: Option<Expr<'static>>,
    /// The indexes of the filters that it switches off.
    pub lifts: Vec<usize>,
}

impl Config {
    /// The search field with this id.
    #[inline]
    pub fn field(&self, id: FieldId) -> &Field {
        &self.fields[id.index()]
    }

    /// The search fields that have a key.
    pub fn keyed_fields(&self) -> impl Iterator<Item = (FieldId, &Field)> {
        (0..).map(FieldId).zip(&self.fields).skip(1)
    }

    /// The field that `key` names, in any letter case and either normal form.
    pub fn key(&self, key: &str) -> Option<FieldId> {
        let key = if key.is_ascii() { Cow::Borrowed(key) } else { Cow::Owned(key.to_lowercase()) };
        self.keys.iter().find(|(name, _)| name.eq_ignore_ascii_case(&key)).map(|(_, id)| *id)
    }

    /// The field that `key` names, or the problem that there is none.
    pub fn known_key(&self, key: &str) -> crate::data::Decoded<FieldId> {
        self.key(key)
            .ok_or_else(|| crate::data::unknown("field", key, &self.all_keys().collect::<Vec<_>>()))
    }

    /// Every key as it was configured.
    pub fn all_keys(&self) -> impl Iterator<Item = &str> {
        self.keyed_fields().flat_map(|(_, field)| field.keys())
    }
}

impl Field {
    /// Its key, and then its other names.
    pub fn keys(&self) -> impl Iterator<Item = &str> {
        std::iter::once(&self.key).chain(&self.names).map(String::as_str)
    }

    /// The configured value that `typed` is, in any letter case.
    #[inline]
    pub fn listed_value(&self, typed: &str) -> Option<&str> {
        let values = || self.values.iter().map(String::as_str);
        values()
            .find(|it| *it == typed)
            .or_else(|| values().find(|it| it.eq_ignore_ascii_case(typed)))
    }
}

/// Whether `name` can stand as a field's name in a Solr query, and chooses no parser there.
pub fn is_solr_field(name: &str) -> bool {
    let magic = matches!(name, "_query_" | "_val_" | "AND" | "OR" | "NOT");
    let allowed = |c: char| c.is_alphanumeric() || matches!(c, '_' | '.' | '-');
    name.starts_with(|c: char| c.is_alphanumeric() || c == '_')
        && name.chars().all(allowed)
        && !magic
}

/// The Solr fields of a `qf` or `pf`, without their weights. A reference has none.
pub fn listed_fields(list: &str) -> impl Iterator<Item = &str> {
    let entries = list.split_whitespace().filter(|entry| !entry.starts_with('$'));
    entries.filter_map(|entry| entry.split(['^', '~']).next())
}
