//! TOML or JSON as a plain ordered tree, and the checks that take typed values out of it.
//!
//! Configuration, querysets and protocol requests are all decoded from this one form, so each
//! error has a path and a suggestion, and a repeated key is seen rather than lost.

use std::collections::BTreeSet;
use std::fmt;
use std::ops::RangeInclusive;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use crate::suggest::advice;
use crate::text::quoted;

/// A JSON or TOML value.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Data {
    /// `null`, which counts as absent wherever a key is optional.
    #[default]
    Null,
    /// `true` or `false`.
    Flag(bool),
    /// A number.
    Number(serde_json::Number),
    /// A string.
    Text(String),
    /// An array.
    List(Vec<Data>),
    /// An object or table, in its source's order.
    Table(Vec<(String, Data)>),
}

/// What is wrong with a value, and where it stands.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    /// The keys and indexes that lead to it.
    pub path: Vec<String>,
    /// What is wrong.
    pub message: String,
}

/// The result of decoding.
pub type Decoded<T = ()> = Result<T, Problem>;

impl Problem {
    /// A problem with the value at hand.
    pub fn new(message: impl Into<String>) -> Self {
        Problem { path: Vec::new(), message: message.into() }
    }

    /// The same problem, seen from the value that holds it under `key`.
    #[must_use]
    pub fn within(mut self, key: &str) -> Self {
        self.path.insert(0, key.to_owned());
        self
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.path.is_empty() {
            write!(f, "{}: ", crate::text::shortened(&self.path.join("."), 200))?;
        }
        f.write_str(&self.message)
    }
}

impl Data {
    /// Parses JSON, with or without a byte order mark.
    pub fn from_json(json: &str) -> Result<Data, serde_json::Error> {
        serde_json::from_str(json.trim_start_matches('\u{FEFF}'))
    }

    /// A string.
    pub fn text(&self) -> Decoded<&str> {
        match self {
            Data::Text(text) => Ok(text),
            _ => Err(self.is_not("a string")),
        }
    }

    /// A string, number or flag, as text.
    pub fn scalar(&self) -> Decoded<String> {
        match self {
            Data::Text(text) => Ok(text.clone()),
            Data::Number(number) => Ok(number.to_string()),
            Data::Flag(flag) => Ok(flag.to_string()),
            _ => Err(self.is_not("a string or a number")),
        }
    }

    /// `true` or `false`.
    pub fn flag(&self) -> Decoded<bool> {
        match self {
            Data::Flag(flag) => Ok(*flag),
            _ => Err(self.is_not("true or false")),
        }
    }

    /// A whole number within `range`.
    pub fn count(&self, range: RangeInclusive<usize>) -> Decoded<usize> {
        let Data::Number(number) = self else { return Err(self.is_not("a whole number")) };
        let count = number.as_u64().and_then(|it| usize::try_from(it).ok());
        count.filter(|it| range.contains(it)).ok_or_else(|| {
            Problem::new(format!(
                "expected a whole number from {} to {}",
                range.start(),
                range.end()
            ))
        })
    }

    /// One of the named `options`.
    pub fn choice<T: Copy>(&self, options: &[(&str, T)]) -> Decoded<T> {
        let text = self.text()?;
        let found = options.iter().find(|(name, _)| *name == text);
        found.map(|(_, value)| *value).ok_or_else(|| {
            unknown("value", text, &options.iter().map(|(name, _)| *name).collect::<Vec<_>>())
        })
    }

    /// Visits each item of a list. A lone value stands for a list of one.
    pub fn items<'d>(&'d self, visit: &mut dyn FnMut(&'d Data) -> Decoded) -> Decoded {
        let Data::List(items) = self else { return visit(self) };
        let within =
            |(index, item): (usize, _)| visit(item).map_err(|it| it.within(&index.to_string()));
        items.iter().enumerate().try_for_each(within)
    }

    /// A list of strings, numbers or flags, as text.
    pub fn scalars(&self) -> Decoded<Vec<String>> {
        let mut scalars = Vec::new();
        self.items(&mut |item| item.scalar().map(|it| scalars.push(it)))?;
        Ok(scalars)
    }

