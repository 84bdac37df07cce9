//! `querybox batch`: the protocol as JSON Lines.

use std::io::{BufRead, BufWriter, Read, Write};

use anyhow::{Result, ensure};
use querybox::{Answer, Querybox};

use crate::files::looks_like_utf16;
use crate::output::{self, Outcome};

pub fn run(querybox: &Querybox) -> Result<Outcome> {
    let (mut input, mut out) = (std::io::stdin().lock(), BufWriter::new(std::io::stdout().lock()));
    let start = input.fill_buf()?;
    ensure!(!looks_like_utf16(start), "standard input is UTF-16 or UTF-32; send it as UTF-8");
    let (limit, mut line) = (querybox.max_request_bytes(), Vec::new());
    loop {
        line.clear();
        if input.by_ref().take(limit as u64 + 1).read_until(b'\n', &mut line)? == 0 {
            return Ok(Outcome::Done);
        }
        let is_endless = line.len() > limit && !line.ends_with(b"\n");
        let answer = match std::str::from_utf8(&line) {
            _ if is_endless => Answer::too_large(limit),
            Ok(request) if request.trim_start_matches('\u{FEFF}').trim().is_empty() => continue,
            Ok(request) => answer(querybox, request.trim_end()),
            Err(error) => not_utf8(error),
        };
        writeln!(out, "{}", output::harmless_json(&answer.json))?;
        out.flush()?;
        if is_endless {
            input.skip_until(b'\n')?;
        }
    }
}

fn answer(querybox: &Querybox, request: &str) -> Answer {
    let answer = querybox.answer(request);
    if answer.is_error && request.contains("}\r{") {
        return Answer::error(
            "bad-json",
            "these lines end in a lone CR; end each request with LF or CRLF",
        );
    }
    answer
}

pub fn not_utf8(error: std::str::Utf8Error) -> Answer {
    Answer::error(
        "bad-encoding",
        &format!("the request is not valid UTF-8 at byte {}", error.valid_up_to()),
    )
}
