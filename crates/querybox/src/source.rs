//! Where a configuration comes from: TOML text, or a preset.

use querybox_data::{Data, Problem, unknown};
use querybox_query::config::Platform;
use toml::de::{DeTable, DeValue};
use unicode_normalization::UnicodeNormalization;
use unicode_script::{Script, UnicodeScript};

use crate::ConfigError;

/// The built-in configurations, each a name and TOML. The first is the default.
pub const PRESETS: &[(&str, &str)] = &[
    ("catalog", include_str!("../presets/catalog.toml")),
    ("blacklight", include_str!("../presets/blacklight.toml")),
    ("stanford", include_str!("../presets/stanford.toml")),
    ("libris", include_str!("../presets/libris.toml")),
    ("islandora", include_str!("../presets/islandora.toml")),
    ("sample", include_str!("../presets/sample.toml")),
];

/// What a build has that is not the browser's.
pub(crate) const NATIVE: Platform = Platform {
    normal_forms: |text| [text.nfc().collect(), text.nfd().collect()],
    has_script: |text, name| {
        let script = Script::from_full_name(name).or(Script::from_short_name(name))?;
        Some(text.chars().any(|c| c.script() == script))
    },
    translations: querybox_messages::TRANSLATIONS,
    ..Platform::BARE
};

pub(crate) fn preset(name: &str) -> Result<&'static str, ConfigError> {
    let names: Vec<&str> = PRESETS.iter().map(|(name, _)| *name).collect();
    let found = PRESETS.iter().find(|(known, _)| *known == name).map(|(_, toml)| *toml);
    found.ok_or_else(|| ConfigError::new(unknown("preset", name, &names), None))
}

pub(crate) fn parse(toml: &str) -> Result<Data, ConfigError> {
    let toml = toml.trim_start_matches('\u{FEFF}');
    toml::from_str(toml).map_err(|error| {
        let problem = Problem::new(format!("this is not valid TOML: {}", error.message()));
        ConfigError::new(problem, error.span().map(|span| line_of(toml, span.start)))
    })
}

/// The line of the last key of `path` that the text has.
pub(crate) fn locate(toml: &str, path: &[String]) -> Option<usize> {
    let toml = toml.trim_start_matches('\u{FEFF}');
    let root = DeTable::parse(toml).ok()?;
    let (mut table, mut offset) = (Some(root.get_ref()), None);
    for name in path {
        let Some((key, value)) = table.and_then(|table| table.get_key_value(name.as_str())) else {
            break;
        };
        offset = Some(key.span().start);
        table = DeValue::as_table(value.get_ref());
    }
    offset.map(|offset| line_of(toml, offset))
}

fn line_of(toml: &str, offset: usize) -> usize {
    1 + toml.bytes().take(offset).filter(|&b| b == b'\n').count()
}
