//! A finished answer, and the buffer that it is written to.

use std::io::Write;

use serde_json::value::RawValue;

use super::wire;

/// The answer to one request of the JSON protocol.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Answer {
    /// One line of JSON.
    pub json: String,
    /// Whether the request was bad, so that `json` is `{"error": …}`. A broken query is no bad
    /// request: it gets diagnostics.
    pub is_error: bool,
}

impl Answer {
    /// An error in the protocol's form, for a fault that a transport finds.
    pub fn error(code: &str, message: &str) -> Answer {
        Answer::failure(None, code, message)
    }

    /// The error for a request of more than `limit` bytes.
    pub fn too_large(limit: usize) -> Answer {
        Answer::error("too-large", &format!("the request is larger than {limit} bytes"))
    }

    pub(super) fn failure(id: Option<&RawValue>, code: &str, message: &str) -> Answer {
        let json =
            serde_json::to_string(&wire::Failure { id, error: wire::Error { code, message } });
        Answer { json: json.unwrap_or_default(), is_error: true }
    }
}

/// Takes writes up to a limit.
pub(super) struct Bounded {
    pub(super) bytes: Vec<u8>,
    pub(super) room: usize,
}

impl Write for Bounded {
    #[inline]
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        self.write_all(bytes).map(|()| bytes.len())
    }

    #[inline]
    fn write_all(&mut self, bytes: &[u8]) -> std::io::Result<()> {
        self.room = self.room.checked_sub(bytes.len()).ok_or(std::io::ErrorKind::StorageFull)?;
        self.bytes.extend_from_slice(bytes);
        Ok(())
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}
