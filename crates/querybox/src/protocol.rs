//! The JSON protocol: one request and one answer, the same in `batch`, over HTTP and in JavaScript.

mod request;
mod respond;
mod wire;

use std::io::Write;

use querybox_data::JsonRequest;
use querybox_syntax::Document;
use serde_json::value::RawValue;

use crate::Querybox;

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

impl Querybox {
    /// Answers one request of the JSON protocol.
    ///
    /// ```
    /// let answer = querybox::Querybox::default().answer(r#"{"query": "ti:dune", "parts": ["reading"]}"#);
    /// assert_eq!(answer.json, r#"{"reading":"title:dune"}"#);
    /// ```
    pub fn answer(&self, request: &str) -> Answer {
        self.respond(request, None, usize::MAX)
    }

    /// Like [`Querybox::answer`], but an answer of more than `bytes` is the error `answer-too-large`.
    ///
    /// The parts that take much memory to make count for more than their length.
    pub fn answer_within(&self, request: &str, bytes: usize) -> Answer {
        self.respond(request, None, bytes)
    }

    /// Answers a request that has no `query` of its own with the text and tree of `document`.
    pub fn answer_document(&self, document: &Document, request: &str) -> Answer {
        self.respond(request, Some(document), usize::MAX)
    }

    /// The size in bytes past which a request is refused unread. It has room for a query at the
    /// length limit with every character escaped.
    pub fn max_request_bytes(&self) -> usize {
        self.max_query_bytes() * 6 + (64 << 10)
    }

    fn respond(&self, request: &str, document: Option<&Document>, room: usize) -> Answer {
        if request.len() > self.max_request_bytes() {
            return Answer::too_large(self.max_request_bytes());
        }
        let JsonRequest { data, id } = match JsonRequest::parse(request) {
            Ok(parsed) => parsed,
            Err(error) => {
                return Answer::error(
                    "bad-json",
                    &format!("the request is not valid JSON: {error}"),
                );
            }
        };
        let id = id.filter(|_| crate::IS_WHOLE).and_then(|id| RawValue::from_string(id).ok());
        let mut out = Bounded { bytes: Vec::with_capacity(512), room };
        match request::Request::decode(&data)
            .and_then(|request| respond::write(self, &request, document, id.as_deref(), &mut out))
        {
            Ok(true) => {
                Answer { json: String::from_utf8(out.bytes).unwrap_or_default(), is_error: false }
            }
            Ok(false) => Answer::failure(
                id.as_deref(),
                "answer-too-large",
                &format!("the answer is larger than {room} bytes; ask for fewer parts"),
            ),
            Err(problem) => Answer::failure(id.as_deref(), "bad-request", &problem.to_string()),
        }
    }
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

    fn failure(id: Option<&RawValue>, code: &str, message: &str) -> Answer {
        let json =
            serde_json::to_string(&wire::Failure { id, error: wire::Error { code, message } });
        Answer { json: json.unwrap_or_default(), is_error: true }
    }
}

/// Defines the JSON Schema of a request in `reading`, and those of the answers in `writing`.
#[cfg(feature = "schema")]
pub fn schemas(reading: &mut schemars::SchemaGenerator, writing: &mut schemars::SchemaGenerator) {
    reading.subschema_for::<request::Request<'_>>();
    writing.subschema_for::<wire::Answer<'_>>();
    writing.subschema_for::<wire::Failure<'_>>();
}

/// Takes writes up to a limit.
struct Bounded {
    bytes: Vec<u8>,
    room: usize,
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
