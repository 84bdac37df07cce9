//! What JavaScript already has, and so the module need not carry: Unicode's tables and a parser of JSON.

use std::ops::Range;

use querybox::{Document, Querybox};
use querybox_data::{Data, Decoded, JsonRequest, Problem, case};
use querybox_editor::offsets::Index;
use querybox_query::config::Platform;
use serde::de::value::{MapDeserializer, SeqDeserializer};
use serde::de::{Deserialize, Deserializer, IntoDeserializer, Visitor};
use wasm_bindgen::prelude::{JsValue, wasm_bindgen};

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = ["String", "prototype", "normalize"], js_name = call)]
    fn normalize(text: &str, form: &str) -> String;
    #[wasm_bindgen(js_namespace = ["String", "prototype", "toUpperCase"], js_name = call)]
    fn to_upper_case(text: &str) -> String;
    #[wasm_bindgen(js_namespace = ["String", "prototype", "toLowerCase"], js_name = call)]
    fn to_lower_case(text: &str) -> String;

    type RegExp;
    #[wasm_bindgen(constructor, catch)]
    fn new(pattern: &str, flags: &str) -> Result<RegExp, JsValue>;
    #[wasm_bindgen(method)]
    fn test(this: &RegExp, text: &str) -> bool;

    /// A value that `JSON.parse` has made, or a part of one.
    type Json;
    #[wasm_bindgen(js_namespace = JSON, js_name = parse)]
    fn parse_json(text: &str) -> Json;
    #[wasm_bindgen(js_namespace = JSON)]
    fn stringify(value: &Json) -> Option<String>;
    #[wasm_bindgen(js_namespace = Array, js_name = isArray)]
    fn is_array(value: &Json) -> bool;
    #[wasm_bindgen(js_namespace = Object)]
    fn keys(value: &Json) -> Json;
    #[wasm_bindgen(js_namespace = Reflect)]
    fn get(value: &Json, key: &JsValue) -> Json;
}

/// The package's own code writes every request with `JSON.stringify`, so each is an object that parses.
const JAVASCRIPT: Platform = Platform {
    normal_forms: |text| ["NFC", "NFD"].map(|form| normalize(text, form)),
    has_script: |text, name| {
        Some(RegExp::new(&["\\p{sc=", name, "}"].concat(), "u").ok()?.test(text))
    },
    parse_request: |json| {
        let request = parse_json(json);
        let id = stringify(&get(&request, &"id".into()));
        JsonRequest::of(request, id).map_err(|problem| problem.to_string())
    },
    translations: &[],
};

/// Decodes a configuration from JSON.
pub fn configure(json: &str) -> Decoded<Querybox> {
    case::OF_BROWSER.get_or_init(|| [to_lower_case, to_upper_case]);
    Querybox::from_data(&parse(json)?, JAVASCRIPT)
}

/// Reads JSON that the package's own code has written.
pub fn parse(json: &str) -> Decoded<Data> {
    Data::deserialize(parse_json(json))
}

/// The start and end of a range of bytes, as JavaScript counts them.
pub fn in_units(document: &Document, range: Range<usize>) -> Vec<u32> {
    let index = Index::utf16(document.text());
    vec![index.from_byte(range.start) as u32, index.from_byte(range.end) as u32]
}

impl Json {
    /// The items of an array.
    fn items(&self) -> impl Iterator<Item = Json> {
        (0u32..).map(|index| get(self, &index.into())).take_while(|item| !item.is_undefined())
    }
}

impl<'de> Deserializer<'de> for Json {
    type Error = Problem;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Problem> {
        match (self.as_string(), self.as_f64(), self.as_bool()) {
            (Some(text), ..) => visitor.visit_string(text),
            (_, Some(number), _) if number as i64 as f64 == number => {
                visitor.visit_i64(number as i64)
            }
            (_, Some(_), _) => visitor
                .visit_newtype_struct(stringify(&self).unwrap_or_default().into_deserializer()),
            (.., Some(flag)) => visitor.visit_bool(flag),
            _ if self.is_null() => visitor.visit_unit(),
            _ if is_array(&self) => visitor.visit_seq(SeqDeserializer::new(self.items())),
            _ => visitor.visit_map(MapDeserializer::new(keys(&self).items().map(|key| {
                let value = get(&self, &key);
                (key, value)
            }))),
        }
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf option unit
        unit_struct newtype_struct seq tuple tuple_struct map struct enum identifier ignored_any
    }
}

impl IntoDeserializer<'_, Problem> for Json {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}
