//! How the audit reaches the engine.

use querybox_audit::Error;
use serde_json::Value;

/// A way to ask one index, or an alias of several.
pub trait Index {
    /// The JSON at `path` below the index, to which `body` is posted if there is one.
    fn ask(&self, path: &str, body: Option<&Value>) -> Result<Value, Error>;
}
