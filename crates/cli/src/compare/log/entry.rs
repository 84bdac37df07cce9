//! What one line of a log holds.

use serde::{Deserialize, Serialize};
use serde_json::Value;

/// A search, or why the line has none.
pub(super) type Line = Result<Entry, Skip>;

/// A search, and how many times the line says that it was made.
pub struct Entry {
    pub request: Request,
    pub times: usize,
}

/// A search as it was logged. Only Solr's own log has more than its `q`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Request {
    /// The collection or core that it went to.
    pub core: Option<String>,
    /// The path of its handler, such as `/select`.
    pub handler: Option<String>,
    pub params: Vec<(String, String)>,
}

/// Why a line is passed over.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Skip {
    NoSearch,
    Damaged,
    ShardRequest,
    LeadsElsewhere,
    OtherCore,
}

impl Skip {
    pub(super) fn words(self) -> &'static str {
        match self {
            Skip::NoSearch => "with no search",
            Skip::Damaged => "damaged or cut off",
            Skip::ShardRequest => "from one shard to another",
            Skip::LeadsElsewhere => "that could lead to another handler or server",
            Skip::OtherCore => "for another core",
        }
    }
}

impl Entry {
    pub(super) fn of_text(text: &str) -> Line {
        let text = text.trim_start_matches('\u{FEFF}');
        let params = vec![("q".to_owned(), text.to_owned())];
        let entry = Entry { request: Request { params, ..Request::default() }, times: 1 };
        if text.trim().is_empty() { Err(Skip::NoSearch) } else { Ok(entry) }
    }

    /// `{"path": "/select", "params": {"q": "dune", "fq": ["a", "b"]}}`
    pub(super) fn of_json(json: &Value) -> Line {
        let text = |value: &Value| value.as_str().map_or_else(|| value.to_string(), str::to_owned);
        let params = json["params"].as_object().into_iter().flatten().flat_map(|(name, value)| {
            let values = value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice);
            values.iter().map(move |value| (name.clone(), text(value)))
        });
        let handler = json["path"].as_str().map(str::to_owned);
        Ok(Entry { request: Request { core: None, handler, params: params.collect() }, times: 1 })
    }
}

impl Request {
    /// The first value of a parameter.
    pub fn get(&self, name: &str) -> Option<&str> {
        self.params.iter().find(|(own, _)| own == name).map(|(_, value)| value.as_str())
    }

    /// The text of its query, for a report.
    pub fn text(&self) -> &str {
        ["q", "json.query", "q.alt"].iter().find_map(|name| self.get(name)).unwrap_or_default()
    }
}
