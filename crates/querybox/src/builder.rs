//! A configuration built in code.

use querybox_data::Data;
use querybox_meaning::FieldType;
use querybox_messages::Locales;
use querybox_solr::Style;

use crate::{ConfigError, Querybox, source};

/// A configuration in the making. It is checked as a file is, when it is built.
///
/// ```
/// use querybox::{ConfigBuilder, FieldConfig, FieldType};
///
/// let querybox = ConfigBuilder::new()
///     .field(FieldConfig::new("").qf("title^3 author").set("mm", "100%"))
///     .field(FieldConfig::new("year").label("Year").field_type(FieldType::Integer).field("year_i"))
///     .set(&["limits", "depth"], 32)
///     .build()?;
/// assert_eq!(querybox.read("year:1965").solr()?.param("q"), Some("year_i:1965"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct ConfigBuilder {
    data: Data,
    /// The text that it started from, by which an error gets its line.
    toml: String,
}

/// A search field in the making.
#[derive(Clone, Debug)]
#[must_use]
pub struct FieldConfig {
    key: String,
    data: Data,
}

/// The value of a setting: a string, a number, a flag or a list of strings.
#[derive(Clone, Debug)]
pub struct Setting(Data);

impl ConfigBuilder {
    /// A configuration with nothing set.
    pub fn new() -> Self {
        ConfigBuilder::default()
    }

    /// Starts from a configuration file.
    pub fn from_toml(toml: &str) -> Result<Self, ConfigError> {
        Ok(ConfigBuilder { data: source::parse(toml)?, toml: toml.to_owned() })
    }

    /// Starts from the same tables as JSON.
    pub fn from_json(json: &str) -> Result<Self, ConfigError> {
        let problem =
            |error| querybox_data::Problem::new(format!("this is not valid JSON: {error}"));
        let data = Data::from_json(json).map_err(|error| ConfigError::new(problem(error), None))?;
        Ok(ConfigBuilder { data, toml: String::new() })
    }

    /// Starts from one of the [`crate::PRESETS`].
    pub fn preset(name: &str) -> Result<Self, ConfigError> {
        ConfigBuilder::from_toml(source::preset(name)?)
    }

    /// Sets any key of the file by its path, such as `["solr", "parser"]`.
    pub fn set(mut self, path: &[&str], value: impl Into<Setting>) -> Self {
        self.data.set(path, value.into().0);
        self
    }

    /// Removes the setting at `path`, if there is one.
    pub fn unset(mut self, path: &[&str]) -> Self {
        self.data.unset(path);
        self
    }

    /// The keys of the table at `path`.
    pub(crate) fn names(&self, path: &[&str]) -> Vec<String> {
        match path.iter().try_fold(&self.data, |table, key| table.get(key)) {
            Some(Data::Table(entries)) => {
                entries.iter().map(|(name, _)| name.to_string()).collect()
            }
            _ => Vec::new(),
        }
    }

    /// Adds a search field, or replaces the one with its key.
    pub fn field(self, field: FieldConfig) -> Self {
        match &*field.key {
            "" => self.set(&["default"], Setting(field.data)),
            key => self.set(&["fields", key], Setting(field.data)),
        }
    }

    /// Sets the shape of Solr requests.
    pub fn style(self, style: Style) -> Self {
        let name =
            Style::NAMED.iter().find(|(_, named)| *named == style).map_or("", |(name, _)| name);
        self.set(&["solr", "style"], name)
    }

    /// Adds a filter that every search gets, written in the query language.
    pub fn filter(self, name: &str, query: &str) -> Self {
        self.set(&["filters", name], query)
    }

    /// Adds a bare word that stands for a query.
    pub fn alias(self, word: &str, query: &str) -> Self {
        self.set(&["aliases", word, "query"], query)
    }

    /// Rewords messages of the language `locale`, or adds that language, from a catalogue file.
    pub fn messages(mut self, locale: &str, toml: &str) -> Result<Self, ConfigError> {
        let messages = source::parse(toml)?;
        Locales::new(&[], &Data::of([(locale, messages.clone())])).map_err(|mut problem| {
            problem.path.remove(0);
            let line = source::locate(toml, &problem.path);
            ConfigError::new(problem, line)
        })?;
        if let Data::Table(entries) = messages {
            entries
                .into_iter()
                .for_each(|(id, sentence)| self.data.set(&["messages", locale, &id], sentence));
        }
        Ok(self)
    }

    /// Checks the configuration, and makes it ready to read searches with.
    pub fn build(self) -> Result<Querybox, ConfigError> {
        let data = if self.data == Data::Null { Data::of([]) } else { self.data };
        Querybox::from_data(&data, source::NATIVE).map_err(|problem| {
            let line = source::locate(&self.toml, &problem.path);
            ConfigError::new(problem, line)
        })
    }
}

impl FieldConfig {
    /// The field with this key. An empty key is that of text with none.
    pub fn new(key: &str) -> Self {
        FieldConfig { key: key.to_owned(), data: Data::of([]) }
    }

    /// Sets any key of the field's table.
    pub fn set(mut self, key: &str, value: impl Into<Setting>) -> Self {
        self.data.set(&[key], value.into().0);
        self
    }

    /// Sets its name in explanations.
    pub fn label(self, label: &str) -> Self {
        self.set("label", label)
    }

    /// Sets the type of its values.
    pub fn field_type(self, field_type: FieldType) -> Self {
        self.set("type", field_type.name())
    }

    /// Sets the fields of the index that its text is looked for in, such as `title^3 author`.
    pub fn qf(self, fields: &str) -> Self {
        self.set("qf", fields)
    }

    /// Sets the one field of the index that holds it.
    pub fn field(self, name: &str) -> Self {
        self.set("field", name)
    }
}

impl From<&str> for Setting {
    fn from(text: &str) -> Self {
        Setting(text.into())
    }
}

impl From<bool> for Setting {
    fn from(flag: bool) -> Self {
        Setting(Data::Flag(flag))
    }
}

impl From<i32> for Setting {
    fn from(number: i32) -> Self {
        Setting(Data::Number(number.into()))
    }
}

impl<const N: usize> From<[&str; N]> for Setting {
    fn from(texts: [&str; N]) -> Self {
        Setting(Data::List(texts.map(Data::from).into()))
    }
}

impl Querybox {
    /// Reads a configuration file.
    pub fn from_toml(toml: &str) -> Result<Self, ConfigError> {
        ConfigBuilder::from_toml(toml)?.build()
    }

    /// A built-in configuration: `catalog`, `blacklight`, `stanford`, `libris`, `islandora` or `sample`.
    pub fn preset(name: &str) -> Result<Self, ConfigError> {
        ConfigBuilder::preset(name)?.build()
    }
}

impl Default for Querybox {
    fn default() -> Self {
        Querybox::preset("catalog").expect("the tests load every preset")
    }
}
