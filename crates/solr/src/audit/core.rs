//! How the audit reaches Solr.

use querybox_audit::Error;
use serde_json::Value;

/// A way to ask one Solr core.
pub trait Core {
    /// The JSON at `path` of this core or, where `shard` names one, of another core of its Solr.
    fn get(&self, shard: Option<&str>, path: &str, params: &[(&str, &str)])
    -> Result<Value, Error>;

    /// The name of the request handler that searches go to, without a slash.
    fn handler(&self) -> &str;

    /// That handler's answer to `params`.
    fn search(&self, params: &[(&str, &str)]) -> Result<Value, Error>;

    /// The parameters that the application sends with every search, such as a `qf` of its own.
    fn sent_params(&self) -> &[(String, String)] {
        &[]
    }
}
