//! Collections on the SolrCloud of the tests.

use serde_json::{Value, json};

use crate::http::{AGENT, json_in};
use crate::read;
use crate::solr::with_parser;

/// Makes a collection with a shard on each node, and gives its address on each. With a
/// configuration, it has the plugin.
pub fn collection(name: &str, toml: Option<&str>, records: &[Value]) -> Vec<String> {
    let nodes = std::env::var("QUERYBOX_TEST_CLOUD").expect("`cargo xtask test` starts the nodes");
    let nodes: Vec<&str> = nodes.split(' ').collect();
    let config = read("test-data/solr/conf/solrconfig.xml");
    let config = if toml.is_some() { with_parser(&config, Some("lucene")) } else { config }
        .replace("</config>", "<updateHandler><updateLog/></updateHandler></config>");
    let schema = read("test-data/solr/conf/schema.xml")
        .replace("</uniqueKey>", r#"</uniqueKey><field name="_version_" type="long"/>"#);
    for (file, text) in
        [("solrconfig.xml", &*config), ("schema.xml", &schema), ("site.toml", toml.unwrap_or("#"))]
    {
        let url = format!("{}/admin/configs?action=UPLOAD&name={name}&filePath={file}", nodes[0]);
        json_in(AGENT.post(url).content_type("application/octet-stream").send(text)).unwrap();
    }
    let create = format!("action=CREATE&name={name}&numShards=2&collection.configName={name}");
    let created =
        json_in(AGENT.get(format!("{}/admin/collections?{create}", nodes[0])).call()).unwrap();
    assert_eq!(created["success"].as_object().unwrap().len(), nodes.len(), "{created}");
    let update = AGENT.post(format!("{}/{name}/update?commit=true", nodes[0]));
    json_in(update.content_type("application/json").send(json!(records).to_string())).unwrap();
    nodes.iter().map(|node| format!("{node}/{name}")).collect()
}
