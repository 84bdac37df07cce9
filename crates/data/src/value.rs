//! TOML or JSON as a plain ordered tree, and the checks that take typed values out of it.
//!
//! Configuration, querysets and protocol requests are all decoded from this one form, so each
//! error has a path and a suggestion, and a repeated key is seen rather than lost.

use std::borrow::Cow;
use std::ops::RangeInclusive;

use serde::{Serialize, Serializer};

use crate::{Decoded, Problem, unknown};

/// A JSON or TOML value.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Data {
    /// `null`, which counts as absent wherever a key is optional.
    #[default]
    Null,
    /// `true` or `false`.
    Flag(bool),
    /// A whole number.
    Number(i64),
    /// Any other number, as text. Nothing computes with one, so the browser needs no code to print it.
    Numeral(String),
    /// A string.
    Text(String),
    /// An array.
    List(Vec<Data>),
    /// An object or table, in its source's order.
    Table(Vec<(Cow<'static, str>, Data)>),
}

impl Data {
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
            Data::Text(text) | Data::Numeral(text) => Ok(text.clone()),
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
        let count = match self {
            Data::Number(number) => usize::try_from(*number).ok(),
            Data::Numeral(_) => None,
            _ => return Err(self.is_not("a whole number")),
        };
        count.filter(|count| range.contains(count)).ok_or_else(|| {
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
        let within = |(index, item): (usize, _)| {
            visit(item).map_err(|problem| problem.within(&index.to_string()))
        };
        items.iter().enumerate().try_for_each(within)
    }

    /// A list of strings, numbers or flags, as text.
    pub fn scalars(&self) -> Decoded<Vec<String>> {
        let mut scalars = Vec::new();
        self.items(&mut |item| item.scalar().map(|scalar| scalars.push(scalar)))?;
        Ok(scalars)
    }

    /// Visits each entry of a table. PHP writes an empty one as `[]`.
    pub fn entries<'d>(&'d self, visit: &mut dyn FnMut(&'d str, &'d Data) -> Decoded) -> Decoded {
        let entries = match self {
            Data::Table(entries) => entries.as_slice(),
            Data::List(items) if items.is_empty() => &[],
            _ => return Err(self.is_not("keys with values")),
        };

        // A browser's tables come from JavaScript's objects, in which no key stands twice.
        let is_unique = cfg!(querybox_browser) || entries.len() == 1;
        let mut seen = std::collections::BTreeSet::new();
        entries.iter().try_for_each(|(key, value)| {
            let visited = match is_unique || seen.insert(&**key) {
                true => visit(key, value),
                false => Err(Problem::new("this key is given twice")),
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

    /// Decodes the table `name`, which may be absent.
    pub fn table<T>(&self, name: &str, decode: impl FnOnce(&Data) -> Decoded<T>) -> Decoded<T> {
        decode(self.get(name).unwrap_or(&Data::Table(Vec::new())))
            .map_err(|problem| problem.within(name))
    }

    /// A table of these entries.
    pub fn of<'n>(entries: impl IntoIterator<Item = (&'n str, Data)>) -> Data {
        Data::Table(
            entries.into_iter().map(|(name, value)| (name.to_owned().into(), value)).collect(),
        )
    }

    /// The same where the keys are constants, which need no copy.
    pub fn of_fixed(entries: impl IntoIterator<Item = (&'static str, Data)>) -> Data {
        Data::Table(entries.into_iter().map(|(name, value)| (name.into(), value)).collect())
    }

    /// Sets the value at `path`, and makes the tables on the way there.
    pub fn set(&mut self, path: &[&str], value: Data) {
        let Some((key, rest)) = path.split_first() else { return *self = value };
        let Data::Table(entries) = self else {
            *self = Data::Table(Vec::new());
            return self.set(path, value);
        };
        let index = entries.iter().position(|(name, _)| name == key).unwrap_or_else(|| {
            entries.push(((*key).to_owned().into(), Data::Null));
            entries.len() - 1
        });
        entries[index].1.set(rest, value);
    }

    /// Removes what is at `path`, if anything is.
    pub fn unset(&mut self, path: &[&str]) {
        match (self, path) {
            (Data::Table(entries), [last]) => entries.retain(|(name, _)| name != last),
            (Data::Table(entries), [first, rest @ ..]) => entries
                .iter_mut()
                .filter(|(name, _)| name == first)
                .for_each(|(_, value)| value.unset(rest)),
            _ => {}
        }
    }

    /// The problem that this value is not `expected`.
    pub fn is_not(&self, expected: &str) -> Problem {
        let found = match self {
            Data::Null => "null",
            Data::Flag(_) => "true or false",
            Data::Number(_) | Data::Numeral(_) => "a number",
            Data::Text(_) => "a string",
            Data::List(_) => "a list",
            Data::Table(_) => "keys with values",
        };
        Problem::new(format!("expected {expected}, found {found}"))
    }
}

impl Serialize for Data {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Data::Null => serializer.serialize_unit(),
            Data::Flag(flag) => serializer.serialize_bool(*flag),
            Data::Number(number) => number.serialize(serializer),
            Data::Text(text) | Data::Numeral(text) => serializer.serialize_str(text),
            Data::List(items) => serializer.collect_seq(items),
            Data::Table(entries) => {
                serializer.collect_map(entries.iter().map(|(key, value)| (key, value)))
            }
        }
    }
}

impl From<&str> for Data {
    fn from(text: &str) -> Self {
        Data::Text(text.to_owned())
    }
}
