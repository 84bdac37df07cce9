//! The service's routes. Nothing here logs, so no query text is ever written down.

use std::convert::Infallible;
use std::sync::Arc;

use hyper::body::Incoming;
use hyper::header::{self, HeaderValue};
use hyper::{Method, Request, StatusCode};
use querybox::Querybox;

use super::query::Queries;
use super::responses::{Response, failure, json, preflight, wrong_method};
use super::socket::Socket;
use crate::args::Serve;

const OPENAPI: &str = include_str!("openapi.json");

pub(super) struct Service {
    queries: Arc<Queries>,
    options: Serve,
}

impl Service {
    pub(super) fn new(querybox: Querybox, options: Serve) -> Self {
        Service { queries: Arc::new(Queries::new(querybox, &options)), options }
    }

    pub(super) async fn answer(
        self: Arc<Self>,
        request: Request<Incoming>,
        socket: Socket,
    ) -> Result<Response, Infallible> {
        let is_allowed = |origin: &&HeaderValue| {
            self.options
                .origins
                .iter()
                .any(|allowed| allowed == "*" || *origin == allowed.trim_end_matches('/'))
        };
        let origin = request.headers().get(header::ORIGIN).filter(is_allowed).cloned();
        let is_get = matches!(*request.method(), Method::GET | Method::HEAD);
        let mut response = match request.uri().path() {
            "/v1/query" if request.method() == Method::POST => {
                self.queries.clone().answer(request.into_body(), &socket).await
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
}
