//! The access logs of Apache and nginx. Only the query is taken from a line, and never its client.

use super::entry::{Entry, Line, Skip};

pub(super) fn is_request(line: &str) -> bool {
    target(line).is_some()
}

pub(super) fn parse(line: &str, parameter: &str) -> Line {
    let (_, query) =
        target(line).and_then(|target| target.split_once('?')).ok_or(Skip::NoSearch)?;
    // Both servers escape a quote and a byte outside ASCII that a client has sent bare.
    let query = query.replace("\\\"", "%22").replace("\\x", "%");
    let mut params = form_urlencoded::parse(query.as_bytes());
    Entry::of_text(&params.find(|(name, _)| name == parameter).ok_or(Skip::NoSearch)?.1)
}

/// The address in `"GET /catalog?q=dune HTTP/1.1"`.
fn target(line: &str) -> Option<&str> {
    let (_, request) = line.split_once(" HTTP/")?.0.split_once('"')?;
    let (method, target) = request.split_once(' ')?;
    method.bytes().all(|byte| byte.is_ascii_uppercase()).then_some(target)
}
