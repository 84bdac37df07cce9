//! The JSON protocol: one request and one answer, the same in `batch`, over HTTP and in JavaScript.

mod request;
mod wire;

use querybox_query::data::Data;
use querybox_syntax::Document;
use serde::Serialize;

use crate::Querybox;
use request::Request;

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
        self.respond(request, None)
    }

    /// Answers a request that has no `query` of its own with the text and tree of `document`.
    pub fn answer_document(&self, document: &Document, request: &str) -> Answer {
        self.respond(request, Some(document))
    }

    /// The size in bytes past which a request is refused unread. It has room for a query at the
    /// length limit with every character escaped.
    pub fn max_request_bytes(&self) -> usize {
        self.config().limits.length * 6 + (64 << 10)
    }

    fn respond(&self, request: &str, document: Option<&Document>) -> Answer {
        if request.len() > self.max_request_bytes() {
            return Answer::too_large(self.max_request_bytes());
        }
        let data = match Data::from_json(request) {
            Ok(data) => data,
            Err(error) => {
                return Answer::error(
                    "bad-json",
                    &format!("the request is not valid JSON: {error}"),
                );
            }
        };
        match Request::decode(&data, self, document) {
            Ok(request) => {
                Answer { json: wire::answer(self, &request, data.get("id")), is_error: false }
            }
            Err(problem) => Answer::failure(data.get("id"), "bad-request", &problem.to_string()),
        }
    }
}

impl Answer {
    /// An error in the protocol's form, for a fault that a transport finds. Not public.
    #[doc(hidden)]
    pub fn error(code: &str, message: &str) -> Answer {
        Answer::failure(None, code, message)
    }

    /// The error for a request of more than `limit` bytes. Not public.
    #[doc(hidden)]
    pub fn too_large(limit: usize) -> Answer {
        Answer::error("too-large", &format!("the request is larger than {limit} bytes"))
    }

    fn failure(id: Option<&Data>, code: &str, message: &str) -> Answer {
        #[derive(Serialize)]
        struct Failure<'f> {
            #[serde(skip_serializing_if = "Option::is_none")]
            id: Option<&'f Data>,
            error: Error<'f>,
        }
        #[derive(Serialize)]
        struct Error<'e> {
            code: &'e str,
            message: &'e str,
        }
        let json = serde_json::to_string(&Failure { id, error: Error { code, message } });
        Answer { json: json.unwrap_or_default(), is_error: true }
    }
}
