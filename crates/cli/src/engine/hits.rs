//! A page of hits from either engine, and the turn to the fallback when a request is refused.

use anyhow::Result;
use querybox::Diagnostic;
use serde_json::Value;

use crate::client::Failed;

/// Which hits are wanted.
pub struct Paging<'p> {
    pub start: u32,
    pub rows: u32,
    pub fields: Option<&'p str>,
}

/// A page of hits.
#[derive(Default)]
pub struct Hits {
    pub count: u64,
    pub records: Vec<Value>,
    /// Whether the engine stopped before it had seen every record.
    pub is_partial: bool,
    /// What the fallback gave up, if that was sent.
    pub given_up: Vec<Diagnostic>,
    /// The words as the engine's spellchecker would have them.
    pub collation: Option<String>,
}

/// The reply to `request` or, if the engine refuses that, to its fallback; and whether it did refuse.
pub(super) fn or_fallback<R>(
    request: &R,
    fallback: impl FnOnce() -> Option<R>,
    send: impl Fn(&R) -> Result<Value>,
) -> Result<(Value, bool)> {
    match send(request) {
        // OpenSearch's status is 200 when only some of its shards refuse.
        Err(error) if Failed::is_refusal(&error) || Failed::status_of(&error) == Some(200) => {
            Ok((send(&fallback().ok_or(error)?)?, true))
        }
        reply => Ok((reply?, false)),
    }
}
