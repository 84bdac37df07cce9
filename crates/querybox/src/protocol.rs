//! The JSON protocol: one request and one answer, the same in `batch`, over HTTP and in JavaScript.

pub(crate) mod answer;
mod drawn;
mod request;
mod respond;
mod results;
mod units;
mod wire;

use querybox_data::{Data, JsonRequest};
use querybox_syntax::Document;

use crate::Querybox;
use answer::{Answer, Bounded};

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
        let JsonRequest { data, id } = match (self.config().platform.parse_request)(request) {
            Ok(parsed) => parsed,
            Err(error) => {
                return Answer::error(
                    "bad-json",
                    &format!("the request is not valid JSON: {error}"),
                );
            }
        };
        let id = id.unwrap_or_default();
        self.respond_to(&data, document, room, id.len()).with_id(&id)
    }

    /// `taken` is how much of the room the `id` will need.
    fn respond_to(
        &self,
        data: &Data,
        document: Option<&Document>,
        room: usize,
        taken: usize,
    ) -> Answer {
        let left = if room == usize::MAX { room } else { room.saturating_sub(taken) };
        let mut out = Bounded::new(left);
        match request::Request::decode(data)
            .and_then(|request| respond::write(self, &request, document, &mut out))
        {
            Ok(true) => out.into_answer(false),
            Ok(false) => Answer::error(
                "answer-too-large",
                &format!("the answer is larger than {room} bytes; ask for fewer parts"),
            ),
            Err(problem) => Answer::error("bad-request", &problem.to_string()),
        }
    }
}

/// Defines the JSON Schema of a request in `reading`, and those of the answers in `writing`.
#[cfg(feature = "schema")]
pub fn schemas(reading: &mut schemars::SchemaGenerator, writing: &mut schemars::SchemaGenerator) {
    reading.subschema_for::<request::Request<'_>>();
    writing.subschema_for::<wire::Answer<'_>>();
    writing.subschema_for::<wire::Failure<'_>>();
}
