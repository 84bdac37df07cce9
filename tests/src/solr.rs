//! Cores on the Solr of the tests.

use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use crate::http::{AGENT, json_in, new_name};

/// A core, which is unloaded when this is dropped.
pub struct Core {
    /// Its address.
    pub url: String,
    /// Its name.
    pub name: String,
    /// The folder that holds its `conf`.
    pub folder: PathBuf,
}

impl Core {
    /// Makes a core with the schema of the sample catalogue that holds `records`.
    pub fn with(records: &[Value]) -> Core {
        Core::of("test-data/solr/conf", records)
    }

    /// Makes a core from the folder `conf`, by its path from the root of the checkout.
    pub fn of(conf: &str, records: &[Value]) -> Core {
        Core::prepared(conf, records, |_| {}).unwrap()
    }

    /// The same with the plugin, whose configuration is `toml`. Gives Solr's error if the core does not start.
    pub fn with_plugin(conf: &str, toml: &str, records: &[Value]) -> Result<Core, String> {
        Core::with_plugin_edited(conf, toml, records, |config| with_parser(config, None))
    }

    /// The same, where `edit` must add the parser to `solrconfig.xml`.
    pub fn with_plugin_edited(
        conf: &str,
        toml: &str,
        records: &[Value],
        edit: impl FnOnce(&str) -> String,
    ) -> Result<Core, String> {
        Core::prepared(conf, records, |folder| {
            let config = std::fs::read_to_string(folder.join("solrconfig.xml")).unwrap();
            std::fs::write(folder.join("solrconfig.xml"), edit(&config)).unwrap();
            std::fs::write(folder.join("site.toml"), toml).unwrap();
            std::fs::create_dir(folder.join("../lib")).unwrap();
            std::fs::copy(crate::plugin_jar(), folder.join("../lib/querybox-solr.jar")).unwrap();
        })
    }

    /// The lines of Solr's log that are about this core.
    pub fn log(&self) -> String {
        let log = std::fs::read(self.folder.with_file_name("solr.log")).unwrap();
        let (log, mark) = (String::from_utf8_lossy(&log), format!("x:{}]", self.name));
        log.lines().filter(|line| line.contains(&mark)).map(|line| format!("{line}\n")).collect()
    }

    /// Has Solr load it again.
    pub fn reload(&self) {
        json_in(
            AGENT
                .get(format!("{}/admin/cores?action=RELOAD&core={}", crate::solr_url(), self.name))
                .call(),
        )
        .unwrap();
    }

    fn prepared(
        conf: &str,
        records: &[Value],
        prepare: impl FnOnce(&Path),
    ) -> Result<Core, String> {
        let (solr, name) = (crate::solr_url(), new_name());
        let system =
            json_in(AGENT.get(format!("{solr}/admin/info/system?wt=json")).call()).unwrap();
        let folder = Path::new(system["solr_home"].as_str().unwrap()).join(&name).join("conf");
        std::fs::create_dir_all(&folder).unwrap();
        for file in crate::project(conf).read_dir().unwrap().map(Result::unwrap) {
            std::fs::write(folder.join(file.file_name()), std::fs::read(file.path()).unwrap())
                .unwrap();
        }
        prepare(&folder);
        // Only the sample books need the handler to hide children, and its filter would take clauses.
        let is_sample = records
            .iter()
            .any(|record| record.get("contributors").is_some() && record.get("added").is_some());
        let filter = if is_sample { "" } else { "&property.parents=" };
        json_in(AGENT.get(format!("{solr}/admin/cores?action=CREATE&name={name}{filter}")).call())?;
        let url = format!("{solr}/{name}");
        json_in(
            AGENT
                .post(format!("{url}/update?commit=true"))
                .content_type("application/json")
                .send(json!(records).to_string()),
        )
        .unwrap();
        Ok(Core { url, name, folder: folder.parent().unwrap().to_owned() })
    }

    /// Puts `records` in the place of all that it holds, some thousands at a time.
    pub fn replace_all(&self, records: impl Iterator<Item = Value>) {
        let update = |body: Value| {
            let post = AGENT.post(format!("{}/update", self.url)).content_type("application/json");
            json_in(post.send(body.to_string())).unwrap();
        };
        update(json!({"delete": {"query": "*:*"}}));
        let mut records = records.peekable();
        while records.peek().is_some() {
            update(records.by_ref().take(20_000).collect());
        }
        update(json!({"commit": {}}));
    }

    /// The project's tuned core, with its own records and the sample catalogue's titles and authors.
    pub fn tuned() -> Core {
        Core::of("test-data/tuned/conf", &Core::tuned_records())
    }

    /// The records of that core.
    pub fn tuned_records() -> Vec<Value> {
        Core::tuned_records_of(&crate::json_lines(&crate::read("test-data/books.jsonl")))
    }

    /// The same with other books.
    pub fn tuned_records_of(books: &[Value]) -> Vec<Value> {
        let book = |it: &Value| json!({"id": it["id"], "title_stem": it["title"], "creator_words": it["author"], "published": it["year"]});
        let mut records = crate::json_lines(&crate::read("test-data/tuned/records.jsonl"));
        records.extend(books.iter().map(book));
        records
    }

    /// Sends the `solr` part of an answer as a client would.
    ///
    /// `handler` may end in parameters after a `?`. Without `rows` there, the reply has every hit.
    pub fn ask(&self, solr: &Value, handler: &str) -> Result<Value, String> {
        let mut post = AGENT.post(format!("{}/{handler}", self.url)).query("fl", "id,score");
        if !handler.contains("rows=")
            && solr.pointer("/params/rows").or(solr.pointer("/json/params/rows")).is_none()
        {
            post = post.query("rows", "10000");
        }
        if let Some(body) = solr.get("json") {
            return json_in(post.content_type("application/json").send(body.to_string()));
        }
        json_in(post.send_form(pairs(solr.get("params").ok_or("refused")?)))
    }

    /// The status and the body of the answer to `params` as they are.
    pub fn raw(&self, handler: &str, params: &Value) -> (u16, String) {
        let mut reply =
            AGENT.post(format!("{}/{handler}", self.url)).send_form(pairs(params)).unwrap();
        (
            reply.status().as_u16(),
            String::from_utf8_lossy(&reply.body_mut().read_to_vec().unwrap()).into_owned(),
        )
    }
}

/// The parameters in a JSON object, where a list is a name that repeats.
pub fn pairs(params: &Value) -> Vec<(String, String)> {
    let text = |value: &Value| value.as_str().map_or_else(|| value.to_string(), str::to_owned);
    let entries = params.as_object().into_iter().flatten().flat_map(|(name, value)| {
        let values = value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice);
        values.iter().map(move |value| (name.clone(), text(value)))
    });
    entries.collect()
}

/// A `solrconfig.xml` with the plugin's parser, and with the handler `/bare`, which has no defaults.
pub fn with_parser(config: &str, otherwise: Option<&str>) -> String {
    let otherwise = otherwise.map(|name| format!(r#"<str name="otherwise">{name}</str>"#));
    let added = format!(
        r#"<requestHandler name="/bare" class="solr.SearchHandler"/>
        <queryParser name="querybox" class="querybox.solr.QueryboxParserPlugin">
          <str name="config">site.toml</str>{}
        </queryParser></config>"#,
        otherwise.unwrap_or_default()
    );
    config.replace("</config>", &added)
}

impl Drop for Core {
    fn drop(&mut self) {
        let _ = AGENT
            .get(format!(
                "{}/admin/cores?action=UNLOAD&deleteInstanceDir=true&core={}",
                crate::solr_url(),
                self.name
            ))
            .call();
    }
}
