//! A finished request: all that a client must send.

use std::borrow::Cow;

use querybox_query::data::Data;
use serde::ser::{Serialize, SerializeMap, Serializer};

/// All that a client must send to Solr's `select` handler.
///
/// It serializes as `{"params": {…}}`, or in the JSON style as `{"json": {…}}`.
#[derive(Clone, Debug, PartialEq)]
pub struct SolrRequest {
    params: Vec<(Cow<'static, str>, Cow<'static, str>)>,
    /// The query and the filters, in the JSON style.
    json: Option<(Data, Vec<Data>)>,
}

impl SolrRequest {
    /// The parameters to post as a form. A name may repeat. In the JSON style there are none.
    pub fn params(&self) -> impl Iterator<Item = (&str, &str)> {
        self.params.iter().filter(|_| self.json.is_none()).map(|(name, value)| (&**name, &**value))
    }

    /// The first value of a parameter, such as `q`.
    pub fn param(&self, name: &str) -> Option<&str> {
        self.params().find(|(it, _)| *it == name).map(|(_, value)| value)
    }

    /// In the JSON style, the body to post as `application/json`.
    pub fn json_body(&self) -> Option<String> {
        self.json.as_ref().and_then(|_| serde_json::to_string(&Body(self)).ok())
    }

    pub(crate) fn in_params(query: String, filters: impl Iterator<Item = String>) -> Self {
        let mut params = Vec::with_capacity(4);
        params.push(("q".into(), query.into()));
        params.extend(filters.map(|filter| ("fq".into(), filter.into())));
        SolrRequest { params, json: None }
    }

    pub(crate) fn in_json(query: Data, filters: Vec<Data>) -> Self {
        SolrRequest { params: Vec::new(), json: Some((query, filters)) }
    }

    pub(crate) fn add_params(&mut self, pins_op: bool, configured: &[(String, String)]) {
        // Under a handler whose default is edismax, a nested query would be searched as words.
        self.params.push(("defType".into(), "lucene".into()));
        if pins_op {
            self.params.push(("q.op".into(), "OR".into()));
        }
        self.params.extend(
            configured.iter().map(|(name, value)| (name.clone().into(), value.clone().into())),
        );
    }
}

impl Serialize for SolrRequest {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(Some(1))?;
        match self.json {
            Some(_) => map.serialize_entry("json", &Body(self))?,
            None => map.serialize_entry("params", &Params(self))?,
        }
        map.end()
    }
}

struct Body<'r>(&'r SolrRequest);

impl Serialize for Body<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        if let Some((query, filters)) = &self.0.json {
            map.serialize_entry("query", query)?;
            if !filters.is_empty() {
                map.serialize_entry("filter", filters)?;
            }
        }
        map.serialize_entry("params", &Params(self.0))?;
        map.end()
    }
}

/// Each name once: `fq` and any that repeats with a list, and the rest with a string.
struct Params<'r>(&'r SolrRequest);

impl Serialize for Params<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let params = &self.0.params;
        let mut map = serializer.serialize_map(None)?;
        for (index, (name, value)) in params.iter().enumerate() {
            let same = |it: &&(Cow<'_, str>, Cow<'_, str>)| it.0 == *name;
            if params[..index].iter().any(|it| same(&it)) {
                continue;
            }
            if name == "fq" || params.iter().filter(same).count() > 1 {
                map.serialize_entry(
                    name,
                    &params.iter().filter(same).map(|it| &it.1).collect::<Vec<_>>(),
                )?;
            } else {
                map.serialize_entry(name, value)?;
            }
        }
        map.end()
    }
}
