//! How the tests talk to a server.

use std::sync::LazyLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use serde_json::Value;

/// An HTTP client that uses no proxy, and gives every answer whatever its status.
pub static AGENT: LazyLock<ureq::Agent> = LazyLock::new(|| {
    ureq::Agent::config_builder().proxy(None).http_status_as_error(false).build().new_agent()
});

pub(crate) fn new_name() -> String {
    static MADE: AtomicUsize = AtomicUsize::new(0);
    format!("test-{}-{}", std::process::id(), MADE.fetch_add(1, Ordering::Relaxed))
}

/// The JSON of an engine's answer, or the error that it names.
pub fn json_in(
    sent: Result<ureq::http::Response<ureq::Body>, ureq::Error>,
) -> Result<Value, String> {
    let mut response = sent.map_err(|error| error.to_string())?;
    let body = response
        .body_mut()
        .with_config()
        .limit(u64::MAX)
        .read_to_string()
        .map_err(|error| error.to_string())?;
    let answer: Value = serde_json::from_str(&body).map_err(|_| body)?;
    let cause = ["/error/msg", "/error/root_cause", "/error", "/_shards/failures"]
        .iter()
        .find_map(|pointer| answer.pointer(pointer));
    cause.map(|cause| format!("HTTP {}: {cause}", response.status())).map_or(Ok(answer), Err)
}
