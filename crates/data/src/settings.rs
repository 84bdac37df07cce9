//! The types of value that a derived table of settings is made of.

use std::fmt;
use std::marker::PhantomData;

use serde::de::{Error, MapAccess, Visitor};
use serde::{Deserialize, Deserializer};

use crate::{Data, Decoded};

/// A whole number from `LEAST` to `MOST`.
#[derive(Clone, Copy, Debug)]
pub struct Count<const LEAST: usize, const MOST: usize>(pub usize);

/// One string, number or flag, or a list of them, as text.
#[derive(Clone, Debug, Default)]
pub struct Scalars(pub Vec<String>);

/// A table whose keys are the site's own, in the file's order.
#[derive(Clone, Debug)]
pub struct Named<T>(pub Vec<(String, T)>);

/// Decodes a value by one of [`Data`]'s own checks, for `deserialize_with`.
pub fn checked<'de, D: Deserializer<'de>, T>(
    deserializer: D,
    check: impl FnOnce(&Data) -> Decoded<T>,
) -> Result<T, D::Error> {
    check(&Data::deserialize(deserializer)?).map_err(|problem| D::Error::custom(&problem.message))
}

impl Scalars {
    /// The list of these words.
    pub fn of(words: &[&str]) -> Scalars {
        Scalars(words.iter().map(|&word| word.to_owned()).collect())
    }
}

impl<'de, const LEAST: usize, const MOST: usize> Deserialize<'de> for Count<LEAST, MOST> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        checked(deserializer, |data| data.count(LEAST..=MOST)).map(Count)
    }
}

impl<'de> Deserialize<'de> for Scalars {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        #[derive(Deserialize)]
        #[serde(transparent)]
        struct Scalar(#[serde(deserialize_with = "scalar")] String);
        fn scalar<'de, D: Deserializer<'de>>(deserializer: D) -> Result<String, D::Error> {
            checked(deserializer, Data::scalar)
        }
        Ok(Scalars(
            Vec::<Scalar>::deserialize(deserializer)?.into_iter().map(|item| item.0).collect(),
        ))
    }
}

impl<T> Default for Named<T> {
    fn default() -> Self {
        Named(Vec::new())
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Named<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Entries<T>(PhantomData<T>);
        impl<'de, T: Deserialize<'de>> Visitor<'de> for Entries<T> {
            type Value = Named<T>;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("keys with values")
            }

            fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Named<T>, A::Error> {
                std::iter::from_fn(|| map.next_entry().transpose())
                    .collect::<Result<_, _>>()
                    .map(Named)
            }
        }
        deserializer.deserialize_map(Entries(PhantomData))
    }
}
