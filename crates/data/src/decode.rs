//! Lets serde's derived types be decoded from data, with a path and a suggestion in each error.
//!
//! It is as lenient as the rest of the decoding: null counts as absent, a lone value stands for a
//! list of one, and `[]` for an empty table.

use std::fmt::Display;

use serde::de::value::BorrowedStrDeserializer;
use serde::de::{self, DeserializeSeed, Visitor};

use crate::{Data, Decoded, IS_WHOLE, Problem, unknown};

impl de::Error for Problem {
    fn custom<T: Display>(message: T) -> Self {
        Problem::new(if IS_WHOLE { message.to_string() } else { String::new() })
    }

    fn invalid_type(_: de::Unexpected<'_>, expected: &dyn de::Expected) -> Self {
        Problem::new(format!("expected {expected}"))
    }

    fn invalid_value(found: de::Unexpected<'_>, expected: &dyn de::Expected) -> Self {
        Problem::invalid_type(found, expected)
    }

    fn unknown_variant(name: &str, known: &'static [&'static str]) -> Self {
        unknown("value", name, known)
    }
}

macro_rules! whole_numbers {
    ($($method:ident $most:expr;)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Decoded<V::Value> {
            visitor.visit_u64(self.count(0..=$most as usize)? as u64)
        }
    )*};
}

impl<'de> de::Deserializer<'de> for &'de Data {
    type Error = Problem;

    whole_numbers! {
        deserialize_u8 u8::MAX;
        deserialize_u16 u16::MAX;
        deserialize_u32 u32::MAX;
        deserialize_u64 u32::MAX;
    }

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Decoded<V::Value> {
        match self {
            Data::Null => visitor.visit_unit(),
            Data::Flag(flag) => visitor.visit_bool(*flag),
            Data::Number(number) => visitor.visit_i64(*number),
            Data::Numeral(text) => visitor.visit_newtype_struct(BorrowedStrDeserializer::new(text)),
            Data::Text(text) => visitor.visit_borrowed_str(text),
            Data::List(_) => self.deserialize_seq(visitor),
            Data::Table(entries) => visitor.visit_map(Entries { rest: entries, keeps_nulls: true }),
        }
    }

    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Decoded<V::Value> {
        visitor.visit_bool(self.flag()?)
    }

    fn deserialize_str<V: Visitor<'de>>(self, visitor: V) -> Decoded<V::Value> {
        visitor.visit_borrowed_str(self.text()?)
    }

    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Decoded<V::Value> {
        self.deserialize_str(visitor)
    }

    #[inline(never)]
    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Decoded<V::Value> {
        if matches!(self, Data::Null) { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Decoded<V::Value> {
        visitor.visit_seq(match self {
            Data::List(items) => Items { items, index: 0, is_lone: false },
            lone => Items { items: std::slice::from_ref(lone), index: 0, is_lone: true },
        })
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Decoded<V::Value> {
        self.entries(&mut |_, _| Ok(()))?;
        let rest = if let Data::Table(entries) = self { entries.as_slice() } else { &[] };
        visitor.visit_map(Entries { rest, keeps_nulls: true })
    }

    #[inline(never)]
    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        known: &'static [&'static str],
        visitor: V,
    ) -> Decoded<V::Value> {
        self.fields(known, &mut |_, _| Ok(()))?;
        let rest = if let Data::Table(entries) = self { entries.as_slice() } else { &[] };
        visitor.visit_map(Entries { rest, keeps_nulls: false })
    }

    #[inline(never)]
    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        _: &'static [&'static str],
        visitor: V,
    ) -> Decoded<V::Value> {
        visitor.visit_enum(match self {
            Data::Text(name) => Variant(name, &Data::Null),
            Data::Table(entries) if let [(name, value)] = entries.as_slice() => {
                Variant(name, value)
            }
            _ => return Err(self.is_not("a string, or one key with its value")),
        })
    }

    serde::forward_to_deserialize_any! {
        i8 i16 i32 i64 f32 f64 char bytes byte_buf unit unit_struct newtype_struct tuple
        tuple_struct identifier ignored_any
    }
}

struct Items<'de> {
    items: &'de [Data],
    index: usize,
    is_lone: bool,
}

impl<'de> de::SeqAccess<'de> for Items<'de> {
    type Error = Problem;

    fn next_element_seed<T: DeserializeSeed<'de>>(&mut self, seed: T) -> Decoded<Option<T::Value>> {
        let Some(item) = self.items.get(self.index) else { return Ok(None) };
        self.index += 1;
        seed.deserialize(item).map(Some).map_err(|problem| self.place(problem))
    }
}

impl Items<'_> {
    fn place(&self, problem: Problem) -> Problem {
        if self.is_lone { problem } else { problem.within(&(self.index - 1).to_string()) }
    }
}

struct Entries<'de> {
    rest: &'de [(std::borrow::Cow<'static, str>, Data)],
    keeps_nulls: bool,
}

impl<'de> de::MapAccess<'de> for Entries<'de> {
    type Error = Problem;

    fn next_key_seed<K: DeserializeSeed<'de>>(&mut self, seed: K) -> Decoded<Option<K::Value>> {
        while let ([(_, Data::Null), rest @ ..], false) = (self.rest, self.keeps_nulls) {
            self.rest = rest;
        }
        self.rest
            .first()
            .map(|(key, _)| seed.deserialize(BorrowedStrDeserializer::new(key)))
            .transpose()
    }

    // Inlined for each of a request's keys, this would make a method too long for the JVM to compile.
    #[inline(never)]
    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Decoded<V::Value> {
        let (key, value) =
            self.rest.split_off_first().ok_or_else(|| Problem::new("expected a key"))?;
        seed.deserialize(value).map_err(|problem| problem.within(key))
    }
}

/// The name of an enum's variant, and what it holds.
struct Variant<'de>(&'de str, &'de Data);

impl<'de> de::EnumAccess<'de> for Variant<'de> {
    type Error = Problem;
    type Variant = Self;

    fn variant_seed<V: DeserializeSeed<'de>>(self, seed: V) -> Decoded<(V::Value, Self)> {
        Ok((seed.deserialize(BorrowedStrDeserializer::<Problem>::new(self.0))?, self))
    }
}

impl<'de> de::VariantAccess<'de> for Variant<'de> {
    type Error = Problem;

    fn unit_variant(self) -> Decoded {
        if matches!(self.1, Data::Null) {
            Ok(())
        } else {
            Err(self.1.is_not("null").within(self.0))
        }
    }

    fn newtype_variant_seed<T: DeserializeSeed<'de>>(self, seed: T) -> Decoded<T::Value> {
        seed.deserialize(self.1).map_err(|problem| problem.within(self.0))
    }

    fn tuple_variant<V: Visitor<'de>>(self, _: usize, visitor: V) -> Decoded<V::Value> {
        de::Deserializer::deserialize_seq(self.1, visitor).map_err(|problem| problem.within(self.0))
    }

    fn struct_variant<V: Visitor<'de>>(
        self,
        known: &'static [&'static str],
        visitor: V,
    ) -> Decoded<V::Value> {
        de::Deserializer::deserialize_struct(self.1, "", known, visitor)
            .map_err(|problem| problem.within(self.0))
    }
}
