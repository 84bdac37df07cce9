//! The service's responses and their headers.

use http_body_util::Full;
use hyper::StatusCode;
use hyper::body::Bytes;
use hyper::header::{self, HeaderValue};
use querybox::Answer;

pub(super) type Response = hyper::Response<Full<Bytes>>;

pub(super) fn busy() -> Response {
    with(
        failure(
            StatusCode::SERVICE_UNAVAILABLE,
            "unavailable",
            "the service has too many large requests; try again in a second",
        ),
        [(header::RETRY_AFTER, "1")],
    )
}

pub(super) fn json(status: StatusCode, body: impl Into<Bytes>) -> Response {
    let mut response = Response::new(Full::new(body.into()));
    *response.status_mut() = status;
    with(
        response,
        [(header::CONTENT_TYPE, "application/json"), (header::X_CONTENT_TYPE_OPTIONS, "nosniff")],
    )
}

pub(super) fn failure(status: StatusCode, code: &str, message: &str) -> Response {
    json(status, Answer::error(code, message).json)
}

pub(super) fn wrong_method(allowed: &'static str) -> Response {
    with(
        failure(
            StatusCode::METHOD_NOT_ALLOWED,
            "wrong-method",
            &format!("this route takes {allowed}"),
        ),
        [(header::ALLOW, allowed)],
    )
}

pub(super) fn preflight() -> Response {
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
