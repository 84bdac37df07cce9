//! Solr's request log. Versions 8, 9 and 10 differ only in what stands round the path:
//!
//! ```text
//! … INFO  (qtp-21) [c:books x:books_shard1] o.a.s.c.S.Request webapp=/solr path=/select params={q=dune} hits=6 status=0 QTime=1
//! ```

use super::entry::{Entry, Line, Request, Skip};

pub(super) fn is_request(line: &str) -> bool {
    parts(line).is_some()
}

/// Whether the line is one that Solr writes, whatever it is about.
pub(super) fn is_log_line(line: &str) -> bool {
    [" o.a.s.", " o.e.j.", " org.apache.solr.", "\tat "].iter().any(|mark| line.contains(mark))
}

pub(super) fn parse(line: &str) -> Line {
    let (before, path, rest) = parts(line).ok_or(Skip::NoSearch)?;
    // Solr writes a space in a parameter as `+`, so the first real one ends them.
    let (params, after) = rest.split_once(' ').ok_or(Skip::Damaged)?;
    let params =
        params.strip_suffix('}').filter(|_| after.contains("status=")).ok_or(Skip::Damaged)?;
    let params = form_urlencoded::parse(params.as_bytes()).into_owned().collect();
    let request = Request { core: core(before), handler: Some(path.to_owned()), params };
    Ok(Entry { request, times: 1 })
}

/// What stands before the path, the path, and all from the first parameter on.
fn parts(line: &str) -> Option<(&str, &str, &str)> {
    let (before, rest) = line.split_once("path=")?;
    let (path, rest) = rest.split_once(' ')?;
    Some((before, path, rest.strip_prefix("params={")?))
}

/// The collection in `c:books`, or else the core in `x:books`.
fn core(before: &str) -> Option<String> {
    let named = |mark| {
        before
            .split([' ', '[', ']'])
            .find_map(|word| word.strip_prefix(mark).filter(|value| !value.is_empty()))
    };
    named("c:").or_else(|| named("x:")).map(str::to_owned)
}
