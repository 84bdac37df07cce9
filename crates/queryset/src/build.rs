//! A queryset, and a typed way to build one.

use querybox_data::Data;
use serde::{Deserialize, Serialize};

/// A query written as data, in the form that Islandora's PHP arrays take as JSON.
///
/// It deserializes from any JSON, and is checked when it is answered: the error then has the path
/// of the bad element.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Queryset(pub(crate) Data);

/// A condition on content models or on fields.
#[derive(Clone, Debug, PartialEq)]
pub struct Condition(Data);

/// Relationships that share a namespace.
#[derive(Clone, Debug, PartialEq)]
pub struct Relationships(Data);

impl Queryset {
    /// A queryset that matches everything.
    pub fn new() -> Self {
        Queryset(Data::Table(Vec::new()))
    }

    /// Sets the condition on content models.
    #[must_use]
    pub fn cmodels(self, condition: Condition) -> Self {
        self.set("cmodels", condition.0)
    }

    /// Sets the condition on fields. Each value must lie within a [`Condition::field`].
    #[must_use]
    pub fn fields(self, condition: Condition) -> Self {
        self.set("fields", condition.0)
    }

    /// Keeps what has one of `relationships` to `pid`. None stands for all the configured ones.
    #[must_use]
    pub fn related_to(
        self,
        pid: &str,
        relationships: impl IntoIterator<Item = Relationships>,
    ) -> Self {
        let relationships =
            Data::List(relationships.into_iter().map(|relationship| relationship.0).collect());
        self.set("related-to", pid.into()).set("relationships", relationships)
    }

    fn set(mut self, key: &str, value: Data) -> Self {
        match &mut self.0 {
            Data::Table(entries) => {
                entries.retain(|(name, _)| name != key);
                entries.push((key.to_owned().into(), value));
            }
            // PHP writes an empty queryset as a list.
            Data::List(items) if items.is_empty() => self.0 = entry(key, value),
            _ => {}
        }
        self
    }
}

impl Default for Queryset {
    fn default() -> Self {
        Queryset::new()
    }
}

impl Condition {
    /// One literal value, or a range like `[* to 2014]`.
    pub fn value(value: impl ToString) -> Self {
        Condition(Data::Text(value.to_string()))
    }

    /// `condition`, on the field `name`.
    pub fn field(name: &str, condition: Condition) -> Self {
        // A name that would be read as an operator or an index must stay an unknown name.
        let is_special = name.starts_with('#') || crate::is_index(name);
        Condition(entry(
            &if is_special { format!("({name})") } else { name.to_owned() },
            condition.0,
        ))
    }

    /// What meets all of `conditions`. With none, it adds no condition.
    pub fn all(conditions: impl IntoIterator<Item = Condition>) -> Self {
        Condition(Data::List(conditions.into_iter().map(|condition| condition.0).collect()))
    }

    /// What meets any of `conditions`. With none, it adds no condition.
    pub fn any(conditions: impl IntoIterator<Item = Condition>) -> Self {
        let alternatives = conditions.into_iter().map(|condition| entry("#or", condition.0));
        Condition(Data::List(alternatives.collect()))
    }

    /// What does not meet `condition`.
    pub fn except(condition: Condition) -> Self {
        Condition(entry("#not", condition.0))
    }
}

impl Relationships {
    /// The relationships `names`, in the namespace whose short name is `alias`.
    pub fn new<'n>(alias: &str, names: impl IntoIterator<Item = &'n str>) -> Self {
        let names = Data::List(names.into_iter().map(Data::from).collect());
        Relationships(Data::of_fixed([("alias", alias.into()), ("relationships", names)]))
    }
}

fn entry(key: &str, value: Data) -> Data {
    Data::of([(key, value)])
}
