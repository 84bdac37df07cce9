//! A finished request: all that a client must send.

use std::borrow::Cow;

use querybox_data::{Data, push_with};
use serde::ser::{Serialize, SerializeMap, Serializer};

/// All that a client must send to Solr's `select` handler.
///
/// It serializes as `{"params": {…}}`, or in the JSON style as `{"json": {…}}`.
#[derive(Clone, Debug, PartialEq)]
pub struct SolrRequest {
    params: Vec<(Cow<'static, str>, Cow<'static, str>)>,
    /// The entries of the body but its parameters, in the JSON style.
    json: Option<Vec<(&'static str, Data)>>,
}

impl SolrRequest {
    /// The parameters to post as a form. A name may repeat. In the JSON style there are none.
    pub fn params(&self) -> impl Iterator<Item = (&str, &str)> {
        self.params.iter().filter(|_| self.json.is_none()).map(|(name, value)| (&**name, &**value))
    }

    /// The first value of a parameter, such as `q`.
    pub fn param(&self, name: &str) -> Option<&str> {
        self.params().find(|(own, _)| *own == name).map(|(_, value)| value)
    }

    /// In the JSON style, the body to post as `application/json`.
    pub fn json_body(&self) -> Option<String> {
        self.json.as_ref().and_then(|_| serde_json::to_string(&Body(self)).ok())
    }

    /// Takes out the filter that keeps nested documents from being hits. Not public.
    #[doc(hidden)]
    pub fn admit_children(&mut self) {
        self.params.retain(|(name, value)| name != "fq" || value != crate::escape::RECORDS);
    }

    #[inline]
    pub(crate) fn in_params(query: String) -> Self {
        let mut request = SolrRequest { params: Vec::with_capacity(4), json: None };
        request.add("q", query);
        request
    }

    pub(crate) fn in_json(query: Data, filters: Vec<Data>) -> Self {
        let filters = (!filters.is_empty()).then_some(("filter", Data::List(filters)));
        SolrRequest {
            params: Vec::new(),
            json: Some([("query", query)].into_iter().chain(filters).collect()),
        }
    }

    #[inline(always)]
    pub(crate) fn add(
        &mut self,
        name: impl Into<Cow<'static, str>>,
        value: impl Into<Cow<'static, str>>,
    ) {
        push_with(&mut self.params, || (name.into(), value.into()));
    }

    /// Adds those of `params` that the request does not set yet. Filters add up.
    pub(crate) fn add_missing(&mut self, params: &mut dyn Iterator<Item = (&str, &str)>) {
        let own = self.params.len();
        for (name, value) in params {
            if name == "fq" || !self.params[..own].iter().any(|(set, _)| set == name) {
                self.add(name.to_owned(), value.to_owned());
            }
        }
    }

    /// Asks for the JSON Facet API's `facets`.
    pub(crate) fn add_facets(&mut self, facets: Data) {
        match &mut self.json {
            Some(body) => body.push(("facet", facets)),
            None => self.add("json.facet", serde_json::to_string(&facets).unwrap_or_default()),
        }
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
        self.0
            .json
            .iter()
            .flatten()
            .try_for_each(|(name, value)| map.serialize_entry(name, value))?;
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
            let same = |param: &&(Cow<'_, str>, Cow<'_, str>)| param.0 == *name;
            if params[..index].iter().any(|param| same(&param)) {
                continue;
            }
            if name == "fq" || params.iter().filter(same).count() > 1 {
                map.serialize_entry(
                    name,
                    &params.iter().filter(same).map(|param| &param.1).collect::<Vec<_>>(),
                )?;
            } else {
                map.serialize_entry(name, value)?;
            }
        }
        map.end()
    }
}
