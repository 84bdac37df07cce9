//! The fields and the syntax of a configuration, for a search box to offer.

use querybox_meaning::FieldType;
use querybox_messages::{Catalogue, Message, say};
use querybox_query::Config;
use querybox_query::text::literal;
use serde::Serialize;

/// What a search box can tell of its fields and syntax.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Guide {
    /// The fields that have a key.
    pub fields: Vec<GuideField>,
    /// An example of each kind of syntax.
    pub syntax: Vec<GuideLine>,
    /// The box's own words.
    pub words: GuideWords,
}

/// A field that has a key.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct GuideField {
    /// Its key, and then its other names.
    pub keys: Vec<String>,
    /// The key as it is typed, with its colon.
    pub text: String,
    /// Its label.
    pub label: String,
}

/// An example, and what it does.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct GuideLine {
    /// Query text.
    pub example: String,
    /// A few words.
    pub detail: String,
}

/// What a search box says beside its messages.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
#[expect(missing_docs, reason = "each is the message of that name")]
pub struct GuideWords {
    pub guide: String,
    pub suggestions: String,
    pub close: String,
    pub no_problems: String,
    pub error: String,
    pub warning: String,
    pub hint: String,
    pub unfinished: String,
}

/// The guide to `config`, in the language of `catalogue`.
pub fn guide(config: &Config, catalogue: &Catalogue) -> Guide {
    let word = |message: Message| catalogue.word(&message);
    let (syntax, one, other) =
        (&config.syntax, word(say::example_first()), word(say::example_second()));
    let key = |key: &str| literal(key, &config.dialect) + ":";
    let years = config
        .keyed_fields()
        .find(|(_, field)| matches!(field.field_type, FieldType::Integer | FieldType::Date));
    let lines = [
        (Some(format!("\"{one} {other}\"")), say::detail_phrase()),
        (Some(format!("{one} {} {other}", syntax.or[0])), say::detail_or()),
        (Some(format!("{one} {} {other}", syntax.not[0])), say::detail_not()),
        (Some(format!("{one}*")), say::detail_wildcard()),
        (Some(format!("{one}~")), say::detail_fuzzy()),
        (syntax.near.first().map(|near| format!("{one} {near}/3 {other}")), say::detail_near()),
        (years.map(|(_, field)| key(&field.key) + "1990-2000"), say::detail_range()),
    ];
    let field = |(_, field): (_, &querybox_meaning::Field)| GuideField {
        keys: field.keys().map(str::to_owned).collect(),
        text: key(&field.key),
        label: catalogue.label(&field.key, &field.label).to_owned(),
    };
    Guide {
        fields: config.keyed_fields().map(field).collect(),
        syntax: lines
            .into_iter()
            .filter_map(|(example, detail)| {
                Some(GuideLine { example: example?, detail: word(detail) })
            })
            .collect(),
        words: GuideWords {
            guide: word(say::guide()),
            suggestions: word(say::suggestions()),
            close: word(say::close()),
            no_problems: word(say::no_problems()),
            error: word(say::error()),
            warning: word(say::warning()),
            hint: word(say::hint()),
            unfinished: word(say::unfinished()),
        },
    }
}