    /// Visits each entry of a table. PHP writes an empty one as `[]`.
    pub fn entries<'d>(&'d self, visit: &mut dyn FnMut(&'d str, &'d Data) -> Decoded) -> Decoded {
        let entries = match self {
            Data::Table(entries) => entries.as_slice(),
            Data::List(items) if items.is_empty() => &[],
            _ => return Err(self.is_not("keys with values")),
        };
        let mut seen = BTreeSet::new();
        entries.iter().try_for_each(|(key, value)| {
            let fresh = entries.len() == 1 || seen.insert(key.as_str());
            let visited = if fresh {
                visit(key, value)
            } else {
                Err(Problem::new("this key is given twice"))
            };
            visited.map_err(|problem| problem.within(key))
        })
    }

    /// Visits each entry of a table that is not null. Every key must be one of `known`.
    pub fn fields<'d>(
        &'d self,
        known: &[&str],
        visit: &mut dyn FnMut(&'d str, &'d Data) -> Decoded,
    ) -> Decoded {
        self.entries(&mut |key, value| match value {
            _ if !known.contains(&key) => Err(unknown("key", key, known)),
            Data::Null => Ok(()),
            _ => visit(key, value),
        })
    }

    /// The value of `key`, if this is a table that has one.
    pub fn get(&self, key: &str) -> Option<&Data> {
        let Data::Table(entries) = self else { return None };
        entries
            .iter()
            .find(|(name, value)| name == key && *value != Data::Null)
            .map(|(_, value)| value)
    }

    /// The problem that this value is not `expected`.
    pub fn is_not(&self, expected: &str) -> Problem {
        let found = match self {
            Data::Null => "null",
            Data::Flag(_) => "true or false",
            Data::Number(_) => "a number",
            Data::Text(_) => "a string",
            Data::List(_) => "a list",
            Data::Table(_) => "keys with values",
        };
        Problem::new(format!("expected {expected}, found {found}"))
    }
}

/// The problem that `typed` is none of the `known` names for `what`.
pub fn unknown(what: &str, typed: &str, known: &[&str]) -> Problem {
    Problem::new(format!("unknown {what} {}; {}", quoted(typed), advice(typed, known)))
}

impl Serialize for Data {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Data::Null => serializer.serialize_unit(),
            Data::Flag(flag) => serializer.serialize_bool(*flag),
            Data::Number(number) => number.serialize(serializer),
            Data::Text(text) => serializer.serialize_str(text),
            Data::List(items) => serializer.collect_seq(items),
            Data::Table(entries) => {
                serializer.collect_map(entries.iter().map(|(key, value)| (key, value)))
            }
        }
    }
}

impl<'de> Deserialize<'de> for Data {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Visitor)
    }
}

struct Visitor;

impl<'de> de::Visitor<'de> for Visitor {
    type Value = Data;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a JSON or TOML value")
    }

    fn visit_unit<E>(self) -> Result<Data, E> {
        Ok(Data::Null)
    }

    fn visit_bool<E>(self, flag: bool) -> Result<Data, E> {
        Ok(Data::Flag(flag))
    }

    fn visit_i64<E>(self, number: i64) -> Result<Data, E> {
        Ok(Data::Number(number.into()))
    }

    fn visit_u64<E>(self, number: u64) -> Result<Data, E> {
        Ok(Data::Number(number.into()))
    }

    fn visit_f64<E: de::Error>(self, number: f64) -> Result<Data, E> {
        serde_json::Number::from_f64(number)
            .map(Data::Number)
            .ok_or_else(|| E::custom("expected a finite number"))
    }

    fn visit_str<E>(self, text: &str) -> Result<Data, E> {
        Ok(Data::Text(text.to_owned()))
    }

    fn visit_seq<A: de::SeqAccess<'de>>(self, mut items: A) -> Result<Data, A::Error> {
        std::iter::from_fn(|| items.next_element().transpose())
            .collect::<Result<_, _>>()
            .map(Data::List)
    }

    fn visit_map<A: de::MapAccess<'de>>(self, mut entries: A) -> Result<Data, A::Error> {
        std::iter::from_fn(|| entries.next_entry().transpose())
            .collect::<Result<_, _>>()
            .map(Data::Table)
    }
}

impl From<&str> for Data {
    fn from(text: &str) -> Self {
        Data::Text(text.to_owned())
    }
}
