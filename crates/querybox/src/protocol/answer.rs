//! A finished answer, and the buffer that it is written to.

use std::io::Write;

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
        let failure = wire::Failure { id: None, error: wire::Error { code, message } };
        let mut out = Bounded::new(usize::MAX);
        _ = serde_json::to_writer(&mut out, &failure);
        out.into_answer(true)
    }

    /// The error for a request of more than `limit` bytes.
    pub fn too_large(limit: usize) -> Answer {
        Answer::error("too-large", &format!("the request is larger than {limit} bytes"))
    }

    /// Puts a request's `id`, which is JSON or empty, first in its answer.
    pub(super) fn with_id(mut self, id: &str) -> Answer {
        if !id.is_empty() {
            let comma = if self.json == "{}" { "" } else { "," };
            self.json.insert_str(1, &["\"id\":", id, comma].concat());
        }
        self
    }
}

/// Takes writes up to a limit, and drops the rest. Since it never fails, the serializers have less code.
pub(super) struct Bounded {
    pub(super) bytes: Vec<u8>,
    pub(super) room: usize,
    pub(super) has_overflowed: bool,
}

impl Bounded {
    pub(super) fn new(room: usize) -> Bounded {
        Bounded { bytes: Vec::with_capacity(512), room, has_overflowed: false }
    }

    pub(super) fn into_answer(self, is_error: bool) -> Answer {
        Answer { json: String::from_utf8(self.bytes).unwrap_or_default(), is_error }
    }

    fn take(&mut self, bytes: &[u8]) {
        match self.room.checked_sub(bytes.len()) {
            Some(room) => {
                self.room = room;
                self.bytes.extend_from_slice(bytes);
            }
            None => self.has_overflowed = true,
        }
    }
}

impl Write for Bounded {
    #[inline]
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        self.write_all(bytes).map(|()| bytes.len())
    }

    #[inline]
    fn write_all(&mut self, bytes: &[u8]) -> std::io::Result<()> {
        self.take(bytes);
        Ok(())
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}
