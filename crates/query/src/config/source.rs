//! Where a configuration comes from: TOML text, or a preset.

use std::fmt;

use toml::de::{DeTable, DeValue};
use unicode_normalization::UnicodeNormalization;

use super::Config;
use crate::data::{Data, Problem, unknown};

/// The built-in configurations, as TOML. The first is the default.
pub const PRESETS: &[(&str, &str)] = &[
    ("catalog", include_str!("../../presets/catalog.toml")),
    ("blacklight", include_str!("../../presets/blacklight.toml")),
    ("stanford", include_str!("../../presets/stanford.toml")),
    ("libris", include_str!("../../presets/libris.toml")),
    ("islandora", include_str!("../../presets/islandora.toml")),
];

/// Why a configuration cannot be used.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ConfigError {
    /// The line of the TOML text, from 1.
    pub line: Option<usize>,
    /// The setting, what is wrong with it, and what was probably meant.
    pub message: String,
}

impl Config {
    /// Reads a configuration file.
    pub fn from_toml(toml: &str) -> Result<Config, ConfigError> {
        let toml = toml.trim_start_matches('\u{FEFF}');
        let line = |offset: usize| 1 + toml.bytes().take(offset).filter(|&b| b == b'\n').count();
        let data: Data = toml::from_str(toml).map_err(|error| ConfigError {
            line: error.span().map(|span| line(span.start)),
            message: format!("this is not valid TOML: {}", error.message()),
        })?;
        Config::from_data(&data, normal_forms).map_err(|problem| ConfigError {
            line: locate(toml, &problem.path).map(line),
            ..problem.into()
        })
    }

    /// One of the [`PRESETS`].
    pub fn preset(name: &str) -> Result<Config, ConfigError> {
        let names: Vec<&str> = PRESETS.iter().map(|(name, _)| *name).collect();
        let (_, toml) = PRESETS
            .iter()
            .find(|(it, _)| *it == name)
            .ok_or_else(|| unknown("preset", name, &names))?;
        Config::from_toml(toml)
    }
}

/// `text` composed and decomposed.
pub fn normal_forms(text: &str) -> [String; 2] {
    [text.nfc().collect(), text.nfd().collect()]
}

/// The offset of the last key of `path` that the text has.
fn locate(toml: &str, path: &[String]) -> Option<usize> {
    let root = DeTable::parse(toml).ok()?;
    let (mut table, mut offset) = (Some(root.get_ref()), None);
    for name in path {
        let Some((key, value)) = table.and_then(|it| it.get_key_value(name.as_str())) else {
            break;
        };
        offset = Some(key.span().start);
        table = DeValue::as_table(value.get_ref());
    }
    offset
}

impl From<Problem> for ConfigError {
    fn from(problem: Problem) -> Self {
        ConfigError { line: None, message: problem.to_string() }
    }
}

impl fmt::Display for ConfigError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(line) = self.line {
            write!(f, "line {line}: ")?;
        }
        f.write_str(&self.message)
    }
}

impl std::error::Error for ConfigError {}
