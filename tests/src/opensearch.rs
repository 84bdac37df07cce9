//! Indexes on the OpenSearch node of the tests.

use serde_json::{Value, json};

use crate::http::{AGENT, json_in, new_name};

/// An index of two shards, which is deleted when this is dropped.
pub struct Index {
    /// Its address.
    pub url: String,
}

impl Index {
    /// Makes a new index that holds `records`.
    pub fn with(records: &[Value]) -> Index {
        Index::of("test-data/opensearch/index.json", records)
    }

    /// The same with the settings and mapping in the file `index`, by its path from the root of the checkout.
    pub fn of(index: &str, records: &[Value]) -> Index {
        let url = format!("{}/{}", crate::opensearch_url(), new_name());
        json_in(AGENT.put(&url).content_type("application/json").send(crate::read(index))).unwrap();
        let lines: String = records
            .iter()
            .map(|record| format!("{}\n{record}\n", json!({"index": {"_id": record["id"]}})))
            .collect();
        let loaded = json_in(
            AGENT
                .post(format!("{url}/_bulk?refresh=true"))
                .content_type("application/json")
                .send(lines),
        )
        .unwrap();
        assert_eq!(loaded["errors"], false, "{:.900}", loaded.to_string());
        Index { url }
    }

    /// The reply to a search, with the ids of all its hits unless it sets `size`.
    pub fn ask(&self, body: &Value) -> Result<Value, String> {
        let size = body["size"].as_u64().unwrap_or(10_000);
        let post = AGENT.post(format!("{}/_search?_source=false&size={size}", self.url));
        json_in(post.content_type("application/json").send(body.to_string()))
    }
}

impl Drop for Index {
    fn drop(&mut self) {
        let _ = AGENT.delete(&self.url).call();
    }
}
