//! Reads data from JSON or any other format, to a bounded depth.

use std::cell::Cell;
use std::fmt;

use serde::de::{self, DeserializeSeed};
use serde::{Deserialize, Deserializer};

use crate::Data;

const USUAL_DEPTH: usize = 127;
/// A meaning takes about five levels of JSON for each level of a query.
const MEANING_DEPTH: usize = 900;

/// A request of the protocol.
pub struct JsonRequest {
    /// Its keys and values. That of `id` is null.
    pub data: Data,
    /// Its `id` as it was written, on one line: no number in it has been rounded.
    pub id: Option<String>,
}

impl JsonRequest {
    /// Parses a request, with or without a byte order mark.
    pub fn parse(json: &str) -> Result<JsonRequest, serde_json::Error> {
        let id = Cell::new(None);
        let data = parse(json, Reader::<true> { levels: USUAL_DEPTH, id: Some(&id) })?;
        Ok(JsonRequest { data, id: id.take().filter(|id| id != "null") })
    }

    /// Takes a request that another parser has read, and its `id` as JSON.
    pub fn of<'de, D: Deserializer<'de>>(parsed: D, id: Option<String>) -> Result<Self, D::Error> {
        let data = Reader::<false> { levels: USUAL_DEPTH, id: Some(&Cell::new(None)) }
            .deserialize(parsed)?;
        Ok(JsonRequest { data, id: id.filter(|id| id != "null") })
    }
}

impl Data {
    /// Parses JSON, with or without a byte order mark.
    pub fn from_json(json: &str) -> Result<Data, serde_json::Error> {
        parse(json, Reader { levels: USUAL_DEPTH, id: None })
    }
}

impl<'de> Deserialize<'de> for Data {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Reader::<false> { levels: USUAL_DEPTH, id: None }.deserialize(deserializer)
    }
}

fn parse(json: &str, reader: Reader<'_, true>) -> Result<Data, serde_json::Error> {
    parse_strictly(json, reader).or_else(|error| match without_lone_surrogates(json) {
        Some(mended) => parse_strictly(&mended, reader),
        None => Err(error),
    })
}

/// `json` with `\ufffd` for each escaped half of a surrogate pair that lacks its partner, if it has
/// any. JavaScript writes `"\ud83d"` for a text that was cut inside an emoji.
fn without_lone_surrogates(json: &str) -> Option<String> {
    const ESCAPE: usize = r"\u0000".len();
    let unit =
        |at: usize| u16::from_str_radix(json.get(at..at + ESCAPE)?.strip_prefix(r"\u")?, 16).ok();
    let (mut mended, mut copied, mut at) = (String::new(), 0, 0);
    while at < json.len() {
        at += match unit(at) {
            Some(0xD800..=0xDBFF) if matches!(unit(at + ESCAPE), Some(0xDC00..=0xDFFF)) => {
                2 * ESCAPE
            }
            Some(0xD800..=0xDFFF) => {
                mended.extend([&json[copied..at], r"\ufffd"]);
                copied = at + ESCAPE;
                ESCAPE
            }
            _ if json.as_bytes()[at] == b'\\' => 2,
            _ => 1,
        };
    }
    (copied > 0).then(|| mended + &json[copied..])
}

fn parse_strictly(json: &str, reader: Reader<'_, true>) -> Result<Data, serde_json::Error> {
    let mut deserializer = serde_json::Deserializer::from_str(json.trim_start_matches('\u{FEFF}'));
    deserializer.disable_recursion_limit();
    let data = reader.deserialize(&mut deserializer)?;
    deserializer.end().map(|()| data)
}

/// JSON without the white space outside its strings.
#[cfg(not(querybox_browser))]
fn compact(json: &str) -> String {
    let (mut in_string, mut escaped) = (false, false);
    let keep = |&c: &char| {
        in_string ^= c == '"' && !escaped;
        escaped = c == '\\' && !escaped;
        in_string || !c.is_ascii_whitespace()
    };
    json.chars().filter(keep).collect()
}

/// `HAS_TEXT` says that the source is JSON text, from which a request's `id` is kept as it was written.
/// The browser reads parsed values, so its modules carry no code for that.
#[derive(Clone, Copy)]
struct Reader<'r, const HAS_TEXT: bool> {
    /// How many more lists and tables may open.
    levels: usize,
    /// At the top of a request, where its `id` goes.
    id: Option<&'r Cell<Option<String>>>,
}

impl<const HAS_TEXT: bool> Reader<'_, HAS_TEXT> {
    fn inside<E: de::Error>(self) -> Result<Self, E> {
        let levels =
            self.levels.checked_sub(1).ok_or_else(|| E::custom("recursion limit exceeded"))?;
        Ok(Reader { levels, id: None })
    }
}

impl<'de, const HAS_TEXT: bool> DeserializeSeed<'de> for Reader<'_, HAS_TEXT> {
    type Value = Data;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Data, D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'de, const HAS_TEXT: bool> de::Visitor<'de> for Reader<'_, HAS_TEXT> {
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
        Ok(Data::Number(number))
    }

    fn visit_u64<E>(self, number: u64) -> Result<Data, E> {
        Ok(i64::try_from(number).map_or_else(|_| Data::Numeral(number.to_string()), Data::Number))
    }

    fn visit_f64<E: de::Error>(self, number: f64) -> Result<Data, E> {
        let text = serde_json::Number::from_f64(number).map(|number| number.to_string());
        text.map(Data::Numeral).ok_or_else(|| E::custom("expected a finite number"))
    }

    /// This is how a number comes that is already text.
    fn visit_newtype_struct<D: Deserializer<'de>>(self, numeral: D) -> Result<Data, D::Error> {
        String::deserialize(numeral).map(Data::Numeral)
    }

    fn visit_str<E>(self, text: &str) -> Result<Data, E> {
        Ok(Data::Text(text.to_owned()))
    }

    fn visit_seq<A: de::SeqAccess<'de>>(self, mut access: A) -> Result<Data, A::Error> {
        let (inside, mut items) = (self.inside()?, Vec::new());
        while let Some(item) = access.next_element_seed(inside)? {
            items.push(item);
        }
        Ok(Data::List(items))
    }

    fn visit_map<A: de::MapAccess<'de>>(self, mut access: A) -> Result<Data, A::Error> {
        let (inside, mut entries) = (self.inside()?, Vec::new());
        while let Some(key) = access.next_key::<String>()? {
            let value = match (self.id, key.as_str()) {
                #[cfg(not(querybox_browser))]
                (Some(id), "id") if HAS_TEXT => {
                    let written: &serde_json::value::RawValue = access.next_value()?;
                    id.set(Some(compact(written.get())));
                    Data::Null
                }
                (Some(_), "id") => access.next_value_seed(inside).map(|_| Data::Null)?,
                (Some(_), "meaning") => {
                    access.next_value_seed(Reader { levels: MEANING_DEPTH, ..inside })?
                }
                _ => access.next_value_seed(inside)?,
            };
            entries.push((key.into(), value));
        }
        Ok(Data::Table(entries))
    }
}
