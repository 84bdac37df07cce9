//! The service's routes. Nothing here logs, so no query text is ever written down.

use std::convert::Infallible;
use std::sync::Arc;

use http_body_util::{BodyExt, Full, LengthLimitError, Limited};
use hyper::body::{Body, Bytes, Incoming};
use hyper::header::{self, HeaderValue};
use hyper::{Method, Request, StatusCode};
use querybox::{Answer, Querybox};

use crate::args::Serve;
use crate::batch::not_utf8;

type Response = hyper::Response<Full<Bytes>>;

const OPENAPI: &str = include_str!("openapi.json");

/// A larger body takes long enough to answer that it would hold up other connections.
const LARGE_BODY: usize = 16 << 10;

pub(super) struct Service {
    querybox: Querybox,
    options: Serve,
}

impl Service {
    pub(super) fn new(querybox: Querybox, options: Serve) -> Self {
        Service { querybox, options }
    }

    pub(super) async fn answer(
        self: Arc<Self>,
        request: Request<Incoming>,
    ) -> Result<Response, Infallible> {
        let is_allowed = |origin: &&HeaderValue| {
            self.options.origins.iter().any(|it| it == "*" || *origin == it.trim_end_matches('/'))
        };
        let origin = request.headers().get(header::ORIGIN).filter(is_allowed).cloned();
        let is_get = matches!(*request.method(), Method::GET | Method::HEAD);
        let mut response = match request.uri().path() {
            "/v1/query" if request.method() == Method::POST => {
                self.clone().query(request.into_body()).await
            }
            "/v1/query" if request.method() == Method::OPTIONS && origin.is_some() => preflight(),
            "/v1/query" => wrong_method("POST"),
            "/health" if is_get => json(StatusCode::OK, r#"{"status":"ok"}"#),
            "/openapi.json" if is_get => json(StatusCode::OK, OPENAPI),
            "/health" | "/openapi.json" => wrong_method("GET"),
            _ => failure(
                StatusCode::NOT_FOUND,
                "not-found",
                "the routes are POST /v1/query, GET /health and GET /openapi.json",
            ),
        };
        if !self.options.origins.is_empty() {
            response.headers_mut().insert(header::VARY, HeaderValue::from_static("Origin"));
            response
                .headers_mut()
                .extend(origin.map(|origin| (header::ACCESS_CONTROL_ALLOW_ORIGIN, origin)));
        }
        Ok(response)
    }

    async fn query(self: Arc<Self>, mut body: Incoming) -> Response {
        let most = self.querybox.max_request_bytes();
        let limit = self.options.max_body.map_or(most, |it| it.min(most));
        let is_too_large = body.size_hint().lower() > limit as u64;
        let read = async {
            if is_too_large { None } else { Some(Limited::new(&mut body, limit).collect().await) }
        };
        let bytes = match tokio::time::timeout(self.options.timeout, read).await {
            Ok(Some(Ok(bytes))) => bytes.to_bytes(),
            Ok(Some(Err(error))) if !error.is::<LengthLimitError>() => {
                return failure(
                    StatusCode::BAD_REQUEST,
                    "bad-request",
                    "the request's body broke off",
                );
            }
            Ok(_) => {
                // To close on a client that is still sending would lose it the answer.
                let discard = async move { while let Some(Ok(_)) = body.frame().await {} };
                tokio::spawn(tokio::time::timeout(self.options.timeout, discard));
                return json(StatusCode::PAYLOAD_TOO_LARGE, Answer::too_large(limit).json);
            }
            Err(_) => {
                return failure(
                    StatusCode::REQUEST_TIMEOUT,
                    "timeout",
                    "the request's body came too slowly",
                );
            }
        };
        let is_large = bytes.len() > LARGE_BODY;
        let answer = move || {
            std::str::from_utf8(&bytes)
                .map_or_else(not_utf8, |request| self.querybox.answer(request))
        };
        match if is_large { tokio::task::spawn_blocking(answer).await } else { Ok(answer()) } {
            Ok(answer) => json(
                if answer.is_error { StatusCode::BAD_REQUEST } else { StatusCode::OK },
                answer.json,
            ),
            Err(_) => {
                failure(StatusCode::SERVICE_UNAVAILABLE, "unavailable", "the service is stopping")
            }
        }
    }
}

fn json(status: StatusCode, body: impl Into<Bytes>) -> Response {
    let mut response = Response::new(Full::new(body.into()));
    *response.status_mut() = status;
    with(
        response,
        [(header::CONTENT_TYPE, "application/json"), (header::X_CONTENT_TYPE_OPTIONS, "nosniff")],
    )
}

fn failure(status: StatusCode, code: &str, message: &str) -> Response {
    json(status, Answer::error(code, message).json)
}

fn wrong_method(allowed: &'static str) -> Response {
    with(
        failure(
            StatusCode::METHOD_NOT_ALLOWED,
            "wrong-method",
            &format!("this route takes {allowed}"),
        ),
        [(header::ALLOW, allowed)],
    )
}

fn preflight() -> Response {
    let headers = [
        (header::ACCESS_CONTROL_ALLOW_METHODS, "POST"),
        (header::ACCESS_CONTROL_ALLOW_HEADERS, "content-type"),
        (header::ACCESS_CONTROL_MAX_AGE, "86400"),
    ];
    with(json(StatusCode::NO_CONTENT, ""), headers)
}

fn with<const N: usize>(
    mut response: Response,
    headers: [(header::HeaderName, &'static str); N],
) -> Response {
    response
        .headers_mut()
        .extend(headers.map(|(name, value)| (name, HeaderValue::from_static(value))));
    response
}
